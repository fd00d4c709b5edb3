"""Reads the objects of an epJSON file, and writes it again with the keys in their old order."""

import json
from typing import Any

from ...core.errors import InputError
from .entry import Entry
from .schema import Schema, as_text


class JsonText:
    def __init__(self, text: str) -> None:
        self._text, self._is_changed = text, False
        try:
            self._model = json.loads(text)
            (stated,) = self._model.get("Version", {"": {}}).values()
            self.schema = Schema(as_text(stated.get("version_identifier")))
            self._places = {
                self.schema.from_json(kind, key, values): (kind, key)
                for kind, objects in self._model.items()
                if isinstance(objects, dict)
                for key, values in objects.items()
            }
        except json.JSONDecodeError as error:
            raise InputError(f"line {error.lineno} is not valid epJSON. Correct it.") from None
        except (ValueError, AttributeError, TypeError, RecursionError):
            raise InputError("this is not a complete epJSON model. Check the file.") from None
        self.entries = list(self._places)

    def set(self, entry: Entry, field: str, value: float | str) -> None:
        kind, key = self._places[entry]
        self._model[kind][key][field] = value
        self._is_changed = True

    def add(self, kind: str, name: str, fields: dict[str, Any]) -> None:
        self._model.setdefault(kind, {})[name] = fields
        self._is_changed = True

    def remove(self, entry: Entry) -> None:
        kind, key = self._places[entry]
        del self._model[kind][key]
        self._is_changed = True

    def written(self, comments: str) -> str:
        """Give the text with its changes. JSON has no place for `comments`."""
        if not self._is_changed:
            return self._text
        return json.dumps(self._model, indent=4, ensure_ascii=self._text.isascii()) + "\n"
