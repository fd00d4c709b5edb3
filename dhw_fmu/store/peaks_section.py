"""The peaks in words, charts and a table."""

from collections.abc import Iterator

import numpy as np

from ..analysis.charts import COLOURS, Chart, Series
from ..analysis.overview import Fact
from ..analysis.sections import Section, Table
from ..analysis.statistics import PEAK_MINUTES
from ..core.as_text import grouped
from ..core.messages import Message, Numeral, joined
from ..core.units import Floats
from ..loading.preset_limits import limits_of
from .peaks import DIN_MINUTES, Peaks, Row, din_4708_kw, ds_439_kw, with_flats
from .quantities import degrees, litres, number, seeds_fact
from .sizing_charts import GREY


def _peaks_text(row: Row) -> str:
    peaks = zip(PEAK_MINUTES, row.flow_l_per_min, row.heat_kw, strict=True)
    parts = (
        Message(
            "{flow} l/min ({heat} kW) over {minutes} min",
            flow=number(flow),
            heat=number(heat),
            minutes=minutes,
        )
        for minutes, flow, heat in peaks
    )
    return joined(parts, "; ")


def _answer(result: Peaks) -> Iterator[str]:
    """The building that was asked about comes first, and each sentence says its flats."""
    own = next(row for row in result.rows if row.flats == result.own_flats)
    building = Message("this one home")
    if own.flats > 1:
        building = Message("this building of {count} flats", count=grouped(own.flats))
    yield Message(
        "On {share:g} % of the days, {building} stays within these peaks: {peaks}.",
        share=float(result.percentile),
        building=building,
        peaks=_peaks_text(own),
    )
    if (last := result.rows[-1]) is not own:
        yield Message(
            "{count} such homes together stay within {peaks}.",
            count=grouped(last.flats),
            peaks=_peaks_text(last),
        )


def peaks_section(result: Peaks) -> Section:
    model = with_flats(result.model, result.own_flats)
    taps_c = sorted({category.tap_temp_c for category in model.categories})
    assumptions: list[Fact] = [
        (Message("Volume a day for each flat"), litres(model.household_l)),
        (Message("Hot water at the tap"), degrees(*taps_c)),
        (Message("Mean cold water"), degrees(model.daily_cold_temp_c.mean())),
        seeds_fact(model, result.rows[0].years),
    ]
    remarks = [
        model.volume_basis,
        Message(
            "Each peak is a mean over several simulated years. It holds at the taps, without "
            "circulation. Peaks of a few seconds are higher."
        ),
        Message(
            "The simultaneity factor is the building's peak divided by the sum of its flats' "
            "own peaks."
        ),
        Message(
            "DIN 4708 and DS 439 are for their own standard flats, whatever the model's volume. "
            "N counts the flats of DIN 4708, which have 3.5 persons. Both are for comparison, "
            "and are no proof."
        ),
    ]
    charts = list(_peak_charts(result)) if len(result.rows) > 1 else []
    title, table = Message("Peaks and simultaneity"), _peak_table(result)
    notes = [*model.notes, *limits_of(model)]
    return Section(title, list(_answer(result)), notes, [], charts, table, assumptions, [*remarks])


def _peak_charts(result: Peaks) -> Iterator[Chart]:
    counts = [row.flats for row in result.rows]
    flats, x_label = np.array(counts, np.float64), Message("Number of flats")

    def by_minutes(rows: list[Floats]) -> list[Series]:
        lines = zip(PEAK_MINUTES, np.transpose(rows), COLOURS, strict=False)
        return [Series(f"{minutes} min", flats, line, colour) for minutes, line, colour in lines]

    heat = by_minutes([row.heat_kw for row in result.rows])
    for minutes, line in zip(
        DIN_MINUTES,
        np.transpose([din_4708_kw(result.standard_flats(row)) for row in result.rows]),
        strict=True,
    ):
        colour = COLOURS[PEAK_MINUTES.index(minutes)]
        heat.append(Series(f"DIN 4708, {minutes} min", flats, line, colour, "dotted"))
    heat.append(Series("DS 439", flats, np.array([ds_439_kw(n) for n in counts]), GREY, "dotted"))
    yield Chart(
        "peaks", "curves", Message("Peak heat flow"), x_label, Message("Heat flow (kW)"), heat
    )
    factors, title = (
        by_minutes([result.simultaneity(row) for row in result.rows]),
        Message("Simultaneity factor"),
    )
    yield Chart("simultaneity", "curves", title, x_label, Message("Factor"), factors)


def _peak_table(result: Peaks) -> Table:
    spans = [f"{minutes} min" for minutes in PEAK_MINUTES]
    columns: dict[str, list[str]] = {
        "": [Message("Flats")],
        Message("Flow (l/min)"): spans,
        Message("Heat flow (kW)"): spans,
        Message("Simultaneity factor"): spans,
        "DIN 4708 (kW)": ["N", *(f"{minutes} min" for minutes in DIN_MINUTES)],
        "DS 439": ["kW"],
    }
    rows = [
        [
            grouped(row.flats),
            *(grouped(value, 1) for value in (*row.flow_l_per_min, *row.heat_kw)),
            *(grouped(factor, 3) for factor in result.simultaneity(row)),
            Numeral(f"{round(result.standard_flats(row), 1):g}"),
            *map(grouped, (*din_4708_kw(result.standard_flats(row)), ds_439_kw(row.flats))),
        ]
        for row in result.rows
    ]
    return Table(columns, rows)
