"""Gives the values of an IDF or epJSON object their field names, which idfkit knows by version."""

import re
from collections.abc import Mapping
from itertools import zip_longest
from typing import Any, NamedTuple

from .entry import Entry

Version = tuple[int, ...]


class _Layout(NamedTuple):
    kind: str  # as the manual spells it
    fields: list[str]
    repeated: list[str]
    list_key: str  # under which epJSON holds the repeated fields


_BRANCH_BEFORE_8_6 = _Layout(
    "Branch",
    ["name", "maximum_flow_rate", "pressure_drop_curve_name"],
    [
        "component_object_type",
        "component_name",
        "component_inlet_node_name",
        "component_outlet_node_name",
        "component_branch_control_type",
    ],
    "components",
)


class Schema:
    """That of the newest version which idfkit knows and which is not newer than the model."""

    def __init__(self, identifier: str) -> None:
        import idfkit

        stated = tuple(map(int, re.findall(r"\d{1,9}", identifier)[:2])) or idfkit.LATEST_VERSION
        self.version: Version = (*stated, 0)[:2]
        known = [version for version in idfkit.ENERGYPLUS_VERSIONS if version[:2] <= self.version]
        self._schema = idfkit.get_schema(max(known, default=idfkit.MINIMUM_VERSION))
        self._layouts: dict[str, _Layout | None] = {}

    def position(self, kind: str, field: str) -> int:
        """Give a field's place in an IDF object. The first after the type has 0."""
        return self._schema.get_all_field_names(kind).index(field)

    def from_idf(self, kind: str, values: list[str]) -> Entry:
        name = values[0] if values else ""
        if not (layout := self._layout(kind)):
            return Entry(kind, name, {}, [{"": value} for value in values[1:]], is_known=False)
        fields = dict(zip(layout.fields, values, strict=False))
        rest, repeated = values[len(layout.fields) :], layout.repeated or [""]
        groups = [
            dict(zip_longest(repeated, rest[start : start + len(repeated)], fillvalue=""))
            for start in range(0, len(rest), len(repeated))
        ]
        return Entry(layout.kind, name, fields, groups, is_known=True)

    def from_json(self, kind: str, key: str, values: Mapping[str, Any]) -> Entry:
        """The keys of `values` may come in any order."""
        if not (layout := self._layout(kind)):
            fields = {field: as_text(value) for field, value in values.items()}
            return Entry(kind, key, fields, [], is_known=False)
        named = {"name": key, **values}
        fields = {field: as_text(named.get(field)) for field in layout.fields}
        groups = [
            {field: as_text(group.get(field)) for field in layout.repeated}
            for group in values.get(layout.list_key, [])
        ]
        return Entry(layout.kind, next(iter(fields.values()), key), fields, groups, is_known=True)

    def _layout(self, kind: str) -> _Layout | None:
        if kind not in self._layouts:
            self._layouts[kind] = self._looked_up(kind)
        return self._layouts[kind]

    def _looked_up(self, spelt: str) -> _Layout | None:
        if not (kind := self._schema.resolve_type_name(spelt)):
            return None
        if kind == "Branch" and self.version < (8, 6):
            return _BRANCH_BEFORE_8_6
        return _Layout(
            kind,
            self._schema.get_all_field_names(kind),
            self._schema.get_extensible_field_names(kind),
            self._schema.get_extensible_wrapper_key(kind) or "",
        )


def as_text(value: object) -> str:
    if value is None:
        return ""
    return f"{value:.15g}" if isinstance(value, float) else str(value)
