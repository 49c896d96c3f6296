"""index.html: what became of each budget in a folder."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from html import escape, unescape
from pathlib import Path
from urllib.parse import quote

from budgetc.engine.evaluation import Evaluation
from budgetc.report.jobs import Outcome
from budgetc.report.rendering import EXTENSIONS
from budgetc.report.stated import state
from budgetc.report.text import in_prose, legible
from budgetc.version import __version__

NAME = "index.html"
_MARK = '<meta name="generator" content="budgetc index">'
_OUTCOMES = {"pass": "Built", "warning": "Built; a check warns", "fail": "A check failed", "error": "Invalid"}


def result_in_brief(evaluation: Evaluation) -> str:
    results = evaluation.results
    decisions = Counter(result.conformity.decision.replace("-", " ") for result in results if result.conformity)
    if len(results) == 1:
        said = str(state(results[0], evaluation.budget.rounding).statement)
        return f"{said}; conformity: {next(iter(decisions))}" if decisions else said
    counts = ", ".join(f"{count} {decision}" for decision, count in decisions.items())
    return f"{len(results)} results; conformity: {counts}" if decisions else f"{len(results)} results"


def summary(outcomes: Sequence[Outcome], sound: str = "built") -> str:
    counts = Counter(outcome.status for outcome in outcomes)
    total = len(outcomes) - counts["fragment"]
    kinds = {
        sound: counts["pass"] + counts["warning"],
        "with a failed check": counts["fail"],
        "invalid": counts["error"],
    }
    said = ", ".join(f"{count} {kind}" for kind, count in kinds.items() if count)
    return f"{total} budget{'s' * (total != 1)}{': ' * bool(said)}{said}"


def write(outcomes: Sequence[Outcome], *, draft: bool) -> str:
    from markupsafe import Markup

    from budgetc.report.formats.html import templates

    rows = Markup("\n".join(_row(outcome, draft) for outcome in outcomes if outcome.status != "fragment"))
    return templates(None).render(NAME, {"rows": rows, "summary": summary(outcomes), "version": __version__})


def _text(text: str) -> str:
    return escape(legible(text))


def _start(outcome: Outcome, draft: bool) -> tuple[str, str]:
    """What names a budget's row, and what must still follow for the row to be current."""
    state = f"{outcome.fingerprint}{' draft' * draft}"
    return f'<tr data-name="{_text(outcome.job.name)}" ', f'data-state="{state}"'


def _row(outcome: Outcome, draft: bool) -> str:
    name = outcome.job.name
    links = (
        f'<a href="./{quote(name + EXTENSIONS[format], errors="surrogateescape")}">{format}</a>'
        for format in outcome.formats
    )
    said = _OUTCOMES[outcome.status] + " (draft)" * (draft and bool(outcome.formats))
    causes = [in_prose(found.message) for found in outcome.diagnostics if found.severity == "error"]
    cells = (name, outcome.certificate.message if outcome.certificate else "", outcome.title, outcome.result)
    return (
        "".join(_start(outcome, draft))
        + (' class="fail">' if outcome.status in ("fail", "error") else ">")
        + "".join(f"<td>{_text(cell)}</td> " for cell in cells)
        + f'<td class="words">{said}'
        + "".join(f"<br><small>{_text(cause)}</small>" for cause in causes[:1])
        + f"</td> <td>{' '.join(links)}</td></tr>"
    )


def _own_text(path: Path) -> str | None:
    text = path.read_text(encoding="utf-8", errors="replace") if path.is_file() else ""
    return text if _MARK in text else None


def certificates(path: Path) -> dict[str, str]:
    """Of an earlier index, each budget's name and its certificate's id, which may be empty."""
    rows = re.findall(r'<tr data-name="([^"]*)"[^>]*><td>[^<]*</td> <td>([^<]*)</td>', _own_text(path) or "")
    return {unescape(name): unescape(id) for name, id in rows}


def refuse_foreign(path: Path) -> None:
    if path.is_file() and not path.is_symlink() and _own_text(path) is None:
        raise OSError(0, "is not an index of budgetc's, and was left as it is; choose another -o", str(path))


def is_outdated(path: Path, outcomes: Sequence[Outcome], *, draft: bool) -> bool:
    text = _own_text(path) or ""
    starts = (_start(outcome, draft) for outcome in outcomes)
    return any(name in text and name + state not in text for name, state in starts)
