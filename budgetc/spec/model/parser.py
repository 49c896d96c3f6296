"""Model text to equations, with one function for each rule of the grammar."""

from __future__ import annotations

import math
import re
from functools import lru_cache
from typing import NamedTuple

from budgetc import limits
from budgetc.diagnostics import quoted, suggestion
from budgetc.spec.model.operations import FUNCTIONS
from budgetc.spec.model.tree import Call, Equation, Expression, ModelFault, Name, Number, Operand, Power, Product, Sum

_TOKEN = re.compile(
    r"(?P<blank>[^\S\n]+|#.*)|(?P<line>\n)"
    r"|(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?)"
    r"|(?P<raised>⁻?[⁰¹²³⁴-⁹]{1,3})|(?P<name>[^\W\d⁰¹²³⁴-⁹][^\W⁰¹²³⁴-⁹]*)"
    r"|(?P<mark>\*\*|[-+*/^(),=−–×·⋅÷])|(?P<stray>.)"
)
_MARKS = {"**": "^", "−": "-", "–": "-", "×": "*", "·": "*", "⋅": "*", "÷": "/"}
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_MOST_FAULTS = 20
_JOINERS = frozenset("+-*/^,=")


class _Token(NamedTuple):
    kind: str
    """`number`, `raised`, `name`, `line`, `stray`, `end`, or the mark itself."""
    text: str
    offset: int


@lru_cache(maxsize=64)
def parse_model(text: str) -> tuple[Equation, ...]:
    """Raises ModelFault."""
    return _Parser(_tokens(text)).model()


def _tokens(text: str) -> list[_Token]:
    """A line runs on inside brackets, and where an operator ends it or starts the next."""
    tokens: list[_Token] = []
    brackets = 0
    for found in _TOKEN.finditer(text):
        kind, word, offset = found.lastgroup or "", found[0], found.start()
        if kind == "mark":
            kind = _MARKS.get(word, word)
            brackets = max(brackets + (kind == "(") - (kind == ")"), 0)
            if kind in _JOINERS and tokens and tokens[-1].kind == "line":
                tokens.pop()
        if kind == "line":
            if tokens and not brackets and tokens[-1].kind not in (*_JOINERS, "line"):
                tokens.append(_Token(kind, word, tokens[-1].offset))
        elif kind != "blank":
            tokens.append(_Token(kind, word, offset))
        if len(tokens) > limits.MODEL_TOKENS:
            raise ModelFault(offset, f"the model is over the limit of {limits.MODEL_TOKENS:,} symbols", "limit")
    return [*tokens, _Token("end", "", tokens[-1].offset if tokens else 0)]


class _Parser:
    def __init__(self, tokens: list[_Token]) -> None:
        self.tokens = tokens
        self.position = 0
        self.depth = 0

    def _take(self, *kinds: str) -> _Token | None:
        token = self.tokens[self.position]
        if token.kind not in kinds:
            return None
        self.position += 1
        return token

    def _unexpected(self, wanted: str) -> ModelFault:
        token, before = self.tokens[self.position], self.tokens[self.position - 1]
        if token.kind == "stray":
            hint = "; use round brackets" if token.text in "[]{}" else ""
            return ModelFault(token.offset, f"unexpected {quoted(token.text)} in the model{hint}")
        found = "the end of the line" if token.kind in ("line", "end") else quoted(token.text)
        hint = ""
        if token.kind in ("name", "number", "(") and before.kind in ("name", "number", ")"):
            hint = "; write * to multiply, and declare a number with a unit under `constants`"
            if self.tokens[self.position + 1].kind == "=":
                hint = "; give each equation a line of its own, under `model: |`"
        elif token.kind == ",":
            hint = "; a number takes a decimal point, not a comma"
        return ModelFault(token.offset, f"expected {wanted} in the model, but found {found}{hint}")

    def model(self) -> tuple[Equation, ...]:
        equations: list[Equation] = []
        faults: list[ModelFault] = []
        while len(faults) < _MOST_FAULTS:
            try:
                equations.append(self.equation())
                if self.tokens[self.position].kind not in ("line", "end"):
                    raise self._unexpected("an operator")
            except ModelFault as fault:
                faults.append(fault)
                self.depth = 0
                while self.tokens[self.position].kind not in ("line", "end"):
                    self.position += 1
            if not self._take("line") or self.tokens[self.position].kind == "end":
                break
        if faults:
            faults[0].further = faults[1:]
            raise faults[0]
        return tuple(equations)

    def equation(self) -> Equation:
        first = self.tokens[self.position]
        if first.kind == "name" and self.tokens[self.position + 1].kind == "=":
            self.position += 2
            return Equation(first.text, self.sum(), first.offset)
        return Equation(None, self.sum(), first.offset)

    def sum(self) -> Expression:
        offset = self.tokens[self.position].offset
        terms = [Operand(False, self.product(), offset)]
        while operator := self._take("+", "-"):
            terms.append(Operand(operator.kind == "-", self.product(), operator.offset))
        if len(terms) == 1:
            return terms[0].expression
        first = terms[0].expression
        if isinstance(first, Sum) and len(first.terms) == 1:
            terms[0] = first.terms[0]
        return Sum(tuple(terms), offset)

    def product(self) -> Expression:
        offset = self.tokens[self.position].offset
        factors = [Operand(False, self.signed(), offset)]
        while operator := self._take("*", "/"):
            factors.append(Operand(operator.kind == "/", self.signed(), operator.offset))
        return Product(tuple(factors), offset) if len(factors) > 1 else factors[0].expression

    def signed(self) -> Expression:
        if self.depth > limits.DEPTH:
            offset = self.tokens[self.position].offset
            raise ModelFault(offset, f"the expression is nested deeper than the limit of {limits.DEPTH}", "limit")
        self.depth += 1
        if sign := self._take("+", "-"):
            operand = self.signed()
            expression = Sum((Operand(True, operand, sign.offset),), sign.offset) if sign.kind == "-" else operand
        else:
            expression = self.atom()
            if raised := self._take("raised"):
                digits = raised.text.translate(_RAISED)
                exponent: Expression = Number(abs(float(digits)), digits.lstrip("-"), raised.offset)
                if digits.startswith("-"):
                    exponent = Sum((Operand(True, exponent, raised.offset),), raised.offset)
                expression = Power(expression, exponent, raised.offset)
                if again := self._take("^"):
                    raise ModelFault(again.offset, "a power of a power can be read in two ways; use brackets")
            elif caret := self._take("^"):
                expression = Power(expression, self.signed(), caret.offset)
        self.depth -= 1
        return expression

    def atom(self) -> Expression:
        if number := self._take("number"):
            text = number.text.replace("−", "-")
            value = float(text)
            if not math.isfinite(value) or (not value and float(re.split("[eE]", text)[0])):
                raise ModelFault(number.offset, f"the number {quoted(text)} would overflow or underflow")
            return Number(value, text, number.offset)
        if name := self._take("name"):
            return self.call(name) if self._take("(") else Name(name.text, name.offset)
        if self._take("("):
            inner = self.sum()
            if not self._take(")"):
                raise self._unexpected("a closing bracket")
            return inner
        raise self._unexpected("a number, a name or a bracket")

    def call(self, name: _Token) -> Call:
        if name.text == "log":
            raise ModelFault(name.offset, "`log` is ambiguous; write `ln` or `log10`")
        if name.text not in FUNCTIONS:
            message = f"unknown function {quoted(name.text)} (to multiply, write *){suggestion(name.text, FUNCTIONS)}"
            raise ModelFault(name.offset, message)
        arguments = [self.sum()]
        while self._take(","):
            arguments.append(self.sum())
        if not self._take(")"):
            raise self._unexpected("a closing bracket")
        least, most = FUNCTIONS[name.text]
        if not least <= len(arguments) <= most:
            count = "one argument" if most == 1 else "two arguments" if most == 2 else "two or more arguments"
            raise ModelFault(name.offset, f"{quoted(name.text)} takes {count}, not {len(arguments)}")
        return Call(name.text, tuple(arguments), name.offset)
