"""A result with its charts, table and assumptions, for the terminal, the page and the report."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..core.messages import Message
from ..writing.languages import worded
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
    headline: tuple[Fact, ...] = ()  # figures of the answer that stand out, except in a terminal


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
        f"{facts_html(section.headline, language, 'headline')}"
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


def section_text(section: Section, language: str = "en") -> str:
    """Without the notes, which a command prints apart."""

    def wrapped(sentences: Sequence[str]) -> list[str]:
        return [line for one in sentences for line in _wrapped(worded(one, language))]

    def listed(facts: Sequence[Fact]) -> list[str]:
        rows = [(worded(label, language), worded(text, language)) for label, text in facts]
        return aligned(rows, left=2) if rows else []

    assumptions = [f"  {line}" for line in listed(section.assumptions)]
    blocks = [
        wrapped(section.answer),
        listed(section.results),
        list(_table_lines(section.table, language)) if section.table else [],
        [worded(Message("Assumptions"), language), *assumptions],
        wrapped(section.remarks),
    ]
    text = "\n\n".join("\n".join(lines) for lines in blocks if lines)
    return text.replace("°C", "degC") if language == "en" else text


def _wrapped(text: str) -> list[str]:
    """No line ends within a number, or between a number and its unit."""
    bound = re.sub(r"(?<=\d) (?=\d|%|°C|l\b|kW)", "\0", text)
    return [line.replace("\0", " ") for line in textwrap.wrap(bound, _TEXT_WIDTH)]


def _table_lines(table: Table, language: str) -> Iterator[str]:
    """Each heading stands over a block of columns, and all is set to the right."""
    cells_by_column, blocks = zip(*table.rows, strict=True), []
    for heading, labels in table.columns.items():
        columns = [
            [worded(cell, language) for cell in (label, *next(cells_by_column))] for label in labels
        ]
        lines = [worded(heading, language), *aligned(zip(*columns, strict=True), left=0)]
        width = max(map(len, lines))
        blocks.append([line.rjust(width) for line in lines])
    return map("   ".join, zip(*blocks, strict=True))
