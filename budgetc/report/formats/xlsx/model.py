"""A model in the workbook: a row for each operation, and its exact derivatives by the chain rule."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass

from budgetc.engine.evaluation import Result
from budgetc.report.formats.xlsx.cells import COMPUTED, Cell, Page, computed, digits, given, headings, words
from budgetc.report.formats.xlsx.lines import Line
from budgetc.spec.model.operations import OPERATIONS
from budgetc.spec.model.resolve import Model

_MOST_STEPS = 2000
# The formula of each operation and of its derivatives. A and B stand for the arguments, Y for the result.
_FORMULAS = {
    "+": ("A+B", "1", "1"),
    "-": ("A-B", "1", "-1"),
    "negative": ("-A", "-1"),
    "*": ("A*B", "B", "A"),
    "/": ("A/B", "1/B", "-Y/B"),
    "^": ("A^B", "IF(B=1,1,B*A^(B-1))", "Y*LN(A)"),
    "sqrt": ("SQRT(A)", "0.5/Y"),
    "exp": ("EXP(A)", "Y"),
    "ln": ("LN(A)", "1/A"),
    "log10": ("LOG10(A)", "1/A/LN(10)"),
    "sin": ("SIN(A)", "COS(A)"),
    "cos": ("COS(A)", "-SIN(A)"),
    "tan": ("TAN(A)", "1+Y*Y"),
    "asin": ("ASIN(A)", "1/SQRT(1-A*A)"),
    "acos": ("ACOS(A)", "-1/SQRT(1-A*A)"),
    "atan": ("ATAN(A)", "1/(1+A*A)"),
    "atan2": ("ATAN2(B,A)", "B/(A*A+B*B)", "-A/(A*A+B*B)"),
    "sinh": ("SINH(A)", "COSH(A)"),
    "cosh": ("COSH(A)", "SINH(A)"),
    "tanh": ("TANH(A)", "1-Y*Y"),
    "abs": ("ABS(A)", "IF(A<0,-1,1)"),
    "min": ("MIN(A,B)", "IF(A<=B,1,0)", "IF(A<=B,0,1)"),
    "max": ("MAX(A,B)", "IF(A>=B,1,0)", "IF(A>=B,0,1)"),
}
_LETTER = re.compile(r"\b[ABY]\b")


@dataclass
class Step:
    name: str
    text: str
    value: Cell
    slope: Cell | None = None
    """The derivative of the measurand by this step; None for a constant."""


def _filled(formula: str, *cells: Cell) -> tuple[str, list[Cell]]:
    """`cells` are the result and then the arguments."""
    return _LETTER.sub("{}", formula), [cells["YAB".index(letter)] for letter in _LETTER.findall(formula)]


def _scaled(factor: float, offset: float = 0.0) -> str:
    return "{}" + (f"*{factor!r}" if factor != 1 else "") + (f"{offset:+.12g}" if offset else "")


def _needed(model: Model, last: int) -> list[int]:
    reached = {last}
    for index in range(last, -1, -1):
        if index in reached:
            reached.update(model.steps[index].arguments)
    return sorted(reached)


def _forward(model: Model, result: Result, needed: list[int], lines: Mapping[str, Line]) -> dict[int, Step]:
    steps: dict[int, Step] = {}
    for number, index in enumerate(needed, 1):
        operation, arguments, value, offset = model.steps[index]
        cell, name = computed(value, digits(value, 9)), f"#{number}"
        if operation == "input":
            name, factor = model.inputs[index]
            line, component = lines[name], lines[name].row.component
            line.value = line.value or given(0.0)
            shift = -32 * factor if component.on_scale and component.unit.symbol == "°F" else 0.0
            cell.follows(f"({{}}-32)*{factor!r}" if shift else _scaled(factor), line.value)
            text = "component"
        elif operation == "constant":
            written = re.match(r"\w*", model.source.text[offset:])
            name = written[0] if written and written[0] in result.measurement.constants else name
            cell, text = given(value), "constant"
        else:
            operands = [steps[argument] for argument in arguments]
            formula, cells = _filled(_FORMULAS[operation][0], cell, *(operand.value for operand in operands))
            # A spreadsheet has no 0^0.
            if not (operation == "^" and not any(operand.value.value for operand in operands)):
                cell.follows(formula, *cells)
            names = [operand.name for operand in operands]
            infix = f" {operation} ".replace("*", "×").replace("-", "−").join(names)
            text = f"{operation}({', '.join(names)})" if operation.isalnum() else infix
        steps[index] = Step(name, text, cell)
    return steps


def _backward(model: Model, steps: Mapping[int, Step], last: int) -> bool:
    """False where a derivative is not finite."""
    terms: dict[int, list[tuple[float, str, list[Cell]]]] = {index: [] for index in steps}
    for index in sorted(steps, reverse=True):
        operation, arguments, value, _ = model.steps[index]
        if operation == "constant":
            continue
        total = 1.0 if index == last else sum(size for size, _, _ in terms[index])
        if not math.isfinite(total):
            return False
        formula = "+".join(text for _, text, _ in terms[index]).replace("+-", "-") or "1"
        slope = steps[index].slope = computed(total).follows(formula, *(c for _, _, cs in terms[index] for c in cs))
        if operation == "input":
            continue
        try:
            partials = OPERATIONS[operation].slopes(*(model.steps[argument].value for argument in arguments), value)
        except (ArithmeticError, ValueError):
            return False
        cells = [steps[index].value, *(steps[argument].value for argument in arguments)]
        for argument, partial, written in zip(arguments, partials, _FORMULAS[operation][1:], strict=True):
            if "LN(A)" in written and model.steps[argument].operation != "constant" and cells[1].number <= 0:
                return False
            text, used = _filled(written, *cells)
            product = {"1": "{}", "-1": "-{}"}.get(text) or ("{}*{}" if text == "{}" else f"{{}}*({text})")
            terms[argument].append((total * partial, product, [slope, *used]))
    return True


def link_model(result: Result, lines: Mapping[str, Line], value: Cell) -> list[Step]:
    """Makes the value and the sensitivities follow from the steps, as far as they can."""
    model = result.measurement.model
    assert model
    for line in lines.values():
        line.sensitivity.style, line.sensitivity.shown = "computed", digits(line.row.sensitivity)
    output = model.outputs[result.measurand.symbol]
    needed = _needed(model, output.step)
    if len(needed) > _MOST_STEPS or any(
        model.steps[index].operation not in (*_FORMULAS, "input", "constant") for index in needed
    ):
        return []
    steps = _forward(model, result, needed, lines)
    last = steps[output.step].value
    for shift in (0.0, 32.0, 273.15 * output.scale):
        if value.style == "computed":
            value.follows(_scaled(output.scale, shift), last, giving=last.number * output.scale + shift)
    if not _backward(model, steps, output.step):
        for step in steps.values():
            step.slope = None
    for index, (name, factor) in model.inputs.items():
        if index in steps and (slope := steps[index].slope):
            scale = float(f"{factor * output.scale:.15g}")
            lines[name].sensitivity.follows(_scaled(scale), slope, giving=slope.number * scale)
    return list(steps.values())


def add_model(page: Page, result: Result, steps: list[Step]) -> None:
    model = result.measurement.model
    assert model
    page.section("Model")
    page.say(model.source.text)
    if not steps:
        page.say(f"The model is too long to lay out; its value and the sensitivities are {COMPUTED}.", "note")
        return
    page.say("Step by step, in SI units (temperatures on a scale in °C); derivatives follow by the chain rule.", "note")
    page.add(*headings("Step", "Operation", "Value", "", "", "Derivative of the result", right=(2, 5)))
    for step in steps:
        page.add(words(step.name), words(step.text), step.value, None, None, step.slope)
