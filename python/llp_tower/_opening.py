"""From what the user gives, in code or in files, to a problem that is open."""

import os
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Protocol, runtime_checkable

from . import _flags, _native
from ._errors import InputError
from ._models import Automaton, ModelParts, Net, Plant, Variable, check_events, names_in


@runtime_checkable
class Generator(Protocol):
    """A generator of the package `faudes`."""

    def Name(self) -> str: ...
    def Write(self, path: str, /) -> None: ...


File = str | os.PathLike[str]
Part = Plant | Net | Automaton | Generator | File
Parts = Part | Iterable[Part]


def listed(parts: Parts, role: str) -> list[Part]:
    kinds = (Plant, Net, Automaton, Generator, str, os.PathLike)
    found = [parts] if isinstance(parts, kinds) or not isinstance(parts, Iterable) else list(parts)
    for part in found:
        if isinstance(part, type) and issubclass(part, Plant):
            raise TypeError(f"`{role}` needs an instance, such as {part.__name__}(), and not the class")
        if not isinstance(part, kinds):
            raise TypeError(f"`{role}` takes a Plant, a Net, automata, generators of faudes or files, not {part!r}")
    return found


def _text_of(generator: Generator) -> str:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "generator.gen")
        generator.Write(str(path))
        return path.read_text(encoding="utf-8")


def opened(
    problem: File | None, plant: Parts, spec: Parts, variables: Iterable[Variable], settings: Mapping[str, object]
) -> _native.Opened:
    """The problem that a name or a file gives, with any further plants and specifications."""
    plants, specs = listed(plant, "plant"), listed(spec, "spec")
    whole = next((part for part in plants + specs if isinstance(part, Plant | Net)), None)
    if whole is not None and (plants != [whole] or specs or problem is not None):
        raise InputError("a Plant or a Net holds its own specification, so it must be the only `plant`, with no `spec`")
    own_plants, own_specs = ([part for part in given if isinstance(part, Automaton)] for given in (plants, specs))
    parts = ModelParts(own_plants, own_specs, list(variables), whole if isinstance(whole, Net) else None)
    if parts.variables and not (parts.plants or parts.specs):
        raise InputError("`variables` are for automata that are built in code")

    flags = _flags.opening_flags(settings)
    files: list[tuple[str, str]] = []
    for role, part in [("plant", part) for part in plants] + [("spec", part) for part in specs]:
        if isinstance(part, str | os.PathLike):
            flags.append(f"--{role}={os.fspath(part)}")
        elif isinstance(part, Generator):
            files.append((f"{role}{len(files) + 1}.gen", _text_of(part)))
            flags.append(f"--{role}={files[-1][0]}")

    code = None
    if isinstance(whole, Plant):
        code = (whole, names_in(whole.controllable), names_in(whole.uncontrollable))
        check_events(type(whole).__name__, *code[1:])
        flags += [f"--unobservable={_flags.trace_of([event])}" for event in names_in(whole.unobservable)]
    name = "automata" if whole is None else type(whole).__name__
    try:
        return _native.Opened(flags + ([] if problem is None else ["--", os.fspath(problem)]), name, parts, code, files)
    except InputError as error:
        # A misspelt setting has been taken for a rule.
        for unknown in settings.keys() - _flags.keywords().keys():
            if f"`set` {unknown}=" in str(error):
                cause = str(error).partition(": ")[2]
                raise InputError(f"`{unknown}`{_flags.nearest(unknown)}: {cause}") from None
        raise
