"""Exact answers on industrial models, as a table of their own. As a script: `exact_models.py FOLDER`.

FOLDER has the models' keys and ESCET's times in `symbolic`, and the models in `cif`.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from measuring import BINARY, Row, Sample, sample

# The seconds for a whole analysis, where they are not 5.
LONGER = {"sudoku": 15, "05_Cluster_tool": 60}


def models(folder: Path, keys: str) -> list[Path]:
    lines = (folder / "symbolic" / keys).read_text().splitlines()
    return [Path(json.loads(line)["args"][0].removeprefix("{corpus}/../")) for line in lines]


def typical(arguments: str) -> Sample:
    """The median of three by CPU time, or a single run of what takes long."""
    first = sample(arguments)
    runs = [first] if first.cpu_seconds > 5 else [first, sample(arguments), sample(arguments)]
    return sorted(runs, key=lambda run: run.cpu_seconds)[len(runs) // 2]


def marked(text: str, is_met: bool) -> str:
    return text if is_met else f"**{text}**"


def escet_times(folder: Path) -> dict[Path, float]:
    rows = (folder / "symbolic" / "escet-times.tsv").read_text().splitlines()[1:]
    return {Path(name): float(seconds) for name, seconds in (row.split("\t") for row in rows)}


def rows(folder: Path) -> list[Row]:
    escet = escet_times(folder)
    ours = sum(typical(f"analyze {folder / model} --supervisor-only").cpu_seconds for model in escet)
    ratio = sum(escet.values()) / ours
    measured = f"{ours:.1f} s against {sum(escet.values()):.1f} s: {ratio:.0f} times"
    hard = sample(f"analyze {folder / models(folder, 'hard.jsonl')[0]} --supervisor-only")
    lock = next(model for model in escet if model.stem == "waterway_lock")
    costs = sample(f"analyze {folder / lock} --requirements")
    count = len(costs.answer["requirements"])
    return [
        Row(f"`--requirements` on the waterway lock's {count}", "60 s", f"{costs.seconds:.1f} s", costs.seconds < 60),
        Row(f"the supervisors of {len(escet)} of ESCET's benchmarks, against it", "10 times", measured, ratio >= 10),
        Row(
            f"the supervisor of `wafer_scanner_n2` ({hard.answer['supervisor_states']:,} states)",
            "30 s, 512 MiB",
            f"{hard.cpu_seconds:.0f} s, {hard.mebibytes:.0f} MiB",
            hard.cpu_seconds <= 30 and hard.mebibytes <= 512,
        ),
    ]


def guards_and_verify(model: Path) -> list[float | None]:
    """The CPU seconds of `guards`, and of `verify` on the exported guards. They are None if that is over budget."""
    with tempfile.TemporaryDirectory() as out:
        command = [BINARY, "export", str(model), "--format", "cif", "--guards", "--out", out]
        exported = subprocess.run(command, capture_output=True, text=True)
        if "more than the budget" in exported.stderr:
            return [None, None]
        exported.check_returncode()
        verified = typical(f"verify {out}/problem.cif --supervisor {out}/supervisor.cif")
    if not all(verified.answer[own]["holds"] for own in ("safe", "controllable", "nonblocking", "maximal")):
        raise RuntimeError(f"the guards of {model} are wrong")
    return [typical(f"guards {model}").cpu_seconds, verified.cpu_seconds]


def print_table(folder: Path) -> bool:
    """Returns whether every model meets its targets."""
    headings = ["model", "supervisor states", "optimistic", "conservative", "free of errors"]
    headings += ["supervisor", "ESCET", "`analyze`", "99% of decisions", "`guards`", "`verify`"]
    print("|", " | ".join(headings), "|\n" + "|---" * len(headings) + "|")
    escet, all_met = escet_times(folder), True
    for model in models(folder, "keys.jsonl"):
        alone = typical(f"analyze {folder / model} --supervisor-only").cpu_seconds
        whole = typical(f"analyze {folder / model}")
        # The first decision waits for the synthesis, and is not among the 99%.
        run = sample(f"run {folder / model} --attitude offline --ticks 1000 --timings")
        milliseconds = run.answer["decision_microseconds"]["p99"] / 1000
        met = [
            alone <= min(1, max(escet.get(model, 1), 0.1)),
            whole.cpu_seconds <= LONGER.get(model.stem, 5),
            milliseconds < 1,
        ]
        later = guards_and_verify(folder / model)
        met += [seconds is not None and seconds <= 2 * alone + 1 for seconds in later]
        all_met &= all(met)
        states = whole.answer["supervisor_states"]
        cells = [
            "/".join(model.with_suffix("").parts[1:]).removeprefix("escet/benchmarks/"),
            f"{states:,}" if states < 1e9 else f"{states:.1e}".replace("e+0", "e").replace("e+", "e"),
            *(str(whole.answer["least_valid_window"][own] or "none") for own in ("optimistic", "conservative")),
            str(whole.answer["least_error_free_window"] or "none"),
            marked(f"{alone:.2f} s", met[0]),
            f"{escet[model]:.2f} s" if model in escet else "",
            marked(f"{whole.cpu_seconds:.2f} s", met[1]),
            marked(f"{milliseconds:.2f} ms", met[2]),
            *(marked(f"{own:.2f} s" if own else "over budget", ok) for own, ok in zip(later, met[3:], strict=True)),
        ]
        print("|", " | ".join(cells), "|", flush=True)
    return all_met


if __name__ == "__main__":
    sys.exit(0 if print_table(Path(sys.argv[1])) else 1)
