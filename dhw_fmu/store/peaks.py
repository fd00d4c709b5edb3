"""The peaks of a building against its number of flats, beside those of two standards."""

import math
from typing import Any, NamedTuple

import numpy as np

from ..analysis.statistics import PEAK_MINUTES, daily_peaks
from ..core.errors import refusal
from ..core.flags import Job
from ..core.model import Model
from ..core.profile import Profile
from ..core.units import Floats
from ..engines import generation
from ..loading.models import model_with
from . import din_4708
from .years import finest, finest_years, for_each_year

PERCENTILE = 99
DIN_MINUTES = (10, 60)
_COUNTS = (1, 2, 3, *(m * 10**e for e in range(6) for m in (5, 10, 20)))
_OF_THE_BUILDING = ("daily_volume_l", "persons", "floor_area_m2", "yearly_energy_kwh")
# Homes differ, so small buildings need more years than large ones for as steady a mean.
_FLAT_YEARS, _LEAST_YEARS, _MOST_YEARS = 80, 3, 30


class Row(NamedTuple):
    """Each array has a value for each of PEAK_MINUTES."""

    flats: int
    years: int
    flow_l_per_min: Floats
    heat_kw: Floats


class Peaks(NamedTuple):
    model: Model
    percentile: float
    rows: list[Row]  # from one flat on
    own_flats: int  # of the building that was asked about. The rows may go on beyond it.

    def standard_flats(self, row: Row) -> float:
        """The N of DIN 4708, as the sizing counts it."""
        rule = self.model.volume_rule
        return (
            din_4708.of_persons(rule.persons * row.flats / self.model.households)
            if rule.persons
            else row.flats
        )

    def simultaneity(self, row: Row) -> Floats:
        """The building's peak over the sum of its flats' own."""
        factors: Floats = row.heat_kw / (row.flats * self.rows[0].heat_kw)
        return factors


def ds_439_kw(flats: int) -> float:
    """The design load of so many standard flats, as Hysopt's manual gives it after CIBSE CP1."""
    return 1.19 * flats + 18.8 * math.sqrt(flats) + 17.6


def din_4708_kw(flats: float) -> Floats:
    """The mean heat flow over each of DIN_MINUTES."""
    hours = np.array(DIN_MINUTES) / 60
    heat_kw: Floats = din_4708.demand_wh(flats, hours) / hours / 1000
    return heat_kw


def has_flats(source: Model | Profile) -> bool:
    """Whether each household of the source is a flat with random draws, minute by minute."""
    if not (isinstance(source, Model) and din_4708.dwellings(source) and source.daily_volume_l):
        return False
    return source.household_l <= din_4708.MOST_DWELLING_L and finest(source).step_s <= 60


def peaks(
    model: Model, percentile: float = PERCENTILE, years: int | None = None, up_to: int = 1
) -> Peaks:
    """For 1 to all the model's households or `up_to` such, as means over some years."""
    if not has_flats(model):
        raise refusal(
            "peaks needs a model of flats that use up to {most} l/day each, with random draws on a "
            "grid of a minute or less, such as the preset flats. For any other source, {way} gives "
            "the peaks.",
            most=din_4708.MOST_DWELLING_L,
            way=Job("stats", "Profile.stats"),
        )
    own_flats, model = model.households, with_flats(model, max(model.households, up_to))
    counts = [count for count in _COUNTS if count < model.households] + [model.households]
    runs = {count: _years_of(with_flats(model, count), years) for count in counts}
    found = iter(
        for_each_year(
            [year for models in runs.values() for year in models],
            lambda profile: _year_peaks(profile, percentile),
            generation.progress.get(),
        )
    )
    rows = [
        Row(count, len(models), *np.mean([next(found) for _ in models], axis=0))
        for count, models in runs.items()
    ]
    if not rows[0].heat_kw.all():
        raise refusal("one flat has too few draws for a peak. Take more days.")
    return Peaks(model, percentile, rows, own_flats)


def figures(result: Peaks) -> dict[str, Any]:
    """As `peaks --json` prints them."""

    def named(template: str, minutes: tuple[int, ...], values: Floats) -> dict[str, float]:
        return dict(zip(map(template.format, minutes), values.round(4).tolist(), strict=True))

    rows = [
        {"households": row.flats, "years": row.years}
        | named("peak_{}min_l_per_min", PEAK_MINUTES, row.flow_l_per_min)
        | named("peak_{}min_kw", PEAK_MINUTES, row.heat_kw)
        | named("simultaneity_{}min", PEAK_MINUTES, result.simultaneity(row))
        | named("din_4708_{}min_kw", DIN_MINUTES, din_4708_kw(row.flats))
        | {"din_4708_dwellings": round(result.standard_flats(row), 2)}
        | named("din_4708_dwellings_{}min_kw", DIN_MINUTES, din_4708_kw(result.standard_flats(row)))
        | {"ds_439_kw": round(ds_439_kw(row.flats), 4)}
        for row in result.rows
    ]
    flat_l = result.model.household_l
    return {"percentile": result.percentile, "daily_volume_per_household_l": flat_l, "peaks": rows}


def with_flats(model: Model, flats: int) -> Model:
    """A smaller or larger building, in which each flat has the same volume and limit."""
    if flats == model.households:
        return model
    ratio, rule = flats / model.households, model.volume_rule
    changes: dict[str, Any] = {"households": flats}
    if rule.key in _OF_THE_BUILDING:
        changes[rule.key] = rule.value * ratio
    if "max_flow_l_per_h" in model.settings:
        changes["max_flow_l_per_h"] = model.max_flow_l_per_h * ratio
    return model_with(model, changes)


def _years_of(model: Model, years: int | None) -> list[Model]:
    years = years or min(max(math.ceil(_FLAT_YEARS / model.households), _LEAST_YEARS), _MOST_YEARS)
    return finest_years(model, years)


def _year_peaks(profile: Profile, percentile: float) -> Floats:
    """One row in l/min and one in kW."""
    by_day = [
        [daily_peaks(series, profile.step_s, minutes) for minutes in PEAK_MINUTES]
        for series in (profile.flow_l_per_h, profile.heat_flow_w)
    ]
    flow_l_per_h, heat_w = np.percentile(by_day, percentile, axis=2)
    return np.array([flow_l_per_h / 60, heat_w / 1000])
