"""A tree."""

from __future__ import annotations

from collections.abc import Iterable
from functools import total_ordering

from . import _native


@total_ordering
class Tree:
    """An immutable tree. Trees are ordered by size, and then by their symbols.

    `Tree(text)` parses one, and `Tree(symbol, children)` builds one.

    >>> tree = Tree("f", ["g(a)", Tree("b")])
    >>> tree.symbol, tree.children
    ('f', (Tree('g(a)'), Tree('b')))

    `str` gives it as its language writes trees: as a term, an S-expression or a word.
    """

    __module__ = "kleene"
    __slots__ = ("_term",)
    __match_args__ = ("symbol", "children")

    def __init__(self, text: str, /, children: Iterable[Tree | str] | None = None) -> None:
        if children is None:
            self._term = _native.Tree.parse(text)
        elif isinstance(children, str):
            raise TypeError("children is a sequence of trees, not one string")
        else:
            trees = (child if isinstance(child, Tree) else Tree(child) for child in children)
            self._term = _native.Tree.node(text, [tree._term for tree in trees])

    @classmethod
    def _wrap(cls, term: _native.Tree) -> Tree:
        tree = cls.__new__(cls)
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

    def __str__(self) -> str:
        return self._term.text()

    def __repr__(self) -> str:
        return f"Tree({self._term.term()!r})"

    def __eq__(self, other: object) -> bool:
        return self._term == other._term if isinstance(other, Tree) else NotImplemented

    def __lt__(self, other: Tree) -> bool:
        return self._term < other._term if isinstance(other, Tree) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._term)

    def __getstate__(self) -> tuple[list[tuple[str, int]], str]:
        return self._term.preorder(), self._term.notation()

    def __setstate__(self, state: tuple[list[tuple[str, int]], str]) -> None:
        self._term = _native.Tree.from_preorder(*state)

    def _repr_svg_(self) -> str | None:
        return None if self._term.notation() == "word" else self._term.svg()
