"""A seeded simulation."""

import os
from typing import Any

from . import _native
from ._decision import Decision
from ._errors import InputError
from ._records import Tick, Totals


class Run:
    """A simulation: the supervisor enables, the traffic sends uncontrollable events, and the dispatcher moves.

    `Problem.run` makes one. Unless it is recorded, it takes bounded memory however long it goes on.
    """

    def __init__(self, inner: _native.Playing) -> None:
        self._inner = inner

    def tick(self) -> Tick:
        """Plays one tick."""
        return Tick(*self._inner.tick())

    def fire(self, event: str) -> Tick:
        """Makes `event` happen on this tick, even if the supervisor has disabled it."""
        return Tick(*self._inner.fire(event))

    def step(self, event: str) -> Decision:
        """Takes note that `event` has happened, and returns what the supervisor allows next.

        This is for supervising something live. Its cost does not grow with the trace.
        """
        self._inner.fire(event)
        return self.decide()

    def play(self, ticks: int) -> Totals:
        """Plays so many ticks, and returns the totals so far."""
        if ticks < 0:
            raise InputError(f"`ticks` can't be {ticks}")
        self._inner.play(ticks)
        return self.totals

    def decide(self) -> Decision:
        """What the supervisor allows now."""
        return Decision(self._inner.decide())

    @property
    def state(self) -> Any:
        """The plant's state: a `Plant`'s own value, or else the state's name."""
        return self._inner.state()

    @property
    def totals(self) -> Totals:
        """The totals so far."""
        return Totals._of(self._inner.totals())

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a run that was begun with `record=True`, for the window or for `Problem.replay`."""
        self._inner.save(path)

    def save_learnt(self, path: str | os.PathLike[str]) -> None:
        """Writes the automaton that the supervisor `black-box` has learnt so far, as a scenario."""
        self._inner.save_learnt(path)

    def __repr__(self) -> str:
        return f"<Run after {self.totals.ticks} ticks, in {self.state}>"
