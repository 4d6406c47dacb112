"""`corpus.py BINARY CORPUS MODELS`: every file loads, a .gen with libFAUDES's counts, or is refused by name."""

import csv
import re
import subprocess
import sys
import tempfile
from pathlib import Path

REASONS = (
    "an empty-string move",
    "no initial state",
    "the file is empty",
    "coloured",
    "uses templates",
)
COLUMNS = ("states", "transitions", "events", "controllable", "marked", "unobservable")


def counts(written: str) -> dict[str, int]:
    """Of a .gen file as llp-tower writes one, with an entry on each line."""

    def lines(tag: str) -> list[str]:
        return written.split(f"<{tag}>\n")[1].split(f"</{tag}>")[0].splitlines()

    events = lines("Alphabet")
    flagged = [sum(bool(re.search(pattern, event)) for event in events) for pattern in (r" \+Co?\+$", r" \+C?o\+$")]
    found = (
        len(lines("States")),
        len(lines("TransRel")),
        len(events),
        flagged[0],
        len(lines("MarkedStates")),
        flagged[1],
    )
    return dict(zip(COLUMNS, found, strict=True))


def fault(binary: str, path: Path, expected: dict[str, str] | None) -> str | None:
    with tempfile.TemporaryDirectory() as folder:
        is_whole_problem = path.suffix in (".xml", ".wmod", ".pnml")
        # An export has an event for each outcome and only one start, so its counts would not be the file's.
        if expected and (expected["deterministic"] == "0" or expected["initial"] not in ("", "0", "1")):
            expected, is_whole_problem = None, True
        command = ["decide", "--window", "2"] if is_whole_problem else ["export", "--out", folder]
        done = subprocess.run([binary, *command, str(path)], capture_output=True, text=True)
        if done.returncode != 0:
            could_load = expected is not None and (expected["deterministic"], expected["initial"]) in (
                ("1", "1"),
                ("", ""),
            )
            is_named = (
                done.returncode == 2 and path.name in done.stderr and any(reason in done.stderr for reason in REASONS)
            )
            if is_named and "--determinise" in done.stderr:
                done = subprocess.run([binary, "decide", "--determinise", str(path)], capture_output=True, text=True)
                is_named = done.returncode == 0 or "no initial state" in done.stderr
            return None if is_named and not could_load else done.stderr.strip()
        if expected and expected["states"]:
            found = counts((Path(folder) / "plant.gen").read_text())
            return None if found == {column: int(expected[column]) for column in COLUMNS} else f"counted {found}"
    return None


def main(binary: str, corpus: Path, models: Path) -> int:
    with open(corpus / "gen_counts.tsv", newline="") as table:
        expected = {corpus / row["path"]: row for row in csv.DictReader(table, delimiter="\t")}
    files = sorted(path for folder in (corpus, models) for path in folder.rglob("*.*") if path.suffix != ".tsv")
    faults = [(path, found) for path in files if (found := fault(binary, path, expected.get(path)))]
    for path, found in faults:
        print(f"{path}: {found}")
    print(f"corpus: {len(files) - len(faults)} passed, {len(faults)} failed")
    return 1 if faults or not files else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3])))
