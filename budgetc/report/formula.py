"""A model's equation laid out for print, in a form that MathML and Typst can both set."""

from __future__ import annotations

from typing import NamedTuple

from budgetc.report.text import typeset
from budgetc.spec.model.tree import Call, Equation, Expression, Name, Number, Operand, Power, Product, Sum

_DEEPEST = 16
_LONGEST_TERM = 160
_FUNCTIONS = {"asin": "arcsin", "acos": "arccos", "atan": "arctan", "log10": "lg"}


class Formula(NamedTuple):
    kind: str
    """`symbol`, `word`, `number`, `operator`, `row`, `fraction`, `power`, `root`, `brackets`, `bars`, `blank`."""
    text: str = ""
    subscript: str = ""
    parts: tuple[Formula, ...] = ()


_BLANK = Formula("blank")


def as_text(equation: Equation) -> str:
    return f"{(equation.name or '').strip()} = {_text(equation.expression)}"


def as_terms(equation: Equation) -> tuple[Formula, ...]:
    """The left side, then each term of the right with its sign."""
    right = equation.expression
    terms = right.terms if isinstance(right, Sum) else (Operand(False, right, 0),)
    if any(_depth(term.expression) > _DEEPEST or len(_text(term.expression)) > _LONGEST_TERM for term in terms):
        return ()
    first, *rest = _signed(terms)
    # With nothing before it, a sign would be spaced as that of a negative number.
    return (
        _row(_name((equation.name or "").strip()), _operator("=")),
        first,
        *(_row(_BLANK, *term.parts) for term in rest),
    )


def _depth(expression: Expression) -> int:
    match expression:
        case Sum(operands) | Product(operands):
            return 1 + max(_depth(operand.expression) for operand in operands)
        case Power(base, exponent):
            return 1 + max(_depth(base), _depth(exponent))
        case Call(_, arguments):
            return 1 + max(map(_depth, arguments))
    return 1


def _text(expression: Expression, *bracketed: type) -> str:
    if isinstance(expression, bracketed):
        return f"({_text(expression)})"
    match expression:
        case Number(_, text) | Name(text):
            return text
        case Sum(terms):
            signed = "".join(f" {'-' if term.inverse else '+'} {_text(term.expression, Sum)}" for term in terms)
            return ("-" if terms[0].inverse else "") + signed[3:]
        case Product(factors):
            signed = "".join(f" {'/' if one.inverse else '*'} {_text(one.expression, Sum, Product)}" for one in factors)
            return f"1{signed}" if factors[0].inverse else signed[3:]
        case Power(base, exponent):
            return f"{_text(base, Sum, Product, Power)}^{_text(exponent, Sum, Product, Power)}"
        case Call(function, arguments):
            return f"{function}({', '.join(map(_text, arguments))})"


def _row(*parts: Formula) -> Formula:
    return Formula("row", parts=parts)


def _operator(sign: str) -> Formula:
    return Formula("operator", sign)


def _name(name: str) -> Formula:
    return Formula("symbol", *found) if (found := typeset(name)) else Formula("word", name)


def _between(sign: str, parts: list[Formula]) -> Formula:
    return _row(*[piece for part in parts for piece in (_operator(sign), part)][1:])


def _signed(terms: tuple[Operand, ...]) -> list[Formula]:
    return [
        _row(*[_operator("−" if term.inverse else "+")] * bool(index or term.inverse), _laid(term.expression, Sum))
        for index, term in enumerate(terms)
    ]


def _side(factors: list[Expression]) -> Formula:
    """Of a fraction. The dot keeps `d·m` apart from a quantity called `dm`."""
    if len(factors) == 1:
        return _laid(factors[0])
    return _between("⋅", [_laid(factor, Sum) for factor in factors]) if factors else Formula("number", "1")


def _number(text: str) -> Formula:
    digits, _, exponent = text.lower().partition("e")
    if not exponent:
        return Formula("number", text)
    power = Formula("power", parts=(Formula("number", "10"), Formula("number", str(int(exponent)).replace("-", "−"))))
    return Formula("brackets", parts=(_row(Formula("number", digits), _operator("×"), power),))


def _laid(expression: Expression, *bracketed: type) -> Formula:
    if isinstance(expression, bracketed):
        return Formula("brackets", parts=(_laid(expression),))
    match expression:
        case Number(_, text):
            return _number(text)
        case Name(name):
            return _name(name)
        case Sum(terms):
            return _row(*(part for term in _signed(terms) for part in term.parts))
        case Product(factors):
            above, below = ([one.expression for one in factors if one.inverse is side] for side in (False, True))
            return Formula("fraction", parts=(_side(above), _side(below))) if below else _side(above)
        case Power(base, exponent):
            return Formula("power", parts=(_laid(base, Sum, Product, Power, Call), _laid(exponent)))
        case Call("sqrt" | "abs" as function, arguments):
            return Formula("root" if function == "sqrt" else "bars", parts=(_laid(arguments[0]),))
        case Call(function, arguments):
            inside = Formula("brackets", parts=(_between(",", list(map(_laid, arguments))),))
            return _row(Formula("word", _FUNCTIONS.get(function, function)), inside)
