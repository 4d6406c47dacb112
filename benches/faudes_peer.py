"""libFAUDES (`pip install faudes`) as an independent solver of the problems that llp-tower exports.

As a script: `faudes_peer.py BINARY` checks that the two agree.
"""

import contextlib
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

with contextlib.redirect_stdout(sys.stderr):
    import faudes

PROBLEMS = [
    "small-factory",
    "small-factory --flat",
    "cat-and-mouse",
    "unseen-points",
    "philosophers",
    "power-grid",
    "robots",
    "transfer-line --set cells=3",
    "amended --set max_aircraft=2",
    "modified --set max_aircraft=2 --set hold=true --set max_departure_delay=3",
    "original --set max_aircraft=2",
]


@dataclass(frozen=True)
class Comparison:
    states: int
    agrees: bool
    supcon_cpu_seconds: float


def product(folder: Path, role: str) -> faudes.System:
    first, *others = (faudes.System(str(path)) for path in sorted(folder.glob(f"{role}*.gen")))
    for other in others:
        both = faudes.System()
        faudes.Parallel(first, other, both)
        first = both
    return first


def compare(binary: str, problem: str) -> Comparison:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        subprocess.run([binary, "export", *problem.split(), "--out", name], check=True, stdout=subprocess.DEVNULL)
        plant, spec = product(folder, "plant"), product(folder, "spec")
        ours = faudes.System(str(folder / "supervisor.gen"))
    faudes.InvProject(spec, plant.Alphabet())
    theirs = faudes.System()
    began = time.process_time()
    faudes.SupCon(plant, spec, theirs)
    seconds = time.process_time() - began
    same_size = (theirs.Size(), theirs.TransRelSize()) == (ours.Size(), ours.TransRelSize())
    return Comparison(theirs.Size(), same_size and faudes.LanguageEquality(theirs, ours), seconds)


def main(binary: str) -> int:
    failed = 0
    for problem in PROBLEMS:
        comparison = compare(binary, problem)
        print(f"{'agrees' if comparison.agrees else 'DIFFERS'}: {problem} ({comparison.states} states)")
        failed += not comparison.agrees
    print(f"faudes: {len(PROBLEMS) - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
