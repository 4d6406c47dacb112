"""Measures every performance target in a release build, and prints the tables of docs/performance.md.

Run `python3 benches/run.py` from the root, on an idle machine. It needs GNU time, and
`pip install . -r python/requirements-dev.txt`.
"""

import functools
import json
import statistics
import subprocess
import sys

import cif_models
import exact_models
import faudes_peer
import large_plants
import python_package
from dispatchers import dispatchers
from measuring import BINARY, ROOT, Row, median_sample, sample

SMALL_AIRSPACE = "amended --set max_aircraft=3"
MODELS = ROOT.parent / "shared" / "models"


def first_decision_milliseconds(arguments: str, repeats: int) -> float:
    return statistics.median(
        float(sample(f"decide amended --timings {arguments}").answer["milliseconds"]) for _ in range(repeats)
    )


def decisions() -> list[Row]:
    examined = sample("decide amended --window 38").answer["examined"]
    first = first_decision_milliseconds("--window 38", 11)
    later = sample("run amended --window 38 --ticks 10000 --timings").answer["decision_microseconds"]
    vlp = first_decision_milliseconds("--window 12", 11)
    tree = first_decision_milliseconds("--window 12 --algorithm tree --budget 20000000", 3)
    return [
        Row(
            "first decision, `amended`, optimistic, N = 38",
            "20,000 states, about 10 ms",
            f"{examined:,} states, {first:.1f} ms",
            examined <= 20_000 and first <= 10,
        ),
        Row(
            "decisions over 10,000 ticks of the same",
            "99% under 1 ms",
            f"99% under {later['p99'] / 1000:.2f} ms; slowest {later['max'] / 1000:.0f} ms",
            later["p99"] < 1000,
        ),
        Row(
            "first decision at N = 12, `vlp` against `tree`",
            "1,000 times",
            f"{vlp:.2f} ms against {tree:,.0f} ms: {tree / vlp:,.0f} times",
            tree / vlp >= 1000,
        ),
    ]


def drawn_airspace() -> Row:
    worst = max(
        sample(f"run metroplex --window 12 --ticks 5000 --seed {seed} --timings").answer["decision_microseconds"]["p99"]
        for seed in range(5)
    )
    return Row(
        "decisions over 5,000 ticks of `metroplex` (6 × 6, 8 aircraft), N = 12, the worst of 5 seeds",
        "99% under 16 ms",
        f"99% under {worst / 1000:.1f} ms",
        worst < 16_000,
    )


@functools.cache
def compared(problem: str) -> faudes_peer.Comparison:
    return faudes_peer.compare(BINARY, problem)


def against_faudes(problem: str, target: int, flags: str = "") -> Row:
    ours, theirs = median_sample(f"analyze {problem}{flags}", 5), compared(problem)
    ratio = theirs.supcon_cpu_seconds / ours.seconds
    work = f"`analyze {problem}{flags}` ({theirs.states:,} supervisor states) against `SupCon`"
    return Row(
        work,
        f"{target} times",
        f"{ours.seconds:.2f} s against {theirs.supcon_cpu_seconds:.1f} s: {ratio:.0f} times",
        theirs.agrees and ratio >= target,
    )


def whole_airspace() -> list[Row]:
    large, small = median_sample("analyze amended", 3), median_sample(f"analyze {SMALL_AIRSPACE}", 5)
    orbital = median_sample("analyze amended --goal orbital", 3)
    large_ns, small_ns = (each.seconds * 1e9 / each.answer["legal_transitions"] for each in (large, small))
    return [
        Row(
            "`analyze amended`",
            "10 s, 1 GiB",
            f"{large.seconds:.1f} s, {large.mebibytes:.0f} MiB",
            large.seconds <= 10 and large.mebibytes <= 1024,
        ),
        Row(
            "its cost a transition, against `max_aircraft=3`",
            "within 3 times",
            f"{large_ns:.0f} ns against {small_ns:.0f} ns",
            large_ns <= 3 * small_ns,
        ),
        Row(
            "`analyze amended --goal orbital`",
            "within 3 times the plain one",
            f"{orbital.seconds:.1f} s, {orbital.mebibytes:.0f} MiB",
            orbital.seconds <= 3 * large.seconds,
        ),
    ]


def frames(problem: str = "amended", milliseconds: int = 8) -> Row:
    bench = ["cargo", "bench", "--locked", "--bench", "frames", "--", problem]
    found = json.loads(subprocess.run(bench, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout)
    cpu, clock = found["cpu"], found["clock"]
    measured = (
        f"99% under {cpu['p99']:.1f} ms of CPU (median {cpu['median']:.1f}); by the clock, under {clock['p99']:.1f} ms"
    )
    work = f"frames while playing `{problem.rpartition('/')[2]}` at N = 64 and dragging the slider"
    return Row(work, f"99% under {milliseconds} ms of CPU", measured, cpu["p99"] < milliseconds and found["ticks"] > 0)


def long_runs() -> list[Row]:
    short, long = (median_sample(f"run amended --window 38 --ticks {ticks}", 3) for ticks in (100_000, 1_000_000))
    is_flat = long.mebibytes <= min(256, 1.1 * short.mebibytes)
    return [
        Row(
            "`run amended --window 38`, 100,000 then 1,000,000 ticks",
            "time linear",
            f"{short.seconds:.2f} s, then {long.seconds:.1f} s",
            long.seconds <= 12 * short.seconds,
        ),
        Row("its peak memory", "256 MiB, flat", f"{short.mebibytes:.0f} MiB, then {long.mebibytes:.0f} MiB", is_flat),
    ]


def agents() -> Row:
    one, two = (median_sample(f"run {ROOT}/benches/resources.ron --ticks 300 --agents {k}", 3) for k in (1, 2))
    return Row(
        "`vlp-po --agents 2` against 1, on `benches/resources.ron`, 300 ticks",
        "the same run, sooner",
        f"{two.seconds:.1f} s against {one.seconds:.1f} s: {one.seconds / two.seconds:.2f} times as fast",
        one.answer["moves_enabled"] == two.answer["moves_enabled"] and two.seconds < one.seconds,
    )


def against_plain_automata() -> list[Row]:
    def nanoseconds(problem: str) -> float:
        done = median_sample(f"analyze {problem} --engine explicit", 3)
        return done.seconds * 1e9 / float(done.answer["legal_transitions"])

    plain = nanoseconds("transfer-line --set cells=6")
    others = [("with variables", f"{ROOT}/benches/resources.ron"), ("on a net", f"{ROOT}/benches/pipeline.ron")]
    return [
        Row(
            f"the explicit search's cost a transition {name}, against plain automata",
            "within 3 times",
            f"{cost:.0f} ns against {plain:.0f} ns",
            cost <= 3 * plain,
        )
        for name, cost in ((name, nanoseconds(problem)) for name, problem in others)
    ]


def main() -> int:
    subprocess.run(["cargo", "build", "--release", "--locked"], cwd=ROOT, check=True)
    peers = [against_faudes(SMALL_AIRSPACE, 100), against_faudes("transfer-line --set cells=6", 30)]
    peers += [against_faudes("benches/tested-line.ron", 30, flags) for flags in ("", " --supervisor-only")]
    rows = [*decisions(), drawn_airspace(), *peers, *whole_airspace(), frames(), *long_runs(), *dispatchers()]
    rows += [*against_plain_automata(), agents(), *large_plants.bounded_windows()]
    rows += python_package.rows()
    if MODELS.is_dir():
        rows += large_plants.public_benchmark(MODELS / "benchmark")
        rows.append(frames(str(next(MODELS.parent.glob("cif/**/swalmen_tunnel.plants_and_requirements.cif"))), 16))
        rows += exact_models.rows(MODELS.parent)
        rows.append(large_plants.wide_ranges(MODELS / "wmod" / "EDP5_1000.wmod"))
        rows += large_plants.never_much_slower([MODELS, MODELS.parent / "corpus"])
    else:
        print(f"There is no {MODELS}, so the rows on other people's models are left out.", file=sys.stderr)
    print("| work | target | measured | met |\n|---|---|---|---|")
    for row in rows:
        print(f"| {row.work} | {row.target} | {row.measured} | {'yes' if row.is_met else '**no**'} |")
    print()
    cif = MODELS.parent / "cif"
    are_met = [row.is_met for row in rows]
    if cif.is_dir():
        are_met.append(cif_models.print_table(cif))
        print()
        are_met.append(exact_models.print_table(MODELS.parent))
    return 0 if all(are_met) else 1


if __name__ == "__main__":
    sys.exit(main())
