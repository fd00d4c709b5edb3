"""Models: load them, fit them to a meter, and save them."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..analysis.language import numeral
from ..analysis.report import report_page
from ..analysis.statistics import LABELS
from ..core.as_text import step_text
from ..core.errors import InputError, located, refusal
from ..core.flags import Flag
from ..core.messages import Message
from ..core.model import Model
from ..core.profile import Profile
from ..engines.generation import check_feasible
from ..fitting.fit import LENDER, Fit, fit_meter
from ..formats.dhwcalc.ini import ini_file
from ..loading import presets as preset_files
from ..loading.models import PathLike, model_text, model_with
from ..writing.files import Files, release
from ..writing.languages import check_language, worded
from ..writing.text_table import aligned
from .calls import public, tell
from .results import Written, save
from .sources import Given, check_no_reading, model_keys, model_of

_FIT_WIDTH = 9  # of a column of figures


@public
def presets() -> dict[str, str]:
    """List the built-in models.

    Returns:
        Each name that `load_model` and `generate` take, with its description.

    Example:
        >>> from dhw_fmu import presets
        >>> presets()["hotel"]
        'A hotel with 80 guests a night'
    """
    return {name: preset_files.description(name) for name in preset_files.names()}


@public
def load_model(model: PathLike | Model = preset_files.UNNAMED, **overrides: Any) -> Model:
    """Load and check a model, from which `generate` makes a profile.

    Args:
        model: A preset's name (`presets()` lists them), the path of a TOML model file or of
            DHWcalc's log or ini file, or a Model, of which a changed copy is made.
        **overrides: Keys of the model file, which replace the model's own. None restores a key's
            default. `set={"temperatures.tap_temp_c": 50}` changes one key of a section, while
            `temperatures={...}` replaces the whole section.

    Keyword Args:
        households (default 1): How many homes draw independently of each other.
        daily_volume_l (default 200 a household): The whole building's mean at the tap, in l/day.
        persons, floor_area_m2, yearly_energy_kwh: The whole building's people, floor area, or heat
            at the taps, in place of `daily_volume_l`. Or give `persons_per_household`.
        step_s (default 60): The profile's step in seconds, or a text such as "6min".
        days (default one year): The profile's length.
        start_day (default 1): Its first day, where 1 is 1 January.
        year: For true weekdays and leap days. Without it, a year has 365 days from a Monday.
        seed (default 1): Another seed gives another year.
        daylight_saving (default False): Whether summer draws come an hour earlier.
        max_flow_l_per_h (default 1200 a household): The whole building's limit, in l/h.
        name: For reports, decks and FMUs. Left out, it is the preset's or the file's.

    These are the usual keys, and the manual's page on the model file has them all. By default, the
    tap has 45 degC, the cold water 10 degC and the supply 60 degC, and there is no circulation. A
    preset's own values replace the defaults.

    Returns:
        A `Model`, which cannot be changed. Its `notes` say what was assumed or looks like a slip.

    Raises:
        InputError: With the file, the key or line, and what to do.

    Example:
        >>> from dhw_fmu import load_model
        >>> model = load_model("single-family", households=4, step_s="15min")
        >>> print(f"{model.daily_volume_l:g} l/day, at most {model.max_flow_l_per_h:g} l/h")
        800 l/day, at most 4800 l/h
    """
    return model_with(model, model_keys(overrides))


@public
def save_model(model: Model, path: PathLike, force: bool = False) -> Written:
    """What `Model.save` does."""
    output = Path(path)
    if output.suffix.lower() not in (".toml", ".ini"):
        raise InputError(f"{output}: the name must end in .toml, or in .ini for DHWcalc.")
    _check_is_new(output, force)
    check_feasible(model_of(model, {}))
    if output.suffix.lower() == ".ini":
        with located(output):
            text, notes = ini_file(model, model.name if model.is_named else output.stem)
        what = "load it in DHWcalc under Save/Load properties"
    else:
        text, notes = model_text(model, None if model.is_named else output.stem), []
        what = f"edit it, then run: {_generating(output)}"
    tell([*model.notes, *notes])
    release(Path(model.source))  # with `force`, a model file may be changed in its place
    return save({output: [text.encode()]}, what)


def _check_is_new(path: Path, force: bool) -> None:
    if path.exists() and not force:
        raise refusal(
            "{file}: this file exists. Choose another name, or give {flag}.",
            file=path,
            flag=Flag("force", "yes"),
        )


def _generating(model_file: Path) -> str:
    return f'dhw-fmu generate "{model_file}" -o "{model_file.stem}.txt"'


@public
def fit_model(
    source: PathLike | Profile,
    *,
    households: int | None = None,
    preset: PathLike | Model = LENDER,
    calendar: Mapping[str, Any] | None = None,
    report: PathLike | None = None,
    language: str = "en",
    **reading: Any,
) -> Model:
    """Fit a model to a meter's record, for other years, more flats or an FMU.

    The record needs two weeks or more, at steps of an hour or less. Days with gaps, a leak, the
    time before the meter started and after it stopped, and over four weeks without flow are left
    out. A season is fitted only from most of a year. The manual has the method and its errors.

    Args:
        source: A file that `read_profile` reads, or a Profile.
        households: How many the meter serves. Left out, one up to 700 l/day, and above that one
            for each 166 l/day.
        preset: The preset or model that lends its kinds of draw where the record does not show
            them: at steps over six minutes, with pulses over 2.5 l, or for several households.
            They are scaled to the record's daily peaks.
        calendar: The keys of a model's section `calendar`, such as `{"country": "DE", "region":
            "BY", "school_holidays": True}`. Days off and school holidays then get their own hours.
        report, language: An .html file that compares the meter with the model, in "en" or "de".
        **reading: For a file, the arguments of `read_profile`, such as `unit="m3-total"` or
            `time_zone="Europe/Berlin"`. Also what the record does not say: `name`, `year`,
            `start_day` and the temperatures, as in `set={"temperatures.tap_temp_c": 60}`.

    Returns:
        A Model of one year at one minute, the same that `dhw-fmu fit` writes. Its `notes` say what
        was left out and what the record cannot tell. Change it with `load_model(model, ...)`,
        and keep it with `model.save(path)`.

    Raises:
        InputError: If the file cannot be read, or the record is too short, too coarse or dry.

    Example:
        >>> from dhw_fmu import fit_model, generate
        >>> meter = generate("measured-uk", daily_volume_l=120, days=60)
        >>> model = fit_model(meter)
        >>> round(generate(model, year=2030, seed=2).volume_l / 365)
        120
    """
    dates = {f"calendar.{key}": value for key, value in (calendar or {}).items()}
    fitted, files = _fit(source, households, preset, report, language, reading | dates)
    if files:
        save(files, "the report")
    return fitted.model


@public
def write_fitted_model(
    source: PathLike,
    path: PathLike,
    *,
    force: bool = False,
    households: int | None = None,
    preset: PathLike | Model = LENDER,
    report: PathLike | None = None,
    language: str = "en",
    **reading: Any,
) -> Written:
    """`fit_model` and `Model.save` in one, so that either both files are written or none."""
    output = Path(path)
    if output.suffix.lower() != ".toml":
        raise refusal("{file}: the name must end in .toml.", file=output)
    _check_is_new(output, force)
    fitted, files = _fit(source, households, preset, report, language, reading)
    tell(fitted.model.notes)
    files = {output: [model_text(fitted.model).encode()], **files}
    what = Message("use it as any model: {command}", command=_generating(output))
    return save(files, what, *_side_by_side(fitted, language), language=language)


def _fit(
    source: PathLike | Profile,
    households: int | None,
    preset: PathLike | Model,
    report: PathLike | None,
    language: str,
    keywords: Mapping[str, Any],
) -> tuple[Fit, Files]:
    """The fit, and its report if one is wanted."""
    keys, reading = Given.of(keywords)
    check_language(language)
    if report and Path(report).suffix.lower() not in (".html", ".htm"):
        raise refusal("{file}: the report's name must end in .html.", file=report)
    if isinstance(source, Profile):
        check_no_reading(reading)
    if "households" in keys:
        raise refusal(
            "give {flag} for the homes behind the meter. For more such homes, set households when "
            "you use the model.",
            flag=Flag("households"),
        )
    fitted = fit_meter(source, reading, households, model_of(preset, {}), keys)
    if not report:
        return fitted, {}
    return fitted, {Path(report): [report_page(fitted.profiles(), language=language)]}


def _side_by_side(fitted: Fit, language: str) -> list[str]:
    heading = Message("At steps of {step}", step=step_text(fitted.record.step_s))
    rows: list[tuple[str, str, str]] = [(heading, Message("Meter"), Message("Model"))]
    for key, (meter, model) in fitted.figures.items():
        if meter is not None:
            rows.append((LABELS[key], numeral(meter), numeral(model)))
    return aligned(
        ([worded(cell, language) for cell in row] for row in rows), least_width=_FIT_WIDTH
    )
