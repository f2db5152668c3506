"""The result of solving."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING

from ._errors import warn

if TYPE_CHECKING:
    from ._language import Language


def _display(formula: str | None) -> str | None:
    """None, for which a notebook shows the text, if it was too large for mathematics."""
    return formula and f"$\\displaystyle {formula}$"


class Steps(tuple[str, ...]):
    """The numbered steps, each with the equations that it changed."""

    _math: str | None = None

    def __str__(self) -> str:
        return "\n".join(self)

    def _repr_latex_(self) -> str | None:
        return _display(self._math)


class Result:
    """What `Language.expression` or `Language.solve` found.

    `str` gives its text, which `kleene.parse` reads. A notebook shows it as mathematics.
    """

    __module__ = "kleene"

    size: int
    """The number of nodes as written."""
    form: str
    """flat, shared or equations."""
    verified: bool
    """Whether it was decided to have the input's language."""

    def __init__(self, language: Language, request: Mapping[str, object]) -> None:
        """Solves. Call the methods of `Language`, which know the request."""
        solved = language._native.solve(request, bool(request["each"]))
        warn(solved["warnings"], depth=3)
        self.size, self.form = solved["size"], solved["form"]
        self.verified = bool(request["verify"])
        self._text: str = solved["text"]
        self._math: str | None = solved["math"]
        self._steps: tuple[str, str | None] | None = solved["steps"]
        self._input, self._request = language, request

    @property
    def steps(self) -> Steps:
        """The steps as a tuple of texts. Unless `steps=True` recorded them, this solves again."""
        if self._steps is None:
            again = {**self._request, "steps": True, "verify": False}
            self._steps = self._input._native.solve(again, bool(again["each"]))["steps"] or (
                "",
                None,
            )
        text, math = self._steps
        steps = Steps(re.split(r"\n(?=\d+\. )", text) if text else ())
        steps._math = math
        return steps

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

    def _repr_latex_(self) -> str | None:
        steps = self._steps[1] if self._request["steps"] and self._steps else None
        if steps and self._math:
            rows = r" \\[2ex] ".join([steps, r"\text{The result is}", self._math])
            return _display(rf"\begin{{array}}{{l}}{rows}\end{{array}}")
        return _display(self._math)
