"""A sizing as sections: whole for the terminal and the page, and in two parts for the report."""

import math
from collections.abc import Iterator

from ..analysis.overview import Fact, circulation_fact
from ..analysis.sections import Section, Table
from ..core.as_text import grouped
from ..core.messages import Message, Numeral, joined
from . import din_4708, verdict
from .answer import answer
from .design import rounded_up
from .design_day import DesignDay
from .quantities import degrees, kilowatts, litres, number, percent, seeds_fact, span
from .sizing import RESERVE_PERCENT, SHOWN_DIGITS, Sizing, design_volume_l
from .sizing_charts import curve_chart, design_day_chart

_TITLE = Message("Store and heater")


def sizing_section(result: Sizing, notes: list[str], day: DesignDay | None = None) -> Section:
    """All of a sizing. The design `day` adds its chart."""
    lead, details = report_sections(result, notes, day)
    return lead._replace(
        results=[*lead.results, *details.results],
        charts=[*lead.charts, *details.charts],
        table=details.table,
        assumptions=[*lead.assumptions, *details.assumptions],
        remarks=[*lead.remarks, *details.remarks],
    )


def report_sections(
    result: Sizing, notes: list[str], day: DesignDay | None
) -> tuple[Section, Section]:
    """The answer for the first sheet, and the details for a later one."""
    lead = Section(
        _TITLE,
        answer(result),
        notes,
        list(_for_more_water(result)),
        [design_day_chart(day)] if day else [],
        None,
        list(_main_assumptions(result)),
        [_from_gap_to_store(result, day)] if day else [],
        tuple(_headline(result)),
    )
    details = Section(
        Message("Details of the sizing"),
        [],
        [],
        list(_comparisons(result)),
        [curve_chart(result)] if result.curve else [],
        _curve_table(result) if result.curve else None,
        list(_further_assumptions(result)),
        list(_remarks(result)),
    )
    return lead, details


def _headline(result: Sizing) -> Iterator[Fact]:
    """Only a recommendation stands out."""
    if verdict.is_recommended(result):
        yield Message("Store"), litres(result.shown_volume_l)
        yield Message("Heater"), kilowatts(result.shown_power_w)


def _size_text(result: Sizing, size: float, digits: int = SHOWN_DIGITS) -> str:
    """Of the heater if that is sought, and else of the store."""
    is_heater = result.brief.seeks_power
    if math.isinf(size):
        return Message("no heater is enough") if is_heater else Message("no store is enough")
    return (kilowatts if is_heater else litres)(rounded_up(size, digits))


def _for_more_water(result: Sizing) -> Iterator[Fact]:
    if result.brief.volume_l and not result.brief.seeks_power:
        needed_l = design_volume_l(result.needs, result.is_random)
        yield Message("This heater needs"), _size_text(result, needed_l)
    if result.for_a_third_more is not None and math.isfinite(max(result.needs)):
        yield Message("With a third more water"), _size_text(result, result.for_a_third_more)


def _comparisons(result: Sizing) -> Iterator[Fact]:
    if len(result.needs) > 1 and math.isfinite(max(result.needs)):
        least, most = (_size_text(result, pick(result.needs), 3) for pick in (min, max))
        yield Message("Range over the simulated years"), span(least, most)
    if result.din_4708 is not None:
        count = round(float(din_4708.dwellings(result.profile.model) or 0), 1)
        label = Message("For the demand of DIN 4708 (N = {count:g})", count=count)
        yield label, _size_text(result, result.din_4708)
    if result.ideal:
        label = Message("With an ideal store")
        if result.is_random and not result.brief.seeds:
            label = Message("With an ideal store, first year")
        key = "heater_power_w" if result.brief.seeks_power else "volume_l"
        yield label, _size_text(result, result.ideal[key], 4)


def _main_assumptions(result: Sizing) -> Iterator[Fact]:
    brief, profile = result.brief, result.profile
    demand = Message(
        "{litres} l at {temps} and {energy} kWh a day",
        litres=number(profile.volume_l / profile.covered_days),
        temps=degrees(*(tap.tap_temp_c for tap in profile.tap_flows)),
        energy=number(profile.energy_kwh / profile.covered_days),
    )
    yield Message("Demand at the taps"), demand
    margin = percent(brief.margin_percent) if brief.margin_percent else Message("none")
    yield Message("Margin for more water"), margin
    yield circulation_fact(profile)
    yield Message("Heater blocked"), brief.blocked_text or Message("never")
    yield Message("Usable share of the store"), percent(brief.usable_percent)
    temperature = Message(
        "{temp:g} °C, reheated from {band:g} K less",
        temp=float(brief.set_temp_c),
        band=float(brief.band_k),
    )
    yield Message("Store temperature"), temperature


def _further_assumptions(result: Sizing) -> Iterator[Fact]:
    profile = result.profile
    yield Message("Warmest cold water"), degrees(profile.daily_cold_temp_c.max())
    if math.isfinite(result.loss_w):
        yield Message("Standing loss"), joined([number(result.loss_w), "W"], " ")
    if result.is_random and profile.model:
        yield Message("Reserve on the worst year"), percent(RESERVE_PERCENT)
        yield seeds_fact(profile.model, len(result.needs))


def _from_gap_to_store(result: Sizing, day: DesignDay) -> str:
    return Message(
        "The store must give the {gap} kWh by which the demand runs ahead of the heater. Each of "
        "its litres gives {each} Wh, as only its usable share counts, from the temperature at "
        "which the heater starts down to the cold water. That makes {volume}, before any "
        "reserve and rounding.",
        volume=litres(day.gap_kwh * 1000 / result.demand.sure_wh_per_l),
        gap=number(day.gap_kwh),
        each=number(result.demand.sure_wh_per_l),
    )


def _remarks(result: Sizing) -> Iterator[str]:
    brief, model = result.brief, result.profile.model
    if model:
        yield model.volume_basis
    if brief.volume_l is None and brief.heater_power_w is None:
        yield Message(
            "No heater was given. This one runs for two thirds of its hours on the heaviest day."
        )
    if result.is_random:
        yield Message("Sizes are rounded up to two digits, as other seeds move them by about 10 %.")
    if brief.usable_percent == type(brief).usable_percent:
        yield Message(
            "The usable share comes from simulations of a layered tank with an immersed coil. A "
            "store that stays well layered has more, and one that its heater mixes has about 30 %."
        )
    if result.ideal:
        yield Message(
            "An ideal store is fully usable, and has no circulation, blocked hours or reserve."
        )
    if result.din_4708 is not None:
        yield Message(
            "The DIN 4708 figure is for the standard's peak demand of N flats with 3.5 persons and "
            "a bath each, in place of the simulated draws. It has the same usable share and "
            "losses, with its peak in the blocked hours, and no margin or reserve. It is for "
            "comparison, and is no proof."
        )
    if model and din_4708.is_block(model):
        yield Message("Occupants who use more water, or share one routine, need a larger store.")
    yield Message(
        "Not included are hygiene rules, the heater's lower output in winter, and the limits of "
        "heat exchangers."
    )


def _curve_table(result: Sizing) -> Table:
    has_years, has_din = len(result.needs) > 1, result.din_4708 is not None
    columns: dict[str, list[str]] = {Message("Heater"): ["kW"], Message("Store"): ["l"]}
    if has_years:
        spread: list[str] = [Message("lowest"), Message("median"), Message("highest")]
        columns[Message("Need of the single years (l)")] = spread
    if has_din:
        columns["DIN 4708"] = ["l"]
    rows = []
    for point in result.curve:
        volumes_l = [rounded_up(point.design_volume_l, SHOWN_DIGITS)]
        if has_years:
            volumes_l += [point.min_volume_l, point.median_volume_l, point.max_volume_l]
        if has_din:
            volumes_l.append(rounded_up(point.din_4708_design_volume_l or 0, SHOWN_DIGITS))
        cells = [grouped(math.ceil(volume_l)) for volume_l in volumes_l]
        rows.append([Numeral(f"{point.heater_power_w / 1000:.10g}"), *cells])
    return Table(columns, rows)
