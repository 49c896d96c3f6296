"""A model's names tied to the budget's components, constants and measurands."""

from __future__ import annotations

import graphlib
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from budgetc.diagnostics import AlreadyReported, Location, Log, listed, quoted, suggestion
from budgetc.source.nodes import Scalar
from budgetc.spec.model.dimensions import kind_of
from budgetc.spec.model.parser import parse_model
from budgetc.spec.model.program import PI, Compiler, Given, Output, Step
from budgetc.spec.model.tree import Equation, Expression, ModelFault, Number, Product, Sum, names_in
from budgetc.spec.units import Unit

_MOST_SUGGESTIONS = 20


@dataclass(frozen=True, eq=False)
class Model:
    source: Scalar
    equations: tuple[Equation, ...]
    """As written, each with its name."""
    steps: tuple[Step, ...]
    inputs: Mapping[int, tuple[str, float]]
    """For each input step, its component and the size of that one's unit in SI."""
    outputs: Mapping[str, Output]
    """By the measurand's symbol."""
    used: frozenset[str]
    """The components and constants on which a measurand depends."""

    def place(self, step: int) -> Location:
        return self.source.place(self.steps[step].offset)


@dataclass(frozen=True)
class Outline:
    """A model whose names are all known, in an order in which it can be computed."""

    source: Scalar
    equations: tuple[Equation, ...]
    needed: tuple[Equation, ...]
    symbols: tuple[str, ...]
    used: Mapping[str, str]
    """From a name as the model spells it to the component or constant."""


def _twin(name: str) -> str:
    """Two keyboards give two different µ and Ω."""
    return name if name.isascii() else unicodedata.normalize("NFKC", name)


def outline(
    source: Scalar, symbols: Sequence[tuple[str | None, Location]], declared: Iterable[str], log: Log
) -> Outline:
    """`symbols` are those of the measurands, None where there is one and it states none."""
    names = {_twin(name): name for name in declared}
    try:
        equations = _named(parse_model(source.text), symbols, names)
        needs = _dependencies(equations, names, source, log)
        wanted = _wanted(equations, needs, symbols)
        order = _order(equations, needs)
    except ModelFault as fault:
        raise source.place(fault.offset).error(fault.code, fault.message) from None
    reached = set(wanted)
    for name in reversed(order):
        if name in reached:
            reached.update(needs[name])
    for name, equation in equations.items():
        if name not in reached:
            log.warn(source.place(equation.offset), "unused", f"no measurand depends on {quoted(name)}")
    used = {name: names[_twin(name)] for name in sorted(reached) if _twin(name) in names and name not in equations}
    needed = tuple(equations[name] for name in order if name in reached)
    return Outline(source, tuple(equations.values()), needed, wanted, used)


def _named(
    written: Sequence[Equation], symbols: Sequence[tuple[str | None, Location]], names: Mapping[str, str]
) -> dict[str, Equation]:
    equations: dict[str, Equation] = {}
    for equation in written:
        if equation.name is None:
            if len(symbols) > 1:
                raise ModelFault(equation.offset, "with several measurands, write each line as `name = expression`")
            name = symbols[0][0] or "y"
            # A component may be called y too; the lone expression then needs a name that no model can spell.
            equation = equation._replace(name=f"{name} " if _twin(name) in names else name)
        elif _twin(equation.name) in names:
            message = f"{quoted(equation.name)} is a component or constant already, so no equation can define it"
            raise ModelFault(equation.offset, message)
        assert equation.name
        if equation.name in equations:
            raise ModelFault(equation.offset, f"the model defines {quoted(equation.name)} twice")
        equations[equation.name] = equation
    return equations


def _dependencies(
    equations: Mapping[str, Equation], names: Mapping[str, str], source: Scalar, log: Log
) -> dict[str, list[str]]:
    needs: dict[str, list[str]] = {}
    unknown: dict[str, int] = {}
    for defined, equation in equations.items():
        found = list(names_in(equation.expression))
        needs[defined] = [name for name, _ in found]
        for name, offset in found:
            if name not in equations and name not in PI and _twin(name) not in names:
                unknown.setdefault(name, offset)
    for name, offset in list(unknown.items())[:_MOST_SUGGESTIONS]:
        hint = suggestion(name, [*names.values(), *equations])
        log.error(source.place(offset), "unknown-name", f"the model uses {quoted(name)}, which is not declared{hint}")
    if unknown:
        raise AlreadyReported
    return needs


def _wanted(
    equations: Mapping[str, Equation], needs: Mapping[str, list[str]], symbols: Sequence[tuple[str | None, Location]]
) -> tuple[str, ...]:
    wanted = []
    for symbol, at in symbols:
        name = next((name for name in equations if _twin(name.strip()) == _twin(symbol or "y")), None)
        if symbol is None:
            needed = {need for group in needs.values() for need in group}
            last = [name for name in equations if name not in needed] or list(equations)
            if name not in last and len(last) > 1:
                raise at.error("model", f"the measurand could be {listed(map(quoted, last), 'or')}; state its `symbol`")
            name = name if name in last else last[0]
        if name is None:
            raise at.error("model", f"no equation defines {quoted(symbol or '')}{suggestion(symbol or '', equations)}")
        wanted.append(name)
    return tuple(wanted)


def _order(equations: Mapping[str, Equation], needs: Mapping[str, list[str]]) -> list[str]:
    graph = {name: [need for need in group if need in equations] for name, group in needs.items()}
    try:
        return list(graphlib.TopologicalSorter(graph).static_order())
    except graphlib.CycleError as error:
        cycle = error.args[1]
        raise ModelFault(equations[cycle[0]].offset, f"the equations form a cycle: {' -> '.join(cycle)}") from None


def build(plan: Outline, givens: Mapping[str, Given], units: Sequence[Unit], log: Log) -> Model:
    compiler = Compiler({**givens, **{spelt: givens[name] for spelt, name in plan.used.items()}})
    equations = {equation.name: equation for equation in plan.needed}
    outputs = {}
    try:
        for equation in plan.needed:
            compiler.define(equation.name or "", equation.expression)
        for symbol, unit in zip(plan.symbols, units, strict=True):
            outputs[symbol.strip()] = compiler.output(symbol, unit, equations[symbol].offset)
    except ModelFault as fault:
        raise plan.source.place(fault.offset).error(fault.code, fault.message) from None
    if any(given.unit for given in givens.values()):
        in_degrees = any(kind_of(unit).degrees for unit in (*units, *(given.unit for given in givens.values())))
        offsets = compiler.hand_conversions if in_degrees else []
        for symbol, unit in zip(plan.symbols, units, strict=True):
            if unit.is_percentage:
                offsets = offsets + _factors(equations[symbol].expression, float(1 / unit.factor))
        for offset in offsets:
            message = "this factor looks like a conversion of units, which budgetc does already; it would count twice"
            log.warn(plan.source.place(offset), "double-conversion", message)
    used = frozenset(plan.used.values())
    return Model(plan.source, plan.equations, tuple(compiler.steps), compiler.inputs, outputs, used)


def _factors(expression: Expression, value: float) -> list[int]:
    """Where that number multiplies a whole term."""
    if isinstance(expression, Sum):
        return [offset for term in expression.terms for offset in _factors(term.expression, value)]
    if isinstance(expression, Product):
        numbers = (factor.expression for factor in expression.factors if not factor.inverse)
        return [number.offset for number in numbers if isinstance(number, Number) and number.value == value]
    return []
