"""Short, checked rational expressions for tree automata, and a toolkit for regular tree languages.

>>> import kleene
>>> binary = kleene.parse("Tree = a + f(Tree, Tree)")
>>> print(binary.expression(verify=True))
f(x, x)*x .x a
>>> "f(a, a)" in binary, binary.count(7)
(True, 5)
"""

from ._choices import Effort, Form, Format, Method, Notation
from ._errors import InputError, InputWarning, LimitError
from ._info import Info
from ._language import Language
from ._native import VERSION
from ._reading import parse, read
from ._result import Regex, Result
from ._tree import Tree, Word

__all__ = [
    "Effort",
    "Form",
    "Format",
    "Info",
    "InputError",
    "InputWarning",
    "Language",
    "LimitError",
    "Method",
    "Notation",
    "Regex",
    "Result",
    "Tree",
    "Word",
    "parse",
    "read",
]
__version__: str = VERSION
