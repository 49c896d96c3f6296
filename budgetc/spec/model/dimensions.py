"""What kind of quantity each part of a model is, and which kinds may meet.

Angles are pure numbers in arithmetic, as in the SI; a kind only remembers them, to catch a missing 2π.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Literal, NamedTuple

from budgetc.spec.model.tree import ModelFault
from budgetc.spec.unit_symbols import ANGLE, Dimension, dimension_of, is_label
from budgetc.spec.units import Unit, combine

KELVIN = dimension_of(K=1)
LARGEST_DIFFERENCE = 100
"""In kelvin. Beside a °C value, anything larger is taken for a thermodynamic temperature."""
_HIGHEST_POWER = 10**6


class Kind(NamedTuple):
    dimension: Dimension = ()
    angle: Fraction | int = 0
    degrees: bool = False
    """Whether it holds an angle that was stated in another unit than the radian."""
    cycles: bool = False
    """Whether it holds a frequency in Hz or rpm."""
    bare: bool = False
    """Whether it is made only of numbers without a unit."""
    zero: bool = False
    """A literal 0, which suits every dimension."""
    temperature: Literal["", "point", "gap", "mixed", "absolute"] = ""
    """`point` lies on the Celsius scale; `mixed` too, but arose from three or more °C values, and may be meant
    as a difference; `gap` is one °C value less another; `absolute` is thermodynamic."""

    @property
    def on_scale(self) -> bool:
        return self.temperature in ("point", "mixed")

    @property
    def words(self) -> str:
        powers = (base.strip("[]") + (f"^{power}" if power != 1 else "") for base, power in self.dimension)
        return "·".join(powers) or "a pure number"


@lru_cache(maxsize=1024)
def kind_of(unit: Unit) -> Kind:
    powers = dict(unit.dimension)
    angle = powers.pop(ANGLE, 0)
    symbols = [symbol for symbol, _ in unit.powers]
    cycles = any(symbol.endswith(("Hz", "rpm", "rps")) for symbol in symbols)
    return Kind(tuple(powers.items()), angle, bool(angle) and "rad" not in symbols, cycles, bare=not unit)


def off_scale(kind: Kind, offset: int) -> Kind:
    if kind.on_scale:
        raise ModelFault(
            offset,
            "a °C or °F value is a point on a scale, and can only be subtracted from another or shifted; "
            "write a temperature difference in K, or use kelvin(…) for the thermodynamic temperature",
            "temperature",
        )
    return kind


def alike(kinds: Sequence[Kind], offsets: Sequence[int], verb: str) -> Kind:
    """The common kind of things that are added or compared."""
    common = kinds[0]
    for kind, offset in zip(kinds[1:], offsets[1:], strict=True):
        if common.zero or kind.zero:
            common = kind if common.zero else common
            continue
        if kind.dimension != common.dimension:
            hint = "; a number with a unit is declared under `constants`" if kind.bare or common.bare else ""
            message = f"cannot {verb} {common.words} and {kind.words}: their dimensions differ{hint}"
            raise ModelFault(offset, message, "dimension")
        if (kind.cycles and common.angle) or (kind.angle and common.cycles):
            raise ModelFault(offset, f"cannot {verb} Hz or rpm and rad/s; convert with 2 * pi", "dimension")
        if (kind.bare and common.degrees) or (kind.degrees and common.bare):
            message = f"cannot {verb} an angle and a bare number, which would count as radians; give it a unit"
            raise ModelFault(offset, message, "dimension")
        common = Kind(
            kind.dimension,
            common.angle or kind.angle,
            common.degrees or kind.degrees,
            common.cycles or kind.cycles,
            common.bare and kind.bare,
        )
    return common


def of_sum(kinds: Sequence[Kind], signs: Sequence[int], offsets: Sequence[int]) -> Kind:
    common = alike(kinds, offsets, "add or subtract")
    points = [index for index, kind in enumerate(kinds) if kind.on_scale]
    absolutes = [index for index, kind in enumerate(kinds) if kind.temperature == "absolute"]
    gaps = any(kind.temperature == "gap" for kind in kinds)
    net, kelvins = (sum(signs[index] for index in indices) for indices in (points, absolutes))
    if net and kelvins and net != kelvins:
        message = (
            f"a °C or °F value meets a thermodynamic temperature (over {LARGEST_DIFFERENCE} K is taken for one); "
            "pass it through kelvin(…), or state both in °C; if it is a difference, add it with a negative value"
        )
        raise ModelFault(offsets[max(points[0], absolutes[0])], message, "temperature")
    if net not in (0, 1):
        message = (
            "°C and °F values are points on a scale and cannot be added or negated; "
            "write a correction or other difference in K, and a mean as t1 + (t2 - t1) / 2"
        )
        raise ModelFault(offsets[points[-1]], message, "temperature")
    if not net:
        return common._replace(temperature="absolute" if kelvins == 1 else "gap" if points or gaps else "")
    # What is added to a °C value is a difference, however large; but it may be meant as the 273.15 K.
    plain = len(points) == 1 and not gaps and not kelvins
    return common._replace(temperature=kinds[points[0]].temperature if plain else "mixed")


def require_simple(kind: Kind, offset: int) -> Kind:
    """Powers of powers would otherwise grow without bound."""
    powers = (kind.angle, *(power for _, power in kind.dimension))
    if any(max(abs(power.numerator), power.denominator) > _HIGHEST_POWER for power in powers):
        raise ModelFault(offset, "this raises a unit to a power that no measurement has", "dimension")
    return kind


def of_product(kinds: Sequence[Kind], powers: Sequence[Fraction | int], with_pi: bool = False) -> Kind:
    pairs = list(zip(kinds, powers, strict=True))
    angle = 0 if with_pi else sum(kind.angle * power for kind, power in pairs)
    dimension = combine((kind.dimension, power) for kind, power in pairs)
    cycles = sum(kind.cycles * power for kind, power in pairs) > 0 and not (angle or with_pi)
    absolute = sum((kind.temperature == "absolute") * power for kind, power in pairs) == 1 and dimension == KELVIN
    return Kind(
        dimension,
        angle,
        bool(angle) and any(kind.degrees for kind in kinds),
        cycles,
        all(kind.bare for kind in kinds),
        temperature="absolute" if absolute else "",
    )


def of_call(function: str, kinds: Sequence[Kind], offset: int) -> Kind:
    kind = kinds[0]
    if function == "kelvin":
        if not kind.on_scale and kind.temperature != "absolute":
            raise ModelFault(offset, "kelvin(…) takes a temperature whose value is stated in °C or °F", "temperature")
        return Kind(KELVIN, temperature="absolute")
    if function in ("min", "max"):
        if all(other.on_scale for other in kinds):
            return kind
        common = alike([off_scale(other, offset) for other in kinds], [offset] * len(kinds), "compare")
        return common._replace(temperature=kind.temperature)
    for other in kinds:
        off_scale(other, offset)
    if function == "abs":
        return kind
    if function == "sqrt":
        return of_product(kinds, [Fraction(1, 2)])
    if function == "atan2":
        alike(kinds, [offset] * 2, "compare")
    elif kind.dimension:
        message = f"{function}(…) takes a pure number, but this has the dimension {kind.words}; divide by a constant"
        raise ModelFault(offset, message, "dimension")
    return Kind(angle=1 if function in ("asin", "acos", "atan", "atan2") else 0)


def refuse_unless_convertible(kind: Kind, unit: Unit, symbol: str, offset: int) -> None:
    wanted = kind_of(unit)
    if kind.dimension != wanted.dimension:
        fix = f"which does not convert to {unit}" if unit else "so state the measurand's `unit`"
        if not kind.dimension and unit.symbol and is_label(unit.symbol):
            fix += f"; multiply by a constant such as `one: 1 {unit}`"
        raise ModelFault(offset, f"the model gives {symbol} the dimension of {kind.words}, {fix}", "dimension")
    if kind.degrees and kind.angle == 1 and not unit:
        message = f"the model gives {symbol} as an angle; state the measurand's `unit`, such as ° or rad"
        raise ModelFault(offset, message, "dimension")
    if (kind.cycles and wanted.angle) or (kind.angle and wanted.cycles):
        raise ModelFault(offset, "Hz and rpm do not convert to or from rad/s; put the 2 * pi in the model", "dimension")
    if kind.temperature == "absolute" and unit.is_scale:
        message = f"{symbol} is a thermodynamic temperature, not one in {unit}; state it in K, or subtract 273.15 K"
        raise ModelFault(offset, message, "temperature")
    if kind.temperature == "mixed" and not unit.is_scale:
        message = f"{symbol} could be a temperature or a difference; write corrections in K, not °C, or use kelvin(…)"
        raise ModelFault(offset, message, "temperature")
