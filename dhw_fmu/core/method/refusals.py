"""Why draws cannot be placed. The C engine says the same in the same words."""

from ..as_text import grouped
from ..messages import Message
from ..model import Category, Model


def cannot_pass(model: Model) -> Message:
    return Message(
        "{litres:.10g} l/day cannot pass a limit of {limit:.10g} l/h. Raise {key}, or lower "
        "{other_key}.",
        litres=float(model.daily_volume_l),
        limit=model.max_flow_l_per_h,
        key="max_flow_l_per_h",
        other_key="daily_volume_l",
    )


def not_one_at_a_time(model: Model) -> Message:
    return Message(
        "{litres:.10g} l/day do not fit into one draw at a time. Raise {key}, or set {other_key} "
        "to false.",
        litres=float(model.daily_volume_l),
        key="households",
        other_key="one_draw_at_a_time",
    )


def no_day_left(category: Category) -> Message:
    return Message(
        'no day is left for the draws of "{name}": holidays, days off, season, weekday factors or '
        "occupancy make the whole period zero. Leave some days of use.",
        name=category.name,
    )


def too_many_draws(filled_slots: float, allowed_slots: int) -> Message:
    return Message(
        "these draws fill {filled} steps; the limit is {allowed} for this number of households. "
        "Lower {key} or days, or split the building into a district.",
        filled=grouped(filled_slots),
        allowed=grouped(allowed_slots),
        key="daily_volume_l",
    )
