"""The workbook's budget table: each component from what is stated to its contribution."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from budgetc.diagnostics import listed
from budgetc.engine.evaluation import Row
from budgetc.report.formats.xlsx.cells import (
    COMPUTED,
    INFINITE,
    Cell,
    Page,
    computed,
    digits,
    given,
    headings,
    unit_cell,
    words,
)
from budgetc.report.numbers import unit_text
from budgetc.spec.budget import Statement
from budgetc.stats.distributions import coverage_probability
from budgetc.stats.samples import welch_satterthwaite

WIDTHS = (15, 32, 15, 10, 6, 14, 11, 11, 9, 11, 11, 13, 8, 8, 11, 26)
_MOST_READINGS = 1000
_READINGS_A_ROW = 6
_STATED_AS = {
    **dict.fromkeys(("half_width", "limits"), "half-width"),
    **dict.fromkeys(("readings", "s"), "s"),
    "pooled": "pooled s",
    "duplicates": "s from pairs",
    "ranges": "s from ranges",
    "counts": "√count",
    "components": "its parts",
    "fit": "a fitted line",
    "from": "a budget",
}
_SQUARES = {"rectangular": 3, "triangular": 6, "arcsine": 2}


@dataclass(eq=False)
class Line:
    row: Row
    depth: int
    value: Cell | None
    u: Cell
    sensitivity: Cell
    contribution: Cell
    dof: Cell
    share: Cell
    stated: Cell | None = None
    divisor: Cell | None = None
    term: Cell | None = None
    """Its term in the Welch-Satterthwaite sum."""
    readings: list[Cell] = field(default_factory=list)
    parts: list[Line] = field(default_factory=list)

    @property
    def span(self) -> tuple[Cell, Cell]:
        """The corners of its readings."""
        return self.readings[0], self.readings[-1]

    def family(self) -> Iterator[Line]:
        yield self
        for part in self.parts:
            yield from part.family()


def dof_cell(dof: float) -> Cell:
    return computed(dof, "General" if math.isinf(dof) or dof.is_integer() else "0.0" if dof < 1e6 else "0.0E+00")


def make_line(row: Row, depth: int = 0) -> Line:
    component = row.component
    line = Line(
        row,
        depth,
        None if component.value is None else given(row.value),
        computed(row.u),
        given(row.sensitivity),
        computed(row.contribution),
        dof_cell(float(row.dof)),
        computed(row.share, "0.0%"),
    )
    line.contribution.follows("ABS({}*{})", line.sensitivity, line.u)
    if line.value and (len(component.readings) or component.prediction or component.origin):
        line.value = computed(row.value, digits(row.value, 3, row.u))
    if line.value and 0 < len(component.readings) <= _MOST_READINGS:
        line.readings = [given(float(reading)) for reading in component.readings]
        if len(line.readings) > _READINGS_A_ROW:
            line.readings += [Cell("") for _ in range(-len(line.readings) % _READINGS_A_ROW)]
        line.value.follows("AVERAGE({}:{})", *line.span)
    if component.statement:
        _from_statement(line, component.statement)
    elif row.parts:
        _from_parts(line)
    if component.dof is not None:
        line.dof = Cell(component.dof, "input", line.dof.shown)
    return line


def _from_statement(line: Line, statement: Statement) -> None:
    component, way = line.row.component, line.row.component.way
    derived = way in ("readings", "pooled", "duplicates", "ranges", "counts") or component.bases
    line.stated = computed(statement.stated) if derived else given(statement.stated)
    if way == "counts" and line.value:
        line.stated.follows("SQRT({})", line.value)
    if way == "readings" and line.readings:
        line.stated.follows("STDEV({}:{})", *line.span)
        line.dof.follows("COUNT({}:{})-1", *line.span, giving=len(component.readings) - 1)
    elif way not in ("readings", "pooled", "duplicates", "ranges"):
        line.dof.style = "input"
    line.divisor = _divisor(line, statement)
    line.u.follows("{}/{}", line.stated, line.divisor)


def _divisor(line: Line, statement: Statement) -> Cell:
    way, shape = line.row.component.way, statement.shape
    if statement.n is not None:
        return computed(math.sqrt(statement.n), "0.000").follows(f"SQRT({statement.n})")
    if way == "resolution":
        return computed(math.sqrt(12), "0.000").follows("SQRT(12)")
    if way in ("half_width", "limits"):
        if statement.distribution == "trapezoidal":
            return computed(math.sqrt(6 / (1 + shape**2)), "0.000").follows(f"SQRT(6/(1+{shape!r}^2))")
        if statement.distribution == "curvilinear":
            return computed((1 / 3 + shape**2 / 9) ** -0.5, "0.000").follows(f"1/SQRT(1/3+{shape!r}^2/9)")
        square = _SQUARES[statement.distribution]
        return computed(math.sqrt(square), "0.000").follows(f"SQRT({square})")
    k = statement.stated / statement.u if statement.u else 1.0
    if math.isclose(k, round(k, 6), rel_tol=1e-13):
        return given(round(k, 6))
    # The statement keeps only the factor; a confidence that was typed shows by its few digits.
    p, found = coverage_probability(k, statement.dof), computed(k, "0.000")
    if abs(p - round(p, 6)) < 1e-12:
        if math.isinf(statement.dof):
            return found.follows(f"NORMSINV((1+{round(p, 6)})/2)")
        if statement.dof == int(statement.dof) < 1e6:
            return found.follows(f"TINV(1-{round(p, 6)},{int(statement.dof)})")
    return found


def _from_parts(line: Line) -> None:
    line.parts = [make_line(part, line.depth + 1) for part in line.row.parts]
    scales = [part.row.component.sensitivity for part in line.parts]
    times = ["" if scale == 1 else f"*({scale!r})" for scale in scales]
    for part, factor in zip(line.parts, times, strict=True):
        part.sensitivity = computed(part.row.sensitivity).follows(f"{{}}{factor}", line.sensitivity)
        part.contribution.follows("ABS({}*{})", part.sensitivity, part.u)
    sizes = [scale * part.row.u for scale, part in zip(scales, line.parts, strict=True)]
    squares = "+".join(f"({{}}{factor})^2" if factor else "{}^2" for factor in times)
    line.u.follows(f"SQRT({squares})", *(part.u for part in line.parts), giving=math.sqrt(sum(s * s for s in sizes)))
    finite = [(part, factor) for part, factor in zip(line.parts, times, strict=True) if part.row.dof < math.inf]
    terms = "+".join(f"({{}}{factor}/{{}})^4/{{}}" for _, factor in finite)
    cells = [cell for part, _ in finite for cell in (part.u, line.u, part.dof)]
    dof = welch_satterthwaite(zip(sizes, (part.row.dof for part in line.parts), strict=True))
    if finite and dof < math.inf:
        line.dof.follows(f"1/({terms})", *cells, giving=dof)
    elif not finite:
        every = [part.dof for part in line.parts]
        counted = "+".join(["COUNT({})"] * len(every))
        terms = "+".join(f"IF(ISNUMBER({{}}),({{}}{factor}/{{}})^4/{{}},0)" for factor in times)
        cells = [cell for part in line.parts for cell in (part.dof, part.u, line.u, part.dof)]
        line.dof.follows(f'IF({counted}=0,"{INFINITE}",1/({terms}))', *every, *cells, giving=dof)
    valued = [(part.value, scale, factor) for part, scale, factor in zip(line.parts, scales, times, strict=True)]
    if line.value and (summed := [(cell, scale, factor) for cell, scale, factor in valued if cell]):
        total = math.fsum(cell.number * scale for cell, scale, _ in summed)
        line.value.follows("+".join(f"{{}}{f}" for _, _, f in summed), *(cell for cell, _, _ in summed), giving=total)


def _note(line: Line) -> Cell | None:
    named = {"value": line.value, "stated": line.stated, "divisor": line.divisor, "u": line.u}
    named |= {"sensitivity": line.sensitivity, "dof": line.dof, "share": line.share}
    fixed = [name for name, cell in named.items() if cell and cell.style == "computed"]
    bases = listed(base.name for base in line.row.component.bases)
    notes = [f"{listed(fixed)}: {COMPUTED}" if fixed else "", bases and f"relative to {bases}"]
    return Cell("; ".join(filter(None, notes)), "note", extra={"text_wrap": True, "indent": 1}) if any(notes) else None


def add_table(page: Page, lines: Sequence[Line], unit: str) -> None:
    family = [member for top in lines for member in top.family()]
    noted = any(map(_note, family))
    page.add(
        *headings(
            *("Component", "Description", "Value", "Unit", "Type", "Stated as", "Distribution", "Stated", "Divisor"),
            *("u", "Sensitivity", f"Contribution ({unit})" if unit else "Contribution", "dof", "Share"),
            *("Term of 1/v_eff", *[""] * noted),
            right=(2, *range(7, 15)),
        )
    )
    for line in family:
        component, statement = line.row.component, line.row.component.statement
        stated_as = _STATED_AS.get(component.way, component.way)
        if statement and statement.n and statement.n > 1:
            stated_as += f", mean of {statement.n}"
        page.add(
            *(words(component.name, line.depth), words(component.description, line.depth), line.value),
            *(unit_cell(unit_text(component.unit.text)), words(component.type), words(stated_as)),
            *(words(statement.distribution if statement else ""), line.stated, line.divisor, line.u),
            *(line.sensitivity, line.contribution, line.dof, line.share, line.term, _note(line)),
        )
    page.add(*(Cell("", extra={"top": 1}) for _ in range(len(WIDTHS) - (not noted))))


def add_readings(page: Page, lines: Sequence[Line]) -> None:
    read = [member for top in lines for member in top.family() if member.readings]
    if read:
        page.section("Readings")
    for line in read:
        name, unit = line.row.component.name, unit_text(line.row.component.unit.text)
        for start in range(0, len(line.readings), _READINGS_A_ROW):
            label = (None, None) if start else (words(name), words(unit and f"in {unit}"))
            page.add(*label, None, None, None, None, *line.readings[start : start + _READINGS_A_ROW])
