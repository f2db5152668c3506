"""A regular language of trees or of words."""

from __future__ import annotations

import math
import operator
import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Literal, overload

from ._arguments import (
    Extent,
    State,
    StateNames,
    bounds,
    checked_limits,
    pattern_text,
    strings,
    tuples,
)
from ._choices import (
    AutomatonFormat,
    Construction,
    Effort,
    Form,
    Format,
    Method,
    PictureFormat,
    Subject,
    Syntax,
)
from ._errors import InputError, callers_level, natural, warn
from ._info import Info
from ._native import Language as Native
from ._native import Tree as NativeTree
from ._native import Trees as NativeTrees
from ._pictures import drawing, or_none
from ._recipe import Recipe, make, reading
from ._result import Regex, Result, Steps
from ._tree import Tree


def _request(
    form: Form, method: Method | None, effort: Effort, order: Sequence[str], **flags: bool
) -> dict[str, object]:
    """The arguments of solving, for the native module."""
    how = {"form": form, "method": method, "effort": effort, "order": strings("order", order)}
    return {**how, **{name: bool(flag) for name, flag in flags.items()}}


def _listed(trees: NativeTrees) -> Iterator[tuple[Tree, float]]:
    while (found := trees.next()) is not None:
        yield Tree._wrap(found[0]), found[1]


class Language:
    """An immutable set of trees, or of words. `kleene.read` and `kleene.parse` give one.

    `==`, `<=`, `<`, `>=` and `>` are decided exactly, so a language has no hash. `|`, `&` and `-`
    are as for sets. The other operand may be a compiled pattern of `re`. `~` gives the other trees
    over the language's own symbols, so `a & ~b` is `a - b` only if `b` knows the symbols of `a`.

    `in` takes a tree, its text, or a list of letters. Iteration gives the trees, smallest first.

    Whatever can blow up raises `LimitError`, releases the GIL, and stops at Ctrl-C.
    """

    __module__ = "kleene"
    __slots__ = ("_known_parts", "_limits", "_native", "_recipe")
    __hash__ = None  # type: ignore[assignment]

    _native: Native
    _limits: dict[str, int]
    _recipe: Recipe | None
    _known_parts: dict[str, tuple[Any, ...]] | None

    # Making one.

    def __init__(self) -> None:
        raise TypeError("a Language comes from kleene.read, kleene.parse or Language.from_rules")

    @classmethod
    def _wrap(
        cls, native: Native, limits: dict[str, int], recipe: Recipe | None = None
    ) -> Language:
        language = cls.__new__(cls)
        language._native, language._limits = native, limits
        language._recipe, language._known_parts = recipe, None
        return language

    @classmethod
    def _read(cls, data: bytes, options: dict[str, object], limits: dict[str, int]) -> Language:
        native, found = Native.read(data, options, limits)
        warn(found)
        return cls._wrap(native, limits, ("text", data, options))

    def _like(self, native: Native) -> Language:
        return Language._wrap(native, self._limits)

    def _reread(self, text: str, format: Format, state: str | None = None) -> Language:
        options = reading(format, state=state, notation=self._native.notation())
        return self._like(make(("text", text.encode(), options)).with_limits(self._limits))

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
        names, given = StateNames(), checked_limits(limits)
        named = [
            (symbol, names.each(children), names.one(target))
            for symbol, children, target in tuples("(symbol, children, target)", rules)
        ]
        return cls._wrap(Native.from_rules(named, names.each(final), given), given)

    @classmethod
    def from_transitions(
        cls,
        transitions: Iterable[tuple[State, str | None, State]],
        initial: Iterable[State] | str | int,
        final: Iterable[State] | str | int,
        *,
        limits: Mapping[str, int] | None = None,
    ) -> Language:
        """The language of a word automaton, whose transitions are `(source, letter, target)`.

        The letter "" or None is a move on the empty word, and any other string is one letter.
        `initial` and `final` are collections of states; a `str` or an `int` is one state.

        >>> Language.from_transitions([(0, "a", 0), (0, "b", 1)], initial=[0], final=[1]).regex()
        'a*b'
        """
        names, given = StateNames(), checked_limits(limits)
        named = [
            (names.one(source), "" if letter is None else letter, names.one(target))
            for source, letter, target in tuples("(source, letter, target)", transitions)
        ]
        ends = names.one_or_each(initial), names.one_or_each(final)
        native = Native.from_transitions(named, *ends, given)
        return cls._wrap(native, given, ("transitions", named, ends))

    def with_limits(self, **limits: int) -> Language:
        """The same language with other limits: `input`, `states`, `rules`, `rank`, `size`, `work`.

        A language that is made from others has the limits of the first.
        """
        given = self._limits | checked_limits(limits)
        return Language._wrap(self._native.with_limits(given), given, self._recipe)

    # Its automaton.

    def _part(self, name: str) -> tuple[Any, ...]:
        if self._known_parts is None:
            parts = self._native.parts()
            parts["rules"] = [(symbol, tuple(kids), to) for symbol, kids, to in parts["rules"]]
            self._known_parts = {key: tuple(values) for key, values in parts.items()}
        return self._known_parts[name]

    def _require_words(self, attribute: str) -> None:
        if not self._native.is_words():
            raise AttributeError(f"only words have `{attribute}`; trees have `rules` and `final`")

    @property
    def states(self) -> tuple[str, ...]:
        """The names of its automaton's states."""
        return self._part("states")

    @property
    def final(self) -> tuple[str, ...]:
        """The states in which a tree is accepted, or in which a word may end."""
        return self._part("final_states")

    @property
    def rules(self) -> tuple[tuple[str, tuple[str, ...], str], ...]:
        """Each rule as `(symbol, children, target)`. `from_rules` takes them back with `final`.

        For words they are the rules for their trees, and `transitions` is easier to use.
        """
        return self._part("rules")

    @property
    def initial(self) -> tuple[str, ...]:
        """The states in which a word may start."""
        self._require_words("initial")
        return self._part("initial_states")

    @property
    def transitions(self) -> tuple[tuple[str, str, str], ...]:
        """Each transition as `(source, letter, target)`, with "" for a move on the empty word.

        Each character of a class has its own, which is over a million for `.` with no `alphabet`.
        """
        self._require_words("transitions")
        return self._part("transitions")

    def info(self) -> Info:
        """Its sizes, and whether it is deterministic, complete, ambiguous, empty and finite."""
        return Info(*self._native.info())

    def roots(self) -> dict[str, Language]:
        """The language of each root of an e-graph, or of each final state, in the text's order."""
        whole, roots = self._recipe, {}
        for name, root in self._native.roots():
            roots[name] = Language._wrap(root, self._limits, whole and ("root", whole, name))
        return roots

    def dumps(self, format: AutomatonFormat = "timbuk") -> str:
        """Its automaton as text."""
        text, found = self._native.write(format)
        warn(found)
        return text

    # Expressions.

    def expression(
        self,
        *,
        form: Form = "auto",
        method: Method = "compact",
        effort: Effort = "default",
        order: Sequence[str] = (),
        verify: bool = False,
        steps: bool = False,
        examples: bool = False,
        origins: bool = False,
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
            examples: Give each equation a smallest tree as a comment.
            origins: Give each equation the states that it stands for as a comment.
        """
        flags = {"verify": verify, "steps": steps, "examples": examples, "origins": origins}
        return Result(self, _request(form, method, effort, order, each=False, **flags))

    def solve(
        self,
        *,
        form: Form = "auto",
        method: Method = "compact",
        effort: Effort = "default",
        order: Sequence[str] = (),
        verify: bool = False,
        steps: bool = False,
        examples: bool = False,
        origins: bool = False,
    ) -> Result:
        """An expression for every variable or state. The arguments are those of `expression`."""
        flags = {"verify": verify, "steps": steps, "examples": examples, "origins": origins}
        return Result(self, _request(form, method, effort, order, each=True, **flags))

    @overload
    def regex(
        self,
        *,
        steps: Literal[True],
        syntax: Syntax = ...,
        form: Literal["flat", "equations"] = ...,
        first_letter: Literal["root", "leaf"] = ...,
        method: Method | None = ...,
        effort: Effort = ...,
        order: Sequence[str] = ...,
        verify: bool = ...,
    ) -> Regex: ...
    @overload
    def regex(
        self,
        *,
        steps: bool = ...,
        syntax: Syntax = ...,
        form: Literal["flat", "equations"] = ...,
        first_letter: Literal["root", "leaf"] = ...,
        method: Method | None = ...,
        effort: Effort = ...,
        order: Sequence[str] = ...,
        verify: bool = ...,
    ) -> str: ...
    def regex(
        self,
        *,
        steps: bool = False,
        syntax: Syntax = "regex",
        form: Literal["flat", "equations"] = "flat",
        first_letter: Literal["root", "leaf"] = "root",
        method: Method | None = None,
        effort: Effort = "default",
        order: Sequence[str] = (),
        verify: bool = False,
    ) -> str:
        """A short regular expression, if the trees are all unary.

        The syntax "re" is for `re.fullmatch`. With `steps` or `order` the method is "paper", the
        classroom solution, and with `steps` the string has them as its attribute `steps`.

        >>> import kleene
        >>> kleene.parse("X = aX + b", format="textbook").regex()
        'a*b'
        """
        request = _request(form, method, effort, order, verify=verify, steps=steps)
        request |= {"syntax": syntax, "first_letter": first_letter}
        solved = self._native.regex(request)
        warn(solved["warnings"])
        if not steps:
            return str(solved["text"])
        regex = Regex(solved["text"])
        regex.steps = Steps._split(solved["steps"] or "")
        return regex

    # Pictures.

    def draw(
        self,
        format: PictureFormat = "svg",
        *,
        show: Subject | None = None,
        standalone: bool = False,
        max_drawing: int | None = None,
    ) -> str:
        """A picture as text.

        Args:
            show: What to draw. The default is what was given, and for equations their graph.
            standalone: Put TikZ in a whole LaTeX document.
            max_drawing: The most nodes and lines.
        """
        return self._native.draw(drawing(format, show, standalone, max_drawing))

    def svg(self, *, show: Subject = "automaton", max_drawing: int | None = None) -> str:
        """The picture that a notebook shows. The arguments are those of `draw`."""
        return self.draw("svg", show=show, max_drawing=max_drawing)

    def explain(
        self,
        *,
        form: Form = "auto",
        method: Method = "compact",
        effort: Effort = "default",
        order: Sequence[str] = (),
        title: str | None = None,
        max_page: int | None = None,
    ) -> str:
        """A web page that explains the resolution step by step, as HTML.

        `max_page` is the most expression nodes in all steps. The rest is as for `expression`.
        """
        request = _request(form, method, effort, order, verify=False, steps=False)
        most = None if max_page is None else natural("max_page", max_page)
        return self._native.explain(request, title, most)

    # The same language with another automaton.

    def determinize(self, *, subset_names: bool = False) -> Language:
        """By the subset construction, with `subset_names` such as `{p,q}` on request."""
        return self._like(self._native.determinize(bool(subset_names)))

    def minimize(self) -> Language:
        """With its minimal deterministic automaton, which reads a word from the first letter."""
        return self._like(self._native.minimize())

    def reduce(self) -> Language:
        """With its automaton reduced by simulation."""
        return self._like(self._native.reduce())

    def trim(self) -> Language:
        """Without the states that no accepted tree uses."""
        return self._like(self._native.trim())

    def complete(self) -> Language:
        """With a sink state, if a rule or a transition is missing."""
        return self._like(self._native.complete())

    def construct(self, method: Construction) -> Language:
        """With the automaton that a classical construction makes of its expression."""
        return self._like(self._native.construct(method))

    def with_symbols(self, symbols: Language | Iterable[tuple[str, int]]) -> Language:
        """With more symbols for `~` and `complete`: another language's, or `(name, rank)` pairs."""
        if isinstance(symbols, Language | re.Pattern):
            return self._like(self._native.with_symbols_of(self._other(symbols)._native))
        ranked = [(name, natural("a rank", rank)) for name, rank in tuples("(name, rank)", symbols)]
        return self._like(self._native.with_symbols(ranked))

    def without_unused_symbols(self) -> Language:
        """With only the symbols that a rule uses."""
        return self._like(self._native.without_unused_symbols())

    # Its trees. For words, a size and a height are the length.

    def is_empty(self) -> bool:
        """Whether there is no tree."""
        return self._native.is_empty()

    def is_finite(self) -> bool:
        """Whether there are finitely many trees."""
        return self._native.is_finite()

    def witness(self) -> Tree | None:
        """A smallest tree, or None if there is none."""
        found = self._native.witness()
        return None if found is None else Tree._wrap(found)

    @overload
    def count(self) -> int | float: ...
    @overload
    def count(self, size: Extent = ..., *, height: Extent = ..., length: Extent = ...) -> int: ...
    def count(
        self, size: Extent = None, *, height: Extent = None, length: Extent = None
    ) -> int | float:
        """The number of distinct trees, which may be `math.inf`.

        One of `size`, `height` and `length` may bound them, by a number or a `range`. A size is
        the number of nodes, or of a word's letters.
        """
        counts = self._native.counts(bounds(size=size, height=height, length=length))
        if counts is None:
            return math.inf
        return sum(int.from_bytes(count, "little") for count in counts)

    def sample(
        self,
        size: Extent = None,
        count: int = 1,
        *,
        height: Extent = None,
        length: Extent = None,
        seed: int = 0,
    ) -> list[Tree]:
        """`count` trees, each drawn uniformly; none if there is none. A seed gives the same trees.

        The bounds are those of the method `count`. An infinite language needs one.
        """
        within = bounds(size=size, height=height, length=length)
        trees = self._native.sample(within, natural("count", count), operator.index(seed) % 2**64)
        return [Tree._wrap(tree) for tree in trees]

    def enumerate(
        self, size: Extent = None, *, height: Extent = None, length: Extent = None
    ) -> Iterator[Tree]:
        """The trees within the bounds of `count`, smallest first, each found when it is needed."""
        trees = self._native.trees(bounds(size=size, height=height, length=length))
        return (tree for tree, _ in _listed(trees))

    def best(
        self, *, size: Extent = None, height: Extent = None, length: Extent = None
    ) -> Iterator[tuple[Tree, float]]:
        """As `enumerate`, with each tree's weight, the cheapest or the most probable first.

        If the input has no weights, the cost of a tree is its size.
        """
        return _listed(self._native.best(bounds(size=size, height=height, length=length)))

    def run(self, tree: Tree | str | Sequence[str]) -> str | None:
        """The states along a tree or a word, as text, and where a rejected word gets stuck.

        A rejected tree gives None.
        """
        return self._native.run(self._member(tree))

    def _member(self, tree: object) -> NativeTree | str:
        if isinstance(tree, Tree):
            return tree._term
        if isinstance(tree, str):
            return tree
        if not self._native.is_words():
            raise TypeError(f"expected a Tree or its text, not {type(tree).__name__}")
        if not isinstance(tree, list | tuple):
            raise TypeError(f"expected a str or a list of letters, not {type(tree).__name__}")
        return NativeTree.word(tree)

    def __contains__(self, tree: Tree | str | Sequence[str]) -> bool:
        return self._native.accepts(self._member(tree))

    def __iter__(self) -> Iterator[Tree]:
        return self.enumerate()

    def __bool__(self) -> bool:
        return not self.is_empty()

    # Two languages.

    def _other(self, other: object) -> Language:
        if isinstance(other, re.Pattern):
            options = reading("re", is_pattern=True)
            return Language._read(pattern_text(other).encode(), options, self._limits)
        if not isinstance(other, Language):
            raise TypeError(f"expected a Language or a re.Pattern, not {type(other).__name__}")
        return other

    def counterexample(self, other: Operand, relation: Literal["==", "<="] = "==") -> Tree | None:
        """A tree which shows that `self == other`, or `self <= other`, is false, or else None."""
        native = self._other(other)._native
        if relation not in ("==", "<="):
            raise InputError(f'the relation is "==" or "<=", not {relation!r}')
        tree, found = self._native.counterexample(native, relation == "==")
        warn(found)
        return None if tree is None else Tree._wrap(tree)

    def _is_included(self, other: Language, both_ways: bool = False) -> bool:
        holds, found = self._native.is_included(other._native, both_ways)
        warn(found)
        return holds

    def _is_proper_part(self, other: Language) -> bool:
        return self._is_included(other) and not other._is_included(self)

    def _combined(self, other: Language, operation: Callable[[Native, Native], Native]) -> Language:
        native = operation(self._native, other._native)
        warn(native.warnings())
        return self._like(native)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, str):
            # Python lets any two objects be compared, so this cannot raise.
            message = "a Language never equals a str; use `in`, or `kleene.parse` the text"
            warnings.warn(message, RuntimeWarning, stacklevel=callers_level())
        if not isinstance(other, Language | re.Pattern):
            return NotImplemented
        return self._is_included(self._other(other), both_ways=True)

    def __le__(self, other: Operand) -> bool:
        if not isinstance(other, Language | re.Pattern):
            return NotImplemented
        return self._is_included(self._other(other))

    def __lt__(self, other: Operand) -> bool:
        if not isinstance(other, Language | re.Pattern):
            return NotImplemented
        return self._is_proper_part(self._other(other))

    def __ge__(self, other: Operand) -> bool:
        if not isinstance(other, Language | re.Pattern):
            return NotImplemented
        return self._other(other)._is_included(self)

    def __gt__(self, other: Operand) -> bool:
        if not isinstance(other, Language | re.Pattern):
            return NotImplemented
        return self._other(other)._is_proper_part(self)

    def __or__(self, other: Operand) -> Language:
        if not isinstance(other, Language | re.Pattern):
            return NotImplemented
        return self._combined(self._other(other), Native.union)

    def __and__(self, other: Operand) -> Language:
        if not isinstance(other, Language | re.Pattern):
            return NotImplemented
        return self._combined(self._other(other), Native.intersection)

    def __sub__(self, other: Operand) -> Language:
        if not isinstance(other, Language | re.Pattern):
            return NotImplemented
        return self._combined(self._other(other), Native.difference)

    def __ror__(self, other: re.Pattern[str]) -> Language:
        return self._other(other) | self

    def __rand__(self, other: re.Pattern[str]) -> Language:
        return self._other(other) & self

    def __rsub__(self, other: re.Pattern[str]) -> Language:
        return self._other(other) - self

    def __invert__(self) -> Language:
        return self._like(self._native.complement())

    # Showing and pickling.

    def __str__(self) -> str:
        return self._native.text()

    def __repr__(self) -> str:
        return f"<{self._native.summary()}>"

    def _repr_svg_(self) -> str | None:
        return or_none(self.svg)

    def __getstate__(self) -> tuple[str | Recipe, str, dict[str, int]]:
        return self._recipe or self._native.json(), self._native.notation(), self._limits

    def __setstate__(self, state: tuple[str | Recipe, str, dict[str, int]]) -> None:
        given, notation, self._limits = state
        recipe: Recipe
        if isinstance(given, str):
            recipe = ("text", given.encode(), reading("json", notation=notation))
        else:
            recipe = given
        self._native = make(recipe).with_limits(self._limits)
        self._recipe, self._known_parts = recipe, None


Operand = Language | re.Pattern[str]
