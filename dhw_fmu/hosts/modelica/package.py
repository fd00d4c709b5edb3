"""The files of a Modelica package that generates a year of draws at initialisation."""

import html
from pathlib import Path
from string import Template

from ...core.profile import Profile
from ...core.units import DAY_S
from ...loading.model_toml import render_toml
from ...loading.models import portable_settings
from ...version import VERSION
from ...writing.names import one_line
from ...writing.summary import summary
from .binaries import binary_files, library_name, linking
from .contents import CONTENTS, listing
from .sources import Source, drawn_model, sources_with

_TEMPLATES = Path(__file__).parent / "library"
_ZERO_CELSIUS_K = 273.15
# Only the outermost package may have a version, and say what it uses.
# Without the conversion, tools warn each project that names an earlier version in its `uses`.
_OUTERMOST = f"""version="{VERSION}",
    conversion(noneFromVersion="1.2.0"),
    uses(Modelica(version="4.0.0")),
    """


def package_files(profile: Profile, name: str = "DHW", within: str = "") -> dict[str, bytes]:
    """By their paths in the package's folder. `within` names a package that holds this one."""
    sources = sources_with(profile)
    values = _place(name, within, sources) | _own_settings(profile) | _example(profile)
    files = {
        path.relative_to(_TEMPLATES).as_posix(): _filled(path, values)
        for path in sorted(_TEMPLATES.rglob("*"), key=Path.as_posix)
        if path.suffix in (".mo", ".order")
    }
    resources = binary_files() | {f"Data/{source.literal}.bin": source.data for source in sources}
    if profile.model:
        resources["Data/own.toml"] = render_toml(portable_settings(profile.model)).encode()
    files |= {f"Resources/{path}": content for path, content in resources.items()}
    return files | {CONTENTS: listing(files)}


def _filled(template: Path, values: dict[str, object]) -> bytes:
    return Template(template.read_text(encoding="utf-8")).substitute(values).encode()


def _in_string(text: str) -> str:
    return text.replace("\\", "\\\\").replace('"', '\\"')


def _place(name: str, within: str, sources: list[Source]) -> dict[str, object]:
    """What says where the package lies, and what it holds."""
    package = f"{within}.{name}" if within else name
    resources = f"modelica://{package.replace('.', '/')}/Resources"
    choices = (f'  {source.literal} "{_in_string(source.description)}"' for source in sources)
    files = (
        f'    Modelica.Utilities.Files.loadResource("{resources}/Data/{source.literal}.bin")'
        for source in sources
    )
    return {
        "name": name,
        "package": package,
        "within": f"within {within};" if within else "within;",
        "outermost": "" if within else _OUTERMOST,
        "version": VERSION,
        "choices": ",\n".join(choices),
        "presets": len(sources),
        "own_counts_households": "true" if sources[0].counts_households else "false",
        "files": ",\n".join(files),
        "temperatures": max(source.tap_temperatures for source in sources),
        "c_name": library_name(),
        "linking": linking(resources),
    }


def _own_settings(profile: Profile) -> dict[str, object]:
    """The parameters' defaults, with which the preset `own` gives this profile."""
    model = drawn_model(profile)
    description = html.escape(f"{one_line(profile.name)}: {summary(profile)}")
    return {
        "households": model.households if model else 1,
        "seed": model.seed if model else 1,
        "step_s": profile.step_s,
        "circulation_w": f"{_household_loss_w(profile):.15g}",
        "supply_k": f"{profile.supply_temp_c + _ZERO_CELSIUS_K:.15g}",
        "own_html": _in_string(description.encode("ascii", "xmlcharrefreplace").decode()),
    }


def _household_loss_w(profile: Profile) -> float:
    """The circulation's loss while its pump runs. A fixed profile counts as one household."""
    model = drawn_model(profile)
    if model and model.circulation:
        return model.circulation.loss_w / model.households
    return float(profile.circulation_heat_flow_w.max())


def _example(profile: Profile) -> dict[str, object]:
    """Its store holds the water of a day and a half, and its heater makes a day's heat in 2 h."""
    store_m3 = max(1.5 * profile.volume_l / profile.days / 1000, 0.05)
    heater_w = max(profile.energy_kwh * 1000 / profile.days / 2, 1000)
    start_s = (profile.start_day - 1) * DAY_S
    return {
        "store_m3": _in_two_digits(store_m3),
        "heater_w": _in_two_digits(heater_w),
        "start_s": start_s,
        "stop_s": start_s + round(profile.days * DAY_S),
    }


def _in_two_digits(number: float) -> str:
    rounded = float(f"{number:.2g}")
    return f"{rounded:.15g}"
