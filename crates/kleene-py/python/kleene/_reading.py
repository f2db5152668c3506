"""Languages from files and texts."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping

from . import _native
from ._errors import warn
from ._language import Language, checked_limits, reading


def read(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    automaton: str | None = None,
    state: str | None = None,
    letters: Iterable[str] | None = None,
    whole_labels: bool = False,
    limits: Mapping[str, int] | None = None,
) -> Language:
    """The language in a file of any format and encoding. The arguments are those of `parse`."""
    given = checked_limits(limits)
    most, data = _native.Language.max_input(given), bytearray()
    with open(os.fspath(path), "rb") as file:
        while len(data) <= most and (chunk := file.read(1 << 20)):
            data += chunk
    options = reading(format, automaton, state, letters, whole_labels)
    native, warnings = _native.Language.read(bytes(data), options, given)
    warn(warnings)
    return Language._wrap(native, given)


def parse(
    text: str,
    *,
    format: str | None = None,
    automaton: str | None = None,
    state: str | None = None,
    letters: Iterable[str] | None = None,
    whole_labels: bool = False,
    limits: Mapping[str, int] | None = None,
) -> Language:
    """The language of an expression, a system of equations, an automaton or a grammar.

    Args:
        text: The description.
        format: Its format, as the command's `--from` names it. The content shows all but
            "re", "regex" and "textbook".
        automaton: Which one to take from a text with several.
        state: The state or variable whose language to take.
        letters: The alphabet of words, which `.` and `[^a]` range over.
        whole_labels: Whether a label in JFLAP or DOT is one letter.
        limits: Those to change, by the names that `Language.with_limits` takes.

    Raises:
        InputError: The text is malformed.
        LimitError: It is too large.
    """
    if not isinstance(text, str):
        raise TypeError(f"parse takes a str, not {type(text).__name__}; read takes a path")
    given = checked_limits(limits)
    options = reading(format, automaton, state, letters, whole_labels)
    native, warnings = _native.Language.read(text.encode(), options, given)
    warn(warnings)
    return Language._wrap(native, given)
