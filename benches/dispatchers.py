"""The dispatchers that plan, against the rule of thumb."""

from measuring import Row, Sample, sample


def dispatchers() -> list[Row]:
    urgent, expected, learning = (
        sample(f"run modified --ticks 100000 --timings --dispatcher {name}")
        for name in ("urgent", "expected", "learning")
    )

    def against_urgent(name: str, planned: Sample, times: int, percent: int) -> Row:
        (gridlocks, flights), (usual_gridlocks, usual_flights) = (
            (each.answer["gridlocks"], each.answer["flights"]) for each in (planned, urgent)
        )
        gain = 100 * (flights / usual_flights - 1)
        return Row(
            f"`{name}` against `urgent` on `modified`, 100,000 ticks",
            f"{times} times fewer gridlocks, {percent}% more flights",
            f"{gridlocks} against {usual_gridlocks}; {gain:.1f}% more; in {planned.seconds:.0f} s",
            times * gridlocks <= usual_gridlocks and gain >= percent,
        )

    choices = expected.answer["choice_microseconds"]
    longer = sample("run modified --ticks 1000000 --dispatcher expected")
    return [
        against_urgent("expected", expected, 10, 15),
        against_urgent("learning", learning, 5, 10),
        Row(
            "`expected`'s choices in that run, H = 10",
            "99% under 20 ms",
            f"99% under {choices['p99'] / 1000:.1f} ms; slowest {choices['max'] / 1000:.0f} ms",
            choices["p99"] < 20_000,
        ),
        Row(
            "its peak memory, then over 1,000,000 ticks",
            "bounded, by 640 MiB",
            f"{expected.mebibytes:.0f} MiB, then {longer.mebibytes:.0f} MiB",
            longer.mebibytes <= 640,
        ),
    ]
