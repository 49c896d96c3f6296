"""The `certificate` block: what ISO/IEC 17025 7.8 asks for beside the results."""

from __future__ import annotations

import datetime
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from budgetc.diagnostics import Diagnostic, Location, Log, listed, quoted, suggestion
from budgetc.source.images import Image
from budgetc.source.merge import descend
from budgetc.source.nodes import Scalar
from budgetc.spec.budget import Measurement
from budgetc.spec.fields import Fields
from budgetc.spec.quantities import parse_date

_REQUIRED = (
    *("id", "issued", "calibrated", "laboratory.name", "laboratory.address", "customer.name", "customer.address"),
    *("item.description", "item.serial", "method", "environment", "traceability"),
    *("approved_by.name", "approved_by.role"),
)


@dataclass(frozen=True)
class Party:
    name: str
    address: str
    city: str
    country: str
    email: str
    at: Location


@dataclass(frozen=True)
class Item:
    description: str
    serial: str
    manufacturer: str
    model: str
    condition: str


@dataclass(frozen=True)
class Standard:
    id: str
    description: str
    certificate: str
    due: datetime.date | None


@dataclass(frozen=True)
class Certificate:
    """Text that the file leaves out is empty."""

    at: Location
    id: str
    id_at: Location
    issued: datetime.date | None
    calibrated: datetime.date | None
    received: datetime.date | None
    laboratory: Party
    accreditation: str
    logo: Image | None
    location: str
    customer: Party
    item: Item
    method: str
    deviations: str
    environment: Mapping[str, str]
    traceability: str
    standards: tuple[Standard, ...]
    columns: tuple[str, ...]
    remarks: str
    replaces: str
    replaces_reason: str
    approver: str
    approver_role: str
    obstacles: tuple[Diagnostic, ...]
    """Errors that stop a certificate, and only warn on a draft."""


def read_certificate(fields: Fields, read_image: Callable[[Scalar], Image], log: Log) -> Certificate:
    laboratory, replaces, approval = fields.child("laboratory"), fields.child("replaces"), fields.child("approved_by")
    logo = None
    standards: list[tuple[Standard, Fields]] = []
    obstacles = Log()
    with log.catching():
        logo = read_image(laboratory.scalar("logo")) if "logo" in laboratory else None
    for node in fields.items("standards"):
        with log.catching():
            entry = Fields(node, "this standard", node.at)
            standard = Standard(
                entry.scalar("id").text, entry.text("description"), entry.text("certificate"), _date(entry, "due")
            )
            if any(standard.id == other.id for other, _ in standards):
                raise entry.conflict("id", f"the id {quoted(standard.id)} is repeated")
            standards.append((standard, entry))
    if "replaces" in fields and replaces.scalar("id").text.strip() == fields.text("id"):
        log.error(replaces.place("id"), "conflict", "a reissue needs an id of its own, not that of the one it replaces")
    obstacles.extend(_missing(fields))
    _check_dates(fields, standards, obstacles)
    item = fields.child("item")
    return Certificate(
        at=fields.at,
        id=fields.text("id"),
        id_at=fields.place("id"),
        issued=_date(fields, "issued"),
        calibrated=_date(fields, "calibrated"),
        received=_date(fields, "received"),
        laboratory=_party(laboratory),
        accreditation=laboratory.text("accreditation"),
        logo=logo,
        location=fields.text("location"),
        customer=_party(fields.child("customer")),
        item=Item(*map(item.text, ("description", "serial", "manufacturer", "model", "condition"))),
        method=fields.text("method"),
        deviations=fields.text("deviations"),
        environment={name: fields.child("environment").text(name) for name in fields.child("environment")},
        traceability=fields.text("traceability"),
        standards=tuple(standard for standard, _ in standards),
        columns=tuple(scalar.text for scalar in fields.scalars("columns")),
        remarks=fields.text("remarks"),
        replaces=replaces.text("id"),
        replaces_reason=replaces.text("reason"),
        approver=approval.text("name"),
        approver_role=approval.text("role"),
        obstacles=obstacles.diagnostics,
    )


def _party(fields: Fields) -> Party:
    name, address, city, country, email = map(fields.text, ("name", "address", "city", "country", "email"))
    return Party(name, address, city, country, email, fields.at)


def _date(fields: Fields, key: str) -> datetime.date | None:
    return parse_date(fields.text(key)) if key in fields else None


def _missing(fields: Fields) -> Iterator[Diagnostic]:
    nodes = {path: descend(fields.mapping, *path.split(".")) for path in _REQUIRED}
    missing = [path for path, node in nodes.items() if not node or (isinstance(node, Scalar) and not node.text.strip())]
    if "environment" not in missing and not fields.child("environment").entries:
        missing.append("environment")
    if missing:
        message = f"a certificate needs {listed(map(quoted, missing), most=20)} (ISO/IEC 17025 7.8)"
        yield fields.at.diagnostic("error", "incomplete-certificate", message)


def _check_dates(fields: Fields, standards: Sequence[tuple[Standard, Fields]], obstacles: Log) -> None:
    dates = [(key, date) for key in ("received", "calibrated", "issued") if (date := _date(fields, key))]
    for (earlier_key, earlier), (key, date) in pairwise(dates):
        if date < earlier:
            message = f"the dates are out of order: {key} {date} is before {earlier_key} {earlier}"
            obstacles.error(fields.place(key), "date-order", message)
    calibrated = _date(fields, "calibrated")
    for standard, entry in standards:
        if calibrated and standard.due and standard.due < calibrated:
            message = f"the standard {quoted(standard.id)} was overdue: due {standard.due}, but used on {calibrated}"
            obstacles.error(entry.place("due"), "overdue-standard", message)


def check_columns(fields: Fields, measurements: Sequence[Measurement], log: Log) -> None:
    known = dict.fromkeys(name for point in measurements for name in (*point.constants, *point.components))
    for column in fields.scalars("columns"):
        if column.text not in known:
            message = f"there is no constant or component {quoted(column.text)}{suggestion(column.text, known)}"
            log.error(column.at, "unknown-name", message)
