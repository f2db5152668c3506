"""The result of solving."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal

from . import _native
from ._choices import Notation, ResultFormat
from ._errors import natural, warn

if TYPE_CHECKING:
    from ._language import Language


def _display(formula: str | None) -> str | None:
    """None, for which a notebook shows the text, if it was too large for mathematics."""
    return formula and f"$\\displaystyle {formula}$"


class Steps(tuple[str, ...]):
    """The numbered steps, each with the equations that it changed."""

    _math: str | None = None

    @classmethod
    def _split(cls, text: str, math: str | None = None) -> Steps:
        steps = cls(re.split(r"\n(?=\d+\. )", text.rstrip("\n")) if text else ())
        steps._math = math
        return steps

    def __str__(self) -> str:
        return "\n".join(self)

    def _repr_latex_(self) -> str | None:
        return _display(self._math)


class Regex(str):
    """A regular expression with its steps, from `Language.regex(steps=True)`."""

    __module__ = "kleene"

    steps: Steps
    """The equations, and each step of the classroom solution."""


class Result:
    """What `Language.expression` or `Language.solve` found.

    `str` gives its text, which `kleene.parse` reads. A notebook shows it as mathematics.
    """

    __module__ = "kleene"

    size: int
    """The number of nodes as written."""
    form: Literal["flat", "shared", "equations"]
    """Its form."""
    verified: bool
    """Whether it was decided to have the input's language."""

    # It cannot be pickled, so an unpickled result solves again when it is written.
    _resolution: _native.Resolution | None = None

    def __init__(self, language: Language, request: Mapping[str, object]) -> None:
        """Solves. Call the methods of `Language`, which know the request."""
        solved = language._native.solve(request, bool(request["each"]))
        warn(solved["warnings"])
        self.size, self.form = solved["size"], solved["form"]
        self.verified = bool(request["verify"])
        self._text: str = solved["text"]
        self._math: str | None = solved["math"]
        self._steps: tuple[str, str | None] | None = solved["steps"]
        self._resolution = solved["resolution"]
        self._input, self._request = language, request

    @property
    def steps(self) -> Steps:
        """The steps as a tuple of texts. Unless `steps=True` recorded them, this solves again."""
        if self._steps is None:
            self._steps = self._solve_again(steps=True)["steps"] or ("", None)
        return Steps._split(*self._steps)

    def _solve_again(self, **changes: object) -> dict[str, Any]:
        request = {**self._request, "verify": False, **changes}
        return self._input._native.solve(request, bool(request["each"]))

    def dumps(
        self,
        format: ResultFormat = "text",
        *,
        notation: Notation = "term",
        width: int | None = None,
        standalone: bool = False,
    ) -> str:
        """The result as the command prints it, after its steps if `steps=True` recorded them.

        Args:
            format: "dot" is its syntax tree.
            notation: With "sexpr", the text of equations is a grammar of S-expressions.
            width: Where text is broken; 0 is nowhere.
            standalone: Put LaTeX in a whole document.
        """
        resolution: _native.Resolution = self._resolution or self._solve_again()["resolution"]
        self._resolution = resolution
        columns = None if width is None else min(natural("width", width), 2**16 - 1)
        return resolution.write(format, bool(standalone), notation, columns)

    def latex(self, *, standalone: bool = False) -> str:
        """The result as LaTeX, which is `dumps("latex")`."""
        return self.dumps("latex", standalone=standalone)

    def language(self, variable: str | None = None) -> Language:
        """The language of the result, or of one of its variables."""
        return self._input._reread(self._text, "rte", variable)

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        is_short = len(self._text) <= 200 and "\n" not in self._text
        return f"<Result {self._text}>" if is_short else f"<Result: {self.form}, size {self.size}>"

    def __eq__(self, other: object) -> bool:
        return self._text == other._text if isinstance(other, Result) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._text)

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name != "_resolution"}

    def _repr_latex_(self) -> str | None:
        steps = self._steps[1] if self._request["steps"] and self._steps else None
        if steps and self._math:
            rows = r" \\[2ex] ".join([steps, r"\text{The result is}", self._math])
            return _display(rf"\begin{{array}}{{l}}{rows}\end{{array}}")
        return _display(self._math)
