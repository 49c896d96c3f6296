"""The Document: all that a certificate or report says, rounded once, in no format yet."""

from __future__ import annotations

from dataclasses import dataclass, field

from budgetc.engine.evaluation import Evaluation
from budgetc.report.blocks import Section, paragraph, section
from budgetc.report.imprint import imprint_for
from budgetc.report.sections import budgets, checks, conformity, correlations, identity, inputs, results
from budgetc.report.stated import Stated, state
from budgetc.source.images import Image


@dataclass(frozen=True)
class Letterhead:
    name: str
    address: str
    accreditation: str
    email: str


@dataclass(frozen=True)
class Document:
    evaluation: Evaluation = field(repr=False)
    draft: bool
    heading: str
    title: str
    id: str
    """Empty for a report."""
    laboratory: Letterhead | None
    details: dict[str, str]
    """The certificate's text by its key in the file, for a lab's own layout."""
    logo: Image | None
    imprint: str
    stated: tuple[Stated, ...]
    sections: dict[str, Section]
    """By name; one that does not apply is empty."""

    @property
    def kind(self) -> str:
        return "certificate" if self.laboratory else "report"

    @property
    def running_head(self) -> str:
        """What identifies each page."""
        return f"Certificate {self.id}" if self.laboratory else self.title or self.heading

    @property
    def body(self) -> list[Section]:
        return [self.sections[name] for name in ("conditions", "results", "remarks") if self.sections[name]]

    @property
    def annex(self) -> list[Section]:
        return [self.sections[name] for name in ANNEX if self.sections[name]]


ANNEX = ("model", "budgets", "correlations", "fits", "chain", "decisions", "checks", "pooled", "warnings")
DRAFT_NOTICE = "DRAFT: not valid for issue"


def compose(evaluation: Evaluation, *, draft: bool = False) -> Document:
    budget = evaluation.budget
    certificate = budget.certificate
    stated = tuple(state(result, budget.rounding) for result in evaluation.results)
    empty = section("", [])
    sections = {
        "alerts": checks.alerts(evaluation),
        "identity": identity.identity(certificate) if certificate else section("", [paragraph(budget.description)]),
        "authorisation": identity.authorisation(certificate) if certificate else empty,
        "conditions": identity.conditions(certificate, budget.description) if certificate else empty,
        "results": results.results(evaluation, stated, certificate.columns if certificate else ()),
        "remarks": section("Remarks", [paragraph(certificate.remarks)]) if certificate else empty,
        "model": inputs.model(budget),
        "budgets": budgets.budgets(evaluation, stated),
        "correlations": correlations.correlations(evaluation),
        "fits": inputs.fits(budget),
        "chain": inputs.chain(evaluation),
        "decisions": conformity.basis(evaluation.results) if results.has_points(budget) else empty,
        "checks": checks.checks(evaluation),
        "pooled": inputs.pooled(budget),
        "warnings": checks.warnings(evaluation),
    }
    letterhead = None
    if certificate:
        party = certificate.laboratory
        name = party.name or identity.MISSING
        letterhead = Letterhead(name, identity.address(party), certificate.accreditation, party.email)
    return Document(
        evaluation=evaluation,
        draft=draft,
        heading="Calibration certificate" if certificate else "Uncertainty budget report",
        title=budget.title,
        id=(certificate.id or identity.MISSING) if certificate else "",
        laboratory=letterhead,
        details=identity.details(certificate) if certificate else {},
        logo=certificate.logo if certificate else None,
        imprint=str(imprint_for(budget.fingerprint)),
        stated=stated,
        sections=sections,
    )
