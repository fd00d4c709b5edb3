"""A sizing and the peaks in words, charts and tables."""

import math
from collections.abc import Iterator

import numpy as np

from ..analysis.charts import COLOURS, Chart, Series
from ..analysis.overview import Fact, circulation_fact
from ..analysis.sections import Section, Table
from ..analysis.statistics import PEAK_MINUTES
from ..core.as_text import amount, grouped
from ..core.messages import Message, Numeral, joined
from ..core.model import Model
from ..core.units import Floats
from . import din_4708
from .design import rounded_up
from .peaks import DIN_MINUTES, Peaks, din_4708_kw, ds_439_kw
from .sizing import RESERVE_PERCENT, Sizing, design_volume_l

_GREY = COLOURS[6]
_FEW_YEARS = 20


def sizing_section(result: Sizing) -> Section:
    return Section(
        Message("Store and heater"),
        list(_answer(result)),
        result.notes,
        list(_results(result)),
        [_curve_chart(result)] if result.curve else [],
        _curve_table(result) if result.curve else None,
        list(_assumptions(result)),
        list(_remarks(result)),
    )


def _number(value: float) -> str:
    return Numeral(amount(value))


def _litres(volume_l: float) -> str:
    return joined([_number(volume_l), "l"], " ")


def _kilowatts(power_w: float) -> str:
    return joined(
        [grouped(power_w / 1000) if power_w >= 1e6 else Numeral(f"{power_w / 1000:.4g}"), "kW"], " "
    )


def _answer(result: Sizing) -> Iterator[str]:
    brief, store, heater = result.brief, _litres(result.volume_l), _kilowatts(result.power_w)
    if math.isinf(result.volume_l):
        yield Message("No real store is enough with a heater of {heater}.", heater=heater)
        return
    if not result.volume_l:
        yield Message(
            "A heater of {heater} meets the demand of every time step without a store.",
            heater=heater,
        )
    elif brief.volume_l is None:
        yield Message(
            "Recommended: a store of {store} for a heater of {heater}.", store=store, heater=heater
        )
    elif brief.heater_power_w is None:
        yield Message(
            "Recommended: a heater of {heater} for a store of {store}.", store=store, heater=heater
        )
    else:
        yield Message(
            "Chosen: a store of {store} with a heater of {heater}.", store=store, heater=heater
        )
    yield _certainty(result)
    if result.is_random and len(result.needs) < _FEW_YEARS:
        yield Message("That is too few to rely on. Simulate 30 or more.")


def _certainty(result: Sizing) -> str:
    enough, years, days = result.enough_years, len(result.needs), result.profile.covered_days
    if not result.is_random:
        if enough:
            return Message(
                "That is enough for this profile of {days:.4g} d. Other days may need more.",
                days=days,
            )
        return Message("That is not enough for this profile of {days:.4g} d.", days=days)
    if days in (365, 366):
        return Message(
            "That is enough in {enough} of {years} simulated years.", enough=enough, years=years
        )
    return Message(
        "That is enough in {enough} of {years} simulated periods of {days:g} days.",
        enough=enough,
        years=years,
        days=days,
    )


def _results(result: Sizing) -> Iterator[Fact]:
    brief, ideal = result.brief, result.ideal
    size_text, key = (_kilowatts, "heater_power_w") if brief.seeks_power else (_litres, "volume_l")
    if math.isfinite(max(result.needs)):
        if brief.seeks_power:
            yield Message("Design heater"), size_text(result.power_w)
        else:
            yield (
                Message("Design volume"),
                size_text(design_volume_l(result.needs, result.is_random)),
            )
        if len(result.needs) > 1:
            least, most = (size_text(rounded_up(pick(result.needs))) for pick in (min, max))
            yield (
                Message("The single years need"),
                Message("{least} to {most}", least=least, most=most),
            )
    if ideal:
        one_of_many = result.is_random and not brief.seeds
        label = (
            Message("With an ideal store, first year")
            if one_of_many
            else Message("With an ideal store")
        )
        yield label, size_text(ideal[key])
    if "din_4708_dwellings" in ideal:
        label = Message(
            "With an ideal store, DIN 4708 (N = {count:g})",
            count=float(ideal["din_4708_dwellings"]),
        )
        yield label, size_text(ideal[f"din_4708_{key}"])


def _assumptions(result: Sizing) -> Iterator[Fact]:
    brief, profile = result.brief, result.profile
    daily_l, daily_kwh = (x / profile.covered_days for x in (profile.volume_l, profile.energy_kwh))
    yield (
        Message("Demand at the taps"),
        Message(
            "{litres} l and {energy} kWh a day", litres=_number(daily_l), energy=_number(daily_kwh)
        ),
    )
    if brief.margin_percent:
        yield Message("Margin"), f"{brief.margin_percent:g} %"
    yield circulation_fact(profile)
    yield Message("Heater blocked"), ", ".join(brief.blocked_texts) or Message("never")
    yield (
        Message("Usable share of the store"),
        joined([Numeral(f"{brief.usable_percent:g}"), "%"], " "),
    )
    yield (
        Message("Store temperature"),
        Message(
            "{temp:g} °C, reheated from {band:g} K less",
            temp=float(brief.set_temp_c),
            band=float(brief.band_k),
        ),
    )
    yield (
        Message("Warmest cold water"),
        Message("{temp:.3g} °C", temp=float(profile.daily_cold_temp_c.max())),
    )
    if math.isfinite(result.loss_w):
        yield Message("Standing loss"), joined([_number(result.loss_w), "W"], " ")
    if result.is_random and profile.model:
        yield Message("Reserve on the worst year"), f"{RESERVE_PERCENT} %"
        yield _seeds(profile.model, len(result.needs))


def _seeds(model: Model, count: int) -> Fact:
    return Message("Seeds"), Message(
        "{least} to {most}", least=model.seed, most=model.seed + count - 1
    )


def _remarks(result: Sizing) -> Iterator[str]:
    brief, model = result.brief, result.profile.model
    if model:
        yield model.volume_basis
    if brief.volume_l is None and brief.heater_power_w is None:
        yield Message(
            "No heater was given. This one runs for two thirds of its hours on the heaviest day."
        )
    if brief.usable_percent == type(brief).usable_percent:
        yield Message(
            "The usable share comes from simulations of a layered tank with an immersed coil. A "
            "store that stays well layered has more, and one that its heater mixes has about 30 %."
        )
    has_din = din_4708.dwellings(model) and (result.ideal or result.curve)
    if result.ideal or has_din:
        yield Message(
            "An ideal store is fully usable, and has no circulation, blocked hours or reserve."
        )
    if has_din:
        yield Message(
            "The DIN 4708 figure is for the standard's peak demand of N flats with 3.5 persons and "
            "a bath each, in place of the simulated draws. It is for comparison, and is no proof."
        )
    if model and din_4708.is_block(model):
        yield Message("Occupants who use more water, or share one routine, need a larger store.")
    yield Message(
        "Not included are hygiene rules, the heater's lower output in winter, and the limits of "
        "heat exchangers."
    )


def _curve_chart(result: Sizing) -> Chart:
    powers_w, design_l, least_l, _, most_l, din_l = np.array(result.curve, np.float64).T
    powers_kw = powers_w / 1000
    series = [Series(Message("Design volume"), powers_kw, design_l)]
    if len(result.needs) > 1:
        spread_l = np.array([least_l, most_l])
        series.append(
            Series(Message("Range of the single years"), powers_kw, spread_l, style="band")
        )
    if not np.isnan(din_l).any():
        series.append(Series(Message("DIN 4708, ideal store"), powers_kw, din_l, _GREY, "dotted"))
    if math.isfinite(result.volume_l):
        name = joined([_kilowatts(result.power_w), _litres(result.volume_l)], " / ")
        point = np.array([result.power_w / 1000]), np.array([result.volume_l])
        series.append(Series(name, *point, COLOURS[1], "point"))
    labels = Message("Heater power (kW)"), Message("Store volume (l)")
    return Chart("curve", "curves", Message("Store volume against heater power"), *labels, series)


def _curve_table(result: Sizing) -> Table:
    columns: dict[str, list[str]] = {Message("Heater"): ["kW"], Message("Design volume"): ["l"]}
    if len(result.needs) > 1:
        spread = [Message("lowest"), Message("median"), Message("highest")]
        columns[Message("Need of the single years (l)")] = [*spread]
    if result.curve[0].din_4708_volume_l is not None:
        columns[Message("DIN 4708, ideal store")] = ["l"]
    rows = []
    for power_w, design_l, *spread_l, din_l in result.curve:
        volumes_l = [design_l, *(spread_l if len(result.needs) > 1 else ()), din_l]
        cells = [grouped(math.ceil(volume_l)) for volume_l in volumes_l if volume_l is not None]
        rows.append([Numeral(f"{power_w / 1000:.10g}"), *cells])
    return Table(columns, rows)


def peaks_section(result: Peaks) -> Section:
    model, whole = result.model, result.rows[-1]
    peaks = [
        Message(
            "{flow} l/min ({heat} kW) over {minutes} min",
            flow=_number(flow),
            heat=_number(heat),
            minutes=minutes,
        )
        for minutes, flow, heat in zip(
            PEAK_MINUTES, whole.flow_l_per_min, whole.heat_kw, strict=True
        )
    ]
    answer = Message(
        "On {share:g} % of the days, the building stays within these peaks: {peaks}.",
        share=float(result.percentile),
        peaks=joined(peaks, "; "),
    )
    taps_c = sorted({category.tap_temp_c for category in model.categories})
    assumptions: list[Fact] = [
        (Message("Volume a day for each flat"), _litres(model.household_l)),
        (
            Message("Hot water at the tap"),
            joined([Message("{temp:.3g} °C", temp=float(c)) for c in taps_c], " / "),
        ),
        (
            Message("Mean cold water"),
            Message("{temp:.3g} °C", temp=float(model.daily_cold_temp_c.mean())),
        ),
        _seeds(model, result.rows[0].years),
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
            "They are for comparison, and are no proof."
        ),
    ]
    charts = list(_peak_charts(result)) if len(result.rows) > 1 else []
    title, table = Message("Peaks and simultaneity"), _peak_table(result)
    return Section(title, [answer], list(model.notes), [], charts, table, assumptions, [*remarks])


def _peak_charts(result: Peaks) -> Iterator[Chart]:
    counts = [row.flats for row in result.rows]
    flats, x_label = np.array(counts, np.float64), Message("Number of flats")

    def by_minutes(rows: list[Floats]) -> list[Series]:
        lines = zip(PEAK_MINUTES, np.transpose(rows), COLOURS, strict=False)
        return [Series(f"{minutes} min", flats, line, colour) for minutes, line, colour in lines]

    heat = by_minutes([row.heat_kw for row in result.rows])
    for minutes, line in zip(
        DIN_MINUTES, np.transpose([din_4708_kw(n) for n in counts]), strict=True
    ):
        colour = COLOURS[PEAK_MINUTES.index(minutes)]
        heat.append(Series(f"DIN 4708, {minutes} min", flats, line, colour, "dotted"))
    heat.append(Series("DS 439", flats, np.array([ds_439_kw(n) for n in counts]), _GREY, "dotted"))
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
        "DIN 4708 (kW)": [f"{minutes} min" for minutes in DIN_MINUTES],
        "DS 439": ["kW"],
    }
    rows = [
        [
            grouped(row.flats),
            *(grouped(value, 1) for value in (*row.flow_l_per_min, *row.heat_kw)),
            *(grouped(factor, 3) for factor in result.simultaneity(row)),
            *map(grouped, (*din_4708_kw(row.flats), ds_439_kw(row.flats))),
        ]
        for row in result.rows
    ]
    return Table(columns, rows)
