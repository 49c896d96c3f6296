"""A Budget from its merged tree."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from budgetc.diagnostics import AlreadyReported, Diagnostic, Location, quoted, suggestion
from budgetc.source import nodes
from budgetc.source.merge import children, descend
from budgetc.spec import amounts, headings, points, settings, size
from budgetc.spec.attachments import Attachments
from budgetc.spec.budget import Budget, Check, Fit, Measurement
from budgetc.spec.certificate import Certificate, check_columns, read_certificate
from budgetc.spec.checks import read_check
from budgetc.spec.fields import Fields
from budgetc.spec.fits import read_fit
from budgetc.spec.measurement import read_measurement
from budgetc.spec.usage import warn_of_unused


def assemble(tree: nodes.Mapping, start: Location, sources: Attachments) -> Budget:
    log = sources.log
    top = Fields(tree, "the budget", start)
    coverage = rounding = monte_carlo = certificate = None
    title, description, order, waivers = "", "", 1, {}
    fits: dict[str, Fit | None] = {name: None for name, _ in children(tree.entries.get("fits"))}
    measurements: list[Measurement] = []
    checks: list[Check] = []
    with log.catching():
        coverage = settings.read_coverage(top)
        monte_carlo = settings.read_monte_carlo(top, coverage)
    with log.catching():
        waivers = settings.read_waivers(top, log)
    with log.catching():
        title, description, order = top.text("title"), top.text("description"), top.integer("order") or 1
        rounding = settings.read_rounding(top)
    with log.catching():
        if "certificate" in top:
            certificate = read_certificate(top.child("certificate"), sources.image, log)
    for name in fits:
        with log.catching():
            fits[name] = read_fit(name, top.child("fits").child(name, f"the line {quoted(name)}"), sources)
    drafts: list[Measurement] = []
    with log.catching():
        measurements = _measurements(
            top, sources, fits, certificate, monte_carlo.trials if monte_carlo else None, drafts
        )
    faulty = [] if measurements else [name for name, _ in children(tree.entries.get("components"))]
    written_unit = None
    with log.catching():
        written_unit = amounts.own_unit(tree.entries.get("measurand"))
    for name, _ in children(tree.entries.get("checks")) if drafts else ():
        with log.catching():
            fields = top.child("checks").child(name, f"check {quoted(name)}")
            if measurements or "point" not in fields:
                checks += read_check(name, fields, measurements or drafts[:1], sources, faulty, written_unit)
    if certificate and measurements:
        check_columns(top.child("certificate"), measurements, log)
    headings.refuse_unapplied(sources.unapplied, measurements, log)
    if log.failed:
        raise AlreadyReported
    assert coverage and rounding
    warn_of_unused(top, measurements, checks, log)
    budget = Budget(
        at=start,
        title=title,
        description=description,
        measurements=tuple(measurements),
        fits={name: fit for name, fit in fits.items() if fit},
        checks=tuple(checks),
        coverage=coverage,
        rounding=rounding,
        order=order,
        monte_carlo=monte_carlo,
        certificate=certificate,
        waivers=waivers,
        ancestors=tuple(sources.ancestors),
        files=frozenset(sources.read),
        fingerprint=sources.fingerprint(tree),
        diagnostics=log.diagnostics,
    )
    size.refuse_too_many_trials(budget)
    return budget


def _measurements(
    top: Fields,
    sources: Attachments,
    fits: dict[str, Fit | None],
    certificate: Certificate | None,
    trials: int | None,
    drafts: list[Measurement],
) -> list[Measurement]:
    """Where one is faulty there are none; `drafts` then holds what could be read, for the checks to be tried on."""
    log = sources.log
    if "points" not in top:
        size.refuse_too_much_work(top.mapping)
        with sources.apart() as own:
            drafts.append(read_measurement(top, Fields(None, "", top.at), sources, fits))
        log.extend(own.diagnostics)
        return [] if own.failed else drafts
    written = _points(top, sources)
    size.refuse_too_much_work(top.mapping, len(written), trials)
    seen: set[tuple[str, str]] = set()
    found: dict[Diagnostic, list[str]] = {}
    failed = False
    for node in written:
        label = descend(node, "label")
        with sources.apart() as own:
            point = Fields(node, "this point", node.at)
            merged = Fields(points.applied(top.mapping, point, own), top.name, top.at)
            if (key := (point.text("group"), point.text("label"))) in seen:
                raise point.conflict("label", f"the label {quoted(key[1])} is repeated in its group")
            seen.add(key)
            _check_standards(point, certificate)
            drafts.append(read_measurement(merged, point, sources, fits))
        failed |= own.failed
        for diagnostic in own.diagnostics:
            found.setdefault(diagnostic, []).append(label.text if isinstance(label, nodes.Scalar) else "")
    log.extend(at_points(found, len(written)))
    return [] if failed else drafts


def at_points(found: dict[Diagnostic, list[str]], count: int) -> Iterator[Diagnostic]:
    """Each once, naming the first of its points unless it holds at all of them."""
    for diagnostic, labels in found.items():
        more = f" and {len(labels) - 1} more" if len(labels) > 1 else ""
        where = f"at point {quoted(labels[0])}{more}: " if len(labels) < count and labels[0] else ""
        yield replace(diagnostic, message=where + diagnostic.message)


def _points(top: Fields, sources: Attachments) -> Sequence[nodes.Node]:
    if isinstance(top.node("points"), nodes.Sequence):
        size.refuse_too_many_points(len(top.items("points")), top.place("points"))
        return top.items("points")
    request = top.child("points")
    with sources.apart() as own:
        rows = points.from_table(sources.table(request), top.mapping, request.at, own)
        sources.note(nodes.Sequence(rows, request.at))
    own.raise_if_failed()
    sources.log.extend(own.diagnostics)
    return rows


def _check_standards(point: Fields, certificate: Certificate | None) -> None:
    for name in point.scalars("standards") if certificate else ():
        known = [standard.id for standard in certificate.standards] if certificate else []
        if name.text not in known:
            message = f"`certificate.standards` has no {quoted(name.text)}{suggestion(name.text, known)}"
            raise name.at.error("unknown-name", message)
