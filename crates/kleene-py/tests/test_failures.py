"""Bad input, limits, signals and other threads."""

import itertools
import multiprocessing
import signal
import threading
import time
from collections.abc import Callable

import pytest

import kleene
from kleene import Language, Tree

BINARY = kleene.parse("f(x, x)*x .x a")


def hard() -> Language:
    """The 40th symbol from the root is `a`: its minimal automaton has 2**40 states."""
    rules = [("nil", (), 0), ("a", (0,), 0), ("b", (0,), 0), ("a", (0,), 1)]
    rules += [(letter, (n,), n + 1) for n in range(1, 40) for letter in "ab"]
    return Language.from_rules(
        rules, [40], limits={"work": 10**30, "states": 2**50, "rules": 2**50}
    )


@pytest.mark.parametrize(
    ("call", "place"),
    [
        (lambda: kleene.parse("f(a,\n  é + )"), (2, 7)),
        (lambda: Tree("f(a b)"), (1, 5)),
        (lambda: "f(a,)" in BINARY, (1, 5)),
    ],
)
def test_bad_input_has_a_line_and_a_column(
    call: Callable[[], object], place: tuple[int, int]
) -> None:
    with pytest.raises(ValueError, match=f"^line {place[0]}, column {place[1]}: ") as caught:
        call()
    assert isinstance(caught.value, kleene.InputError)
    assert (caught.value.line, caught.value.column) == place


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: BINARY.expression(form="short"), "there are auto, flat"),
        (lambda: BINARY.expression(order=["X"]), "paper"),
        (lambda: BINARY.with_limits(time=1), "no limit"),
        (lambda: BINARY.count(-1), "negative"),
        (lambda: BINARY.regex(), "f"),
        (lambda: BINARY.dumps("png"), "there are timbuk"),
        (lambda: kleene.parse("S -> a\nT -> b"), '`format="rtg"`'),
        (lambda: Language.from_rules([("a", (), 1)], ["1"]), "one name"),
    ],
)
def test_a_wrong_argument_is_named(call: Callable[[], object], words: str) -> None:
    with pytest.raises(kleene.InputError, match=words):
        call()


def test_a_limit_has_an_exception_of_its_own() -> None:
    with pytest.raises(kleene.LimitError, match="with_limits") as caught:
        hard().with_limits(work=10_000).minimize()
    assert (caught.value.limit, caught.value.maximum) == ("work", 10_000)
    assert not isinstance(caught.value, ValueError)
    modest = BINARY.with_limits(work=10**6)
    for call in (lambda: modest.count(10**30 + 1), lambda: modest.sample(5, 10**30)):
        with pytest.raises(kleene.LimitError):
            call()


def test_a_warning_points_at_the_text_and_at_the_caller() -> None:
    with pytest.warns(kleene.InputWarning, match="empty") as caught:
        language = kleene.parse("Final States Even\nTransitions z -> even")
    assert (language.is_empty(), caught[0].filename, caught[0].message.line) == (True, __file__, 1)


def test_another_thread_runs_during_long_work_and_its_ctrl_c_stops_it() -> None:
    language = hard()
    # A shell starts a background job with the signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.2, signal.raise_signal, [signal.SIGINT])
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        language.minimize()
    # The work itself ends too: the process soon uses no processor.
    for attempt in itertools.count():
        before = time.process_time()
        time.sleep(0.2)
        if time.process_time() - before < 0.005:
            break
        assert attempt < 100
    assert "a(" * 40 + "nil" + ")" * 40 in language


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_works() -> None:
    expected = BINARY.minimize().expression()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(BINARY.minimize().expression).get(timeout=60) == expected
