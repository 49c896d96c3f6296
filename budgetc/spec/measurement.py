"""One point of a budget, or a budget without points, from its merged tree."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from budgetc.diagnostics import AlreadyReported, BudgetError, Location, Log, quoted
from budgetc.source import nodes
from budgetc.source.merge import children, descend
from budgetc.spec import amounts, ratios
from budgetc.spec.bases import Bases
from budgetc.spec.budget import Base, Component, Fit, Measurand, Measurement, Tie
from budgetc.spec.components import complete
from budgetc.spec.conformity import with_cmc, with_conformity
from budgetc.spec.estimates import Estimate, estimate, refuse_other_scales, total
from budgetc.spec.fields import Fields
from budgetc.spec.model import resolve
from budgetc.spec.model.program import Given
from budgetc.spec.scope import Scope, Sources
from budgetc.spec.size import refuse_too_many_components
from budgetc.spec.units import ONE
from budgetc.spec.ways import way_of


def read_measurement(top: Fields, point: Fields, sources: Sources, fits: Mapping[str, Fit | None]) -> Measurement:
    """Faults go to the log of `sources`; the measurement then lacks its faulty parts."""
    log = sources.log
    try:
        written = _measurand_fields(top)
        measurands = [_measurand(fields, "model" in top, log) for fields in written]
    except BudgetError:
        _check_ways(top, log)
        raise
    scope = Scope(sources, fits, None if "model" in top else measurands[0].unit)
    constants, estimates = _constants(top, scope), _estimates(top, scope)
    bases = Bases(constants, estimates)
    plan = None
    with log.catching():
        if scope.flat_unit is None:
            symbols = [(fields.text("symbol") or None, fields.place("symbol")) for fields in written]
            plan = resolve.outline(top.scalar("model"), symbols, [*constants, *estimates], log)
            ratios.settle_terms(plan, constants | estimates, measurands, log)
        else:
            bases.result_known = False
            measurands = [_summed(measurands[0], estimates)]
            bases.result_known = True
            if measurands[0].value is not None:
                bases.result = Base("result", measurands[0].value, measurands[0].unit)
    with log.catching():
        ratios.query_percentages(top, filter(None, estimates.values()), measurands, log)
    components: dict[str, Component | None] = dict.fromkeys(estimates)
    for name, found in estimates.items():
        if found:
            with log.catching():
                components[name] = complete(found, scope, bases, scope.flat_unit)
    ties = _ties(top, components, log)
    model = None
    if plan:
        with log.catching():
            model = _model(plan, constants, estimates, measurands, log)
            measurands = [
                replace(measurand, symbol=symbol, value=output.value + 0.0, on_scale=output.on_scale)
                for measurand, (symbol, output) in zip(measurands, model.outputs.items(), strict=True)
            ]
    if model or (scope.flat_unit is not None and bases.result_known):
        measurands = _specified(top, measurands, bases, log)
    return Measurement(
        label=point.text("label") or None,
        group=point.text("group") or None,
        standards=tuple(scalar.text for scalar in point.scalars("standards")),
        measurands=tuple(measurands),
        components={name: component for name, component in components.items() if component},
        constants={name: constant for name, constant in constants.items() if constant},
        model=model,
        ties=ties,
        bases=frozenset(bases.used),
    )


def _check_ways(owner: Fields, log: Log, prefix: str = "") -> None:
    """What can be said of components without the measurand's unit."""
    for name, _ in children(owner.entries.get("components")):
        with log.catching():
            fields = owner.child("components").child(name, f"component {quoted(prefix + name)}")
            way_of(fields)
            _check_ways(fields, log, f"{name}.")


def _measurand_fields(top: Fields) -> list[Fields]:
    if not isinstance(top.entries.get("measurand"), nodes.Sequence):
        return [top.child("measurand", "the measurand")]
    written = [Fields(item, "this measurand", item.at) for item in top.items("measurand")]
    if len(written) > 1:
        if "model" not in top:
            raise top.place("measurand").error("conflict", "several measurands need a `model` that defines each")
        seen = set()
        for fields in written:
            if (symbol := fields.scalar("symbol").text) in seen:
                raise fields.conflict("symbol", f"the symbol {quoted(symbol)} is repeated")
            seen.add(symbol)
    return written


def _measurand(fields: Fields, modelled: bool, log: Log) -> Measurand:
    unit = fields.unit("unit")
    if unit is None:
        unit = next(amounts.written_units(fields.entries.get("value")), ONE)
    shown = fields.unit("uncertainty_unit") or unit
    value = None
    if "value" in fields and modelled:
        with log.catching():
            raise fields.conflict("value", "the model gives the value; delete this key")
    elif "value" in fields:
        value = amounts.value_of(fields.node("value"), unit)
    if not shown.is_ratio or unit.is_ratio or not unit:
        with log.catching():
            amounts.factor(shown, unit, fields.place("uncertainty_unit"))
    stated = value is not None
    symbol = fields.text("symbol") or "y"
    return Measurand(symbol, fields.text("name"), unit, shown, value, stated, stated and unit.is_scale, fields.at)


def _constants(top: Fields, scope: Scope) -> dict[str, Base | None]:
    declared = top.child("constants")
    constants: dict[str, Base | None] = dict.fromkeys(declared)
    for name in declared:
        with scope.sources.log.catching():
            if descend(top.mapping, "components", name):
                raise declared.conflict(name, f"{quoted(name)} is the name of a component too; rename one")
            number, unit = amounts.quantity(declared.node(name))
            constants[name] = Base(name, number, unit or scope.flat_unit or ONE)
    return constants


def _estimates(top: Fields, scope: Scope) -> dict[str, Estimate | None]:
    declared = top.child("components")
    if not declared.entries:
        raise top.lacks("needs `components`, with at least one source of uncertainty")
    refuse_too_many_components(top.mapping)
    estimates: dict[str, Estimate | None] = dict.fromkeys(declared)
    for name in declared:
        with scope.sources.log.catching():
            estimates[name] = estimate(name, declared.child(name, f"component {quoted(name)}"), scope, scope.flat_unit)
    return estimates


def _summed(measurand: Measurand, estimates: Mapping[str, Estimate | None]) -> Measurand:
    terms = [found for found in estimates.values() if found]
    if measurand.stated:
        refuse_other_scales(terms, measurand.unit)
        return measurand
    value, on_scale = total(terms, measurand.unit)
    if len(terms) < len(estimates):
        raise AlreadyReported
    return replace(measurand, value=value, on_scale=on_scale)


def _model(
    plan: resolve.Outline,
    constants: Mapping[str, Base | None],
    estimates: Mapping[str, Estimate | None],
    measurands: Sequence[Measurand],
    log: Log,
) -> resolve.Model:
    givens = {name: Given(name, c.value, c.unit, c.unit.is_scale, False) for name, c in constants.items() if c}
    for name, found in estimates.items():
        if found and (found.unit_known or not log.failed):
            givens[name] = Given(name, found.value or 0.0, found.unit, found.on_scale, True)
    return resolve.build(plan, givens, [measurand.unit for measurand in measurands], log)


def _ties(top: Fields, components: Mapping[str, Component | None], log: Log) -> tuple[Tie, ...]:
    if "correlations" in top:
        from budgetc.spec.correlations import read_ties

        with log.catching():
            return read_ties(top.items("correlations"), components, log)
    return ()


def _specified(top: Fields, measurands: list[Measurand], bases: Bases, log: Log) -> list[Measurand]:
    if "cmc" in top:
        with log.catching():
            _refuse_one_cmc_for_unlike_units(measurands, top.place("cmc"))
            measurands = [with_cmc(top, measurand, bases) for measurand in measurands]
    if "conformity" in top:
        with log.catching():
            measurands = with_conformity(top.child("conformity"), measurands, bases, "model" in top)
    return measurands


def _refuse_one_cmc_for_unlike_units(measurands: Sequence[Measurand], at: Location) -> None:
    if len({measurand.unit for measurand in measurands}) > 1:
        raise at.error("conflict", "one `cmc` cannot serve measurands in different units; give each its own budget")
