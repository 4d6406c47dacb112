"""Answers, with the keys that the command line's JSON has."""

import json
from typing import Any, NamedTuple, TypeVar

R = TypeVar("R", bound="Record")


class Record(dict[str, Any]):
    """A dictionary whose keys can also be read as attributes."""

    @classmethod
    def _of(cls: type[R], text: str) -> R:
        return cls(json.loads(text, object_hook=Record))

    @classmethod
    def _all_of(cls: type[R], text: str) -> list[R]:
        return [cls(each) for each in json.loads(text, object_hook=Record)]

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(f"there is no `{name}` here, only {', '.join(self)}") from None

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]


class Analysis(Record):
    """What `llp-tower analyze --json` prints. `least_valid_window` has N, or None, for each attitude."""

    legal_states: int
    legal_transitions: int
    supervisor_states: int
    supervisor_transitions: int
    least_valid_window: Record
    least_error_free_window: int | None


class Explanation(Record):
    """Why a move is enabled or disabled: a `reason`, a `sentence`, and the `line` of events that shows it."""

    event: str | None
    reason: str
    sentence: str
    line: list[str] | None
    ending: str | None

    def __str__(self) -> str:
        return self.sentence


class Totals(Record):
    """What `llp-tower run --json` prints."""

    ticks: int
    actions: int
    flights: int
    run_time_errors: int
    breaches: int
    gridlocks: int
    reward: float


class Tick(NamedTuple):
    """What one tick did."""

    status: str
    """How things stood before it."""
    event: str | None
    """What happened, if anything did."""
    actor: str | None
    """Who made it happen: `traffic`, `dispatcher`, `fallback`, `user`, `overrule` or `change`."""
    cleared: bool
    """Whether the plant went back to its start, as it does after a breach or a gridlock."""
