"""A state that is written in Python, as a row of numbers."""

import dataclasses
import enum
import numbers
import zlib
from collections.abc import Iterator


class Encoder:
    """Gives the numbers in a state. Whatever is no number gets a code from 0 to 1, and equal values get one code."""

    def __init__(self) -> None:
        self._codes: dict[object, float] = {}

    def numbers_in(self, state: object) -> Iterator[float]:
        if isinstance(state, numbers.Real):
            yield float(state)
        elif (parts := _parts(state)) is not None:
            for part in parts:
                yield from self.numbers_in(part)
        else:
            if state not in self._codes:
                # A float32 holds 24 bits exactly.
                self._codes[state] = zlib.crc32(_spelt(state).encode()) % 2**24 / 2**24
            yield self._codes[state]


def _parts(value: object) -> tuple[object, ...] | None:
    """The parts by which a tuple or a dataclass is compared, or None for any other value."""
    if dataclasses.is_dataclass(value):
        return tuple(getattr(value, field.name) for field in dataclasses.fields(value) if field.compare)
    return value if isinstance(value, tuple) else None


def _spelt(value: object) -> str:
    """A text that is the same in every process. That of `repr` can hold an address, or the order of a set."""
    if isinstance(value, numbers.Real):
        return repr(float(value))
    if (parts := _parts(value)) is not None:
        return f"({','.join(map(_spelt, parts))})"
    if isinstance(value, frozenset):
        return f"{{{','.join(sorted(map(_spelt, value)))}}}"
    if isinstance(value, enum.Enum):
        return value.name
    if type(value).__repr__ is object.__repr__:
        slots = [name for own in type(value).__mro__ for name in getattr(own, "__slots__", ())]
        return _spelt(tuple(getattr(value, name, None) for name in sorted([*getattr(value, "__dict__", ()), *slots])))
    return repr(value)
