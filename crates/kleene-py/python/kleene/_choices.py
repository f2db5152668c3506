"""The arguments that take one of a few names."""

from typing import Literal

Format = Literal[
    "timbuk",
    "vtf",
    "rtg",
    "rte",
    "json",
    "egraph",
    "sygus",
    "alto",
    "jflap",
    "dot",
    "mata",
    "regex",
    "textbook",
    "sexpr",
    "re",
]
AutomatonFormat = Literal["timbuk", "vtf", "rtg", "json", "sygus", "alto", "jflap", "dot", "mata"]
ResultFormat = Literal["text", "latex", "json", "dot"]
PictureFormat = Literal["svg", "tikz", "dot"]
Subject = Literal["automaton", "graph", "expression", "tree"]
Notation = Literal["term", "sexpr", "word", "text"]
Weights = Literal["cost", "probability"]
Form = Literal["auto", "flat", "shared", "equations"]
Method = Literal["compact", "paper"]
Effort = Literal["fast", "default", "max"]
Construction = Literal["direct", "equation", "position", "follow", "continuation"]
Syntax = Literal["regex", "re", "textbook", "latex"]
