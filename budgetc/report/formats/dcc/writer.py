"""The certificate as a whole, with its administrative data."""

from __future__ import annotations

import re
from collections.abc import Iterator
from decimal import Decimal
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from budgetc.diagnostics import Log, listed, quoted
from budgetc.report import wording
from budgetc.report.blocks import Paragraph
from budgetc.report.document import DRAFT_NOTICE, Document
from budgetc.report.formats.dcc import dsi
from budgetc.report.formats.dcc.elements import group, leaf, node, quantity, text
from budgetc.report.formats.dcc.results import columns, measurement_results
from budgetc.report.sections.identity import MISSING, date
from budgetc.report.text import Words, legible
from budgetc.spec.certificate import Certificate, Party, Standard
from budgetc.spec.units import parse_unit
from budgetc.version import __version__

_ROOT = {
    "xmlns:dcc": "https://ptb.de/dcc",
    "xmlns:si": "https://ptb.de/si",
    "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
    "xsi:schemaLocation": "https://ptb.de/dcc https://ptb.de/dcc/v3.3.0/dcc.xsd",
    "schemaVersion": "3.3.0",
}
_CONDITION = re.compile(r"([-+]?[0-9]+(?:\.[0-9]+)?) ?([^\s\d±,.][^\s±]*)(?: ?± ?[0-9.]+ ?\2)?")


def write(document: Document) -> str:
    certificate = _certificate(document)
    ids = {standard.id: f"standard{number}" for number, standard in enumerate(certificate.standards, 1)}
    method = node("usedMethod", text("name", "Method"), text("description", _required(certificate.method)))
    software = node(
        "software", text("name", "budgetc"), leaf("release", __version__), text("description", document.imprint)
    )
    approver = node("person", text("name", _required(certificate.approver)))
    signer = node(
        "respPerson", approver, leaf("role", _required(certificate.approver_role)), leaf("mainSigner", "true")
    )
    administrative = node(
        "administrativeData",
        node("dccSoftware", software),
        _core(document, certificate),
        node("items", _item(certificate)),
        node("calibrationLaboratory", _contact("contact", certificate.laboratory)),
        node("respPersons", signer),
        _contact("customer", certificate.customer),
        node("statements", *_statements(document, certificate)),
    )
    results = node(
        "measurementResults",
        node("usedMethods", method),
        group("measuringEquipments", [_standard(standard, ids[standard.id]) for standard in certificate.standards]),
        group("influenceConditions", [_condition(*entry) for entry in certificate.environment.items()]),
        *measurement_results(document, certificate, ids),
    )
    root = node("digitalCalibrationCertificate", administrative, results, **_ROOT)
    ElementTree.indent(root)
    body = ElementTree.tostring(root, encoding="unicode")
    # `verify` takes the last imprint, and a remark may quote another.
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{body}\n<!-- {document.imprint} -->\n'


def _certificate(document: Document) -> Certificate:
    """Even a draft needs what the schema has no blank for."""
    budget = document.evaluation.budget
    certificate, log = budget.certificate, Log()
    if certificate is None:
        message = "the dcc format is a certificate, and this budget has no `certificate` block; add one"
        raise budget.at.error("incomplete-certificate", f"{message}, or choose another format")
    if certificate.calibrated is None:
        log.error(certificate.at, "incomplete-certificate", "the dcc format needs the date `calibrated`")
    for name, party in (("laboratory", certificate.laboratory), ("customer", certificate.customer)):
        country = party.country.strip()
        if missing := [
            key for key, given in (("city", party.city), ("country", country)) if not legible(given).strip()
        ]:
            keys = listed(f"`{name}.{key}`" for key in missing)
            hint = "; a country is its two-letter code, such as DE" * ("country" in missing)
            log.error(party.at, "incomplete-certificate", f"the dcc format needs {keys}{hint}")
        elif not re.fullmatch("[A-Za-z]{2}", country) or country.upper() == "UK":
            message = f"`{name}.country` is a two-letter code of ISO 3166, such as DE or GB, not {quoted(country)}"
            log.error(party.at, "bad-value", message)
    log.raise_if_failed()
    return certificate


def _required(words: str) -> str:
    return legible(words).strip() or MISSING


def _core(document: Document, certificate: Certificate) -> Element:
    replaced = leaf("replacedUniqueIdentifier", certificate.replaces)
    return node(
        "coreData",
        leaf("countryCodeISO3166_1", certificate.laboratory.country.upper()),
        leaf("usedLangCodeISO639_1", "en"),
        leaf("mandatoryLangCodeISO639_1", "en"),
        # A program may read no statement, so a draft must not have the certificate's own identifier.
        leaf("uniqueIdentifier", "DRAFT " * document.draft + _required(certificate.id)),
        leaf("receiptDate", date(certificate.received)),
        leaf("beginPerformanceDate", date(certificate.calibrated)),
        leaf("endPerformanceDate", date(certificate.calibrated)),
        leaf("performanceLocation", "other" if certificate.location else "laboratory"),
        leaf("issueDate", date(certificate.issued)),
        None if replaced is None else node("reportAmendedSubstituted", leaf("typeOfChange", "substituted"), replaced),
    )


def _identification(issuer: str, value: str, name: str) -> Element:
    return node("identification", leaf("issuer", issuer), leaf("value", _required(value)), text("name", name))


def _item(certificate: Certificate) -> Element:
    item, maker = certificate.item, text("name", certificate.item.manufacturer)
    return node(
        "item",
        text("name", _required(item.description)),
        text("description", item.condition and f"Condition: {item.condition}"),
        None if maker is None else node("manufacturer", maker),
        leaf("model", item.model),
        node("identifications", _identification("manufacturer", item.serial, "Serial number")),
    )


def _contact(tag: str, party: Party) -> Element:
    place = leaf("city", party.city), leaf("countryCode", party.country.upper()), text("further", party.address)
    return node(tag, text("name", _required(party.name)), leaf("eMail", party.email), node("location", *place))


def _standard(standard: Standard, id: str) -> Element:
    known = [_identification("calibrationLaboratory", standard.id, "Identifier")]
    if standard.certificate:
        known.append(_identification("other", standard.certificate, "Calibration certificate"))
    return node(
        "measuringEquipment",
        text("name", _required(standard.description or standard.id)),
        text("description", f"Calibration due {standard.due}" if standard.due else ""),
        node("identifications", *known),
        id=id,
    )


def _condition(name: str, written: str) -> Element:
    """A ± has no coverage factor here, so it stays in the words."""
    data = text("text", _required(written))
    if found := _CONDITION.fullmatch(written.strip().replace("−", "-")):
        try:
            unit = parse_unit(found[2])
        except ValueError:
            unit = None
        # Beside a temperature, C and F would be coulomb and farad.
        if unit and dsi.is_si(unit) and unit.text not in ("C", "F"):
            data = quantity(name, Decimal(found[1]), unit, written)
    return node("influenceCondition", text("name", _required(name)), node("data", data))


def _statements(document: Document, certificate: Certificate) -> Iterator[Element]:
    evaluation = document.evaluation

    def paragraphs(section: str) -> list[Words]:
        return [block.text for block in document.sections[section].blocks if isinstance(block, Paragraph)]

    said: dict[str, list[Words]] = {
        "Draft": [DRAFT_NOTICE * document.draft],
        "Alerts": paragraphs("alerts"),
        "Reason for the reissue": [certificate.replaces_reason],
        "Subject": [document.title, evaluation.budget.description],
        "Accreditation": [certificate.accreditation],
        "Place of calibration": [certificate.location],
        "Traceability": [_required(certificate.traceability)],
        "Deviations from the method": [certificate.deviations],
        "Uncertainty": [wording.coverage(evaluation.budget, evaluation.results)],
        "Checks": [f"{name} ({found.check.test}): {found.status}" for name, found in evaluation.checks.items()],
        "Warnings": paragraphs("warnings"),
        "Remarks": [certificate.remarks],
        "Scope": [wording.STANDING],
    }
    for name, texts in said.items():
        if (declaration := text("declaration", *texts)) is not None:
            yield node("statement", text("name", name), declaration)
    units = [result.measurand.unit for result in evaluation.results]
    units += [unit for result in evaluation.results for _, _, unit in columns(certificate, result)]
    for unit in dict.fromkeys(units):
        if not dsi.is_si(unit):
            defined = leaf("nonSIDefinition", dsi.definition(unit)), leaf("nonSIUnit", dsi.spelt(unit))
            yield node("statement", text("name", "Unit outside the SI"), *defined)
