"""A series of profiles in which one setting varies."""

import re
from collections.abc import Collection, Iterable, Mapping
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import Any

from ..core.as_text import shown
from ..core.errors import InputError, located, refusal
from ..core.flags import Flag
from ..core.model import Model
from ..core.numbers import Doubtful, as_setting, notes_on_doubt
from ..core.settings.doubts import meanable
from ..engines.generation import check_feasible
from ..loading.model_toml import parse_value, plain
from ..loading.models import PathLike, model_with

MAX_PROFILES = 10_000
_FORMS = "Write KEY=FIRST:LAST:STEP or KEY=[A, B, C], such as daily_volume_l=100:400:50."


def sweep_of(vary: str | Mapping[str, Any]) -> tuple[str, list[float]]:
    """The key and its values, of a text or of a dict with one key."""
    if isinstance(vary, str):
        return _parse_sweep(vary)
    key, values = next(iter(vary.items()), ("", None))
    numbers = plain(list(islice(values, MAX_PROFILES + 1))) if isinstance(values, Iterable) else []
    if len(vary) != 1 or not (0 < len(numbers) <= MAX_PROFILES and _are_numbers(numbers)):
        raise refusal(
            '{flag} needs one key with 1 to {most} numbers, such as {{"seed": [1, 2, 3]}}.',
            flag=Flag("vary"),
            most=MAX_PROFILES,
        )
    return key.lower(), numbers


def _parse_sweep(text: str) -> tuple[str, list[float]]:
    """The key and its values. The last is included, and the step defaults to 1."""
    key, _, spec = (part.strip() for part in text.lower().partition("="))
    is_list = spec.startswith("[")
    numbers = parse_value(key, spec) if is_list else [parse_value(key, s) for s in spec.split(":")]
    if not (key and numbers and _are_numbers(numbers) and (is_list or len(numbers) in (2, 3))):
        raise refusal(
            "cannot read {flag} {text}. {forms}", flag=Flag("vary"), text=shown(text), forms=_FORMS
        )
    if is_list:
        return key, numbers
    for number in numbers:  # for its refusal; the model notes a first or last value
        notes_on_doubt(number, key, meanable(key, 1))
    first, last, step = (Decimal(str(number)) for number in (*numbers, 1)[:3])
    if not step or not 0 <= (last - first) / step < MAX_PROFILES:
        raise refusal(
            "{flag} {text} must give from 1 to {most} values.",
            flag=Flag("vary"),
            text=shown(text),
            most=MAX_PROFILES,
        )
    values = [as_setting(float(first + k * step)) for k in range(int((last - first) / step) + 1)]
    doubtful = {float(end): end for end in numbers[:2] if isinstance(end, Doubtful)}
    return key, [doubtful.get(value, value) for value in values]


def _are_numbers(values: Iterable[object]) -> bool:
    return all(
        isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e15
        for value in values
    )


def plan_series(
    model: PathLike | Model, overrides: Mapping[str, Any], key: str, values: list[float], path: Path
) -> dict[Path, Model]:
    """Every file and its model, all checked before the first is made."""
    if key in overrides:
        raise InputError(f"{key} is both set and varied. Drop one of the two.")
    plan = {}
    for number, value in enumerate(values, 1):
        name = f"{path.stem}_{number:0{max(3, len(str(len(values))))}}{path.suffix}"
        with located(f"{key} = {value}"):
            plan[path.parent / name] = member = model_with(model, {**overrides, key: value})
            check_feasible(member)
    return plan


def notes_on_earlier_files(path: Path, plan: Collection[Path]) -> list[str]:
    """Name the numbered files beside the plan's, which a longer series has left."""
    numbered = re.compile(rf"{re.escape(path.stem)}_\d{{3,}}{re.escape(path.suffix)}")
    found = {one.name for one in path.parent.iterdir() if numbered.fullmatch(one.name)}
    earlier = sorted(found - {one.name for one in plan})
    if not earlier:
        return []
    return [f"The folder still holds {shown(', '.join(earlier))} from an earlier series."]
