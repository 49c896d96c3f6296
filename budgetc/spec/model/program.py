"""A model as a flat list of steps in SI units, with its dimensions checked and its values at the estimates."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from budgetc.spec.model import dimensions
from budgetc.spec.model.dimensions import KELVIN, LARGEST_DIFFERENCE, Kind, kind_of, off_scale
from budgetc.spec.model.operations import OPERATIONS
from budgetc.spec.model.tree import Call, Expression, ModelFault, Name, Number, Power, Product, Sum
from budgetc.spec.units import Unit, scaled

PI = ("pi", "π")
_ICE_POINT = 273.15
_DEGREE_FACTORS = (math.degrees(1), math.radians(1))


class Given(NamedTuple):
    """A component or a constant, as the model sees it."""

    name: str
    value: float
    unit: Unit
    on_scale: bool
    varies: bool


class Step(NamedTuple):
    operation: str
    """A key of OPERATIONS, or `input`, or `constant`."""
    arguments: tuple[int, ...]
    value: float
    offset: int


@dataclass(frozen=True)
class Output:
    step: int
    scale: float
    """From SI to the measurand's unit."""
    value: float
    on_scale: bool


class Compiler:
    """Temperatures on a scale are held in °C, which keeps their differences free of the noise of 273.15."""

    def __init__(self, givens: Mapping[str, Given]) -> None:
        self.givens = givens
        self.has_units = any(given.unit for given in givens.values())
        self.steps: list[Step] = []
        self.inputs: dict[int, tuple[str, float]] = {}
        """For each input step, its component and the size of that one's unit in SI."""
        self.known: dict[str, tuple[int, Kind]] = {}
        self._calls_kelvin = False
        self.hand_conversions: list[int] = []
        """Offsets of a factor 180/π, which the units make needless."""

    def define(self, name: str, expression: Expression) -> None:
        step, kind = self._compile(expression)
        self.known[name] = step, dimensions.require_simple(kind, expression.offset)

    def output(self, name: str, unit: Unit, offset: int) -> Output:
        step, kind = self.known[name]
        value = self.steps[step].value
        if not self.has_units:
            return Output(step, 1.0, value, unit.is_scale)
        # A large constant, such as copper's 234.5 K, does not make a small result thermodynamic.
        if kind.temperature == "absolute" and abs(value) <= LARGEST_DIFFERENCE and not self._calls_kelvin:
            kind = kind._replace(temperature="")
        dimensions.refuse_unless_convertible(kind, unit, name, offset)
        if kind.temperature == "mixed" and any(given.on_scale and given.unit != unit for given in self.givens.values()):
            message = f"{name} could be a temperature or a difference, which convert differently between °C and °F"
            raise ModelFault(offset, f"{message}; write corrections in K, or keep to one scale", "temperature")
        if kind.on_scale and not unit.is_scale:
            value += _ICE_POINT
        value = scaled(value, 1 / unit.factor) + (32 if kind.on_scale and unit.symbol == "°F" else 0)
        if not math.isfinite(value):
            raise ModelFault(offset, f"{name} overflows in {unit}", "domain")
        return Output(step, float(1 / unit.factor), value, kind.on_scale and unit.is_scale)

    def _constant(self, value: float, offset: int) -> int:
        self.steps.append(Step("constant", (), value, offset))
        return len(self.steps) - 1

    def _apply(self, name: str, offset: int, *arguments: int) -> int:
        operation = OPERATIONS[name]
        values = [self.steps[argument].value for argument in arguments]
        try:
            value = operation.value(*values)
        except (ValueError, ZeroDivisionError):
            raise ModelFault(offset, f"at the estimates, the model meets {operation.outside}", "domain") from None
        except OverflowError:
            value = math.inf
        if not math.isfinite(value):
            raise ModelFault(offset, "at the estimates, the model overflows here: the value is too large", "domain")
        # 0.3 - 0.1 - 0.2 is zero, and dividing by it must fail.
        if name in ("+", "-") and abs(value) <= math.ulp(values[0]):
            value = 0.0
        if all(self.steps[argument].operation == "constant" for argument in arguments):
            return self._constant(value, offset)
        self.steps.append(Step(name, arguments, value, offset))
        return len(self.steps) - 1

    def _compile(self, expression: Expression) -> tuple[int, Kind]:
        match expression:
            case Number(value, _, offset):
                return self._constant(value, offset), Kind(bare=True, zero=not value)
            case Name(name, offset):
                if name not in self.known:
                    self.known[name] = self._given(name, offset)
                return self.known[name]
            case Sum():
                return self._sum(expression)
            case Product():
                return self._product(expression)
            case Power():
                return self._power(expression)
            case Call():
                return self._call(expression)

    def _given(self, name: str, offset: int) -> tuple[int, Kind]:
        if name not in self.givens:
            assert name in PI
            return self._constant(math.pi, offset), Kind()
        given = self.givens[name]
        kind = kind_of(given.unit)
        factor: Decimal = given.unit.factor
        value = scaled(given.value - (32 if given.on_scale and given.unit.symbol == "°F" else 0), factor)
        if not math.isfinite(value):
            raise ModelFault(offset, f"the value of {name} overflows in SI units", "domain")
        if given.on_scale:
            kind = kind._replace(temperature="point")
        elif kind.dimension == KELVIN and value > LARGEST_DIFFERENCE:
            kind = kind._replace(temperature="absolute")
        if not given.varies:
            return self._constant(value, offset), kind
        self.inputs[len(self.steps)] = (given.name, float(factor))
        self.steps.append(Step("input", (), value, offset))
        return len(self.steps) - 1, kind

    def _sum(self, expression: Sum) -> tuple[int, Kind]:
        kinds: list[Kind] = []
        total = -1
        for inverse, term, offset in expression.terms:
            step, kind = self._compile(term)
            if kinds:
                total = self._apply("-" if inverse else "+", offset, total, step)
            else:
                total = self._apply("negative", offset, step) if inverse else step
            kinds.append(kind)
        signs = [-1 if term.inverse else 1 for term in expression.terms]
        return total, dimensions.of_sum(kinds, signs, [term.offset for term in expression.terms])

    def _product(self, expression: Product) -> tuple[int, Kind]:
        kinds: list[Kind] = []
        total = -1
        for inverse, factor, offset in expression.factors:
            step, kind = self._compile(factor)
            kinds.append(off_scale(kind, factor.offset))
            total = self._apply("/" if inverse else "*", offset, total, step) if total >= 0 else step
        factors = [factor.expression for factor in expression.factors]
        with_pi = any(isinstance(factor, Name) and factor.name in PI for factor in factors)
        numbers = [factor.value for factor in factors if isinstance(factor, Number)]
        typed_out = any(math.isclose(number, size, rel_tol=1e-3) for number in numbers for size in _DEGREE_FACTORS)
        if typed_out or (with_pi and 180 in numbers):
            self.hand_conversions.append(expression.offset)
        powers = [-1 if factor.inverse else 1 for factor in expression.factors]
        return total, dimensions.of_product(kinds, powers, with_pi or typed_out)

    def _power(self, expression: Power) -> tuple[int, Kind]:
        offset = expression.offset
        (base, kind), (exponent, exponent_kind) = self._compile(expression.base), self._compile(expression.exponent)
        off_scale(kind, offset)
        if off_scale(exponent_kind, offset).dimension:
            message = f"an exponent is a pure number, but this has the dimension {exponent_kind.words}"
            raise ModelFault(offset, f"{message}; divide it by a constant in the same unit", "dimension")
        value = self.steps[exponent].value
        power = Fraction(value).limit_denominator(1000)
        if kind.dimension and (self.steps[exponent].operation != "constant" or abs(power - value) > 1e-12):
            message = f"a quantity with the dimension {kind.words} takes only an exact, simple exponent"
            raise ModelFault(offset, f"{message}; divide it by a constant in the same unit first", "dimension")
        step = self._apply("^", offset, base, exponent)
        return step, dimensions.require_simple(dimensions.of_product([kind], [power]), offset)

    def _call(self, call: Call) -> tuple[int, Kind]:
        steps, kinds = zip(*map(self._compile, call.arguments), strict=True)
        kind = dimensions.of_call(call.function, kinds, call.offset)
        step = steps[0]
        if call.function == "kelvin":
            self._calls_kelvin = True
            shift = self._constant(_ICE_POINT if kinds[0].on_scale else 0.0, call.offset)
            return self._apply("+", call.offset, step, shift), kind
        for other in steps[1:]:
            step = self._apply(call.function, call.offset, step, other)
        return self._apply(call.function, call.offset, step) if len(steps) == 1 else step, kind
