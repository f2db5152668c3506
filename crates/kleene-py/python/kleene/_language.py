"""A regular tree language."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Literal

from ._errors import InputError, natural, warn
from ._native import Language as Native
from ._result import Result
from ._tree import Tree

Form = Literal["auto", "flat", "shared", "equations"]
Method = Literal["compact", "paper"]
Effort = Literal["fast", "default", "max"]
State = str | int

_NO_LIMITS = dict.fromkeys(("input", "states", "rules", "rank", "size"), 2**64 - 1)


def checked_limits(limits: Mapping[str, int] | None) -> dict[str, int]:
    return {name: natural(name, value) for name, value in (limits or {}).items()}


def reading(
    format: str | None,
    automaton: str | None = None,
    state: str | None = None,
    letters: Iterable[str] | None = None,
    whole_labels: bool = False,
    notation: str | None = None,
) -> dict[str, object]:
    return {
        "format": format,
        "notation": notation,
        "automaton": automaton,
        "state": state,
        "letters": None if letters is None else list(letters),
        "whole_labels": bool(whole_labels),
    }


class Language:
    """An immutable set of trees, or of words. It comes from `read`, `parse` or `from_rules`.

    `==`, `<=`, `<`, `>=` and `>` are decided exactly, so a language has no hash. `|`, `&` and `-`
    are as for sets. `~` gives the other trees over the language's own symbols, so `a & ~b` is
    `a - b` only if `b` knows the symbols of `a`. `in` takes a tree or its text, and iteration gives
    the trees lazily, smallest first.

    Whatever can blow up raises `LimitError`, releases the GIL, and stops at Ctrl-C.
    """

    __module__ = "kleene"
    __slots__ = ("_limits", "_native")
    __hash__ = None  # type: ignore[assignment]

    _native: Native
    _limits: dict[str, int]

    def __init__(self) -> None:
        raise TypeError("a Language comes from kleene.read, kleene.parse or Language.from_rules")

    @classmethod
    def _wrap(cls, native: Native, limits: dict[str, int]) -> Language:
        language = cls.__new__(cls)
        language._native, language._limits = native, limits
        return language

    def _like(self, native: Native) -> Language:
        return Language._wrap(native, self._limits)

    def _reread(
        self, text: str, format: str, state: str | None = None, notation: str | None = None
    ) -> Language:
        """Reads what kleene wrote, which no limit on input concerns."""
        options = reading(format, state=state, notation=notation or self._native.notation())
        native, _ = Native.read(text.encode(), options, _NO_LIMITS)
        return self._like(native.with_limits(self._limits))

    @classmethod
    def from_rules(
        cls,
        rules: Iterable[tuple[str, Sequence[State], State]],
        final: Iterable[State],
        *,
        limits: Mapping[str, int] | None = None,
    ) -> Language:
        """The language of a bottom-up automaton, whose rules are `(symbol, children, target)`.

        >>> lists = Language.from_rules([("nil", (), 0), ("a", (), 1), ("cons", (1, 0), 0)], [0])
        >>> print(lists.expression())
        cons(a, x)*x .x nil
        """
        states: dict[str, State] = {}

        def name(state: State) -> str:
            if states.setdefault(str(state), state) != state:
                raise InputError(f"the states {states[str(state)]!r} and {state!r} have one name")
            return str(state)

        def names(some: Iterable[State]) -> list[str]:
            if isinstance(some, str):
                raise TypeError(f"expected a sequence of states, such as [{some!r}]")
            return [name(state) for state in some]

        named = [(symbol, names(children), name(target)) for symbol, children, target in rules]
        given = checked_limits(limits)
        return cls._wrap(Native.from_rules(named, names(final), given), given)

    def with_limits(self, **limits: int) -> Language:
        """The same language with other limits: `input`, `states`, `rules`, `rank`, `size`, `work`.

        A language that is made from others has the limits of the first.
        """
        given = self._limits | checked_limits(limits)
        return Language._wrap(self._native.with_limits(given), given)

    def expression(
        self,
        *,
        form: Form = "auto",
        method: Method = "compact",
        effort: Effort = "default",
        order: Sequence[str] = (),
        verify: bool = False,
        steps: bool = False,
    ) -> Result:
        """A short rational expression for the language.

        Args:
            form: "flat" is one expression, and "shared" names its parts; "auto" is flat unless
                that is huge. "equations" may recurse, and is the easiest to read.
            method: "compact" looks for a short result; "paper" is the canonical resolution.
            effort: How hard "compact" looks.
            order: The variables or states that "paper" eliminates first.
            verify: Decide that the result has this language.
            steps: Record the steps now, and show them with the result in a notebook.
        """
        return self._solve(False, form, method, effort, order, verify, steps)

    def solve(
        self,
        *,
        form: Form = "auto",
        method: Method = "compact",
        effort: Effort = "default",
        order: Sequence[str] = (),
        verify: bool = False,
        steps: bool = False,
    ) -> Result:
        """An expression for every variable or state. The arguments are those of `expression`."""
        return self._solve(True, form, method, effort, order, verify, steps)

    def _solve(
        self,
        each: bool,
        form: str,
        method: str,
        effort: str,
        order: Sequence[str],
        verify: bool,
        steps: bool,
    ) -> Result:
        how = {"form": form, "method": method, "effort": effort, "order": order}
        return Result(self, {**how, "each": each, "verify": bool(verify), "steps": bool(steps)})

    def regex(
        self,
        *,
        syntax: Literal["regex", "re", "textbook"] = "regex",
        first_letter: Literal["root", "leaf"] = "root",
        method: Method = "compact",
        effort: Effort = "default",
        verify: bool = False,
    ) -> str:
        """A short regular expression, if the trees are all unary.

        With letters of one character, `re.fullmatch` takes the syntax "regex" as it is.

        >>> import kleene
        >>> kleene.parse("X = aX + b", format="textbook").regex()
        'a*b'
        """
        how = {"syntax": syntax, "first_letter": first_letter, "method": method, "effort": effort}
        return self._native.regex({**how, "verify": bool(verify)})

    def minimize(self) -> Language:
        """The same language, with its minimal automaton, for words from the first letter."""
        return self._like(self._native.minimize())

    def reduce(self) -> Language:
        """The same language, with its automaton reduced by simulation."""
        return self._like(self._native.reduce())

    def is_empty(self) -> bool:
        """Whether there is no tree."""
        return self._native.is_empty()

    def is_finite(self) -> bool:
        """Whether there are finitely many trees."""
        return self._native.is_finite()

    def counterexample(self, other: Language, relation: Literal["==", "<="] = "==") -> Tree | None:
        """A tree which shows that `self == other`, or `self <= other`, is false, or else None."""
        if not isinstance(other, Language):
            raise TypeError(f"expected a Language, not {type(other).__name__}")
        if relation not in ("==", "<="):
            raise InputError(f'the relation is "==" or "<=", not {relation!r}')
        found = self._native.counterexample(other._native, relation == "==")
        return None if found is None else Tree._wrap(found)

    def count(self, size: int) -> int:
        """The number of distinct trees with `size` nodes, or of words with `size` letters."""
        return int.from_bytes(self._native.count(natural("size", size)), "little")

    def sample(self, size: int, count: int = 1, *, seed: int = 0) -> list[Tree]:
        """`count` trees of a size, each drawn uniformly; none if there is none of that size.

        The same seed gives the same trees.
        """
        trees = self._native.sample(natural("size", size), natural("count", count), seed % 2**64)
        return [Tree._wrap(tree) for tree in trees]

    def dumps(self, format: str = "timbuk") -> str:
        """An automaton for the language, as text in a format that the command's `--to` names."""
        text, warnings = self._native.write(format)
        warn(warnings)
        return text

    def _is_included(self, other: Language, both_ways: bool) -> bool:
        holds, warnings = self._native.is_included(other._native, both_ways)
        warn(warnings, depth=2)
        return holds

    def _combined(self, native: Native) -> Language:
        warn(native.warnings(), depth=2)
        return self._like(native)

    def __contains__(self, tree: Tree | str) -> bool:
        if isinstance(tree, str):
            return self._native.accepts_text(tree)
        return isinstance(tree, Tree) and self._native.accepts(tree._term)

    def __iter__(self) -> Iterator[Tree]:
        trees = self._native.trees()
        while (tree := trees.next()) is not None:
            yield Tree._wrap(tree)

    def __bool__(self) -> bool:
        return not self.is_empty()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Language):
            return NotImplemented
        return self._is_included(other, both_ways=True)

    def __le__(self, other: Language) -> bool:
        if not isinstance(other, Language):
            return NotImplemented
        return self._is_included(other, both_ways=False)

    def __lt__(self, other: Language) -> bool:
        if not isinstance(other, Language):
            return NotImplemented
        return self <= other and not other <= self

    def __ge__(self, other: Language) -> bool:
        return other <= self if isinstance(other, Language) else NotImplemented

    def __gt__(self, other: Language) -> bool:
        return other < self if isinstance(other, Language) else NotImplemented

    def __or__(self, other: Language) -> Language:
        if not isinstance(other, Language):
            return NotImplemented
        return self._combined(self._native.union(other._native))

    def __and__(self, other: Language) -> Language:
        if not isinstance(other, Language):
            return NotImplemented
        return self._combined(self._native.intersection(other._native))

    def __sub__(self, other: Language) -> Language:
        if not isinstance(other, Language):
            return NotImplemented
        return self._combined(self._native.difference(other._native))

    def __invert__(self) -> Language:
        return self._like(self._native.complement())

    def __str__(self) -> str:
        return self._native.text()

    def __repr__(self) -> str:
        return f"<{self._native.summary()}>"

    def __getstate__(self) -> tuple[str, str, dict[str, int]]:
        return self._native.json(), self._native.notation(), self._limits

    def __setstate__(self, state: tuple[str, str, dict[str, int]]) -> None:
        json, notation, self._limits = state
        self._native = self._reread(json, "json", notation=notation)._native

    def _repr_svg_(self) -> str | None:
        return self._native.svg()
