"""Plants that are written in Python: as a class, as automata, or as a Petri net."""

import abc
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from . import _faudes
from ._errors import InputError


def names_in(given: object) -> list[str]:
    """One name, or a list or a set of them, as a list. A set is sorted, so that a seed gives the same run each time."""
    given = _faudes.plain(given)
    if isinstance(given, str) or not isinstance(given, Iterable):
        return [str(given)]
    names = [str(each) for each in given]
    return sorted(names) if isinstance(given, set | frozenset) else names


def check_events(owner: str, controllable: list[str], uncontrollable: list[str]) -> None:
    """Refuses an event that is listed as both."""
    for event in controllable:
        if event in uncontrollable:
            raise InputError(f"{owner}: the event {event!r} is both controllable and uncontrollable")


class Plant(abc.ABC):
    """A deterministic plant with its specification. It need not be finite, and its states are any hashable values.

    Answers are remembered by state, so each method must depend on its argument alone. Methods are called one at a time,
    though not always on the same thread.
    """

    controllable: Sequence[str] = ()
    """The events that a supervisor can disable."""
    uncontrollable: Sequence[str] = ()
    """All the other events."""
    unobservable: Sequence[str] = ()
    """The events that the supervisors for partial observation can't see."""

    @abc.abstractmethod
    def start(self) -> Any:
        """The state after the empty trace."""

    @abc.abstractmethod
    def successors(self, state: Any) -> Iterable[tuple[str, Any]]:
        """Each event that can happen in `state`, legal or not, with the state that it leads to."""

    def is_legal(self, state: Any) -> bool:
        """Whether `state` breaks no rule. Whatever follows an illegal state counts as illegal too."""
        return True

    def is_marked(self, state: Any) -> bool:
        """Whether the plant may rest in `state`. By default it always may, so that only safety matters."""
        return True

    def describe_state(self, state: Any) -> str:
        """The state in a few words, for explanations, exports and the window."""
        return str(state)


class Automaton:
    """A finite automaton, to be a plant or a specification of a `Problem`.

    A transition is `(source, event, target)`. A guard and actions may follow, such as `"n < 3", "n += 1"`. An event
    that no automaton lists as `controllable` is uncontrollable. Listing an event also puts it in the alphabet. If
    `marked` is left out, every state is marked.
    """

    def __init__(
        self,
        name: str,
        transitions: Iterable[Sequence[object]],
        *,
        initial: object,
        marked: object = None,
        forbidden: object = (),
        controllable: Iterable[str] = (),
        uncontrollable: Iterable[str] = (),
    ) -> None:
        self.name = name
        self.transitions = [self._padded(transition) for transition in transitions]
        states = dict.fromkeys(state for source, _, target, _, _ in self.transitions for state in (source, target))

        def states_in(given: object) -> list[str]:
            # A tuple may be the name of one state.
            return [str(given)] if str(given) in states else names_in(given)

        self.initial = states_in(initial)
        self.marked = [*states, *self.initial] if marked is None else states_in(marked)
        self.forbidden = states_in(forbidden)
        self.controllable, self.uncontrollable = names_in(controllable), names_in(uncontrollable)
        check_events(f"automaton {name!r}", self.controllable, self.uncontrollable)
        for state in self.marked + self.forbidden:
            if state not in states and state not in self.initial:
                raise InputError(f"automaton {name!r}: {state!r} is not one of its states")

    def _padded(self, transition: Sequence[object]) -> list[str]:
        if isinstance(transition, str) or not 3 <= len(transition) <= 5:
            raise InputError(f"automaton {self.name!r}: {transition!r} is not (source, event, target)")
        return [*map(str, transition), "", ""][:5]

    def __repr__(self) -> str:
        return f"<Automaton {self.name!r}: {len(self.transitions)} transitions>"


class Variable:
    """A variable for automata's guards and actions. Its values are a `range`, or a list of names.

    It starts at `initial`, or else at its first value. A state is marked only where the predicate `marked` holds.
    """

    def __init__(
        self, name: str, values: range | Sequence[str], *, initial: int | str | None = None, marked: str | None = None
    ) -> None:
        if isinstance(values, range) and values.step != 1:
            raise InputError(f"variable {name!r}: its range must count up by 1")
        self.name, self.marked = name, marked
        self.values = values if isinstance(values, range) else names_in(values)
        self.initial = None if initial is None else str(initial)


Arcs = Mapping[str, int] | Iterable[str]
"""Places with their weights, or a list of places that each weigh 1."""


class Net:
    """A Petri net whose `places` hold so many tokens at the start, and at most their `capacity` if they have one.

    Every transition is controllable, unless the `Problem` lists it as `uncontrollable`. Only the initial marking is
    marked, unless the problem's `marked` says otherwise, and its `forbid` says what is illegal.
    """

    def __init__(self, places: Mapping[str, int], *, capacity: Mapping[str, int] | None = None) -> None:
        capacity = capacity or {}
        for place in capacity:
            if place not in places:
                raise InputError(f"`capacity`: {place!r} is not a place")
        self.places = [(name, _tokens(name, count), capacity.get(name)) for name, count in places.items()]
        self.transitions: list[tuple[str, list[tuple[str, int]], list[tuple[str, int]], list[tuple[str, int]]]] = []

    def transition(self, name: str, takes: Arcs = (), gives: Arcs = (), inhibitors: Arcs = ()) -> "Net":
        """Adds a transition, and returns the net. It can't fire while one of its `inhibitors` has so many tokens."""
        self.transitions.append((name, _weighted(takes), _weighted(gives), _weighted(inhibitors)))
        return self


def _tokens(place: str, count: int) -> int:
    if not 0 <= count <= 10**9:
        raise InputError(f"place {place!r}: {count} is not a number of tokens from 0 to 10⁹")
    return count


def _weighted(arcs: Arcs) -> list[tuple[str, int]]:
    if isinstance(arcs, Mapping):
        return [(place, _tokens(place, weight)) for place, weight in arcs.items()]
    return [(place, 1) for place in names_in(arcs)]


@dataclass(frozen=True)
class ModelParts:
    """What `_native.Opened` makes a model of."""

    plants: list[Automaton]
    specs: list[Automaton]
    variables: list[Variable]
    net: Net | None
