"""A fitted model's settings as a commented file."""

import textwrap
from collections.abc import Iterable, Iterator

from ..core.as_text import amount
from ..core.messages import as_typed
from ..core.model import Settings
from ..writing.names import one_line

_BESIDE = {
    "households": "more give more such flats, which draw independently",
    "from_meter": "so a store's size rests on tap_temp_c below",
    "step_s": "any whole number of seconds that divides an hour",
    "seed": "another seed gives another year",
    "year": "any other gives its own weekdays",
    "daylight_saving": "the meter's draws move with the clocks",
    "regularity_percent": "the days vary this much less than by chance",
    "weekday_factors": "from Monday",
}
_ABOVE = {
    "temperatures": "Most meters do not show these. tap_temp_c is that of the metered water.",
    "absences": "Days with under a tenth of the usual volume",
    "circulation": "The meter's mean loss, spread over the whole day",
    "day_to_day": "A random factor on each day, which all households share",
    "daily_shape": "Percent of the day's volume in each hour",
}
_FOR_MORE = """
# Flats with the same habits peak together. For a block made from one flat's meter, let them differ:
# [differences]
# daily_volume_sigma = 0.5
# weekday_habits = 15
# weekend_habits = 40
"""


def model_file(settings: Settings, origin: str, notes: Iterable[str]) -> str:
    lines = [f"# Fitted to {one_line(origin)}"]
    for note in notes:
        printable = "".join(letter if letter.isprintable() else " " for letter in as_typed(note))
        lines += textwrap.wrap(printable, 100, initial_indent="# - ", subsequent_indent="#   ")
    ending = _FOR_MORE if settings["households"] == 1 else ""
    return "\n".join([*lines, *_section(settings, []), ending])


def _section(values: Settings, path: list[str]) -> Iterator[str]:
    import tomlkit

    plain = {key: value for key, value in values.items() if not isinstance(value, dict)}
    if path and plain:
        yield ""
        if path[0] in _ABOVE:
            yield f"# {_ABOVE[path[0]]}"
        if "mean_flow_l_per_h" in plain:
            litres = plain["mean_flow_l_per_h"] * plain["duration_s"] / 3600
            yield f"# Draws of about {amount(litres)} l"
        yield f"[{'.'.join(tomlkit.key(part).as_string() for part in path)}]"
    for key, value in plain.items():
        line = f"{key} = {tomlkit.item(value).as_string()}"
        yield f"{line:<25}  # {_BESIDE[key]}" if key in _BESIDE else line
    for key, value in values.items():
        if key not in plain:
            yield from _section(value, [*path, key])
