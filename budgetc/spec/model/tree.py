"""The typed tree of an expression. Every `offset` is a place in the model's text."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple


class Number(NamedTuple):
    value: float
    text: str
    offset: int


class Name(NamedTuple):
    name: str
    offset: int


class Operand(NamedTuple):
    inverse: bool
    """Subtracted in a sum, a divisor in a product."""
    expression: Expression
    offset: int
    """Of its operator."""


class Sum(NamedTuple):
    """Flat, so that a long sum is not a deep tree. A negation is a sum of one term."""

    terms: tuple[Operand, ...]
    offset: int


class Product(NamedTuple):
    factors: tuple[Operand, ...]
    offset: int


class Power(NamedTuple):
    base: Expression
    exponent: Expression
    offset: int


class Call(NamedTuple):
    function: str
    arguments: tuple[Expression, ...]
    offset: int


Expression = Number | Name | Sum | Product | Power | Call


class Equation(NamedTuple):
    name: str | None
    """None for a lone expression."""
    expression: Expression
    offset: int


class ModelFault(Exception):
    def __init__(self, offset: int, message: str, code: str = "model") -> None:
        super().__init__(message)
        self.offset, self.message, self.code = offset, message, code
        self.further: list[ModelFault] = []
        """Those of later lines."""


def names_in(expression: Expression) -> Iterator[Name]:
    match expression:
        case Name():
            yield expression
        case Sum(operands) | Product(operands):
            for operand in operands:
                yield from names_in(operand.expression)
        case Power(base, exponent):
            yield from names_in(base)
            yield from names_in(exponent)
        case Call(_, arguments):
            for argument in arguments:
                yield from names_in(argument)
