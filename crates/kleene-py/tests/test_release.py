"""A program that was written against release 0.2.1, and the releases' pickles. None changes."""

import itertools
import pickle
import warnings
from pathlib import Path

import pytest

import kleene
from kleene import InputError, InputWarning, Language, LimitError, Result, Tree

FROZEN = Path(__file__).parents[3] / "fixtures/frozen/0.2.1"


def test_a_program_for_0_2_1_still_runs() -> None:
    lists = Language.from_rules(
        [("nil", (), 0), ("a", (), "item"), ("cons", ("item", 0), 0)], [0], limits={"work": 10**8}
    )
    result = lists.expression(form="flat", method="paper", effort="fast", order=["0"], verify=True)
    assert isinstance(result, Result) and (result.form, result.verified) == ("flat", True)
    assert result.size == 6 and result.language() == lists and result.steps[0].startswith("1. ")
    assert lists.solve(steps=True).language("item") == kleene.parse("a")
    assert kleene.parse(lists.dumps()) == kleene.parse(lists.dumps("vtf")) == lists.minimize()
    assert lists.dumps().startswith("Ops") and lists.reduce() <= lists | ~lists
    assert (lists & ~lists).is_empty() and (lists - lists).is_finite() and not lists - lists
    assert lists.counterexample(kleene.parse("nil"), "<=") == Tree("cons", ["a", Tree("nil")])
    assert (lists.count(5), lists.count(size=4)) == (1, 0)
    assert lists.sample(3, 2, seed=1) == lists.sample(size=3, count=2) == [Tree("cons(a, nil)")] * 2

    words = kleene.parse("a.", format="regex", letters="ab", whole_labels=False, state=None)
    assert sorted(str(word) for word in words) == ["aa", "ab"] and "ab" in words
    word = next(word for word in words if str(word) == "ab")
    assert word == Tree("a(b(nil))") and len({word, Tree("a(b(nil))")}) == 1
    assert (word.symbol, word.size, word.height, word.children) == ("a", 3, 3, (Tree("b(nil)"),))
    assert words.count(2) == 2 and words.dumps().startswith("Ops")
    regex = words.regex(syntax="textbook", first_letter="root", method="compact", verify=True)
    assert kleene.parse(regex, format="textbook") == words
    assert kleene.read(FROZEN / "words.jff") == kleene.read(str(FROZEN / "words.mata"))

    with pytest.raises(LimitError) as limit:
        lists.with_limits(size=2).expression(form="flat")
    assert (limit.value.limit, limit.value.maximum) == ("size", 2)
    with pytest.raises(InputError) as error:
        kleene.parse("f(a,\n)")
    assert isinstance(error.value, ValueError) and (error.value.line, error.value.column) == (2, 1)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        kleene.parse("Final States Q  Transitions a -> q")
    assert caught[0].category is InputWarning


def test_the_pickles_of_0_2_1_still_load() -> None:
    values = pickle.loads((FROZEN / "values.pickle").read_bytes())
    assert values["system"] == values["automaton"] == kleene.parse("f(x, x)*x .x a")
    assert str(values["system"]) == "T = a + f(T, T)"
    assert [str(word) for word in itertools.islice(values["words"], 2)] == ["a", "ab"]
    with pytest.raises(LimitError):
        values["words"] & kleene.parse("ab{200}", format="regex")
    assert "(+ x x)" in values["sygus"]
    assert (values["tree"], str(values["word"])) == (Tree("f(a, a)"), "ab")
    assert values["result"].language() == values["system"] and values["result"].verified
    assert "Arden" in str(values["result"].steps) and "Arden" in str(values["steps"])
    assert (values["input error"].line, values["limit error"].limit) == (2, "states")


def test_the_pickles_of_0_2_2_still_load() -> None:
    values = pickle.loads((FROZEN.parent / "0.2.2/values.pickle").read_bytes())
    for grammar in (values["weighted"], values["root"]):
        assert next(grammar.best()) == (Tree("b"), pytest.approx(0.4))
    assert ("0", "", "1") in values["transitions"].transitions
    assert values["derived"] == kleene.parse("[^a]b", format="re")
    assert (values["word"].letters, values["info"].states) == (("go", "a"), 2)
    assert values["regex"] == "a*b*" and "Arden" in str(values["regex"].steps)
    assert values["result"].language() == values["weighted"] and "f(" in values["result"].latex()
