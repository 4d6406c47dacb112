"""Large CIF models, as a table of their own. As a script: `cif_models.py FOLDER`, where FOLDER has `large.txt`."""

import subprocess
import sys
import time
from pathlib import Path

from measuring import BINARY, median_sample, sample

SEEDS = range(3)


def exact_answer(*arguments: str | Path) -> str:
    began = time.perf_counter()
    done = subprocess.run([BINARY, *arguments], capture_output=True, text=True)
    if done.returncode != 0 and "more than the budget" not in done.stderr:
        raise RuntimeError(done.stderr)
    return f"{'over budget' if done.returncode else 'answered'}, {time.perf_counter() - began:.1f} s"


def print_table(folder: Path) -> bool:
    """Returns whether every model meets its targets."""
    print("| model | open and decide | 99% of decisions | memory | met | first offline decision | `analyze` |")
    print("|---" * 7 + "|")
    all_met = True
    for name in (folder / "large.txt").read_text().splitlines():
        first = median_sample(f"decide {folder / name}", 3)
        runs = [sample(f"run {folder / name} --ticks 1000 --seed {seed} --timings") for seed in SEEDS]
        milliseconds = max(run.answer["decision_microseconds"]["p99"] for run in runs) / 1000
        mebibytes = max(run.mebibytes for run in runs)
        is_met = first.seconds < 1 and milliseconds < 16 and mebibytes < 512
        all_met &= is_met
        cells = [
            name.removesuffix(".cif"),
            f"{first.seconds * 1000:.0f} ms",
            f"{milliseconds:.2f} ms",
            f"{mebibytes:.0f} MiB",
        ]
        exact = [exact_answer("decide", folder / name, "--attitude", "offline"), exact_answer("analyze", folder / name)]
        print("|", " | ".join([*cells, "yes" if is_met else "**no**", *exact]), "|", flush=True)
    return all_met


if __name__ == "__main__":
    sys.exit(0 if print_table(Path(sys.argv[1])) else 1)
