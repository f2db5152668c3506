"""Exceptions and warnings."""

from __future__ import annotations

import operator
import sys
import warnings
from collections.abc import Iterable
from types import FrameType

Place = tuple[int, int] | None


class _Placed(Exception):
    """A message about a text."""

    line: int | None
    """The line, from 1, or None if the cause has no place."""
    column: int | None
    """The column in characters, from 1, or None if the cause has no place."""

    def __init__(self, message: str, line: int | None = None, column: int | None = None) -> None:
        super().__init__(message, line, column)
        self.line = line
        self.column = column

    def __str__(self) -> str:
        place = "" if self.line is None else f"line {self.line}, column {self.column}: "
        return f"{place}{self.args[0]}"


class InputError(_Placed, ValueError):
    """The input is malformed, or is not one that this can be done with."""

    __module__ = "kleene"


class InputWarning(_Placed, UserWarning):
    """A part of the input has no effect, or may not mean what its author meant."""

    __module__ = "kleene"


class LimitError(Exception):
    """The work stopped at a limit, with no partial result. `Language.with_limits` raises one."""

    __module__ = "kleene"

    limit: str
    """Its name: input, states, rules, rank, size, work, drawing or page."""
    maximum: int
    """Its value."""

    def __init__(self, message: str, limit: str, maximum: int) -> None:
        super().__init__(message, limit, maximum)
        self.limit = limit
        self.maximum = maximum

    def __str__(self) -> str:
        return str(self.args[0])


def callers_level() -> int:
    """The `stacklevel` at which the caller's warning points at the user's own line."""
    frame: FrameType | None = sys._getframe(1)
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    return level


def warn(reports: Iterable[tuple[str, Place]]) -> None:
    for message, place in reports:
        warnings.warn(InputWarning(message, *place or ()), stacklevel=callers_level())


def natural(name: str, value: int) -> int:
    """`value` for the native module, where the largest number stands for all beyond it."""
    if operator.index(value) < 0:
        raise InputError(f"{name} cannot be negative")
    return min(operator.index(value), 2**64 - 1)
