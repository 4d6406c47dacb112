"""A problem, and all that can be asked of it."""

import os
import threading
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TypeVar, overload

from . import _flags, _native
from ._decision import Decision
from ._errors import BudgetError
from ._models import Variable
from ._opening import File, Parts
from ._recipe import Recipe
from ._records import Analysis, Record, Totals
from ._run import Run

_MOST_VARIANTS = 256
_Row = TypeVar("_Row", bound=Record)

Varied = Mapping[str, object] | str | Iterable[str]
"""Each name with its values, or the texts that `--vary` takes."""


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

    def _rows(self, command: str, settings: Mapping[str, object], kind: type[_Row]) -> list[_Row]:
        """A command's list of rows. If it is cut short, the exception has the finished ones as `rows`."""
        try:
            return kind._all_of(self._command(command, settings, "--json"))
        except (KeyboardInterrupt, BudgetError) as stop:
            vars(stop)["rows"] = kind._all_of(vars(stop).pop("output", "[]"))
            raise

    @overload
    def analyze(self, *, vary: None = None, table: None = None, **settings: object) -> Analysis: ...
    @overload
    def analyze(self, *, vary: Varied, table: None = None, **settings: object) -> list[Analysis]: ...
    @overload
    def analyze(self, *, vary: Varied | None = None, table: str, **settings: object) -> str: ...
    def analyze(
        self, *, vary: Varied | None = None, table: str | None = None, **settings: object
    ) -> Analysis | list[Analysis] | str:
        """The offline supervisor's size, and each attitude's least valid window.

        With `vary`, such as `{"exit_gap": range(3, 8)}`, there is one analysis for each combination. With `table`,
        which is "latex" or "markdown", they come as text. It also takes `measures`, `requirements`, `repairs` and
        `supervisor_only`.
        """
        if table is not None:
            return self._command("analyze", {"vary": vary, "table": table, **settings})
        if vary:
            return self._rows("analyze", {"vary": vary, **settings}, Analysis)
        analysis = Analysis._of(self._command("analyze", settings, "--json"))
        return analysis if vary is None else [analysis]

    def verify(self, **settings: object) -> Record:
        """Whether the problem's supervisors are `safe`, `controllable`, `nonblocking` and `maximal`.

        Each of those has `holds`, a `sentence` and a `witness`. `load` takes more supervisors' files as `supervisor`.
        """
        return Record._of(self._command("verify", settings, "--json"))

    def guards(self, **settings: object) -> Record:
        """The offline supervisor as conditions: `guards` for each controllable event, and one for `initial` states."""
        return Record._of(self._command("guards", settings, "--json"))

    @overload
    def sweep(self, *, table: None = None, **settings: object) -> list[Record]: ...
    @overload
    def sweep(self, *, table: str, **settings: object) -> str: ...
    def sweep(self, *, table: str | None = None, **settings: object) -> list[Record] | str:
        """Simulates for each attitude and window, on every core. `pandas.DataFrame` takes the rows as they are.

        It takes `windows`, `dispatchers`, `horizons`, `vary`, `seeds`, `ticks`, `per_seed` and `intervals`. `plot`
        names a file to draw the chosen `measure`s in. With `table`, which is "latex" or "markdown", the rows come as
        text.
        """
        if table is not None:
            return self._command("sweep", {"table": table, **settings})
        return self._rows("sweep", settings, Record)

    def figure(self, out: File, show: str = "tree", **settings: object) -> Path:
        """Draws the "plant", the "tree" or "algorithm-1" into `out`, whose ending is .svg, .png or .tex.

        It also takes `trace`, `explain` and `theme`.
        """
        self._command("figure", {"show": show, **settings}, f"--out={os.fspath(out)}")
        return Path(out)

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


def load(problem: File | None = None, *, plant: Parts = (), spec: Parts = (), **settings: object) -> Problem:
    """Opens a built-in scenario, a link, or any file that the command line reads.

    Settings are as for `Problem`. A rule of the airspace or a size of the scenario is one too, as in `max_aircraft=3`.
    """
    recipe = Recipe.of(problem, plant, spec, (), settings)
    return Problem._of(recipe.open(), recipe)


def built_in() -> list[str]:
    """The names of the built-in scenarios and lessons."""
    return _native.built_in()
