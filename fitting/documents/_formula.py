"""Reads a formula into a tree. Nothing of it is ever run as Python.

model   = sum "~" sum
sum     = product {("+" | "-") product}
product = signed {("*" | "/") signed}
signed  = ("+" | "-") signed | atom [("^" | "**") signed]
atom    = number | name | function "(" sum ")" | "(" sum ")"
"""

import math
import re
from typing import NamedTuple

from dss.errors import InputError, Problem, quoted, suggestion
from fitting.documents._limits import MAX_CHAIN, MAX_CHARACTERS, MAX_NESTING

FUNCTIONS = ("exp", "log", "log2", "log10", "sqrt", "abs", "sin", "cos", "tan", "arctan", "tanh")

_OTHER_SPELLINGS = {"ln": "log", "atan": "arctan", "**": "^", "−": "-", "×": "*", "·": "*", "÷": "/", "π": "pi"}
_PLAIN_NAME = r"[^\W\d²³][^\W²³]*"
_TOKEN = re.compile(
    rf"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)|(?P<word>{_PLAIN_NAME})"
    r"|`(?P<name>[^`\x00-\x1f]+)`|(?P<sign>\*\*|\S)"
)
_ADVICE = {
    ",": "a number takes a decimal point, and a function one argument",
    "=": 'a model has "~" between what is observed and what explains it',
    "~": "only a model to fit has it, and only once",
    "`": "a name that it opens needs another at its end",
    "²": "write ^2",
    "³": "write ^3",
} | dict.fromkeys("[]{}", "use round brackets")
_CHARACTERS_SHOWN = 24


class Node(NamedTuple):
    operation: str  # "number", "name", an operator, "negative", "square" or a function
    at: int  # where in the text
    operands: tuple[int, ...] = ()  # earlier nodes
    name: str = ""
    number: float = 0.0
    height: int = 0


class Formula(NamedTuple):
    """Its root is the last node. `key` is where the document has its text."""

    key: str
    text: str
    nodes: list[Node]

    @property
    def names(self) -> dict[str, int]:
        """Where each is first used."""
        found: dict[str, int] = {}
        for node in self.nodes:
            if node.operation == "name":
                found.setdefault(node.name, node.at)
        return found

    def place(self, at: int) -> str:
        before = "…" * (at > _CHARACTERS_SHOWN) + self.text[max(0, at - _CHARACTERS_SHOWN) : at]
        after = self.text[at : at + _CHARACTERS_SHOWN] + "…" * (at + _CHARACTERS_SHOWN < len(self.text))
        around = "".join(letter if letter.isprintable() else " " for letter in f"{before}▶{after}")
        return f"character {at + 1} ({around})"

    def fault(self, at: int, message: str) -> InputError:
        return InputError([Problem(message, f"{self.key}, {self.place(at)}", (self.key, at))])


class _Token(NamedTuple):
    kind: str
    text: str
    at: int


def parse_formula(text: str) -> Formula:
    """Raises InputError, at the place of the first fault."""
    return _Parser("formula", text).side("")


def parse_model(text: str) -> tuple[Formula, Formula]:
    """What is observed, and what explains it."""
    parser = _Parser("model", text)
    return parser.side("~"), parser.side("")


def written(name: str) -> str:
    """A column's name as a formula must have it."""
    is_plain = re.fullmatch(_PLAIN_NAME, name) and name not in (*FUNCTIONS, *_OTHER_SPELLINGS, "pi")
    return name if is_plain else f"`{name}`"


class _Parser:
    def __init__(self, key: str, text: str) -> None:
        if len(text) > MAX_CHARACTERS:
            raise InputError([Problem(f"has {len(text):,} characters; the limit is {MAX_CHARACTERS:,}", key, (key,))])
        self.formula, self.nesting = Formula(key, text, []), 0
        self.tokens = [_Token("sign", "", len(text)), *reversed([*map(_token, _TOKEN.finditer(text))])]

    def side(self, end: str) -> Formula:
        self.formula = self.formula._replace(nodes=[])
        self._sum()
        if not self._take(end):
            raise self._stray('"~" is missing; write a model like y ~ a + b*x')
        return self.formula

    def _sum(self) -> int:
        terms = [(self._product(), 0)]
        while sign := self._take("+", "-"):
            term = self._product()
            terms.append((term if sign.text == "+" else self._add("negative", sign.at, term), sign.at))
        while len(terms) > 1:  # neighbour with neighbour, so that a long sum is a shallow tree
            pairs = zip(terms[::2], terms[1::2], strict=False)
            added = [(self._add("+", at, one, other), first_at) for (one, first_at), (other, at) in pairs]
            terms = added + terms[2 * len(added) :]
        return terms[0][0]

    def _product(self) -> int:
        node = self._signed()
        while sign := self._take("*", "/"):
            node = self._add(sign.text, sign.at, node, self._signed())
        return node

    def _signed(self) -> int:
        self.nesting += 1
        if self.nesting > MAX_NESTING:
            raise self.formula.fault(self.tokens[-1].at, f"is nested more than {MAX_NESTING} deep")
        if sign := self._take("+", "-"):
            node = self._signed() if sign.text == "+" else self._add("negative", sign.at, self._signed())
        else:
            node = self._power(self._atom())
        self.nesting -= 1
        return node

    def _power(self, base: int) -> int:
        if not (sign := self._take("^")):
            return base
        exponent = self._signed()
        if self.formula.nodes[exponent].number != 2:
            return self._add("^", sign.at, base, exponent)
        self.formula.nodes.pop()
        return self._add("square", sign.at, base)

    def _atom(self) -> int:
        if opening := self._take("("):
            return self._bracketed(opening)
        kind, text, at = self.tokens[-1]
        if kind == "sign":
            cause = "a number, a name or a bracket is missing here"
            raise self._stray(cause) if text in _ADVICE else self.formula.fault(at, cause)
        self.tokens.pop()
        if kind == "number" or (kind, text) == ("word", "pi"):
            if not math.isfinite(number := math.pi if text == "pi" else float(text)):
                raise self.formula.fault(at, f"{quoted(text)} is too large a number")
            return self._append(Node("number", at, number=number))
        is_function, opening = kind == "word" and text in FUNCTIONS, self._take("(")
        if is_function and opening:
            return self._add(text, at, self._bracketed(opening))
        if is_function:
            raise self.formula.fault(at, f"{text} is a function, and needs brackets: {text}(...)")
        if opening:
            hint = suggestion(text, FUNCTIONS) or f"; there are {', '.join(FUNCTIONS)}, and a product needs its *"
            raise self.formula.fault(at, f"unknown function {quoted(text)}{hint}")
        return self._append(Node("name", at, name=text))

    def _bracketed(self, opening: _Token) -> int:
        node = self._sum()
        if self._take(")"):
            return node
        if self.tokens[-1].text in ("", "~"):
            raise self.formula.fault(opening.at, "this bracket is never closed")
        raise self._stray("")

    def _stray(self, if_at_the_end: str) -> InputError:
        kind, text, at = self.tokens[-1]
        if kind != "sign" or text == "(":
            return self.formula.fault(
                at, "an operator is missing here; a product needs its *, and a name with spaces ` around it"
            )
        if text in ("", ")"):
            return self.formula.fault(at, "this bracket was never opened" if text else if_at_the_end)
        advice = f"; {_ADVICE[text]}" if text in _ADVICE else ""
        return self.formula.fault(at, f"{quoted(text)} has no meaning here{advice}")

    def _take(self, *signs: str) -> _Token | None:
        return self.tokens.pop() if self.tokens[-1].kind == "sign" and self.tokens[-1].text in signs else None

    def _add(self, operation: str, at: int, *operands: int) -> int:
        height = 1 + max(self.formula.nodes[operand].height for operand in operands)
        if height > MAX_CHAIN:
            raise self.formula.fault(at, f"has more than {MAX_CHAIN:,} operations in one chain")
        return self._append(Node(operation, at, operands, height=height))

    def _append(self, node: Node) -> int:
        self.formula.nodes.append(node)
        return len(self.formula.nodes) - 1


def _token(match: re.Match[str]) -> _Token:
    kind = str(match.lastgroup)
    return _Token(kind, match[kind] if kind == "name" else _OTHER_SPELLINGS.get(match[0], match[0]), match.start())
