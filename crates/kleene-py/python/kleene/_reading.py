"""Languages from files and texts."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping, Sequence

from . import _native
from ._arguments import checked_limits, pattern_text
from ._choices import Format, Notation, Weights
from ._language import Language
from ._recipe import reading


def read(
    path: str | os.PathLike[str],
    *,
    format: Format | None = None,
    automaton: str | None = None,
    state: str | None = None,
    letters: Iterable[str] | None = None,
    alphabet: str | None = None,
    whole_labels: bool = False,
    without_symbols: Sequence[str] = (),
    weights: Weights | None = None,
    notation: Notation | None = None,
    limits: Mapping[str, int] | None = None,
) -> Language:
    """The language in a file of any format and encoding. The arguments are those of `parse`."""
    given = checked_limits(limits)
    most, data = _native.Language.max_input(given), bytearray()
    with open(os.fspath(path), "rb") as file:
        while len(data) <= most and (chunk := file.read(1 << 20)):
            data += chunk
    options = reading(
        format,
        automaton=automaton,
        state=state,
        letters=letters,
        alphabet=alphabet,
        whole_labels=whole_labels,
        without_symbols=without_symbols,
        weights=weights,
        notation=notation,
    )
    return Language._read(bytes(data), options, given)


def parse(
    text: str | re.Pattern[str],
    *,
    format: Format | None = None,
    automaton: str | None = None,
    state: str | None = None,
    letters: Iterable[str] | None = None,
    alphabet: str | None = None,
    whole_labels: bool = False,
    without_symbols: Sequence[str] = (),
    weights: Weights | None = None,
    notation: Notation | None = None,
    limits: Mapping[str, int] | None = None,
) -> Language:
    """The language of an expression, a system of equations, an automaton or a grammar.

    Args:
        text: The description, or a compiled pattern, which stands for the words that it matches
            whole.
        format: Its format. The content shows all but "re", "regex" and "textbook".
        automaton: Which one to take from a text with several.
        state: The state or variable whose language to take.
        letters: The letters of words, one by one, which `.` and `[^a]` range over.
        alphabet: The same in one text with ranges, such as "a-z0-9" or "ascii".
        whole_labels: Whether a label in JFLAP or DOT is one letter.
        without_symbols: The symbols to leave out, with their rules.
        weights: What the weights of rules are, if not what is usual in the format.
        notation: How trees are printed and taken, if not as is usual in the format.
        limits: Those to change, by the names that `Language.with_limits` takes.

    Raises:
        InputError: The text is malformed.
        LimitError: It is too large.
    """
    if isinstance(text, re.Pattern):
        if format not in (None, "re"):
            raise TypeError(f'a compiled pattern has the format "re", not {format!r}')
        text, format = pattern_text(text), "re"
    if not isinstance(text, str):
        raise TypeError(f"parse takes a str, not {type(text).__name__}; read takes a path")
    options = reading(
        format,
        automaton=automaton,
        state=state,
        letters=letters,
        alphabet=alphabet,
        whole_labels=whole_labels,
        without_symbols=without_symbols,
        weights=weights,
        notation=notation,
        is_pattern=format == "re",
    )
    return Language._read(text.encode(), options, checked_limits(limits))
