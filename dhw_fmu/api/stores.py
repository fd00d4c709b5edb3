"""Size a store or a heater, and simulate a store."""

import dataclasses
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ..analysis.sections import Section
from ..core.as_text import shown
from ..core.errors import InputError, located, refusal, suggest
from ..core.flags import Flag, Job
from ..core.messages import Message, joined
from ..core.model import Model
from ..core.numbers import Doubtful, notes_on_doubt
from ..core.profile import Profile
from ..core.steps import resampled
from ..engines.generation import generate
from ..fmu.build import check_fmu_name
from ..formats.csv_table import STYLES, csv_bytes
from ..loading.models import PathLike
from ..store import day_test, sizing, sizing_figures, verdict
from ..store import peaks as flats
from ..store.brief import MAX_YEARS, Brief, sizing_keys
from ..store.load import Demand, Load
from ..store.peaks_section import peaks_section
from ..store.settings import Store, check_range, meanable
from ..store.sizing_section import report_sections, sizing_section
from ..store.years import finest_profile, step_notes
from ..writing.languages import check_language
from .calls import public, tell
from .charts import chart_type, write_charts
from .results import Answer, Figures, Written, save
from .sources import Given, Source, loaded, model_keys, model_of, profile_of, taken_for

ALL_USABLE_PERCENT = 100  # of the store in `store_load`
HEATER_SETTINGS = ("heater_power_w", "set_temp_c", "band_k")  # which the day's test has no use for

_FLATS = 100  # of `peaks`, for a model of one home
_REMEDIES = {
    verdict.CIRCULATION: Message(
        "Add it with {flag}.", flag=Flag("set", "circulation.loss_per_household_w=100")
    ),
    verdict.WHOLE_CIRCULATION: Message(
        "Add it with {flag}.", flag=Flag("set", "circulation.loss_w=N")
    ),
}
_ONE_YEAR = Message(
    "volume_l and heater_power_w are those of an ideal store in one year, unless you give {flag}. "
    "Build from design_volume_l and design_heater_power_w.",
    flag=Flag("seeds"),
)


class _Default(int):
    """A default that a signature shows, but that gives way to the source's own value."""


_ALL_USABLE_PERCENT = _Default(ALL_USABLE_PERCENT)
_USABLE_PERCENT, _SET_TEMP_C, _BAND_K, _AMBIENT_TEMP_C = (
    _Default(value)
    for value in (Brief.usable_percent, Brief.set_temp_c, Brief.band_k, Brief.ambient_temp_c)
)


class Size(Answer):
    """The answer of `size_store`. Its design day takes a year's run, so it is made on demand."""

    def __init__(self, result: sizing.Sizing, on_options: list[str], language: str) -> None:
        self._result, self._warnings = result, [*verdict.notes(result), *on_options]
        is_first_year = result.ideal and result.is_random and not result.brief.seeds
        on_keys: list[str] = [_ONE_YEAR] if is_first_year else []
        super().__init__(
            sizing_figures.figures(result),
            [*(_with_remedy(note, result) for note in self._warnings), *on_keys],
            sizing_section(result, self._warnings),
            language,
        )
        self.notes_on_keys = on_keys
        self["notes"] = [str(note) for note in self.notes]

    def with_charts(self) -> Section:
        return sizing_section(self._result, self._warnings, sizing.hardest_day(self._result))

    def for_a_report(self) -> tuple[Section, Section]:
        """The first sheet, and the details."""
        return report_sections(self._result, self._warnings, sizing.hardest_day(self._result))


@public
def size_store(
    source: Source,
    *,
    heater_power_w: float | None = None,
    volume_l: float | None = None,
    usable_percent: float = _USABLE_PERCENT,
    blocked: str | Iterable[str] | None = None,
    seeds: int | None = None,
    curve: bool = False,
    set_temp_c: float = _SET_TEMP_C,
    band_k: float = _BAND_K,
    ambient_temp_c: float = _AMBIENT_TEMP_C,
    loss_w: float | None = None,
    margin_percent: float | None = None,
    output: PathLike | None = None,
    language: str = "en",
    **overrides: Any,
) -> Size:
    """Find the store for a heater, or the heater for a store, as `dhw-fmu store-size` does.

    With both sizes, it counts the years in which they are enough. With neither, it proposes both.
    What you leave out is taken from the model's [sizing], and `set_temp_c` from its supply.

    Args:
        source: A Model, a Profile, a preset's name, or the path of a model or profile file.
        heater_power_w: The heat output of the heater, in W.
        volume_l: The store's whole volume, in litres.
        usable_percent: The share of the store that gives hot water.
        blocked: Times of day in which the heater may not run, such as "17:00-21:00".
        seeds: How many random years are simulated, from the model's seed on. Left out, 30.
        curve: Whether to add the store volume for a range of heaters.
        set_temp_c: The heater stops at this temperature, in degC.
        band_k: The heater starts this much lower, in K.
        ambient_temp_c: The room's temperature in degC, from which the standing loss follows.
        loss_w: The standing loss in W, if you know it.
        margin_percent: The design allows for this much more water than the source draws. Left
            out, it is the model's: 35 in "flats-europe", and 0 in the other presets.
        output: A file for the charts (.png, .svg, .pdf or .html).
        language: "en" or "de", for that file and for the printed text.
        **overrides: Keys of the model, as for `load_model`, and arguments of `read_profile`. The
            circulation is the model's.

    Returns:
        A dict that prints as the command does, with the keys of `store-size --json` and `notes`.
        Build from `recommended_volume_l` and `recommended_heater_power_w`. They are None for a
        single record, or where something speaks against the size. `design_volume_l` is given even
        then, and has three digits. `volume_l`, `heater_power_w` and `din_4708_volume_l` are those
        of an ideal store; the printed size for DIN 4708 is `din_4708_design_volume_l`.

    Example:
        >>> from dhw_fmu import size_store
        >>> size = size_store("flats", households=6, heater_power_w=8000)
        >>> size["recommended_volume_l"], size["enough_years"], size["years"]
        (700.0, 30, 30)
    """
    _check_chart(output, language)
    options, notes = _settled(
        {
            "heater_power_w": heater_power_w,
            "volume_l": volume_l,
            "usable_percent": usable_percent,
            "blocked": None if blocked is None else _hours(blocked),
            "set_temp_c": set_temp_c,
            "band_k": band_k,
            "ambient_temp_c": ambient_temp_c,
            "loss_w": loss_w,
            "seeds": seeds,
            "margin_percent": margin_percent,
        }
    )
    demand = loaded(source, Given.of(overrides))
    brief = Brief.of(demand, _given(options))
    result = sizing.sizing(demand, brief, bool(curve or output))
    answer = Size(result, notes, language)
    if output and chart_type(Path(output)) == "html":
        lead, details = answer.for_a_report()
        answer.written = write_charts(details, Path(output), language, lambda: result.profile, lead)
    elif output:
        section = answer.with_charts()
        answer.written = write_charts(section, Path(output), language, lambda: result.profile)
    return answer


def _given(options: Mapping[str, Any]) -> dict[str, Any]:
    return {
        name: value
        for name, value in options.items()
        if value is not None and not isinstance(value, _Default)
    }


def _check_chart(output: PathLike | None, language: str) -> None:
    check_language(language)
    if output:
        chart_type(Path(output))


def _hours(blocked: str | Iterable[str] | None) -> tuple[str, ...]:
    return (blocked,) if blocked and isinstance(blocked, str) else tuple(blocked or ())


def _settled(options: Mapping[str, Any]) -> tuple[dict[str, Any], list[str]]:
    """The options with a plain number for each that was typed like 1.500, and the notes on it."""
    doubtful = {name: value for name, value in options.items() if isinstance(value, Doubtful)}
    notes: list[str] = [
        note
        for name, value in doubtful.items()
        for note in notes_on_doubt(value, name, meanable(name))
    ]
    return {**options, **{name: float(value) for name, value in doubtful.items()}}, notes


def _with_remedy(note: str, result: sizing.Sizing) -> str:
    """The client's report names no option, but whoever calls should learn what to type."""
    topic = getattr(note, "topic", "")
    remedy = _REMEDIES.get(topic)
    if topic == verdict.MIXING:
        share = Flag("usable_percent", str(verdict.mixed_percent(result)))
        remedy = Message("Give {flag}.", flag=share)
    return joined([note, remedy], " ") if remedy else note


@public
def peaks(
    model: PathLike | Model = "flats",
    *,
    percentile: float = flats.PERCENTILE,
    seeds: int | None = None,
    output: PathLike | None = None,
    language: str = "en",
    **overrides: Any,
) -> Answer:
    """Give the peaks and the simultaneity factor for 1 to N flats, as `dhw-fmu peaks` does.

    Args:
        model: A preset's name, a model file or a Model. N is its `households`. For a model of one
            home, the table goes on to 100 such homes, unless you give `households`.
        percentile: The share of days, from 50 to 100 %, whose peak is no higher than the result.
        seeds: How many random years are averaged. Left out, 3 to 30, and more for few flats.
        output, language: A file for the charts (.png, .svg, .pdf or .html), in "en" or "de".
        **overrides: Keys of the model, as for `load_model`.

    Returns:
        A dict that prints as the command does, with the keys of `peaks --json`. Its `peaks` are a
        row for each number of flats.

    Example:
        >>> import pandas
        >>> from dhw_fmu import peaks
        >>> table = pandas.DataFrame(peaks("flats", households=6, days=30)["peaks"])
        >>> table["households"].tolist()
        [1, 2, 3, 5, 6]
    """
    _check_chart(output, language)
    check_range(Flag("percentile"), percentile, 50, 100)
    if seeds is not None:
        check_range(Flag("seeds"), seeds, 1, MAX_YEARS)
    keys = model_keys(overrides)
    building = model_of(model, keys)
    goes_on = building.households == 1 and "households" not in keys
    with located(building.source):
        result = flats.peaks(building, float(percentile), seeds, _FLATS if goes_on else 1)
    section = peaks_section(result)
    answer = Answer(flats.figures(result), section.notes, section, language)
    if output:
        answer.written = write_charts(section, Path(output), language, lambda: generate(building))
    return answer


@public
def store_load(
    source: Source,
    *,
    volume_l: float | None = None,
    heater_power_w: float | None = None,
    usable_percent: float = _ALL_USABLE_PERCENT,
    blocked: str | Iterable[str] | None = None,
    output: PathLike | None = None,
    format: str | None = None,
    **overrides: Any,
) -> Figures:
    """Calculate the load on the heater of a store, as `dhw-fmu store-load` does.

    Args:
        source: A Model, a Profile, a preset's name, or the path of a model or profile file.
        volume_l, heater_power_w: The store in litres, and its heater in W. Both are needed, here
            or in the model's [sizing]. That also gives what else you leave out, except its margin.
        usable_percent, blocked: As for `size_store`, but here all of the store is usable.
        output, format: A .csv file for the load at each step. "csv-deutsch" is for a German Excel.
        **overrides: `set_temp_c`, `band_k`, `ambient_temp_c` and `loss_w` as for `size_store`, keys
            of the model, and arguments of `read_profile`.

    Returns:
        A dict with the keys of `store-load --json`, and the attribute `notes`.

    Example:
        >>> from dhw_fmu import store_load
        >>> load = store_load("flats", volume_l=300, heater_power_w=3000, days=7, output="load.csv")
        >>> round(load["heater_kwh"]), load["unmet_kwh"]
        (60, 0.0)
    """
    if output and Path(output).suffix.lower() != ".csv":
        raise InputError(f"{output}: the name must end in .csv.")
    if format not in (None, *STYLES):
        raise refusal(
            "{flag} must be csv, csv-de or csv-deutsch, not {value}.",
            flag=Flag("format"),
            value=shown(format),
        )
    for name in overrides.keys() & {"seeds", "margin_percent"}:
        raise refusal("the load is that of one year. Leave out {flag}.", flag=Flag(name))
    sizes = {
        "volume_l": volume_l,
        "heater_power_w": heater_power_w,
        "usable_percent": usable_percent,
    }
    hours = {"blocked": None if blocked is None else _hours(blocked)}
    options, notes = _settled(sizes | hours | taken_for(Brief, overrides))
    demand = loaded(source, Given.of(overrides))
    usable = sizing_keys(demand).get("usable_percent", ALL_USABLE_PERCENT)
    brief = Brief.of(demand, {"usable_percent": usable, "margin_percent": 0} | _given(options))
    if brief.volume_l is None or brief.heater_power_w is None:
        raise refusal(
            "give {flag} and {other}. {way} finds either one.",
            flag=Flag("volume_l"),
            other=Flag("heater_power_w"),
            way=Job("store-size", "size_store"),
        )
    fine = finest_profile(demand)
    load = Demand(fine, brief).load(brief.volume_l, brief.heater_power_w)
    figures = Figures(load.figures, [*fine.notes, *step_notes(fine), *notes])
    if output:
        table = csv_bytes(_load_columns(load, fine, demand.step_s), format or "csv")
        figures.written = save({Path(output): table}, "demand, heater load and the store's content")
    return figures


def _load_columns(load: Load, fine: Profile, step_s: int) -> dict[str, Any]:
    profile, each = fine.resample(step_s), step_s // fine.step_s
    columns = {
        "time": profile.time_stamps(),
        "demand_w": profile.heat_flow_w,
        "heater_w": resampled(load.heater_w, fine.step_s, step_s),
        "content_kwh": load.content_kwh[each - 1 :: each],
    }
    if profile.circulation_w is not None:
        columns["circulation_heat_flow_w"] = profile.circulation_w
    return columns


@public
def store_test(source: Source, *, no_valve: bool = False, **overrides: Any) -> Figures:
    """Tap a charged store with the first day of a source, as `dhw-fmu store-test` does.

    Args:
        source: A Model, a Profile, a preset's name, or the path of a model or profile file.
        no_valve: Whether the coil is tapped without a mixing valve.
        **overrides: The store's settings, named as the command's options. Left out, `volume_l` is
            160 litres and `start_temp_c` is 80 degC. Also keys of the model, and arguments of
            `read_profile`. `step_s` is the store's, so give the model's as `set={"step_s": 10}`.

    Returns:
        A dict with the keys of `store-test --json`, and the attribute `notes`.

    Example:
        >>> from dhw_fmu import store_test
        >>> round(store_test("single-draw", volume_l=300, days=1)["unsupplied_volume_l"])
        0
    """
    settings, notes = _settled(taken_for(Store, overrides))
    for name in settings.keys() & HEATER_SETTINGS:
        raise refusal("this test has no heater. Leave out {flag}.", flag=Flag(name))
    store, profile = Store(**settings), profile_of(source, overrides)
    with located(profile.name if isinstance(source, Model | Profile) else source):
        figures = day_test.store_test(profile, store, valve=not no_valve)
    return Figures(figures, [*profile.notes, *notes])


@public
def build_store_fmu(path: PathLike, *, no_valve: bool = False, **settings: Any) -> Written:
    """Build the store of `store_test` as an FMU for Python hosts, as `dhw-fmu store-build` does.

    Args:
        path: The FMU to write. It must end in .fmu.
        no_valve: Whether the coil is tapped without a mixing valve.
        **settings: The start values of its parameters, such as `volume_l` in litres and
            `heater_power_w` in W. Left out, the store has 160 litres and no heater, and
            `start_temp_c` is 80 degC. `coil_length_m` is 37 at any volume. That is for one home,
            and gives a block's peaks water that is too cool.

    Returns:
        A list with the FMU's path.

    Example:
        >>> from dhw_fmu import build_store_fmu
        >>> build_store_fmu("store.fmu", volume_l=300, heater_power_w=3000)[0].name
        'store.fmu'
    """
    from ..store.build import store_fmu

    output = Path(path)
    check_fmu_name(output)
    given, notes = _settled(taken_for(Store, settings))
    for name in settings:
        known = [setting.name for setting in dataclasses.fields(Store)]
        raise InputError(f"a store has no setting {shown(name)}. {suggest(name, known)}")
    store = Store(**given)
    tell(notes)
    heater = f"a heater of {store.heater_power_w:g} W" if store.heater_power_w else "no heater"
    what = f"FMI 2, for Python hosts, a store of {store.volume_l:g} l with {heater}"
    return save({output: [store_fmu(store, valve=not no_valve)]}, what)
