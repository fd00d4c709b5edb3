"""Sends a table through the stages, once. It asks; it never guesses."""

from ..core.profile import Profile
from .assembly import assembled
from .columns import typed_columns
from .options import ReadOptions
from .quantity import find_quantity
from .readings import take_readings
from .steps import Timing, laid_on_steps
from .table import Table
from .time_axis import find_time_axis


def profile_of(
    table: Table, options: ReadOptions, format_unit: str | None = None, known: Timing | None = None
) -> Profile:
    """`format_unit` and `known` are what the file's format and its companions say."""
    columns = typed_columns(table, options.decimal)
    axis = find_time_axis(columns, must_understand=not options.input_step_s)
    quantity = find_quantity(columns, axis, options, format_unit)
    readings = take_readings(columns, quantity)
    return assembled(*laid_on_steps(readings, axis, options, known))
