"""What a Profile shows of itself in a notebook. `dhw_fmu/__init__.py` hands these to the class."""

from collections.abc import Callable, Iterable
from html import escape
from typing import Any

from ..core.as_text import amount
from ..core.errors import InputError, suggest
from ..core.profile import Profile
from ..formats.draw_list import draw_columns
from ..writing.summary import summary
from .charts import FIGURES, charts
from .figure import matplotlib_figure


def check_charts(names: Iterable[str]) -> None:
    for name in names:
        if name not in FIGURES:
            raise InputError(f'there is no chart "{name}". {suggest(str(name), FIGURES)}')


def _plot(profile: Profile, names: tuple[str, ...]) -> Any:
    check_charts(names)
    return matplotlib_figure(list(charts([profile], names or FIGURES[:4])))


def _draws(profile: Profile) -> Any:
    import pandas

    frame = pandas.DataFrame(draw_columns(profile))
    return frame.astype({"household": int}) if "household" in frame else frame


def _html(profile: Profile) -> str:
    year = f", {profile.year}" if profile.year else ""
    basis = f"<br>{escape(profile.model.volume_basis)}" if profile.model else ""
    origin = f"<br>{escape(profile.read_as)}" if profile.read_as else ""
    notes = "".join(f"<br><small>Note: {escape(note)}</small>" for note in profile.notes)
    return (
        f"<p><b>{escape(profile.name)}</b>{year}: {summary(profile)}, "
        f"{amount(profile.energy_kwh)} kWh{basis}{origin}{notes}</p>"
    )


VIEWS: dict[str, Callable[..., Any]] = {
    "plot": _plot,
    "draws": _draws,
    "html": _html,
}
