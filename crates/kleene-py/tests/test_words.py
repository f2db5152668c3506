"""Words, compiled patterns, and word automata to and from other packages."""

import itertools
import pickle
import random
import re
from pathlib import Path

import pytest
from aalpy.utils import load_automaton_from_file
from automata.fa.dfa import DFA
from automata.fa.nfa import NFA

import kleene
from kleene import Language, Tree, Word

WORDS = ["".join(word) for n in range(6) for word in itertools.product("ab", repeat=n)]


def random_nfa(seed: int) -> NFA:
    rng = random.Random(seed)
    states = range(rng.randint(1, 5))

    def some(chance: float) -> set[int]:
        return {state for state in states if rng.random() < chance}

    moves = {state: {"a": some(0.3), "b": some(0.3), "": some(0.1)} for state in states}
    return NFA(
        states=set(states),
        input_symbols={"a", "b"},
        transitions=moves,
        initial_state=0,
        final_states=some(0.5),
    )


@pytest.mark.parametrize("seed", range(60))
def test_an_automaton_goes_in_and_comes_out_whole(seed: int) -> None:
    nfa = random_nfa(seed)
    moves = [(p, x, q) for p, row in nfa.transitions.items() for x, to in row.items() for q in to]
    words = Language.from_transitions(moves, initial=0, final=nfa.final_states)
    assert [word in words for word in WORDS] == [nfa.accepts_input(word) for word in WORDS]
    for twin in (words, pickle.loads(pickle.dumps(words))):
        assert set(twin.transitions) == {(str(p), x, str(q)) for p, x, q in moves}
        assert (twin.initial, set(twin.final)) == (("0",), set(map(str, nfa.final_states)))
    assert Language.from_rules(words.rules, words.final) == words
    dfa = words.determinize()
    assert Language.from_transitions(dfa.transitions, dfa.initial, dfa.final) == words


def test_states_that_are_equal_sets_are_one_state() -> None:
    first, second = frozenset([0, 8]), frozenset([8, 0])
    assert str(first) != str(second)
    assert "a" in Language.from_transitions([(1, "a", first)], [1], [second])
    dfa = DFA.from_nfa(NFA.from_regex("(a|b)*a"), retain_names=True, minify=False)
    moves = [(p, x, q) for p, row in dfa.transitions.items() for x, q in row.items()]
    words = Language.from_transitions(moves, [dfa.initial_state], dfa.final_states)
    assert words == re.compile("[ab]*a")


def test_each_character_of_a_class_has_a_transition() -> None:
    words = kleene.parse("[\u4e00-\u4fff]a", format="re")
    assert len(words.transitions) == 513
    assert Language.from_transitions(words.transitions, words.initial, words.final) == words


def test_aalpy_loads_the_dot(tmp_path: Path) -> None:
    words = kleene.parse("(a|b)*abb", format="re")
    (tmp_path / "dfa.dot").write_text(words.minimize().complete().dumps("dot"))
    dfa = load_automaton_from_file(tmp_path / "dfa.dot", "dfa")
    for word in WORDS[1:]:
        assert dfa.execute_sequence(dfa.initial_state, list(word))[-1] == (word in words)


def test_a_word_is_a_tree_and_a_string() -> None:
    empty, _, word = itertools.islice(kleene.parse("(ab?)?", format="regex"), 3)
    assert isinstance(word, Tree) and (len(word), repr(word), word[1]) == (2, "Word('ab')", "b")
    assert word == "ab" == word and word == Tree("a(b(nil))") == word and word != "ba"
    assert len({word, "ab", Tree("a(b(nil))"), Word("ab")}) == 1
    assert word.children == (word[1:],) and "ab" in word and "ba" not in word
    assert (empty, len(empty), str(empty), bool(empty)) == ("", 0, "ε", True)
    named = kleene.parse("<go><stop>", format="regex").witness()
    assert (repr(named), list(named), str(named)) == (
        "Word(['go', 'stop'])",
        ["go", "stop"],
        "<go><stop>",
    )
    assert type(pickle.loads(pickle.dumps(word))) is Word


def test_in_takes_a_list_of_letters() -> None:
    words = kleene.parse("<go>*a", format="regex")
    assert ["go", "a"] in words and ("a",) in words and ["g", "o", "a"] not in words
    assert [] not in words and [] in kleene.parse("a*", format="re")


def test_a_compiled_pattern_stands_for_its_words() -> None:
    words, pattern = kleene.parse("[ab]+", format="re"), re.compile("a+")
    assert pattern < words and words > pattern and words != pattern and pattern <= words
    assert words & pattern == pattern & words == pattern
    assert (words - pattern).witness() == "b" == words.counterexample(pattern)
    assert (pattern - words).is_empty() and pattern | words == words
    flagged = re.compile("a .  # any", re.IGNORECASE | re.DOTALL | re.VERBOSE | re.ASCII)
    for text in ("A\n", "a b", "a.", "b."):
        assert (text in kleene.parse(flagged)) == bool(flagged.fullmatch(text))


@pytest.mark.parametrize("text", ["a\n", "\n", "a\r\n\n ", "\ufeffa", "a\0b\0", " a "])
@pytest.mark.filterwarnings("ignore:.*this line break is read as a letter")
def test_a_pattern_is_taken_exactly(text: str) -> None:
    assert list(kleene.parse(text, format="re")) == list(kleene.parse(re.compile(text))) == [text]
    assert list(kleene.parse(re.compile(""))) == [""]


def test_a_pattern_with_unicode_classes_says_how_it_is_read() -> None:
    with pytest.warns(kleene.InputWarning, match="re.ASCII") as caught:
        assert kleene.parse("[0-9]", format="re") == re.compile(r"\d")
    assert caught[0].filename == __file__
    assert kleene.parse(re.compile(r"\d", re.ASCII)).count() == 10
    assert kleene.parse(re.compile(r"\\d")).witness() == "\\d"


def test_a_regex_has_steps_on_request() -> None:
    words = kleene.parse("X = aX + bY\nY = ε", format="textbook")
    regex = words.regex(steps=True, order=["X"])
    assert regex == "a*b" and "Arden's lemma on X" in regex.steps[1]
    assert pickle.loads(pickle.dumps(regex)).steps == regex.steps
    assert type(words.regex()) is str
