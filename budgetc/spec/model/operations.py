"""Every operation of a model: its value, its form on arrays, and its exact derivatives."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from typing import NamedTuple

Partials = tuple[float, ...]
_LN10 = math.log(10)


class Operation(NamedTuple):
    value: Callable[..., float]
    ufunc: str
    """The NumPy function that does the same."""
    slopes: Callable[..., Partials]
    """The first derivatives, given the arguments and then the value."""
    curves: Callable[..., tuple[Partials, Partials]] | None = None
    """The second and third: for two arguments (aa, ab, bb) and (aaa, aab, abb, bbb). None where linear."""
    outside: str = ""
    """What is wrong where it has no value."""


def _unary(
    value: Callable[[float], float],
    ufunc: str,
    slope: Callable[[float, float], float],
    curves: Callable[[float, float], tuple[float, float]],
    outside: str = "",
) -> Operation:
    def higher(x: float, y: float) -> tuple[Partials, Partials]:
        second, third = curves(x, y)
        return (second,), (third,)

    return Operation(value, ufunc, lambda x, y: (slope(x, y),), higher, outside)


def _falling(a: float, b: float, order: int) -> float:
    """That derivative of a^b with respect to a. Exactly 0 for a whole b below the order, also at a = 0."""
    factor = math.prod(b - step for step in range(order))
    try:
        return factor and factor * math.pow(a, b - order)
    except (ValueError, OverflowError):
        return math.nan


def _log(a: float) -> float:
    """NaN matters only where the exponent varies."""
    return math.log(a) if a > 0 else math.nan


def _power_curves(a: float, b: float, y: float) -> tuple[Partials, Partials]:
    log = _log(a)
    lower = y / a if a else math.nan
    mixed = lower / a * (2 * b - 1 + b * (b - 1) * log) if a else math.nan
    return (
        (_falling(a, b, 2), lower * (1 + b * log), y * log * log),
        (_falling(a, b, 3), mixed, lower * log * (2 + b * log), y * log * log * log),
    )


def _angle_partials(y: float, x: float, order: int) -> Partials:
    """atan2(y, x) is the imaginary part of ln(x + iy)."""
    derivative = (-1) ** (order - 1) * math.factorial(order - 1) * (1 / complex(x, y)) ** order
    return tuple((1j**in_y * derivative).imag for in_y in range(order, -1, -1))


def _arcsine_curves(x: float, sign: int) -> tuple[float, float]:
    return sign * x / (1 - x * x) ** 1.5, sign * (1 + 2 * x * x) / (1 - x * x) ** 2.5


def _tangent(x: float) -> float:
    if abs(math.cos(x)) < 1e-15:
        raise ValueError
    return math.tan(x)


_LOGARITHM = "the logarithm of zero or of a negative number"
OPERATIONS = {
    "+": Operation(operator.add, "add", lambda a, b, y: (1.0, 1.0)),
    "-": Operation(operator.sub, "subtract", lambda a, b, y: (1.0, -1.0)),
    "negative": Operation(operator.neg, "negative", lambda x, y: (-1.0,)),
    "*": Operation(operator.mul, "multiply", lambda a, b, y: (b, a), lambda a, b, y: ((0, 1, 0), (0, 0, 0, 0))),
    "/": Operation(
        operator.truediv,
        "divide",
        lambda a, b, y: (1 / b, -y / b),
        lambda a, b, y: ((0, -1 / b / b, 2 * y / b / b), (0, 0, 2 / b / b / b, -6 * y / b / b / b)),
        "division by zero",
    ),
    "^": Operation(
        math.pow,
        "power",
        lambda a, b, y: (_falling(a, b, 1), y and y * _log(a)),
        _power_curves,
        "a fractional power of a negative number, or a negative power of zero",
    ),
    "sqrt": _unary(
        math.sqrt,
        "sqrt",
        lambda x, y: 0.5 / y,
        lambda x, y: (-0.25 / y / x, 0.375 / y / x / x),
        "the square root of a negative number",
    ),
    "exp": _unary(math.exp, "exp", lambda x, y: y, lambda x, y: (y, y)),
    "ln": _unary(math.log, "log", lambda x, y: 1 / x, lambda x, y: (-1 / x / x, 2 / x / x / x), _LOGARITHM),
    "log10": _unary(
        math.log10,
        "log10",
        lambda x, y: 1 / x / _LN10,
        lambda x, y: (-1 / x / x / _LN10, 2 / x / x / x / _LN10),
        _LOGARITHM,
    ),
    "sin": _unary(math.sin, "sin", lambda x, y: math.cos(x), lambda x, y: (-y, -math.cos(x))),
    "cos": _unary(math.cos, "cos", lambda x, y: -math.sin(x), lambda x, y: (-y, math.sin(x))),
    "tan": _unary(
        _tangent,
        "tan",
        lambda x, y: 1 + y * y,
        lambda x, y: (2 * y * (1 + y * y), 2 * (1 + y * y) * (1 + 3 * y * y)),
        "the tangent of a right angle, outside its domain",
    ),
    "asin": _unary(
        math.asin,
        "arcsin",
        lambda x, y: 1 / math.sqrt(1 - x * x),
        lambda x, y: _arcsine_curves(x, 1),
        "asin outside its domain of -1 to 1",
    ),
    "acos": _unary(
        math.acos,
        "arccos",
        lambda x, y: -1 / math.sqrt(1 - x * x),
        lambda x, y: _arcsine_curves(x, -1),
        "acos outside its domain of -1 to 1",
    ),
    "atan": _unary(
        math.atan,
        "arctan",
        lambda x, y: 1 / (1 + x * x),
        lambda x, y: (-2 * x / (1 + x * x) ** 2, (6 * x * x - 2) / (1 + x * x) ** 3),
    ),
    "atan2": Operation(
        math.atan2,
        "arctan2",
        lambda a, b, y: _angle_partials(a, b, 1),
        lambda a, b, y: (_angle_partials(a, b, 2), _angle_partials(a, b, 3)),
    ),
    "sinh": _unary(math.sinh, "sinh", lambda x, y: math.cosh(x), lambda x, y: (y, math.cosh(x))),
    "cosh": _unary(math.cosh, "cosh", lambda x, y: math.sinh(x), lambda x, y: (y, math.sinh(x))),
    "tanh": _unary(
        math.tanh, "tanh", lambda x, y: 1 - y * y, lambda x, y: (-2 * y * (1 - y * y), (1 - y * y) * (6 * y * y - 2))
    ),
    # At a kink each takes one side's slope, so that the input still counts; the engine warns of it.
    "abs": Operation(abs, "absolute", lambda x, y: (-1.0 if x < 0 else 1.0,)),
    "min": Operation(min, "minimum", lambda a, b, y: (1.0, 0.0) if a <= b else (0.0, 1.0)),
    "max": Operation(max, "maximum", lambda a, b, y: (1.0, 0.0) if a >= b else (0.0, 1.0)),
}
KINKED = ("abs", "min", "max")

# The least and the most arguments of what a model may call.
FUNCTIONS: dict[str, tuple[int, float]] = {name: (1, 1) for name in OPERATIONS if name.isalnum() and name != "negative"}
FUNCTIONS |= {"atan2": (2, 2), "min": (2, math.inf), "max": (2, math.inf), "kelvin": (1, 1)}
