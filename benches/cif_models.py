"""Large CIF models, as a table of their own. As a script: `cif_models.py FOLDER`, where FOLDER has `large.txt`."""

import json
import subprocess
import sys
import time
from pathlib import Path

from measuring import BINARY, median_sample, sample

SEEDS = range(3)


def exact_answer(path: Path) -> str:
    began = time.perf_counter()
    done = subprocess.run([BINARY, "analyze", path, "--supervisor-only", "--json"], capture_output=True, text=True)
    answer = f"{json.loads(done.stdout)['supervisor_states']:,} states" if done.returncode == 0 else "over budget"
    return f"{answer}, in {time.perf_counter() - began:.1f} s"


def print_table(folder: Path) -> bool:
    """Returns whether every model meets its targets."""
    print("| model | open and decide | 99% of decisions | memory | met | the exact supervisor |\n" + "|---" * 6 + "|")
    all_met = True
    for name in (folder / "large.txt").read_text().splitlines():
        first = median_sample(f"decide {folder / name}", 3)
        runs = [sample(f"run {folder / name} --ticks 1000 --seed {seed} --timings") for seed in SEEDS]
        milliseconds = max(run.answer["decision_microseconds"]["p99"] for run in runs) / 1000
        mebibytes = max(run.mebibytes for run in runs)
        is_met = first.seconds < 1 and milliseconds < 16 and mebibytes < 512
        all_met &= is_met
        cells = [name, f"{first.seconds * 1000:.0f} ms", f"{milliseconds:.2f} ms", f"{mebibytes:.0f} MiB"]
        print("|", " | ".join([*cells, "yes" if is_met else "**no**", exact_answer(folder / name)]), "|", flush=True)
    return all_met


if __name__ == "__main__":
    sys.exit(0 if print_table(Path(sys.argv[1])) else 1)
