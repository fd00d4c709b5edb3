"""The input for a simulation: profiles, tables, FMUs, Modelica libraries and EnergyPlus models."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from ..core.as_text import amount, grouped, step_text
from ..core.errors import refusal
from ..core.flags import Flag
from ..core.messages import Message, as_typed
from ..core.model import Model
from ..core.profile import Profile
from ..core.settings.declarations import declared
from ..engines import generation
from ..fmu.build import check_fmu_name, chosen_runtime, fmu_files
from ..formats.options import WriteOptions
from ..formats.registry import check_writable, find_format, rendered
from ..formats.type9 import flow_field
from ..hosts.energyplus.retrofit import Row, retrofit
from ..hosts.modelica.folder import check_package_folder, full_name, write_package
from ..loading.models import PathLike
from ..loading.presets import UNNAMED
from ..store.settings import check_range
from ..writing.files import keep, write_files
from ..writing.summary import full_summary
from ..writing.text_table import aligned
from .calls import listener, public, tell
from .results import Written, save
from .sources import Given, Source, as_profile, loaded, model_keys, model_of, profile_of

# What build_fmu.py makes: the file, its runtime and FMI version, and the tools that it is for.
_FMUS = (
    ("dhw_fmi2.fmu", "standalone", 2, "Dymola, OpenModelica, Simulink, any FMI 2 host"),
    ("dhw_fmi1.fmu", "standalone", 1, "EnergyPlus, with dhw_fmi1_import.idf"),
    ("dhw_fmi3.fmu", "standalone", 3, "FMI 3 hosts"),
    ("dhw_python.fmu", "python", 2, "Python hosts; days and year are parameters too"),
)
_LIBRARY = "DHW"
_TAP_HEADINGS = ("Tap", "Households", "l/day before", "after", "Peak l/h before", "after")


@public
def generate(model: PathLike | Model, **overrides: Any) -> Profile:
    """Generate the draw-off profile of a model.

    The same model and seed always give the same profile, on every machine. Many households are
    made on all cores.

    Args:
        model: A preset's name, the path of a model file, or what `load_model` or `fit_model`
            returns.
        **overrides: Keys of the model file, as `load_model` takes them.

    Returns:
        A Profile with the mean flow at the tap, in l/h, for each step of the model.

    Raises:
        InputError: If the model is invalid, or its draws cannot be placed, as when the volume
            cannot pass the flow limit.

    Example:
        >>> from dhw_fmu import generate
        >>> profile = generate("flats", households=6, daily_volume_l=900)
        >>> round(profile.volume_l), len(profile.flow_l_per_h)
        (328500, 525600)
    """
    return generation.generate(model_of(model, model_keys(overrides)))


@public
def write_profile(
    profile: Source,
    path: PathLike,
    format: str | None = None,
    *,
    columns: Iterable[str] | None = None,
    field: str | None = None,
    output_unit: str | None = None,
    **overrides: Any,
) -> Written:
    """Write a profile, or the profile of a model. Either all its files are written, or none.

    Args:
        profile: A Profile, a Model, a preset's name, or the path of a model or profile file.
        path: The file to write. For the format "dhwcalc", it is a folder.
        format: As in `dhw-fmu convert --format`, such as "type9" for TRNSYS, or "csv-deutsch" for a
            German Excel. Left out, it follows from the file's ending.
        columns: What follows the flow: any of "heat" (W), "temperatures" (degC), "supply" and
            "categories".
        field: The Fortran field of Type 9, such as "F7.1".
        output_unit: "l/h", "l/min", "kg/s", "m3/h" or "gal/min", where the format leaves the unit
            open. Left out, it is l/h.
        **overrides: Keys of the model, as for `load_model`, and arguments of `read_profile`.

    Returns:
        The paths of the files, as some formats have a deck or a block beside them. Each note on
        the profile or the format is a `ResultWarning`.

    Example:
        >>> from dhw_fmu import generate, write_profile
        >>> profile = generate("flats", households=6, step_s=900)
        >>> [path.name for path in write_profile(profile, "block.txt")]
        ['block.txt', 'block_type9.dck']
    """
    output, options = Path(path), WriteOptions.of(columns, field, output_unit)
    find_format(format, output, options)
    source = loaded(profile, Given.of(overrides))
    if isinstance(source, Model):
        check_writable(source, output, format, options)
    finished = as_profile(source)
    tell(finished.notes)
    return save(rendered(finished, output, format, options), full_summary(finished))


@public
def build_fmu(
    source: Source = UNNAMED,
    path: PathLike = "dhw.fmu",
    *,
    runtime: str | None = None,
    fmi: int = 2,
    inputs: bool = False,
    variants: int = 1,
    **overrides: Any,
) -> Path:
    """Build an FMU that generates a model's year at initialisation, or plays a finished profile.

    Args:
        source: A Model, a Profile, a preset's name, or the path of a model or profile file.
        path: The FMU to write. It must end in .fmu.
        runtime: "standalone" needs nothing installed, and is the one for Dymola, Simulink and
            OpenModelica. "python" needs a Python host. Left out, it is "python" unless `fmi` or
            `variants` need the other.
        fmi: 1, 2 or 3. With 1, the objects for EnergyPlus are written beside the FMU.
        inputs: Whether the cold and supply temperatures, in degC, are inputs.
        variants: The highest value of the FMU's parameter `variant`, which chooses the year of a
            following seed.
        **overrides: Keys of the model, as for `load_model`, and arguments of `read_profile`.

    Returns:
        The FMU's path. Each note is a ResultWarning.

    Example:
        >>> from dhw_fmu import build_fmu
        >>> build_fmu("flats", "flats.fmu", runtime="standalone", households=6).name
        'flats.fmu'
    """
    options: dict[str, Any] = {
        "runtime": runtime,
        "fmi": fmi,
        "inputs": inputs,
        "variants": variants,
    }
    return write_fmu(source, path, **options, **overrides)[0]


@public
def write_fmu(
    source: Source,
    path: PathLike,
    *,
    runtime: str | None = None,
    fmi: int = 2,
    inputs: bool = False,
    variants: int = 1,
    **overrides: Any,
) -> Written:
    """All of `build_fmu`, whose result is a bare path."""
    output = Path(path)
    check_fmu_name(output)
    runtime = chosen_runtime(runtime, fmi, variants)
    profile = profile_of(source, overrides)
    tell(profile.notes)
    files = fmu_files(profile, output, runtime, fmi, inputs, variants)
    if fmi == 1 and " " in output.name:
        tell(["EnergyPlus cannot unpack an FMU with a space in its name. Use _ instead."])
    years = f", {variants} variants" if variants > 1 else ""
    if runtime == "standalone":
        return save(files, f"FMI {fmi}, standalone{years}, {full_summary(profile)}")
    advice = (
        f"For Dymola, Simulink or OpenModelica, build with {Flag('runtime', 'standalone').typed}."
    )
    return save(files, f"FMI {fmi}, for Python hosts, {full_summary(profile)}", advice)


@public
def write_modelica(source: Source, folder: PathLike, **overrides: Any) -> Written:
    """Write a Modelica library for Dymola or OpenModelica, as `dhw-fmu modelica` does.

    Args:
        source: A Model, a preset's name or a model file, whose year the blocks generate when the
            simulation starts. A Profile or a profile file is played as it is.
        folder: The package takes its name. An earlier package there is replaced.
        **overrides: Keys of the model, as for `load_model`, and arguments of `read_profile`.

    Returns:
        A list with the path of package.mo, the file to open. Each note is a ResultWarning.

    Example:
        >>> from dhw_fmu import write_modelica
        >>> write_modelica("flats", "BlockDHW", households=24)[0].as_posix()
        'BlockDHW/package.mo'
    """
    output = Path(folder)
    check_package_folder(output)
    profile = profile_of(source, overrides)
    tell(profile.notes)
    write_package(profile, output)
    lines = (
        f"Wrote {output}: Modelica library, {full_summary(profile)}",
        f"Open {output / 'package.mo'} in your Modelica tool, and simulate "
        f"{full_name(output)}.Examples.WaterHeater.",
    )
    return Written([output / "package.mo"], "\n".join(lines))


@public
def write_for_all_tools(source: Source, folder: PathLike, **overrides: Any) -> Written:
    """Build every kind of FMU, the Modelica library and a Type 9 file, and check the FMUs."""
    from ..fmu.check import check_fmu

    output, profile = Path(folder), profile_of(source, overrides)
    table = rendered(profile, output / "dhw.txt", "type9", WriteOptions())
    tell([*profile.notes, *table.notes])
    files = dict(table)
    for name, runtime, fmi, _ in _FMUS:
        files |= fmu_files(profile, output / name, runtime, fmi, inputs=False, variants=1)
    check_package_folder(output / _LIBRARY)
    write_files(files)
    write_package(profile, output / _LIBRARY)
    rows = []
    for name, runtime, _, tools in _FMUS:
        litres = check_fmu(output / name, runtime, profile)
        checked = "cannot be run here" if litres is None else f"checked: {amount(litres)} l in FMPy"
        rows.append((name, f"{tools} ({checked})"))
    rows.append((_LIBRARY, "Modelica library for Dymola and OpenModelica; open package.mo"))
    rows.append(("dhw.txt", f"TRNSYS Type 9 ({flow_field(profile)}), with dhw_type9.dck"))
    listing = (f"  {line}" for line in aligned(rows, left=2))
    return Written(files, "\n".join([f"Wrote {output}: {full_summary(profile)}", *listing]))


@public
def add_draws_to_idf(
    idf: PathLike,
    output: PathLike,
    *,
    model: PathLike | Model | None = None,
    tap: str | Iterable[str] = (),
    seed: int | None = None,
    weather: PathLike | None = None,
    **overrides: Any,
) -> Written:
    """Put real draws into the taps of an EnergyPlus model, as `dhw-fmu energyplus` does.

    Each tap keeps its yearly volume, and its schedule becomes the probability of a draw.

    Args:
        idf: Your model, as IDF or epJSON. It is not changed.
        output: The new model. Its table of draws is written beside it.
        model: A preset, a model file or a Model that gives the kinds of draw and their times.
            Left out, each tap's own schedule gives the times.
        tap: The names of the taps to change, in which * stands for any text. Left out, all.
        seed: Another seed gives another year. Left out, it is 1.
        weather: The EPW file. It matters only for a leap year, or if the model takes holidays,
            weekdays or daylight saving from it.
        **overrides: Keys of `model`, as for `load_model`.

    Returns:
        The paths of the files; their `text` has each tap's volume and peak. Each tap that is left
        as it is, and each change besides the draws, is a ResultWarning.

    Example:
        >>> from pathlib import Path
        >>> from dhw_fmu import add_draws_to_idf
        >>> _ = Path("flat.idf").write_text(
        ...     "Version, 25.2; Timestep, 6; RunPeriod, Year, 1, 1, , 12, 31, , Monday;"
        ...     "Schedule:Constant, Always, , 1; Schedule:Constant, Hot, , 45;"
        ...     "WaterUse:Equipment, Tap, , 2e-6, Always, Hot, Hot;"
        ... )
        >>> [path.name for path in add_draws_to_idf("flat.idf", "new.idf", seed=2)]
        ['new.idf', 'new_draws.csv']
    """
    keys = model_keys(overrides)
    if keys and model is None:
        raise refusal(
            "{key} is a key of a model. Give {flag} too.", key=next(iter(keys)), flag=Flag("model")
        )
    if seed is not None:
        check_range("seed", seed, declared("seed").low, declared("seed").high)
        keys["seed"] = seed
    draws_of = None if model is None else model_of(model, keys)
    names = [tap] if isinstance(tap, str) else list(tap)
    weather_file = Path(weather) if weather else None
    result = retrofit(Path(idf), Path(output), draws_of, keys.get("seed", 1), names, weather_file)
    for file in filter(None, (*result.inputs, weather_file)):
        keep(file)
    left = [
        Message('"{name}" is left as it is: {reason}', name=n, reason=r) for n, r in result.left
    ]
    what = _what_taps_got(len(result.rows), result.step_s)
    written = save(result.files, what, *_tap_table(result.rows), *map(as_typed, left))
    for note in left:
        listener().part_of_text(note)
    tell([*(draws_of.notes if draws_of else ()), *result.notes])
    return written


def _what_taps_got(count: int, step_s: int) -> str:
    if not count:
        return "no tap was changed"
    return f"{count} {'tap' if count == 1 else 'taps'} with draws at {step_text(step_s)}"


def _tap_table(rows: Sequence[Row]) -> list[str]:
    cells = [
        (name, str(households or "as before"), *(grouped(figure, 1) for figure in figures))
        for name, households, *figures in rows
    ]
    return aligned([_TAP_HEADINGS, *cells]) if rows else []
