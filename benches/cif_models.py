"""Large CIF models, as a table of their own. As a script: `cif_models.py FOLDER`, where FOLDER has `large.txt`."""

import sys
from pathlib import Path

from measuring import median_sample, sample

SEEDS = range(3)


def print_table(folder: Path) -> bool:
    """Returns whether every model meets its targets."""
    print("| model | open and decide | 99% of decisions | memory | met | ")
    print("|---" * 5 + "|")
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
        print("|", " | ".join([*cells, "yes" if is_met else "**no**"]), "|", flush=True)
    return all_met


if __name__ == "__main__":
    sys.exit(0 if print_table(Path(sys.argv[1])) else 1)
