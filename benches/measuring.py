"""Runs the release binary, and takes its time and its memory."""

import json
import resource
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
BINARY = str(ROOT / "target" / "release" / "llp-tower")


@dataclass(frozen=True)
class Sample:
    answer: dict[str, Any]
    seconds: float
    mebibytes: float
    cpu_seconds: float


@dataclass(frozen=True)
class Row:
    work: str
    target: str
    measured: str
    is_met: bool


def cpu_seconds_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def sample(arguments: str) -> Sample:
    # A child of this process would inherit its peak memory, so GNU time stands between.
    began, cpu_before = time.perf_counter(), cpu_seconds_of_children()
    done = subprocess.run(
        ["time", "-f", "%M", BINARY, *arguments.split(), "--json"], check=True, capture_output=True, text=True
    )
    seconds, mebibytes = time.perf_counter() - began, int(done.stderr.split()[-1]) / 1024
    return Sample(json.loads(done.stdout), seconds, mebibytes, cpu_seconds_of_children() - cpu_before)


def median_sample(arguments: str, repeats: int) -> Sample:
    return sorted((sample(arguments) for _ in range(repeats)), key=lambda each: each.seconds)[repeats // 2]
