"""What a certificate says beside its results (ISO/IEC 17025 7.8)."""

from __future__ import annotations

import datetime
from collections.abc import Iterator
from dataclasses import asdict

from budgetc.report import wording
from budgetc.report.blocks import Block, Fields, Section, fields, paragraph, section, table, words
from budgetc.spec.certificate import Certificate, Party

MISSING = "(missing)"
"""Only a draft can lack a detail."""


def date(day: datetime.date | None) -> str:
    return day.isoformat() if day else ""


def address(party: Party) -> str:
    """The city and the country are added only where the address leaves the city out."""
    written = party.address.strip() or MISSING
    if not party.city or party.city.casefold() in written.casefold():
        return written
    return f"{written}\n{', '.join(filter(None, (party.city, party.country)))}"


def details(certificate: Certificate) -> dict[str, str]:
    return {
        **{key: date(getattr(certificate, key)) for key in ("received", "calibrated", "issued")},
        **{key: getattr(certificate, key) for key in ("location", "method", "deviations", "traceability", "remarks")},
        **{f"item_{key}": text for key, text in asdict(certificate.item).items()},
        "customer_name": certificate.customer.name,
        "customer_address": address(certificate.customer),
        "approved_by_name": certificate.approver,
        "approved_by_role": certificate.approver_role,
        "replaces_id": certificate.replaces,
        "replaces_reason": certificate.replaces_reason,
    }


def identity(certificate: Certificate) -> Section:
    item, customer = certificate.item, certificate.customer
    reissue = f"This certificate replaces certificate {certificate.replaces}." if certificate.replaces else ""
    if reissue and certificate.replaces_reason:
        reissue += f" Reason: {certificate.replaces_reason}"
    listed = fields(
        ("Item", item.description or MISSING),
        ("Manufacturer", item.manufacturer),
        ("Model", item.model),
        ("Serial number", item.serial or MISSING),
        ("Customer", f"{customer.name or MISSING}\n{address(customer)}"),
        ("Date of receipt", date(certificate.received)),
        ("Date of calibration", date(certificate.calibrated) or MISSING),
        ("Place of calibration", certificate.location or address(certificate.laboratory)),
        ("Traceability", certificate.traceability or MISSING),
    )
    return section("", [paragraph(reissue, "alert"), listed])


def authorisation(certificate: Certificate) -> Section:
    approver = f"{certificate.approver or MISSING}\n{certificate.approver_role or MISSING}"
    signed = Fields((("Date of issue", date(certificate.issued) or MISSING), ("Approved by", approver)))
    return section("", [signed, paragraph(wording.STANDING, "note")])


def conditions(certificate: Certificate, description: str) -> Section:
    def blocks() -> Iterator[Block | None]:
        yield paragraph(description)
        yield fields(
            ("Method", certificate.method or MISSING),
            ("Deviations from the method", certificate.deviations),
            ("Condition of the item", certificate.item.condition),
            *(certificate.environment.items() or [("Environment", MISSING)]),
        )
        standards = certificate.standards
        yield table(
            words("Standard", (standard.id for standard in standards)),
            words("Description", (standard.description for standard in standards), "remarks"),
            words("Certificate", (standard.certificate for standard in standards)),
            words("Due", (date(standard.due) for standard in standards)),
            caption="Standards used",
        )

    return section("Method and conditions", blocks())
