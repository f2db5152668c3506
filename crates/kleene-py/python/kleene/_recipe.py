"""How a language was made, which is what its pickle holds.

An automaton alone would lose the weights, the roots and the moves on the empty word.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Literal

from ._arguments import strings
from ._choices import Format, Notation, Weights
from ._native import Language as Native

Recipe = tuple[Literal["text", "transitions", "root"], Any, Any]
"""A text with its options, transitions with their two lists of states, or a recipe and a root."""

_NO_LIMITS = dict.fromkeys(("input", "states", "rules", "rank", "size", "work"), 2**64 - 1)


def reading(
    format: Format | None,
    *,
    automaton: str | None = None,
    state: str | None = None,
    letters: Iterable[str] | None = None,
    alphabet: str | None = None,
    whole_labels: bool = False,
    without_symbols: Sequence[str] = (),
    weights: Weights | None = None,
    notation: Notation | str | None = None,
    is_pattern: bool = False,
) -> dict[str, object]:
    """The options of reading, for the native module."""
    return {
        "format": format,
        "notation": notation,
        "automaton": automaton,
        "state": state,
        "letters": None if letters is None else list(letters),
        "alphabet": alphabet,
        "whole_labels": bool(whole_labels),
        "without_symbols": strings("without_symbols", without_symbols),
        "weights": weights,
        "is_pattern": is_pattern,
    }


def make(recipe: Recipe) -> Native:
    """Makes a language again. It was within its limits before, so none applies."""
    match recipe:
        case "text", data, options:
            return Native.read(data, reading(None) | options, _NO_LIMITS)[0]
        case "transitions", transitions, (initial, final):
            return Native.from_transitions(transitions, initial, final, _NO_LIMITS)
        case _, whole, name:
            return dict(make(whole).roots())[name]
