"""Keywords as the command line's flags, so that the two have the same names, checks and messages."""

import difflib
import functools
import math
import os
import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from . import _faudes, _native


class Keyword(NamedTuple):
    is_of_the_plant: bool
    is_a_switch: bool
    is_repeatable: bool


@functools.cache
def keywords(command: str | None = None) -> dict[str, Keyword]:
    """The keywords of a command, or with none those of opening a problem."""
    of_the_output = {"json", "csv", "out"}
    return {name: Keyword(*kind) for name, *kind in _native.keywords(command) if name not in of_the_output}


def nearest(name: str, command: str | None = None) -> str:
    """A clause that suggests the keyword which `name` resembles, if there is one."""
    return "".join(f" (did you mean `{near}`?)" for near in difflib.get_close_matches(name, keywords(command), n=1))


def trace_of(events: str | Iterable[str]) -> str:
    """Events as they are typed in a trace."""
    if isinstance(events, str):
        return events
    return " ".join('"' + event.replace('"', '""') + '"' if re.search(r'[\s,"]', event) else event for event in events)


def _text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    return "unbounded" if value == math.inf else str(value)


def _listed(values: object) -> str:
    each = values if isinstance(values, Iterable) and not isinstance(values, str) else [values]
    return ",".join("none" if value is None else _text(value) for value in each)


def _values(name: str, value: object, keyword: Keyword) -> list[str]:
    value = _faudes.plain(value)
    if isinstance(value, Mapping) and name == "vary":
        return [f"{key}={_listed(each)}" for key, each in value.items()]
    if isinstance(value, Mapping):
        return [f"{key}={_text(each)}" for key, each in value.items()]
    if isinstance(value, str) or not isinstance(value, Iterable):
        return [_text(value)]
    if name == "trace":
        return [trace_of(value)]
    if not keyword.is_repeatable:
        raise TypeError(f"`{name}` takes one value, not {value!r}")
    return [_text(each) for each in value]


def flags(settings: Mapping[str, object], command: str | None = None) -> list[str]:
    """The flags for `settings`. None of them may change the plant, which is open already."""
    known = keywords(command)
    for name in settings:
        if name not in known or known[name].is_of_the_plant:
            advice = "whatever changes the plant is given to `load` or `Problem`"
            near = "" if name in known else nearest(name, command)
            raise TypeError(f"there is no setting `{name}` here{near}; {advice}")
    return _written(settings, known)


def opening_flags(settings: Mapping[str, object]) -> list[str]:
    """The flags that open a problem. A keyword that is no flag is a rule of the airspace, or a size of the scenario."""
    known = keywords()
    rules = {name: value for name, value in settings.items() if name not in known}
    rules_as_text = {name: "none" if value is None else value for name, value in rules.items()}
    others = {name: value for name, value in settings.items() if name in known}
    return _written(others, known) + _written({"set": rules_as_text}, known)


def _written(settings: Mapping[str, object], known: Mapping[str, Keyword]) -> list[str]:
    written = []
    for name, value in settings.items():
        flag = "--" + name.replace("_", "-")
        if value is None:
            continue
        if not known[name].is_a_switch:
            written += [f"{flag}={each}" for each in _values(name, value, known[name])]
        elif value:
            written.append(flag)
    return written
