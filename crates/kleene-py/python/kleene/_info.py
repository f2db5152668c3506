"""The summary of a language."""

from collections.abc import Iterable


class Info:
    """The lines of `kleene info` as attributes, with `_` for a blank. `str` gives the lines.

    A line that the command leaves out for this language is None, and so is an answer that would
    have taken too long to find.
    """

    __module__ = "kleene"

    kind: str
    states: int
    final_states: int
    useful_states: int
    components: int
    largest_component: int
    deterministic: bool
    complete: bool
    empty: bool
    finite: bool
    ambiguous: bool | None
    two_runs_on: str | None = None
    # For an expression or equations.
    size: int | None = None
    variables: int | None = None
    recursive: bool | None = None
    # For trees.
    rules: int | None = None
    epsilon_rules: int | None = None
    useful_rules: int | None = None
    symbols: int | None = None
    highest_rank: int | None = None
    # For words.
    initial_states: int | None = None
    transitions: int | None = None
    moves_on_the_empty_word: int | None = None
    letters: int | None = None
    classes_of_letters: int | None = None

    def __init__(self, text: str, facts: Iterable[tuple[str, int | bool | str | None]]) -> None:
        """Call `Language.info`, which knows the facts."""
        self._text = text
        for name, value in facts:
            setattr(self, name.replace(" ", "_"), value)

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        facts = (f"{name}={value!r}" for name, value in vars(self).items() if name != "_text")
        return f"Info({', '.join(facts)})"
