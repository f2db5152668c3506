"""Looking into a language: its automaton, its summary, its roots and its pictures."""

import math
import pickle
import re
import typing
from collections.abc import Callable
from pathlib import Path
from xml.etree import ElementTree

import pytest

import kleene
from kleene import Language, Tree, _choices

FIXTURES = Path(__file__).parents[3] / "fixtures"
BINARY = kleene.parse("f(x, x)*x .x a")
WORDS = kleene.parse("a*b", format="re")
WEIGHTED = "q\nq -> f(q) # 0.5\nq -> a # 0.1\nq -> b # 0.4"


@pytest.mark.parametrize("path", sorted(FIXTURES.glob("simple/*.tmb")), ids=lambda path: path.name)
def test_the_rules_give_the_language_back(path: Path) -> None:
    trees = kleene.read(path)
    again = Language.from_rules(trees.rules, trees.final)
    assert again == trees and again.rules == trees.rules
    assert (len(trees.states), len(trees.rules)) == (trees.info().states, trees.info().rules)


def test_the_parts_are_plain_tuples() -> None:
    trees = kleene.parse("Final States q  Transitions a -> p  f(p, p) -> q")
    assert (set(trees.states), trees.final) == ({"p", "q"}, ("q",))
    assert trees.rules == (("a", (), "p"), ("f", ("p", "p"), "q"))
    assert not hasattr(trees, "transitions")


def test_every_line_of_info_is_a_declared_attribute() -> None:
    texts = ["X = a + f(X) + f(a)", "Ops a:0  Final States q  Transitions a -> p  p -> q"]
    for language in [*map(kleene.parse, texts), WORDS, kleene.parse(".", format="re")]:
        info = language.info()
        for name, value in (line.split(": ") for line in str(info).splitlines()):
            name = name.replace(" ", "_")
            assert name in kleene.Info.__annotations__
            assert str(getattr(info, name)) == {"yes": "True", "no": "False"}.get(value, value)


def test_bounds_agree_with_the_list() -> None:
    low = list(BINARY.enumerate(height=range(1, 5)))
    assert BINARY.count() == math.inf and BINARY.count(height=range(1, 5)) == len(low) == 26
    assert BINARY.count(height=3) == sum(tree.height == 3 for tree in low)
    assert set(BINARY.sample(count=20, height=3)) <= set(BINARY.enumerate(height=3))
    assert set(kleene.parse("a + f(b)").sample(count=20)) == {Tree("a"), Tree("f(b)")}
    with pytest.raises(kleene.InputError, match=r"infinite.*`size=`"):
        BINARY.sample()


def test_weights_and_roots_survive_a_pickle() -> None:
    grammar = kleene.parse(WEIGHTED).with_limits(work=10**7)
    for twin in (grammar, grammar.roots()["q"]):
        tree, weight = next(pickle.loads(pickle.dumps(twin)).best())
        assert (tree, weight) == (Tree("b"), pytest.approx(0.4))
    assert next(kleene.parse(WEIGHTED, weights="cost").best())[0] == Tree("a")
    assert next(kleene.parse(WEIGHTED, without_symbols=["b"]).best())[0] == Tree("a")


def test_pictures_pages_and_latex() -> None:
    for picture in (BINARY.svg(), WORDS.svg(show="expression"), Tree("f(a, b)").svg()):
        assert ElementTree.fromstring(picture).tag.endswith("svg")
    assert BINARY.draw("tikz", standalone=True).startswith("\\documentclass")
    assert "<h1>&lt;b&gt;" in BINARY.explain(title="<b>") and "Arden" in WORDS.explain()
    result = BINARY.expression(form="equations")
    twin = pickle.loads(pickle.dumps(result))
    assert twin.latex(standalone=True) == result.latex(standalone=True) != result.latex()
    assert kleene.parse(result.dumps(notation="sexpr")) == BINARY
    with pytest.raises(kleene.LimitError, match="max_drawing=") as caught:
        BINARY.svg(max_drawing=1)
    assert (caught.value.limit, caught.value.maximum) == ("drawing", 1)


@pytest.mark.parametrize("format", typing.get_args(_choices.AutomatonFormat))
def test_dumps_writes_every_format(format: str) -> None:
    problem = "(synth-fun f ((x Int)) Int ((S Int)) ((S Int (x (- S)))))"
    language = kleene.parse(problem) if format == "sygus" else WORDS
    assert kleene.parse(language.minimize().dumps(format)) == language


@pytest.mark.parametrize(
    ("choices", "call"),
    [
        (_choices.Format, lambda name: kleene.parse("a", format=name)),
        (_choices.Notation, lambda name: kleene.parse("a", notation=name)),
        (_choices.Weights, lambda name: kleene.parse("a", weights=name)),
        (_choices.Form, lambda name: BINARY.expression(form=name)),
        (_choices.Method, lambda name: BINARY.expression(method=name)),
        (_choices.Effort, lambda name: BINARY.expression(effort=name)),
        (_choices.ResultFormat, lambda name: BINARY.expression().dumps(name)),
        (_choices.PictureFormat, BINARY.draw),
        (_choices.Subject, lambda name: BINARY.svg(show=name)),
        (_choices.Syntax, lambda name: WORDS.regex(syntax=name)),
        (_choices.Construction, BINARY.construct),
    ],
)
def test_a_literal_type_has_the_names_of_the_library(
    choices: object, call: Callable[[str], object]
) -> None:
    with pytest.raises(kleene.InputError, match=f"are {', '.join(typing.get_args(choices))}$"):
        call("?")


@pytest.mark.parametrize(
    "call",
    [
        lambda: 5 in BINARY,
        lambda: ["a"] in BINARY,
        lambda: None in WORDS,
        lambda: b"ab" in WORDS,
        lambda: [1, 2] in WORDS,
        lambda: {"b"} in WORDS,
        lambda: WORDS in WORDS,
        lambda: WORDS <= "a*b",
        lambda: "a" | WORDS,
        lambda: WORDS == re.compile(b"a"),
        lambda: WORDS.counterexample("a"),
        lambda: WORDS.count("3"),
        lambda: WORDS.count(3, length=3),
        lambda: WORDS.sample(2.0),
        lambda: WORDS.regex(order="q0"),
        lambda: kleene.parse("a", without_symbols="depth"),
        lambda: Language.from_transitions([(0, 1, 0)], [0], [0]),
        lambda: Language.from_transitions({"q10": {"a": "q10"}}, "q10", "q10"),
        lambda: kleene.Word([1]),
    ],
)
def test_a_wrong_type_raises(call: Callable[[], object]) -> None:
    with pytest.raises(TypeError):
        call()


def test_comparing_with_a_string_warns() -> None:
    with pytest.warns(RuntimeWarning, match="never equals a str"):
        assert WORDS != "a*b"


def test_a_deep_tree_is_built_and_walked_node_by_node() -> None:
    tree = Tree("z")
    for _ in range(200_000):
        tree = Tree("s", [tree])
    assert tree == Tree("s(" * 200_000 + "z" + ")" * 200_000)
    heights = set()
    while tree.children:
        (tree,) = tree.children
        heights.add(tree.height)
    assert len(heights) == 200_000


def test_a_tree_that_no_memory_holds_is_compared_and_not_written() -> None:
    first = second = Tree("a")
    for _ in range(60):
        first, second = Tree("f", [first, first]), Tree("f", [second, second])
    assert first == second and first.size == 2**61 - 1
    with pytest.raises(kleene.LimitError):
        str(first)
