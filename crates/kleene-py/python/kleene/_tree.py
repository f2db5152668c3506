"""Trees, and words."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import total_ordering
from typing import overload

from . import _native
from ._pictures import drawing, or_none


@total_ordering
class Tree:
    """An immutable tree. Trees are ordered by size, and then by their symbols.

    `Tree(text)` parses one, and `Tree(symbol, children)` builds one.

    >>> tree = Tree("f", ["g(a)", Tree("b")])
    >>> tree.symbol, tree.children
    ('f', (Tree('g(a)'), Tree('b')))

    `str` gives it as its language writes trees: as a term or an S-expression.
    """

    __module__ = "kleene"
    __slots__ = ("_letters", "_term")
    __match_args__ = ("symbol", "children")

    # Only a Word sets it. The slot is here so that both classes have one layout.
    _letters: tuple[str, ...]

    def __init__(self, text: str, /, children: Iterable[Tree | str] | None = None) -> None:
        if children is None:
            self._term = _native.Tree.parse(text)
        elif isinstance(children, str):
            raise TypeError("children is a sequence of trees, not one string")
        else:
            trees = (child if isinstance(child, Tree) else Tree(child) for child in children)
            self._term = _native.Tree.node(text, [tree._term for tree in trees])

    @staticmethod
    def _wrap(term: _native.Tree) -> Tree:
        tree = object.__new__(Word if term.is_shown_as_word() else Tree)
        tree._term = term
        return tree

    @property
    def symbol(self) -> str:
        """The name of the symbol at the root."""
        return self._term.symbol()

    @property
    def children(self) -> tuple[Tree, ...]:
        """The subtrees of the root, from left to right."""
        return tuple(Tree._wrap(child) for child in self._term.children())

    @property
    def size(self) -> int:
        """The number of nodes."""
        return self._term.size()

    @property
    def height(self) -> int:
        """The number of nodes on a longest branch."""
        return self._term.height()

    def svg(self) -> str:
        """A picture of the tree."""
        return self._term.draw(drawing("svg"))

    def __str__(self) -> str:
        return self._term.text()

    def __format__(self, specification: str) -> str:
        return format(str(self), specification)

    def __repr__(self) -> str:
        return f"Tree({self._term.term()!r})"

    def __eq__(self, other: object) -> bool:
        return self._term == other._term if isinstance(other, Tree) else NotImplemented

    def __lt__(self, other: Tree) -> bool:
        return self._term < other._term if isinstance(other, Tree) else NotImplemented

    def __hash__(self) -> int:
        # A word equals both its string and its tree, so all three hash alike.
        letters = self._term.letters()
        return hash(self._term) if letters is None else hash("".join(letters))

    def __getstate__(self) -> tuple[list[tuple[str, int]], str]:
        return self._term.preorder(), self._term.notation()

    def __setstate__(self, state: tuple[list[tuple[str, int]], str]) -> None:
        self._term = _native.Tree.from_preorder(*state)
        # Release 0.2.1 pickled a word as a Tree.
        if type(self) is Tree and self._term.is_shown_as_word():
            self.__class__ = Word

    def _repr_svg_(self) -> str | None:
        return or_none(self.svg)


class Word(Tree):
    """A member of a language of words: a sequence of letters, which equals its string.

    It is also the unary `Tree` that has its first letter at the root, and the leaf `nil`.

    >>> word = Word("ab")
    >>> len(word), list(word), word == "ab", word == Tree("a(b(nil))")
    (2, ['a', 'b'], True, True)
    >>> Word(["go", "stop"])
    Word(['go', 'stop'])

    `str` writes it as its language does, which may be `ε` or have escapes. In a set or as a key, it
    is found by its letters joined together. Like every tree it is true, even if it is empty.
    """

    __module__ = "kleene"
    __slots__ = ()

    def __init__(self, letters: Iterable[str] = (), /) -> None:
        self._term = _native.Tree.word(list(letters))

    @property
    def letters(self) -> tuple[str, ...]:
        """The letters, from the first."""
        if not hasattr(self, "_letters"):
            self._letters = tuple(self._term.letters() or ())
        return self._letters

    def __len__(self) -> int:
        return self.size - 1

    def __iter__(self) -> Iterator[str]:
        return iter(self.letters)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> Word: ...
    def __getitem__(self, index: int | slice) -> str | Word:
        return Word(self.letters[index]) if isinstance(index, slice) else self.letters[index]

    def _plain(self) -> str | list[str]:
        """Its string, or a list if a letter has several characters."""
        return "".join(self) if all(len(letter) == 1 for letter in self) else list(self)

    def __contains__(self, part: str) -> bool:
        return part in self._plain()

    def __bool__(self) -> bool:
        return True

    def __eq__(self, other: object) -> bool:
        if isinstance(other, str):
            return other in ("".join(self), str(self))
        return super().__eq__(other)

    __hash__ = Tree.__hash__

    def __repr__(self) -> str:
        return f"Word({self._plain()!r})"

    def _repr_svg_(self) -> str | None:
        return None
