"""Checks Python's values, and converts them for the native module."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import TypeVar

from ._errors import InputError, natural, warn

State = Hashable
"""A state is known by its `str`."""
Extent = int | range | None
"""A size, a height or a length, or a range of them."""
_Row = TypeVar("_Row")

_INLINE_FLAGS = {re.IGNORECASE: "i", re.MULTILINE: "m", re.DOTALL: "s", re.VERBOSE: "x"}


def checked_limits(limits: Mapping[str, int] | None) -> dict[str, int]:
    return {name: natural(name, value) for name, value in (limits or {}).items()}


def bounds(**measures: Extent) -> tuple[str, int, int] | None:
    """The one measure that is given, with its first and its last value."""
    given = [(name, value) for name, value in measures.items() if value is not None]
    if not given:
        return None
    if len(given) > 1:
        raise TypeError(f"give only one of {given[0][0]} and {given[1][0]}")
    name, value = given[0]
    if not isinstance(value, range):
        return name, natural(name, value), natural(name, value)
    if value.step != 1 or not value:
        raise InputError(f"{name} takes a range with the step 1 that is not empty, not {value}")
    return name, natural(name, value[0]), natural(name, value[-1])


def strings(name: str, values: Iterable[str]) -> list[str]:
    """`values` as a list. One string is refused, since it would be taken for its characters."""
    if isinstance(values, str):
        raise TypeError(f"{name} is a sequence of names, such as [{values!r}]")
    return list(values)


def tuples(shape: str, rows: Iterable[_Row]) -> Iterator[_Row]:
    """`rows`, of which none is a string. The keys of a dictionary would unpack as characters."""
    for row in rows:
        if isinstance(row, str):
            raise TypeError(f"expected tuples {shape}, not the str {row!r}")
        yield row


class StateNames:
    """Gives equal states one name, and different states different names."""

    def __init__(self) -> None:
        self._names: dict[State, str] = {}
        self._states: dict[str, State] = {}

    def one(self, state: State) -> str:
        # Equal sets can print differently.
        name = self._names.setdefault(state, str(state))
        if self._states.setdefault(name, state) != state:
            raise InputError(f"the states {self._states[name]!r} and {state!r} have one name")
        return name

    def each(self, states: Iterable[State]) -> list[str]:
        if isinstance(states, str):
            raise TypeError(f"expected a sequence of states, such as [{states!r}]")
        return [self.one(state) for state in states]

    def one_or_each(self, states: Iterable[State] | str | int) -> list[str]:
        """The names in an order that is the same on every run."""
        names = self.each([states] if isinstance(states, str | int) else states)
        return names if isinstance(states, Sequence) else sorted(names)


def pattern_text(pattern: re.Pattern[str]) -> str:
    """The text of a compiled pattern in the format "re", with its flags before it."""
    if not isinstance(pattern.pattern, str):
        raise TypeError("expected a pattern for str, not for bytes")
    has_class = not set(re.findall(r"\\(.)", pattern.pattern)).isdisjoint("dDwWsSbB")
    if not pattern.flags & re.ASCII and (has_class or pattern.flags & re.IGNORECASE):
        message = (
            f"{pattern!r} is read as if it had re.ASCII, so \\d, \\w, \\s, \\b and IGNORECASE "
            "know only ASCII; compile it with re.ASCII to say so"
        )
        warn([(message, None)])
    flags = "".join(letter for flag, letter in _INLINE_FLAGS.items() if pattern.flags & flag)
    return f"(?{flags}){pattern.pattern}" if flags else pattern.pattern or "()"
