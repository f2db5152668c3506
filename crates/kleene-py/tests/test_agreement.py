"""The cases that the command and the Rust library also run, with the same texts."""

import itertools
import operator
import shlex
from pathlib import Path

import pytest

import kleene
from kleene import Language

ROOT = Path(__file__).parents[3]
TABLE = (ROOT / "crates/kleene/tests/agreement.txt").read_text()
CASES = [block.split("\n", 1) for block in TABLE.split("\n$ ")[1:]]
OPERATORS = {"union": operator.or_, "intersect": operator.and_, "difference": operator.sub}


def call(command: str, *words: str) -> object:
    operands = list(itertools.takewhile(lambda word: not word.startswith("-"), words))
    options = {
        word.lstrip("-"): True if value.startswith("-") else value
        for word, value in itertools.pairwise([*words, "-"])
        if word.startswith("-")
    }
    limits = {name[4:]: int(options.pop(name)) for name in list(options) if name[:4] == "max-"}
    reading = {"limits": limits, "automaton": options.pop("automaton", None)}
    bounds = {name: int(options[name]) for name in ("size", "height") if name in options}
    if "order" in options:
        options["order"] = options["order"].split(",")

    def language(operand: str) -> Language:
        format, colon, text = operand.partition(":")
        if colon:
            return kleene.parse(text, format=format, **reading)
        return kleene.read(ROOT / operand, **reading)

    a = language(operands[0])
    match command:
        case "expr":
            format = options.pop("to", "text")
            return a.expression(**options).dumps(format)
        case "solve":
            return a.solve(**options)
        case "regex":
            regex = a.regex(syntax=options.pop("to", "regex"), **options)
            steps = str(getattr(regex, "steps", "")).splitlines()
            return "".join(f"# {line}\n" for line in steps) + regex
        case "info":
            return a.info()
        case "draw":
            return a.draw(options["to"])
        case "witness" if "each-root" in options:
            return "\n".join(f"{name}\t{root.witness()}" for name, root in a.roots().items())
        case "witness":
            return a.witness()
        case "determinize":
            return a.determinize(subset_names="subset-names" in options).dumps(options["to"])
        case "minimize" | "reduce" | "trim":
            return getattr(a, command)().dumps(options["to"])
        case "complement":
            return (~a).dumps(options["to"])
        case "union" | "intersect" | "difference":
            return OPERATORS[command](a, language(operands[1])).dumps(options["to"])
        case "equiv" | "incl":
            tree = a.counterexample(language(operands[1]), "==" if command == "equiv" else "<=")
            if tree is None:
                return "yes"
            return f"no\n{tree}  # " + ("in A, not in B" if tree in a else "in B, not in A")
        case "accepts" if "run" in options:
            return f"{'yes' if operands[1] in a else 'no'}\n{a.run(operands[1])}"
        case "accepts":
            return "yes" if operands[1] in a else "no"
        case "enumerate" if "best" in options:
            pairs = itertools.islice(a.best(), int(options["n"]))
            return "\n".join(f"{tree}  # {weight:.10g}" for tree, weight in pairs)
        case "enumerate":
            return "\n".join(map(str, itertools.islice(a, int(options["n"]))))
        case "count":
            return str(a.count(**bounds)).replace("inf", "infinite")
        case "sample":
            trees = a.sample(count=int(options["n"]), seed=int(options["seed"]), **bounds)
            return "\n".join(map(str, trees))
    pytest.fail(f"the table has the unknown command {command}")


@pytest.mark.parametrize(("line", "expected"), CASES, ids=[line for line, _ in CASES])
def test_python_gives_each_text(line: str, expected: str) -> None:
    try:
        text = str(call(*shlex.split(line)))
    except kleene.InputError:
        text = "[exit 2]"
    except kleene.LimitError:
        text = "[exit 3]"
    assert text.rstrip() == expected.rstrip()
