"""The facts that hold for a whole budget: settings, model, correlations, fits, checks and certificate."""

from __future__ import annotations

import hashlib
from itertools import combinations

from budgetc.review.diff.facts import Amount, Facts, Series, Word, percentage, prose, typed
from budgetc.review.diff.inputs import Reader, plain
from budgetc.review.diff.side import Side
from budgetc.source import nodes
from budgetc.spec.budget import Budget, Check
from budgetc.spec.certificate import Certificate
from budgetc.spec.fields import Fields
from budgetc.spec.model.tree import Call, Expression, Name, Number, Power, Product, Sum
from budgetc.stats.groups import connected

_OF_A_POINT = ("measurand", "constants", "components", "conformity", "cmc", "points")
_TYPED = ("title", "description", "confidence", "coverage", "rounding", "order", "monte_carlo", "model", "fits")
_READ = (*_OF_A_POINT, *_TYPED, "correlations", "checks", "waive", "certificate")


def budget_facts(side: Side) -> Facts:
    budget, top = side.budget, side.top
    model = budget.measurements[0].model
    checks = {check.name: check for check in reversed(budget.checks)}
    facts: Facts = {
        **prose(title=budget.title, description=budget.description),
        **_settings(budget),
        "model": {(one.name or "").strip(): Word(spelt(one.expression)) for one in model.equations} if model else {},
        "correlations": _correlations(top),
        "fits": {
            name: {"x": Series(fit.x, fit.x_unit), "y": Series(fit.y, fit.y_unit), **prose(description=fit.description)}
            for name, fit in budget.fits.items()
        },
        "checks": {name: _check(side, checks[name], top.child("checks").child(name)) for name in top.child("checks")},
        "waive": {code: Word(reason) for code, reason in budget.waivers.items()},
    }
    if budget.certificate:
        facts["certificate"] = _certificate(budget.certificate, top.child("certificate"))
    # A key that the format gains must show here even before this module knows it.
    return facts | {key: plain(top.node(key)) for key in top if key not in _READ}


def _settings(budget: Budget) -> Facts:
    coverage, run = budget.coverage, budget.monte_carlo
    facts: Facts = {
        "confidence": percentage(coverage.confidence),
        "coverage": {
            "method": Word(coverage.method),
            "dof": Word("truncate" if coverage.truncate else "fractional"),
            **({"k": Amount(coverage.k)} if coverage.k else {}),
        },
        "rounding": {"digits": Amount(budget.rounding.digits), "rule": Word(budget.rounding.rule)},
        "order": Amount(budget.order),
    }
    if run:
        facts["monte_carlo"] = {
            "trials": Amount(run.trials) if run.trials else Word("adaptive"),
            "seed": Amount(run.seed),
            "interval": Word(run.interval),
            "method": Word(run.method),
            **({"outer": Amount(run.outer)} if run.method == "two-level" else {}),
        }
    return facts


def spelt(expression: Expression, tighter: tuple[type, ...] = ()) -> str:
    """One spelling for every way to type it. It is bracketed if it is one of `tighter`."""
    match expression:
        case Number(value):
            text = typed(value)
        case Name(name):
            text = name
        case Call(function, arguments):
            text = f"{function}({', '.join(map(spelt, arguments))})"
        case Power(base, exponent):
            text = "^".join(spelt(part, (Sum, Product, Power)) for part in (base, exponent))
        case Sum(terms):
            words = (
                ("- " if term.inverse else "+ ") + spelt(term.expression, (Sum,) if index or term.inverse else ())
                for index, term in enumerate(terms)
            )
            text = ("-" if terms[0].inverse else "") + " ".join(words)[2:]
        case Product(factors):
            words = (
                ("/ " if factor.inverse else "* ") + spelt(factor.expression, (Sum, Product) if index else (Sum,))
                for index, factor in enumerate(factors)
            )
            text = " ".join(words)[2:]
    return f"({text})" if isinstance(expression, tighter) else text


def _correlations(top: Fields) -> Facts:
    """The r of each pair, so that it does not matter how the pairs are spread over the list."""
    facts: Facts = {}
    sharing = []
    for item in top.items("correlations"):
        fields = Fields(item, "", item.at)
        names = sorted(scalar.text for scalar in fields.scalars("between"))
        if "r" in fields and (r := plain(fields.node("r"))) != Amount(0):
            facts.update((f"r({first}, {second})", r) for first, second in combinations(names, 2))
        if fields.text("shared_s") == "true":
            sharing.append(names)
    return facts | {f"shared_s({', '.join(sorted(group))})": Word("true") for group in connected(sharing)}


def _check(side: Side, check: Check, fields: Fields) -> Facts:
    reader = Reader(side, check.measurement or side.budget.measurements[0], check.unit)
    words = [key for key in ("accepted", "sample", "point", "measurand") if _is_scalar(fields, key)]
    if check.test in ("F", "En") and _is_scalar(fields, "observed"):
        words.append("observed")
    facts = reader.all(fields, but=(*words, "description", "unit", "confidence", "variances", "components"))
    facts |= {key: Word(fields.text(key)) for key in words}
    facts |= {"confidence": percentage(check.confidence), **prose(description=check.description)}
    if check.test == "t-two-sample":
        facts["variances"] = Word(check.variances)
    if check.components:
        facts["components"] = Word(", ".join(sorted(check.components)))
    return facts


def _is_scalar(fields: Fields, key: str) -> bool:
    return isinstance(fields.entries.get(key), nodes.Scalar)


def _certificate(certificate: Certificate, fields: Fields) -> Facts:
    facts: Facts = {key: plain(fields.node(key), text=True) for key in fields}
    dates = {key: getattr(certificate, key) for key in ("issued", "calibrated", "received")}
    facts |= prose(columns=", ".join(certificate.columns), **{key: str(date or "") for key, date in dates.items()})
    facts["standards"] = {
        one.id: prose(id=one.id, description=one.description, certificate=one.certificate, due=str(one.due or ""))
        for one in certificate.standards
    }
    if certificate.logo and isinstance(laboratory := facts["laboratory"], dict):
        digest = hashlib.sha256(certificate.logo.content).hexdigest()
        laboratory["logo"] = Word(f"{certificate.logo.format} image {digest[:12]}", prose=True)
    return facts
