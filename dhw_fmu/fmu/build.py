"""Builds the demand FMU in either runtime."""

from pathlib import Path
from typing import Any

from ..core.errors import InputError, located, suggest
from ..core.model import Model
from ..core.profile import Profile
from ..core.settings.declarations import declared
from ..core.temperatures import TAP_TEMP_C, SineCold
from ..core.units import DAY_S, MAX_SEED
from ..engines.generation import generate
from ..formats.sources import Source, as_profile, load_source
from ..loading.model_toml import render_toml
from ..loading.models import PathLike, model_with, portable_settings
from ..loading.presets import DEFAULT
from ..writing.files import Files, beside, write_files
from ..writing.names import identifier, one_line
from ..writing.summary import summary
from .archive import documentation
from .description import Description
from .idf import fmu_objects
from .standalone_runtime import standalone_fmu
from .variables import FMI1_IDENTIFIER, SCALE, SETTINGS, TIME, VARIANT, Variable, shared_variables

RUNTIMES = ("python", "standalone")
MAX_VARIANTS = 1000

_RULES = (
    "Domestic hot-water demand after Jordan and Vajen (2001). Time is seconds since 1 January "
    "00:00, standard time. Any start time works, and the profile repeats.",
    "In co-simulation the flows at time t are means over the coming step, which is taken to be as "
    "long as the last (at first, communication_step_s). Hold them over the step, and no litre is "
    "lost. If your steps vary, use past_flow_l_per_h or volume_l, which are always exact.",
)
_NEEDS = {
    "python": "This FMU generates its profile at initialisation. Its host must be a Python "
    "program (3.11 or newer) with NumPy.",
    "standalone": "This FMU plays a stored profile and needs nothing installed. In Model Exchange "
    "its flows are those of the moment, with a time event at each change.",
}


def build_fmu(
    source: Source = DEFAULT,
    path: PathLike = "dhw.fmu",
    *,
    runtime: str | None = None,
    fmi: int = 2,
    inputs: bool = False,
    variants: int = 1,
    **overrides: Any,
) -> Path:
    """Build an FMU of a model or a profile, given as an object, a preset's name or a file.

    `runtime` is "python" or "standalone"; left out, it is Python unless `fmi` or `variants` need
    the other. `inputs` makes the cold and supply temperatures inputs. With `fmi=1`, the objects for
    EnergyPlus are written beside the FMU. `overrides` are as for `load_model`.
    """
    profile = as_profile(load_source(source, overrides))
    write_files(fmu_files(profile, Path(path), runtime, fmi, inputs, variants))
    return Path(path)


def chosen_runtime(runtime: str | None, fmi: int, variants: int) -> str:
    if fmi not in (1, 2, 3):
        raise InputError(f"there is no FMI {fmi!r}. Choose 1, 2 or 3.")
    if not (isinstance(variants, int) and 1 <= variants <= MAX_VARIANTS):
        raise InputError(f"--variants must be from 1 to {MAX_VARIANTS}, not {variants}.")
    needs_standalone = fmi != 2 or variants > 1
    runtime = runtime or RUNTIMES[needs_standalone]
    if runtime not in RUNTIMES:
        raise InputError(f'there is no runtime "{runtime}". {suggest(runtime, RUNTIMES)}')
    if runtime == "python" and needs_standalone:
        raise InputError("the Python FMU is FMI 2 and has no variants. Give --runtime standalone.")
    return runtime


def check_fmu_name(path: Path) -> None:
    if path.suffix.lower() != ".fmu":
        raise InputError(f"{path}: the name of an FMU must end in .fmu.")


def fmu_files(
    profile: Profile, path: Path, runtime: str | None, fmi: int, inputs: bool, variants: int
) -> Files:
    check_fmu_name(path)
    runtime = chosen_runtime(runtime, fmi, variants)
    model = profile.model
    if model and model.step_s != profile.step_s and (runtime == "python" or variants > 1):
        model = model_with(model, {"step_s": profile.step_s}) if profile.step_s <= 3600 else None
    with located(path):
        if variants > 1 and not (model and model.categories):
            raise InputError("only a random model has other years. Drop --variants.")
        fmu = _description(profile, model, runtime, fmi, inputs or fmi == 1, variants)
        listing = render_toml(portable_settings(model)) if model else ""
        page = documentation(fmu, [*_RULES, _NEEDS[runtime]], listing)
        if runtime == "python":
            return {path: [_python_fmu(fmu, page, profile, model)]}
        others = (
            generate(model_with(model, {"seed": (model.seed + k) % (MAX_SEED + 1)}))
            for k in range(1, variants)
            if model
        )
        objects = {beside(path, "_import.idf"): [fmu_objects(profile, path)]} if fmi == 1 else {}
        return {path: [standalone_fmu(fmu, page, profile, others)], **objects}


def _python_fmu(fmu: Description, page: bytes, profile: Profile, model: Model | None) -> bytes:
    from .demand_slave import DemandSlave, packed
    from .python_runtime import python_fmu

    if model is None:
        return python_fmu(fmu, page, DemandSlave, {"profile": packed(profile)})
    content = {"settings": portable_settings(model), "lookups": model.lookups}
    return python_fmu(fmu, page, DemandSlave, content | {"source": fmu.identifier})


def _description(
    profile: Profile, model: Model | None, runtime: str, fmi: int, inputs: bool, variants: int
) -> Description:
    cold_c = round(float(profile.daily_cold_temp_c.mean()), 9)
    variables = shared_variables(inputs, cold_c, profile.supply_temp_c, profile.step_s)
    if runtime == "standalone":
        variant = VARIANT._replace(description=f"{VARIANT.description} to {variants}")
        variables += [SCALE.given("parameter", 1), variant.given("parameter", 1)]
        variables += [TIME] if fmi == 3 else []
    elif model:
        variables += _setting_parameters(model, inputs)
    start_s = (profile.start_day - 1) * DAY_S
    return Description(
        fmi=fmi,
        identifier=FMI1_IDENTIFIER if fmi == 1 else identifier(f"dhw {profile.name}"),
        text=f"Hot water for {one_line(profile.name)}: {summary(profile)}",
        variables=tuple(variables),
        experiment_s=(start_s, start_s + len(profile.daily_cold_temp_c) * DAY_S, profile.step_s),
        standalone=runtime == "standalone",
    )


def _setting_parameters(model: Model, inputs: bool) -> list[Variable]:
    """The scalar settings that have an effect on this model."""
    settings = model.settings
    names = (
        "daily_volume_l",
        "households",
        "seed",
        "daylight_saving",
        "step_s",
        "days",
        "start_day",
    )
    starts = {name: getattr(model, name) for name in names} | {
        "max_flow_l_per_h": settings.get("max_flow_l_per_h", 0),
        "year": model.year or 0,
        "temperatures.tap_temp_c": settings.get("temperatures", {}).get("tap_temp_c", TAP_TEMP_C),
    }
    if isinstance(model.cold_water, SineCold) and not inputs:  # the input would hide it
        starts["temperatures.cold_temp_c"] = model.cold_water.mean_c
    if "persons" in settings:
        starts["persons"] = settings["persons"]
        starts["daily_volume_per_person_l"] = settings.get(
            "daily_volume_per_person_l", declared("daily_volume_per_person_l").default
        )
    if model.categories and not model.season.monthly_percent:
        starts["season.amplitude_percent"], starts["season.peak_day"], _ = model.season
    own_factors = [row.get("weekday_factors") for row in settings.get("categories", {}).values()]
    if model.categories and "weekday_factors" not in settings.get("week", {}):
        for place, category in enumerate(model.categories):
            if not (own_factors and own_factors[place]):
                starts["week.weekend_ratio_percent"] = round(category.weekday_factors[6] * 100, 9)
    return [v.given("parameter", starts[v.name]) for v in SETTINGS if v.name in starts]
