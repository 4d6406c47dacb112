"""From what the user gives, in code or in files, to a problem that is open."""

import os
from collections.abc import Iterable, Mapping

from . import _faudes, _flags, _native
from ._errors import InputError
from ._faudes import Generator, GeneratorVector, WrittenGenerator
from ._models import Automaton, ModelParts, Net, Plant, Variable, check_events, names_in

File = str | os.PathLike[str]
Part = Plant | Net | Automaton | WrittenGenerator | File
Parts = Part | Generator | GeneratorVector | Iterable[Part | Generator | GeneratorVector]


def listed(parts: object, role: str) -> list[Part]:
    """One part or several as a list, with each generator of `faudes` written out."""
    parts = _faudes.plain(parts)
    if isinstance(parts, Plant | Net | Automaton | WrittenGenerator | str | os.PathLike):
        return [parts]
    if isinstance(parts, type) and issubclass(parts, Plant):
        raise TypeError(f"`{role}` needs an instance, such as {parts.__name__}(), and not the class")
    if isinstance(parts, Generator):
        return [WrittenGenerator.of(parts)]
    if isinstance(parts, Iterable):
        return [part for each in parts for part in listed(each, role)]
    raise TypeError(f"`{role}` takes a Plant, a Net, automata, generators of faudes or files, not {parts!r}")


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
        elif isinstance(part, WrittenGenerator):
            files.append((f"{role}{len(files) + 1}.gen", part.text))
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
