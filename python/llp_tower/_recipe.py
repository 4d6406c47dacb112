"""How a problem was opened. A pickle holds this, and opens the problem again."""

import copy
import hashlib
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from . import _faudes, _native
from ._errors import InputError
from ._models import Automaton, Net, Variable
from ._opening import File, Part, Parts, listed, opened


@dataclass(frozen=True)
class Recipe:
    """The arguments of `opened`, and the flags of each later change of settings."""

    problem: File | None
    plants: list[Part]
    specs: list[Part]
    variables: list[Variable]
    settings: Mapping[str, object]
    digests: Mapping[str, bytes | None]
    """What each named file held, so that a change to it is noticed."""
    changes: tuple[tuple[str, ...], ...] = ()

    @classmethod
    def of(
        cls,
        problem: File | None,
        plant: Parts,
        spec: Parts,
        variables: Iterable[Variable],
        settings: Mapping[str, object],
    ) -> "Recipe":
        """The recipe for these arguments. It copies the models, which their owner may go on to change."""
        plants, specs = (
            [copy.deepcopy(part) if isinstance(part, Automaton | Net) else part for part in listed(parts, role)]
            for parts, role in [(plant, "plant"), (spec, "spec")]
        )
        paths = [os.fspath(part) for part in [problem, *plants, *specs] if isinstance(part, str | os.PathLike)]
        kept = {name: _kept(value) for name, value in settings.items()}
        return cls(
            problem, plants, specs, copy.deepcopy(list(variables)), kept, {path: _digest(path) for path in paths}
        )

    def changed(self, flags: tuple[str, ...]) -> "Recipe":
        return replace(self, changes=(*self.changes, flags)) if flags else self

    def open(self) -> _native.Opened:
        inner = opened(self.problem, self.plants, self.specs, self.variables, self.settings)
        for flags in self.changes:
            inner = inner.changed(flags)
        return inner

    def open_again(self) -> _native.Opened:
        for path, digest in self.digests.items():
            if _digest(path) != digest:
                raise InputError(f"{path}: the file has changed or gone since the pickled problem was opened from it")
        return self.open()


def _kept(value: object) -> object:
    """`value` in a form that can be read twice, and that its owner can't change."""
    value = _faudes.plain(value)
    if isinstance(value, Iterator):
        return list(value)
    return copy.copy(value) if isinstance(value, list | dict | set) else value


def _digest(path: str) -> bytes | None:
    """None for what is not a plain file, such as a built-in scenario, a link, or a pipe that can be read only once."""
    try:
        return hashlib.sha256(Path(path).read_bytes()).digest() if Path(path).is_file() else None
    except (OSError, ValueError):
        return None
