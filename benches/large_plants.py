"""Exact answers on the public benchmark of Ciolek and others, and bounded ones where orders don't matter."""

import json
import math
import subprocess
import time
from pathlib import Path

from measuring import BINARY, ROOT, Row, median_sample, sample

SECONDS = 5
MOST_EXAMINED = {"DP-6-6": 10_000, "TA-5-5": 11_103, "BW-4-4": 9_216, "AT-5-5": 41_773, "TL-6-6": 10_000}


def has_a_supervisor(name: str) -> bool:
    family, n, k = name.split("-")
    return {"AT": int(k) >= int(n), "DP": int(n) >= 2}.get(family, True)


def verdict(path: Path) -> bool | None:
    command = [BINARY, "decide", str(path), "--attitude", "offline", "--json"]
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=SECONDS)
    except subprocess.TimeoutExpired:
        return None
    return not json.loads(done.stdout)["error"] if done.returncode == 0 else None


def public_benchmark(folder: Path) -> list[Row]:
    verdicts = {path.stem: verdict(path) for path in sorted(folder.glob("*.xml"))}
    missed = [name for name, found in verdicts.items() if found is None]
    wrong = [name for name, found in verdicts.items() if found not in (None, has_a_supervisor(name))]
    rows = [
        Row(
            f"`decide --attitude offline` on {len(verdicts)} of the benchmark's 216, {SECONDS} s each",
            "all, and none wrong",
            f"{len(verdicts) - len(missed)} answered, {len(wrong)} wrong" + "".join(f"; not {name}" for name in missed),
            not wrong and not missed,
        )
    ]
    hardest = median_sample(f"decide {folder}/CM-6-6.xml --attitude offline", 3)
    measured = f"{hardest.seconds:.1f} s, {hardest.answer['examined']:,} states"
    rows.append(Row("the hardest of them, CM-6-6", f"{SECONDS} s", measured, hardest.seconds < SECONDS))
    for name, most in MOST_EXAMINED.items():
        examined = sample(f"decide {folder / name}.xml --attitude offline").answer["examined"]
        rows.append(Row(f"states examined for {name}", f"under {most:,}", f"{examined:,}", examined < most))
    for name in ("TL-6-6", "DP-6-6"):
        runs = [sample(f"run {folder / name}.xml --attitude offline --timings --seed {seed}") for seed in range(5)]
        slow = max(run.answer["decision_microseconds"]["p99"] for run in runs) / 1000
        measured = f"99% under {slow:.1f} ms; {max(run.mebibytes for run in runs):.0f} MiB"
        work = f"exact decisions over 1,000 ticks of {name}, the worst of 5 seeds"
        rows.append(Row(work, "99% under 50 ms", measured, slow < 50))
    return rows


def never_much_slower(folders: list[Path]) -> list[Row]:
    """The search on demand against the full analysis, on every file that the analysis can finish."""
    paths = sorted(path for folder in folders for path in folder.rglob("*.*") if path.suffix != ".tsv")
    commands = {"decide": ["--attitude", "offline"], "analyze": ["--supervisor-only"]}
    ratios: dict[str, list[tuple[float, str]]] = {command: [] for command in commands}
    for path in paths:
        full = ["analyze", str(path)]
        if math.isinf(elapsed(full)):
            continue
        # The commands take turns, so that a busy moment on the host does not fall on one of them alone.
        each = [full, *([command, str(path), *flags] for command, flags in commands.items())]
        rounds = [[elapsed(arguments) for arguments in each] for _ in range(5)]
        whole, *others = (min(times) for times in zip(*rounds, strict=True))
        for command, own in zip(commands, others, strict=True):
            ratios[command].append((own / whole, path.name))
    rows = []
    for command, flags in commands.items():
        worst, name = max(ratios[command])
        work = f"`{command} {' '.join(flags)}` against `analyze`, the worst of {len(ratios[command])} files"
        rows.append(Row(work, "2 times", f"{worst:.1f} times, on {name}", worst <= 2))
    return rows


def elapsed(arguments: list[str]) -> float:
    """How long one command takes by the clock, or infinity if it gives no answer within 3 s."""
    began = time.perf_counter()
    try:
        has_answered = subprocess.run([BINARY, *arguments], capture_output=True, timeout=3).returncode == 0
    except subprocess.TimeoutExpired:
        has_answered = False
    return time.perf_counter() - began if has_answered else math.inf


def bounded_windows() -> list[Row]:
    busy = ",".join(f"start{machine}" for machine in range(1, 21))
    first = median_sample(f"decide {ROOT}/tests/faults/machines.ron --trace {busy} --timings", 5).answer["milliseconds"]
    later = sample("run transfer-line --set cells=20 --window 12 --timings").answer["decision_microseconds"]["p99"]
    return [
        Row("a decision with 20 machines busy, N = 12", "10 ms", f"{first:.1f} ms", first < 10),
        Row(
            "decisions on `transfer-line --set cells=20`, N = 12",
            "99% under 10 ms",
            f"99% under {later / 1000:.1f} ms",
            later < 10_000,
        ),
    ]


def wide_ranges(module: Path) -> Row:
    seconds = median_sample(f"decide {module} --window 12", 5).seconds
    return Row(f"opening `{module.name}` and deciding, N = 12", "1 s", f"{seconds * 1000:.0f} ms", seconds < 1)
