"""A model's names tied to the budget's components, constants and measurands."""

from __future__ import annotations

import graphlib
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from budgetc.diagnostics import AlreadyReported, Location, Log, listed, quoted, suggestion
from budgetc.source.nodes import Scalar
from budgetc.spec.model.dimensions import kind_of
from budgetc.spec.model.names import Names, twin
from budgetc.spec.model.parser import parse_model
from budgetc.spec.model.program import PI, Compiler, Given, Output, Step
from budgetc.spec.model.tree import Equation, Expression, ModelFault, Name, Number, Product, Sum, names_in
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
    has_units: bool
    """Whether any of those has one. If not, a measurand's unit is a mere label."""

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

    def terms(self, symbol: str) -> Iterator[Expression]:
        """What is added up to give it, through any equations between."""
        expressions = {equation.name: equation.expression for equation in self.needed}
        waiting = [expressions.pop(symbol)]
        while waiting:
            term = waiting.pop()
            if isinstance(term, Sum):
                waiting += (operand.expression for operand in term.terms)
            elif isinstance(term, Product) and all(
                inverse and isinstance(factor, Number) for inverse, factor, _ in term.factors[1:]
            ):
                waiting.append(term.factors[0].expression)  # a mean
            elif isinstance(term, Name) and term.name in expressions:
                waiting.append(expressions.pop(term.name))
            else:
                yield term


def outline(
    source: Scalar, symbols: Sequence[tuple[str | None, Location]], declared: Iterable[str], log: Log
) -> Outline:
    """`symbols` are those of the measurands, None where there is one and it states none."""
    names = Names(declared)
    try:
        _refuse_folded_comment(source)
        equations = _named(parse_model(source.text), symbols, names)
        needs = _dependencies(equations, names, source, log)
        wanted = _wanted(equations, needs, symbols)
        order = _order(equations, needs)
    except ModelFault as fault:
        for each in (fault, *fault.further):
            log.error(source.place(each.offset), each.code, each.message)
        raise AlreadyReported from None
    reached = set(wanted)
    for name in reversed(order):
        if name in reached:
            reached.update(needs[name])
    for name, equation in equations.items():
        if name not in reached:
            log.warn(source.place(equation.offset), "unused", f"no measurand depends on {quoted(name)}")
    used = {name: meant for name in sorted(reached) if (meant := names.meant(name)) and name not in equations}
    needed = tuple(equations[name] for name in order if name in reached)
    return Outline(source, tuple(equations.values()), needed, wanted, used)


def _refuse_folded_comment(source: Scalar) -> None:
    """Where YAML has joined lines, a comment would swallow the terms of the next."""
    for comment in re.finditer(r"#.*\S", source.text) if source.style != "|" else ():
        if source.place(comment.start()).line != source.place(comment.end() - 1).line:
            raise ModelFault(comment.start(), "YAML joins the next line to this comment; write the model as `model: |`")


def _named(
    written: Sequence[Equation], symbols: Sequence[tuple[str | None, Location]], names: Names
) -> dict[str, Equation]:
    equations: dict[str, Equation] = {}
    for equation in written:
        if equation.name is None:
            if len(symbols) > 1:
                raise ModelFault(equation.offset, "with several measurands, write each line as `name = expression`")
            name = symbols[0][0] or "y"
            # A component may be called y too; the lone expression then needs a name that no model can spell.
            equation = equation._replace(name=f"{name} " if names.meant(name) else name)
        elif names.meant(equation.name):
            message = f"{quoted(equation.name)} is a component or constant already, so no equation can define it"
            raise ModelFault(equation.offset, message)
        assert equation.name
        if equation.name in equations:
            raise ModelFault(equation.offset, f"the model defines {quoted(equation.name)} twice")
        equations[equation.name] = equation
    return equations


def _dependencies(equations: Mapping[str, Equation], names: Names, source: Scalar, log: Log) -> dict[str, list[str]]:
    needs: dict[str, list[str]] = {}
    unknown: dict[str, int] = {}
    for defined, equation in equations.items():
        found = list(names_in(equation.expression))
        needs[defined] = [name for name, _ in found]
        for name, offset in found:
            if name not in equations and name not in PI and not names.meant(name):
                unknown.setdefault(name, offset)
    for name, offset in list(unknown.items())[:_MOST_SUGGESTIONS]:
        hint = suggestion(name, [*names.declared, *equations])
        log.error(source.place(offset), "unknown-name", f"the model uses {quoted(name)}, which is not declared{hint}")
    if unknown:
        raise AlreadyReported
    return needs


def _wanted(
    equations: Mapping[str, Equation], needs: Mapping[str, list[str]], symbols: Sequence[tuple[str | None, Location]]
) -> tuple[str, ...]:
    wanted = []
    defined = {twin(name.strip()): name for name in equations}
    for symbol, at in symbols:
        name = defined.get(twin(symbol or "y"))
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
    """`givens` lacks the faulty components; the equations that need none of them are checked all the same."""
    compiler = Compiler({spelt: givens[name] for spelt, name in plan.used.items() if name in givens})
    equations = {equation.name: equation for equation in plan.needed}
    faulty = {spelt for spelt, name in plan.used.items() if name not in givens}
    outputs = {}
    for equation in plan.needed:
        name = equation.name or ""
        try:
            if faulty and any(needed in faulty for needed, _ in names_in(equation.expression)):
                faulty.add(name)
            else:
                compiler.define(name, equation.expression)
        except ModelFault as fault:
            faulty.add(name)
            log.error(plan.source.place(fault.offset), fault.code, fault.message)
    for symbol, unit in zip(plan.symbols, units, strict=True):
        try:
            if symbol not in faulty:
                outputs[symbol.strip()] = compiler.output(symbol, unit, equations[symbol].offset)
        except ModelFault as fault:
            log.error(plan.source.place(fault.offset), fault.code, fault.message)
    if len(outputs) < len(plan.symbols):
        raise AlreadyReported
    for symbol, unit in zip(plan.symbols, units, strict=True):
        _query_conversions(plan, compiler, symbol, unit, log)
    used = frozenset(plan.used.values())
    return Model(plan.source, plan.equations, tuple(compiler.steps), compiler.inputs, outputs, used, compiler.has_units)


def _query_conversions(plan: Outline, compiler: Compiler, symbol: str, unit: Unit, log: Log) -> None:
    """With units budgetc converts, and without them it does not; either may surprise."""
    if not compiler.has_units:
        if kind_of(unit).degrees and compiler.known[symbol][1].angle == 1:
            message = f"the model gives radians, and as no input has a unit, {unit} is only a label"
            log.warn(plan.source.at, "bare-number", f"{message}; give the inputs their units, or multiply by 180 / pi")
        return
    in_degrees = any(kind_of(one).degrees for one in (unit, *(given.unit for given in compiler.givens.values())))
    offsets = list(compiler.hand_conversions) if in_degrees else []
    for term in plan.terms(symbol) if unit.is_percentage else ():
        factors = (one.expression for one in term.factors if not one.inverse) if isinstance(term, Product) else ()
        offsets += [one.offset for one in factors if isinstance(one, Number) and one.value == float(1 / unit.factor)]
    for offset in offsets:
        message = "this factor looks like a conversion of units, which budgetc does already; it would count twice"
        log.warn(plan.source.place(offset), "double-conversion", message)
