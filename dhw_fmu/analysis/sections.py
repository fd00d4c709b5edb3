"""A result with its charts, table and assumptions, for the terminal, the page and the report."""

import textwrap
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..writing.text_table import aligned
from .charts import Chart
from .language import as_html
from .overview import Fact, facts_html, notes_html
from .plots import plot

_TEXT_WIDTH = 100


class Table(NamedTuple):
    columns: dict[str, list[str]]  # each heading, and the labels of the columns under it
    rows: list[list[str]]


class Section(NamedTuple):
    """Its texts are Messages, so that it has no language yet."""

    title: str
    answer: list[str]  # the result, in a sentence or two
    notes: list[str]  # warnings
    results: list[Fact]
    charts: list[Chart]
    table: Table | None
    assumptions: list[Fact]
    remarks: list[str]  # what the figures mean


def section_data(section: Section, language: str) -> dict[str, Any]:
    """What `Plots.section` shows. Plain enough for JSON."""
    charts = [plot(chart, language) for chart in section.charts]
    return {
        "html": section_html(section, language),
        "language": language,
        "years": [],
        "charts": charts,
    }


def section_html(section: Section, language: str) -> str:
    """With an empty place for the charts."""
    table = _table_html(section.table, language) if section.table else ""
    return (
        f"<h2>{as_html(section.title, language)}</h2>"
        f"{_paragraph('answer', section.answer, language)}"
        f"{notes_html(section.notes, language)}{facts_html(section.results, language)}"
        f'<div class="charts"></div>{table}{facts_html(section.assumptions, language)}'
        f"{_paragraph('remarks', section.remarks, language)}"
    )


def _paragraph(style: str, sentences: Sequence[str], language: str) -> str:
    return f'<p class="{style}">{" ".join(as_html(one, language) for one in sentences)}</p>'


def _table_html(table: Table, language: str) -> str:
    headings = "".join(
        f'<th scope="colgroup" colspan="{len(labels)}">{as_html(heading, language)}</th>'
        for heading, labels in table.columns.items()
    )
    labels = "".join(
        f'<th scope="col">{as_html(label, language)}</th>'
        for labels in table.columns.values()
        for label in labels
    )
    rows = "".join(
        f"<tr>{''.join(f'<td>{as_html(cell, language)}</td>' for cell in row)}</tr>"
        for row in table.rows
    )
    head = f"<thead><tr>{headings}</tr><tr>{labels}</tr></thead>"
    return f'<div class="table"><table class="grid">{head}<tbody>{rows}</tbody></table></div>'


def section_text(section: Section) -> str:
    """In English, and without the notes, which a command prints apart."""
    blocks = [
        [line for sentence in section.answer for line in textwrap.wrap(sentence, _TEXT_WIDTH)],
        aligned(section.results, left=2),
        list(_table_lines(section.table)) if section.table else [],
        ["Assumptions", *(f"  {line}" for line in aligned(section.assumptions, left=2))],
        [line for remark in section.remarks for line in textwrap.wrap(remark, _TEXT_WIDTH)],
    ]
    return "\n\n".join("\n".join(lines) for lines in blocks if lines).replace("°C", "degC")


def _table_lines(table: Table) -> Iterator[str]:
    """Each heading stands over a block of columns, and all is set to the right."""
    cells_by_column, blocks = zip(*table.rows, strict=True), []
    for heading, labels in table.columns.items():
        columns = [[label, *next(cells_by_column)] for label in labels]
        lines = [heading, *aligned(zip(*columns, strict=True), left=0)]
        width = max(map(len, lines))
        blocks.append([line.rjust(width) for line in lines])
    return map("   ".join, zip(*blocks, strict=True))
