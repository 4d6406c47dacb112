"""Objects of the package `faudes`, as text and names. They are known by their methods, with no import."""

import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol, runtime_checkable


@runtime_checkable
class Generator(Protocol):
    """A generator of the package `faudes`."""

    def Name(self) -> str: ...
    def Write(self, path: str, /) -> None: ...


@runtime_checkable
class GeneratorVector(Protocol):
    """Several generators of the package `faudes`."""

    def Size(self) -> int: ...
    def At(self, index: int, /) -> Generator: ...


@runtime_checkable
class EventSet(Protocol):
    """Events of the package `faudes`. Iterating gives their indices, and not their names."""

    def __iter__(self) -> Iterator[int]: ...
    def SymbolicName(self, index: int, /) -> str: ...


@dataclass(frozen=True)
class WrittenGenerator:
    """A generator as its file has it. Unlike the generator, this can be pickled."""

    text: str

    @classmethod
    def of(cls, generator: Generator) -> "WrittenGenerator":
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "generator.gen")
            generator.Write(str(path))
            return cls(path.read_text(encoding="utf-8"))


def plain(given: object) -> object:
    """A set of events as a list of names, a vector as a list of generators, and anything else as it is."""
    if isinstance(given, str | int | float | None):
        return given
    if isinstance(given, EventSet):
        return [given.SymbolicName(index) for index in given]
    if isinstance(given, GeneratorVector):
        return [given.At(index) for index in range(given.Size())]
    return given
