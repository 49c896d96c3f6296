"""An evaluation as text for the terminal, from the same blocks as the documents."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from budgetc.cli import layout
from budgetc.cli.console import printable, say
from budgetc.engine.evaluation import Evaluation
from budgetc.report.blocks import Block, Column, Equation, Fields, Paragraph, Section, Table
from budgetc.report.numbers import for_typing
from budgetc.report.sections import budgets, checks, inputs, results
from budgetc.report.stated import state
from budgetc.report.text import Words

_SHORTER = {"Sensitivity": "Sens.", "Contribution": "Contrib.", "Combined, u_c": "u_c", "Component": "Name"}
_WIDEST_NAME = 24


def show(evaluation: Evaluation) -> None:
    """The result and the checks come last, where they stay on the screen."""
    budget = evaluation.budget
    stated = [state(result, budget.rounding) for result in evaluation.results]
    found = results.results(evaluation, stated, ())
    brief = replace(found, blocks=tuple(block for block in found.blocks if not _is_standing(block, evaluation)))
    failures = [Paragraph(f"T{failure.message[1:]}.") for failure in checks.failed_checks(evaluation)]
    blocks: list[Block] = [Paragraph(budget.title), inputs.model(budget), budgets.budgets(evaluation, stated), brief]
    blocks += [checks.checks(evaluation), *failures]
    texts = (text for block in blocks for text in _texts(block, "="))
    say("\n\n".join(filter(None, texts)))


def _is_standing(block: Block, evaluation: Evaluation) -> bool:
    """The sentence on coverage, which a lone result's own line makes needless here."""
    lone = not results.has_points(evaluation.budget)
    return lone and isinstance(block, Paragraph) and str(block.text).startswith("The expanded uncertainty")


def _plain(words: Words) -> str:
    return printable(for_typing(str(words)))


def _texts(block: Block, rule: str) -> Iterator[str]:
    match block:
        case Section(title, blocks) if texts := [text for inner in blocks for text in _texts(inner, "-")]:
            heading = layout.paragraph(_plain(title))
            yield f"{heading}\n{rule * max(map(len, heading.splitlines()), default=0)}\n{texts[0]}"
            yield from texts[1:]
        case Paragraph(text):
            yield "\n".join(map(layout.paragraph, _plain(text).splitlines()))
        case Equation(text):
            yield layout.paragraph(text)
        case Fields(rows):
            yield "\n".join(layout.paragraph(_plain(f"{label}: {text}")) for label, text in rows)
        case Table():
            yield _table(block)


def _cells(column: Column, shorten: bool, gap: int) -> list[str]:
    """The heading, the unit and then each row's cell, at one width and after a gap."""
    cells = [" ".join(_plain(cell).splitlines()) for cell in (column.heading, column.unit, *column.cells)]
    if shorten:
        cells = [_SHORTER.get(cell, cell) for cell in cells]
    if column.aligned:
        tails = [len(cell.lstrip("-+±/<> ∞inf0123456789")) for cell in cells[2:]]
        longest = max(tails)
        cells[2:] = [cell + " " * (longest - tail) for cell, tail in zip(cells[2:], tails, strict=True)]
    width = max(map(layout.display_width, cells))
    if column.kind == "words":
        width = max((size for cell in cells if (size := layout.display_width(cell)) <= _WIDEST_NAME), default=1)
    return [
        " " * min(gap, 1 if column.kind == "unit" else 2)
        + layout.pad(cell, width, ">" if column.kind == "number" else "<")
        for cell in cells
    ]


def _table(table: Table) -> str:
    """Remarks go beneath their row. What is still too wide is cut into tables that repeat the first column."""
    columns = [column for column in table.columns if column.kind != "remarks"]
    remarks = [column for column in table.columns if column.kind == "remarks"]
    for shorten, gap in ((False, 2), (True, 2), (True, 1), (False, 2)):
        parts = _fitted([_cells(column, shorten, gap * bool(at)) for at, column in enumerate(columns)], columns)
        if len(parts) == 1:
            break
    caption = [layout.paragraph(_plain(table.caption))] if table.caption else []
    drawn = ["\n".join(_lines(part, table.roles, remarks if part is parts[0] else [])) for part in parts]
    return "\n".join([*caption, "\n\n".join(drawn)])


def _span(cells: Sequence[list[str]]) -> int:
    return sum(layout.display_width(column[1]) for column in cells)


def _fitted(cells: list[list[str]], columns: Sequence[Column]) -> list[list[list[str]]]:
    parts = [[cells[0]]]
    for index in range(1, len(cells)):
        tied = 1 + sum(column.kind == "unit" for column in columns[index + 1 : index + 2])
        if _span([*parts[-1], *cells[index : index + tied]]) > layout.page_width() and columns[index].kind != "unit":
            parts.append([cells[0]])
        parts[-1].append(cells[index])
    return parts


def _lines(cells: list[list[str]], roles: Sequence[str], remarks: Sequence[Column]) -> Iterator[str]:
    headings, units, *rows = zip(*cells, strict=True)
    rule = "-" * _span(cells)
    yield from (line for row in (headings, units) if (line := "".join(row).rstrip()))
    yield rule
    for index, (role, (name, *rest)) in enumerate(zip(roles, rows, strict=True)):
        if role == "total":
            yield rule
        if layout.display_width(name) > layout.display_width(units[0]):
            yield layout.paragraph(name)
            name = units[0]
        yield "".join((name, *rest)).rstrip()
        for column in remarks:
            if said := ". ".join(line.rstrip(".") for line in _plain(column.cells[index]).splitlines()):
                yield layout.paragraph(said, "    ")
