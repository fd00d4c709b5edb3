"""Builds the demand FMU in either runtime."""

from pathlib import Path

from ..core.errors import InputError, located, refusal, suggest
from ..core.flags import Flag
from ..core.model import Model
from ..core.profile import Profile
from ..core.units import DAY_S, HOUR_S
from ..loading.model_toml import render_toml
from ..loading.models import model_with, portable_settings
from ..writing.files import Files, beside
from ..writing.names import identifier, one_line
from ..writing.summary import summary
from .archive import documentation
from .description import Description
from .idf import fmu_objects
from .parameters import model_parameters, stored_parameters
from .standalone_runtime import standalone_fmu
from .variables import FMI1_IDENTIFIER, INDICATOR, SCALE, TIME, VARIANT, shared_variables

RUNTIMES = ("python", "standalone")
MAX_VARIANTS = 1000

_RULES = (
    "Domestic hot-water demand after Jordan and Vajen (2001). Time is seconds since 1 January "
    "00:00, standard time. Any start time works, and the profile repeats.",
    "In co-simulation the flows are means over the coming step. With a fixed communication step, "
    "the total volume is exact. Set communication_step_s to that step. If your tool varies its "
    "step, or steps before it reads, use past_flow_l_per_h.",
)
_GENERATES = (
    "This FMU generates its profile at initialisation, from its parameters. Two copies of it draw "
    "the same year, which makes false peaks, so give each copy another seed."
)
_NEEDS = {
    "python": "Its host must be a Python program (3.11 or newer) with NumPy.",
    "standalone": "It needs nothing installed. In Model Exchange each change of the flow is an "
    "event. A longer step_s gives means, and so fewer events.",
}


def chosen_runtime(runtime: str | None, fmi: int, variants: int) -> str:
    if fmi not in (1, 2, 3):
        raise InputError(f"there is no FMI {fmi!r}. Choose 1, 2 or 3.")
    if not (isinstance(variants, int) and 1 <= variants <= MAX_VARIANTS):
        raise refusal(
            "{flag} must be from 1 to {most}, not {count}.",
            flag=Flag("variants"),
            most=MAX_VARIANTS,
            count=variants,
        )
    needs_standalone = fmi != 2 or variants > 1
    runtime = runtime or RUNTIMES[needs_standalone]
    if runtime not in RUNTIMES:
        raise InputError(f'there is no runtime "{runtime}". {suggest(runtime, RUNTIMES)}')
    if runtime == "python" and needs_standalone:
        raise refusal(
            "the Python FMU is FMI 2 and has no variants. Give {flag}.",
            flag=Flag("runtime", "standalone"),
        )
    return runtime


def check_fmu_name(path: Path) -> None:
    if path.suffix.lower() != ".fmu":
        raise InputError(f"{path}: the name of an FMU must end in .fmu.")


def fmu_files(
    profile: Profile, path: Path, runtime: str | None, fmi: int, inputs: bool, variants: int
) -> Files:
    check_fmu_name(path)
    runtime = chosen_runtime(runtime, fmi, variants)
    model = _model_to_carry(profile, runtime, variants)
    with located(path):
        if variants > 1 and not (model and model.categories):
            raise refusal(
                "only a random model has other years. Drop {flag}.", flag=Flag("variants")
            )
        fmu = _description(profile, model, runtime, fmi, inputs or fmi == 1, variants)
        listed = model or profile.model
        listing = render_toml(portable_settings(listed)) if listed else ""
        source = _GENERATES if model else "This FMU plays a stored profile."
        basis = [listed.volume_basis] if listed else []
        page = documentation(fmu, [*basis, *_RULES, source, _NEEDS[runtime]], listing)
        if runtime == "python":
            return {path: [_python_fmu(fmu, page, profile, model)]}
        objects = {beside(path, "_import.idf"): [fmu_objects(profile, path)]} if fmi == 1 else {}
        return {path: [standalone_fmu(fmu, page, profile, model, variants)], **objects}


def _model_to_carry(profile: Profile, runtime: str, variants: int) -> Model | None:
    """The model from which the FMU generates its profile. None if it plays this one."""
    model = profile.model
    if model and model.step_s != profile.step_s:
        if HOUR_S % profile.step_s or (runtime == "standalone" and variants == 1):
            return None
        model = model_with(model, {"step_s": profile.step_s})
    return model if model and (model.categories or runtime == "python") else None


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
    if model:
        settings = model_parameters(model, inputs, standalone=runtime == "standalone")
    else:
        settings = stored_parameters(profile)
    variables = shared_variables(inputs, cold_c, profile.supply_temp_c, profile.step_s, settings)
    if runtime == "standalone":
        variant = VARIANT._replace(description=f"{VARIANT.description} to {variants}")
        variables += [SCALE.given("parameter", 1), variant.given("parameter", 1)]
        variables += [TIME, INDICATOR] if fmi == 3 else []
    start_s = (profile.start_day - 1) * DAY_S
    return Description(
        fmi=fmi,
        identifier=FMI1_IDENTIFIER if fmi == 1 else identifier(f"dhw {profile.name}"),
        text=f"Hot water for {one_line(profile.name)}: {summary(profile)}",
        variables=tuple(variables),
        experiment_s=(start_s, start_s + len(profile.daily_cold_temp_c) * DAY_S, profile.step_s),
        standalone=runtime == "standalone",
    )
