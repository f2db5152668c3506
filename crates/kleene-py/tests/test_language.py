"""Languages, trees and results, as a user meets them."""

import copy
import doctest
import itertools
import math
import pickle
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

import kleene
from kleene import Language, Tree

ROOT = Path(__file__).parents[3]
PAPER = ROOT / "fixtures/paper/automaton.tmb"
BINARY = kleene.parse("f(x, x)*x .x a")
COMBS = kleene.parse("f(x, a)*x .x a")


def test_the_manual_and_the_docstrings_are_true() -> None:
    # The fence that closes a block would be taken for output.
    manual = (ROOT / "docs/python.md").read_text().replace("\n```\n", "\n\n")
    tests = [doctest.DocTestParser().get_doctest(manual, {}, "python.md", None, 0)]
    for owner in (kleene, Language, Tree, kleene.Word):
        tests += doctest.DocTestFinder().find(owner, globs=vars(kleene).copy(), module=False)
    runner = doctest.DocTestRunner()
    results = [runner.run(test) for test in tests]
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) > 25


def test_a_path_or_a_string_names_a_file_of_any_encoding(tmp_path: Path) -> None:
    wide = tmp_path / "wide"
    wide.write_text(PAPER.read_text(), encoding="utf-16")
    assert kleene.read(PAPER) == kleene.read(str(wide)) != BINARY
    with pytest.raises(FileNotFoundError):
        kleene.read(tmp_path / "missing")


@pytest.mark.parametrize("form", ["auto", "flat", "shared", "equations"])
def test_every_form_reads_back(form: str) -> None:
    trees = kleene.read(PAPER)
    result = trees.expression(form=form, verify=True)
    assert (result.form, result.verified) == (form.replace("auto", "flat"), True)
    assert kleene.parse(str(result)) == trees == result.language()


def test_solve_gives_each_variable_and_the_steps() -> None:
    result = kleene.parse("Even = z + s(Odd)  Odd = s(Even)").solve(method="paper", verify=True)
    assert result.language("Odd") == kleene.parse("s(s(x))*x .x s(z)")
    assert result.steps[0].startswith("1. Start") and "Arden" in str(result.steps)
    assert [step.split(".")[0] for step in result.steps] == [
        str(n + 1) for n in range(len(result.steps))
    ]


def test_operators_agree_with_sets_of_small_trees() -> None:
    def small(language: Language) -> set[Tree]:
        return set(itertools.takewhile(lambda tree: tree.size <= 7, language))

    mirrored = kleene.parse("f(a, x)*x .x a")
    assert small(COMBS | mirrored) == small(COMBS) | small(mirrored)
    assert small(COMBS & mirrored) == {Tree("a"), Tree("f(a, a)")}
    assert small(COMBS - mirrored) == small(COMBS) - small(mirrored)
    assert small(BINARY & ~COMBS) == small(BINARY) - small(COMBS)
    assert COMBS < BINARY and BINARY > COMBS and BINARY >= BINARY and not BINARY < BINARY
    assert BINARY.minimize() == BINARY.reduce() == BINARY != 5
    assert (COMBS & mirrored).is_finite() and not COMBS - BINARY


def test_a_counterexample_shows_the_difference() -> None:
    assert COMBS.counterexample(BINARY, "<=") is None
    for tree in (COMBS.counterexample(BINARY), BINARY.counterexample(COMBS, "<=")):
        assert tree in BINARY and tree not in COMBS


def test_counts_are_exact_and_samples_have_the_size() -> None:
    assert BINARY.count(201) == math.comb(200, 100) // 101
    samples = BINARY.sample(21, 5, seed=3)
    assert [(tree.size, tree in BINARY) for tree in samples] == [(21, True)] * 5
    assert samples == BINARY.sample(21, 5, seed=3) != BINARY.sample(21, 5, seed=4)
    assert BINARY.sample(2) == []


def test_a_regex_means_the_same_to_python() -> None:
    source = "(a|b)*abb|c+"
    words = kleene.parse(source, format="regex")
    regex = words.minimize().regex(verify=True)
    for length in range(6):
        every = ["".join(letters) for letters in itertools.product("abc", repeat=length)]
        matches = [word for word in every if re.fullmatch(source, word)]
        assert [word for word in every if re.fullmatch(regex, word)] == matches
        assert [word for word in every if word in words] == matches
        assert words.count(length) == len(matches)
    assert str(next(iter(words))) == "c"


def test_a_tree_is_taken_apart_and_put_together() -> None:
    match Tree("f(g(a), b)"):
        case Tree("f", (Tree("g", (inner,)), right)):
            assert Tree("h", [inner, right, "c"]) == Tree("h(a, b, c)")
        case other:
            pytest.fail(repr(other))
    odd = Tree("a (name)", [])
    assert (odd.symbol, odd.children, eval(repr(odd))) == ("a (name)", (), odd)


def test_no_depth_overflows_a_stack() -> None:
    deep = Tree("s(" * 200_000 + "z" + ")" * 200_000)
    assert pickle.loads(pickle.dumps(deep)) == deep and deep.height == 200_001
    assert deep in kleene.parse("s(x)*x .x z")


def test_everything_is_pickled() -> None:
    words = kleene.parse("ab*", format="regex").with_limits(states=99)
    result = kleene.read(PAPER).expression(steps=True)
    for value in (BINARY, kleene.read(PAPER), words, next(iter(words)), result, result.steps):
        for twin in (pickle.loads(pickle.dumps(value)), copy.deepcopy(value)):
            assert (twin, str(twin), repr(twin)) == (value, str(value), repr(value))
    error = pickle.loads(pickle.dumps(kleene.InputError("cause", 2, 3)))
    assert (str(error), error.line) == ("line 2, column 3: cause", 2)


@pytest.mark.parametrize("format", ["timbuk", "vtf", "rtg", "json"])
def test_what_is_written_reads_back(format: str) -> None:
    assert kleene.parse(COMBS.minimize().dumps(format)) == COMBS == kleene.parse(str(COMBS))


def test_a_notebook_gets_pictures_and_mathematics() -> None:
    assert ElementTree.fromstring(BINARY._repr_svg_()).tag.endswith("svg")
    chain = Language.from_rules([("z", (), 0), *(("s", (n,), n + 1) for n in range(999))], [999])
    assert chain._repr_svg_() is None
    assert repr(chain) == "<Language of trees: an automaton of 1000 states and 1000 rules>"
    result = kleene.parse('X = "a_$" + f(X)').expression(steps=True)
    assert r"\mathtt{a\_\$}" in result._repr_latex_()
    assert "Arden" in result._repr_latex_() and "Arden" in result.steps._repr_latex_()


def test_classes_of_characters_are_kept_and_borrowed_letters_are_named() -> None:
    words = kleene.parse("[^a].", format="re")
    assert pickle.loads(pickle.dumps(words)) == words == kleene.parse(str(words))
    assert "é!" in words and re.fullmatch(words.regex(syntax="re"), "é!")
    anything, lower = kleene.parse(".*", format="regex"), kleene.parse("[a-z]*", format="regex")
    with pytest.warns(kleene.InputWarning, match='format="re"'):
        assert anything == lower
