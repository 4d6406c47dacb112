"""Runs the release binary, and takes its time and its memory."""

import json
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


@dataclass(frozen=True)
class Row:
    work: str
    target: str
    measured: str
    is_met: bool


def sample(arguments: str) -> Sample:
    # A child of this process would inherit its peak memory, so GNU time stands between.
    began = time.perf_counter()
    done = subprocess.run(
        ["time", "-f", "%M", BINARY, *arguments.split(), "--json"], check=True, capture_output=True, text=True
    )
    return Sample(json.loads(done.stdout), time.perf_counter() - began, int(done.stderr.split()[-1]) / 1024)


def median_sample(arguments: str, repeats: int) -> Sample:
    return sorted((sample(arguments) for _ in range(repeats)), key=lambda each: each.seconds)[repeats // 2]
