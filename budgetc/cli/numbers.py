"""The kinds of number that the statistics commands take."""

from __future__ import annotations

import math
from decimal import Decimal

from click import BadParameter
from click.types import FuncParamType

from budgetc.diagnostics import quoted


def _share(text: str) -> float:
    try:
        number = Decimal(text.strip().removesuffix("%"))
        share = float(number / 100 if "%" in text or number > 1 else number)
    except ArithmeticError:
        share = math.nan
    if not 0 < share < 1:
        raise BadParameter(f"{quoted(text)} is not between 0 and 100 %; write 95, 95% or 0.95")
    return share


def _confidence(text: str) -> float:
    # As in a budget: `0.05` is meant as a significance level, and `2` as a coverage factor.
    if (confidence := _share(text)) < 0.5:
        raise BadParameter(f"a confidence is at least 50 %, not {quoted(text)}; write 95, 95% or 0.95")
    return confidence


def _number(text: str) -> float:
    try:
        number = float(text.replace("−", "-").replace("∞", "inf"))
    except ValueError:
        number = math.nan
    if math.isnan(number) or "_" in text:
        raise BadParameter(f"{quoted(text)} is not a number such as 2.5")
    return number


SHARE, CONFIDENCE, NUMBER = FuncParamType(_share), FuncParamType(_confidence), FuncParamType(_number)
SHARE.name, CONFIDENCE.name, NUMBER.name = "percent", "percent", "number"
