"""A problem, and all that can be asked of it."""

import json
import os
import threading
from collections.abc import Iterable, Mapping
from pathlib import Path

from . import _flags, _native
from ._decision import Decision
from ._models import Variable
from ._opening import File, Parts
from ._recipe import Recipe
from ._records import Analysis, Record, Totals
from ._run import Run

_MOST_VARIANTS = 256


class Problem:
    """A plant with its specification, and the settings of its supervisor, traffic and dispatcher. It never changes.

    `plant` is a `Plant`, a `Net`, or any number of `Automaton`s, generators of `faudes` and files; `spec` is any number
    of the last three. Settings are the command line's flags as keywords, such as `window=8` or `algorithm="vlp-s"`.
    Those that leave the plant as it is can also be given to each method.
    """

    def __init__(
        self, plant: Parts, spec: Parts = (), *, variables: Iterable[Variable] = (), **settings: object
    ) -> None:
        recipe = Recipe.of(None, plant, spec, variables, settings)
        self._hold(recipe.open(), recipe)

    def _hold(self, inner: _native.Opened, recipe: Recipe) -> None:
        self._inner, self._recipe = inner, recipe
        # Reading flags takes longer than most decisions do, so the settings of recent calls are kept.
        self._variants: dict[tuple[str, ...], _native.Opened] = {}

    @classmethod
    def _of(cls, inner: _native.Opened, recipe: Recipe) -> "Problem":
        problem = cls.__new__(cls)
        problem._hold(inner, recipe)
        return problem

    def _with(self, settings: Mapping[str, object]) -> _native.Opened:
        return self._variant(tuple(_flags.flags(settings))) if settings else self._inner

    def _variant(self, flags: tuple[str, ...]) -> _native.Opened:
        variant = self._variants.get(flags)
        if variant is None:
            if len(self._variants) >= _MOST_VARIANTS:
                self._variants.clear()
            variant = self._variants[flags] = self._inner.changed(flags)
        return variant

    def _command(self, command: str, settings: Mapping[str, object], *more: str) -> str:
        general = _flags.keywords().keys() - _flags.keywords(command).keys()
        own = _flags.flags({name: value for name, value in settings.items() if name not in general}, command)
        problem = self._with({name: value for name, value in settings.items() if name in general})
        return problem.command([command, *own, *more])

    def with_settings(self, **settings: object) -> "Problem":
        """The same plant with other settings."""
        flags = tuple(_flags.flags(settings))
        return Problem._of(self._variant(flags) if settings else self._inner, self._recipe.changed(flags))

    @property
    def controllable(self) -> list[str]:
        """The events that a supervisor can disable."""
        return [event for event, is_controllable in self._inner.events() if is_controllable]

    @property
    def uncontrollable(self) -> list[str]:
        """All the other events."""
        return [event for event, is_controllable in self._inner.events() if not is_controllable]

    def decide(self, trace: str | Iterable[str] | None = None, **settings: object) -> Decision:
        """What the supervisor allows after `trace`, or else after the problem's own. The trace must be legal."""
        return Decision(self._with(settings).decide(None if trace is None else _flags.trace_of(trace)))

    def run(self, *, ticks: int = 0, record: bool = False, **settings: object) -> Run:
        """A simulation that has played so many `ticks`. One `seed` gives one run. With `record`, it can be saved."""
        run = Run(self._with(settings).run(record))
        if ticks:
            run.play(ticks)
        return run

    def analyze(self, **settings: object) -> Analysis:
        """The offline supervisor's size, and each attitude's least valid window.

        It also takes `measures`, `requirements`, `repairs` and `supervisor_only`.
        """
        return Analysis._of(self._command("analyze", settings, "--json"))

    def verify(self, **settings: object) -> Record:
        """Whether the problem's supervisors are `safe`, `controllable`, `nonblocking` and `maximal`.

        Each of those has `holds`, a `sentence` and a `witness`. `load` takes more supervisors' files as `supervisor`.
        """
        return Record._of(self._command("verify", settings, "--json"))

    def guards(self, **settings: object) -> Record:
        """The offline supervisor as conditions: `guards` for each controllable event, and one for `initial` states."""
        return Record._of(self._command("guards", settings, "--json"))

    def sweep(self, *, windows: int | str | Iterable[int] | None = None, **settings: object) -> list[Record]:
        """Simulates for each attitude and window, on every core. `pandas.DataFrame` takes the rows as they are.

        It also takes `dispatchers`, `horizons`, `seeds` and `ticks`.
        """
        rows: list[Record] = []
        for span in [windows] if windows is None or isinstance(windows, int | str) else _spans(windows):
            rows += json.loads(self._command("sweep", {"windows": span, **settings}, "--json"), object_hook=Record)
        return sorted(rows, key=lambda row: row.attitude == "conservative")

    def export(self, out: File, format: str = "gen", **settings: object) -> list[Path]:
        """Writes the problem and its offline supervisor into the folder `out`, and returns the files.

        The formats are the command line's. It also takes `flat`, and for CIF `guards`.
        """
        files = self._command("export", {"format": format, **settings}, f"--out={os.fspath(out)}")
        return [Path(file) for file in files.splitlines()]

    def replay(self) -> Totals:
        """Goes through the saved run that this was loaded from, and warns of the first tick that now differs."""
        return Totals._of(self._inner.replay())

    def show(self, **settings: object) -> None:
        """Opens the window, and returns when it is closed. Call it from the main thread."""
        # The window system would refuse too, and would then refuse every later call.
        if threading.current_thread() is not threading.main_thread():
            raise RuntimeError("`show` must be called from the main thread")
        self._with(settings).show()

    def __getstate__(self) -> Recipe:
        return self._recipe

    def __setstate__(self, recipe: Recipe) -> None:
        self._hold(recipe.open_again(), recipe)

    def __deepcopy__(self, _: object) -> "Problem":
        # Gymnasium copies an environment's arguments, and what never changes can be its own copy.
        return self

    def __repr__(self) -> str:
        title, supervisor = self._inner.heading()
        return f"<Problem {title!r}: {supervisor}>"


def _spans(windows: Iterable[int]) -> list[str]:
    """`windows` as the fewest ranges, such as `1..3` and `8..8`."""
    chosen = set(windows)
    firsts, lasts = (sorted(n for n in chosen if n + step not in chosen) for step in (-1, 1))
    return [f"{first}..{last}" for first, last in zip(firsts, lasts, strict=True)]


def load(problem: File | None = None, *, plant: Parts = (), spec: Parts = (), **settings: object) -> Problem:
    """Opens a built-in scenario, a link, or any file that the command line reads.

    Settings are as for `Problem`. A rule of the airspace or a size of the scenario is one too, as in `max_aircraft=3`.
    """
    recipe = Recipe.of(problem, plant, spec, (), settings)
    return Problem._of(recipe.open(), recipe)


def built_in() -> list[str]:
    """The names of the built-in scenarios and lessons."""
    return _native.built_in()
