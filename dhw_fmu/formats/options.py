"""What a user can tell the writers."""

from collections.abc import Iterable
from dataclasses import dataclass

from ..core.errors import refusal, suggest
from ..core.flags import Flag
from ..core.profile import Profile
from ..core.units import Floats
from ..engines.generation import flows_by_category
from .output_units import OUTPUT_UNITS, OutputUnit, parse_output_unit

_SERIES = {
    "flow": (),
    "heat": ("heat_flow_w",),
    "temperatures": ("tap_temp_c", "cold_temp_c"),
    "supply": ("supply_flow_l_per_h",),
}
COLUMN_GROUPS = (*_SERIES, "categories")


@dataclass(frozen=True)
class WriteOptions:
    columns: tuple[str, ...] | None = None
    field: str | None = None
    output_unit: str | None = None  # a key of OUTPUT_UNITS

    @classmethod
    def of(
        cls, columns: Iterable[str] | None, field: str | None, output_unit: str | None = None
    ) -> "WriteOptions":
        """`columns` is a list of groups, or one text with commas."""
        unit = None if output_unit is None else parse_output_unit(output_unit)
        if field is not None and unit not in (None, "l/h"):
            raise refusal(
                "{flag} is for flows in l/h, and {unit} gets its own. Drop {flag}.",
                flag=Flag("field"),
                unit=unit,
            )
        if columns is None:
            return cls(None, field, unit)
        groups = columns.split(",") if isinstance(columns, str) else columns
        options = cls(tuple(group.strip().lower() for group in groups), field, unit)
        for group in options.columns or ():
            if group not in COLUMN_GROUPS:
                raise refusal(
                    '{flag} has no "{group}". {advice}',
                    flag=Flag("columns"),
                    group=group,
                    advice=suggest(group, COLUMN_GROUPS),
                )
        return options

    @property
    def unit(self) -> OutputUnit:
        return OUTPUT_UNITS[self.output_unit or "l/h"]

    def series(self, profile: Profile, default: tuple[str, ...]) -> dict[str, Floats]:
        """The flow and the other columns asked for, by a name that ends in their unit."""
        series = {"flow_l_per_h": profile.flow_l_per_h}
        for group in default if self.columns is None else self.columns:
            if group in _SERIES:
                series |= {name: getattr(profile, name) for name in _names(group, profile)}
            elif profile.model:
                flows = flows_by_category(profile.model, profile.step_s)
                series |= {f"flow_{name}_l_per_h": flow for name, flow in flows.items()}
            else:
                raise refusal(
                    "only a generated profile has categories. Drop them from {flag}.",
                    flag=Flag("columns"),
                )
        return dict(self.unit.converted(name, values) for name, values in series.items())


def _names(group: str, profile: Profile) -> tuple[str, ...]:
    if group == "heat" and profile.circulation_w is not None:
        return (*_SERIES[group], "circulation_heat_flow_w")
    return _SERIES[group]


# With its temperatures a table gives the same energy when it is read again.
TABLE_COLUMNS = ("heat", "temperatures")
