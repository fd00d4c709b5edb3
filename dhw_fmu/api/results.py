"""What the functions return: plain lists and dicts that also have the text of their command."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cache
from html import escape
from importlib import import_module
from pathlib import Path
from typing import Any

from ..analysis.sections import Section, section_html, section_text
from ..core.as_text import figure_text
from ..core.messages import Message
from ..formats.registry import Rendered
from ..writing.files import Files, write_files
from ..writing.languages import worded
from ..writing.text_table import aligned
from .calls import tell

_FIGURE_WIDTH = 11
_NOTEBOOK_STYLE = (
    "<style>.dhw-fmu .answer{font-weight:bold}.dhw-fmu dl>div{display:flex}"
    ".dhw-fmu dt{width:22em;font-weight:normal}.dhw-fmu dd{width:auto;margin:0}"
    ".dhw-fmu dl+p{margin-top:1em}</style>"
)


class Written(list[Path]):
    """The files that were written. `text` says what they hold."""

    def __init__(self, paths: Iterable[Path] = (), text: str = "") -> None:
        super().__init__(paths)
        self.text = text


def save(files: Files, what: str, *more_lines: str, language: str = "en") -> Written:
    """Write the files, and tell what their format notes. `what` describes the first of them."""
    first, *others = write_files(files)
    if isinstance(files, Rendered):
        tell(files.notes)
    lines = [Message("Wrote {file}: {what}", file=first, what=what)]
    if others:
        lines.append(Message("Beside it: {names}", names=", ".join(path.name for path in others)))
    said = [line if language == "en" else worded(line, language) for line in lines]
    return Written([first, *others], "\n".join([*said, *more_lines]))


class Figures(dict[str, Any]):
    """The keys of a command's JSON. It prints as a table, followed by its `notes`."""

    def __new__(cls, *_figures_and_more: Any, **_named: Any) -> Any:
        _let_yaml_write_figures()  # here, as a result from another process skips __init__
        return super().__new__(cls)

    def __init__(
        self,
        figures: Mapping[str, Any],
        notes: Iterable[str] = (),
        labels: Mapping[str, str] | None = None,
        remarks: Iterable[str] = (),
    ) -> None:
        super().__init__(figures)
        self.notes = list(dict.fromkeys(notes))
        self.written, self.language = Written(), "en"
        self._labels, self._remarks = labels, list(remarks)

    def __missing__(self, key: str) -> list[str]:
        """So that ["notes"] works for every result, as it does for that of size_store."""
        if key != "notes":
            raise KeyError(key)
        return self.notes

    @property
    def text(self) -> str:
        return "\n".join([*aligned(self._rows(), least_width=_FIGURE_WIDTH), *self._remarks])

    @property
    def notes_on_text(self) -> list[str]:
        return self.notes

    @property
    def note_lines(self) -> list[str]:
        lines = [Message("Note: {note}", note=note) for note in self.notes_on_text]
        return [
            str(line) if self.language == "en" else worded(line, self.language) for line in lines
        ]

    def _rows(self) -> list[tuple[str, str]]:
        """A caller may have changed the dict, so this takes what is there."""
        labels = self._labels or {}
        keys = [*(key for key in labels if key in self), *(k for k in self if k not in labels)]
        return [(labels.get(key, str(key)), _shown(self[key])) for key in keys]

    def _html(self) -> str:
        rows = (f"<tr><th>{escape(k)}</th><td>{escape(v)}</td></tr>" for k, v in self._rows())
        remarks = (f"<p>{escape(remark)}</p>" for remark in self._remarks)
        return f"<table>{''.join(rows)}</table>{''.join(remarks)}"

    def __repr__(self) -> str:
        return "\n".join([self.text, *self.note_lines])

    def _repr_html_(self) -> str:
        notes = "".join(f"<p>{escape(line)}</p>" for line in self.note_lines)
        return f'{_NOTEBOOK_STYLE}<div class="dhw-fmu">{self._html()}{notes}</div>'


@cache
def _let_yaml_write_figures() -> None:
    """Register Figures as a dict with the YAML libraries that are installed.

    They refuse any subclass of dict that they do not know, and programs store results with them.
    """
    for library in ("yaml", "ruamel.yaml"):
        with suppress(ImportError):
            safe = import_module(f"{library}.representer").SafeRepresenter
            for writer in (safe, *safe.__subclasses__()):
                writer.add_multi_representer(Figures, safe.represent_dict)


def _shown(value: object) -> str:
    return figure_text(value) if value is None or isinstance(value, int | float) else str(value)


class Answer(Figures):
    """Figures that print as the sentences and tables of a `section`, with its answer first."""

    def __new__(cls, *figures_and_more: Any) -> Any:
        """Made anew from its items alone, as by `dataclasses.asdict`, it is a plain dict."""
        return dict(*figures_and_more) if len(figures_and_more) == 1 else super().__new__(cls)

    def __init__(
        self,
        figures: Mapping[str, Any],
        notes: Iterable[str],
        section: Section,
        language: str = "en",
    ) -> None:
        super().__init__(figures, notes)
        self.section, self.language = section, language
        self.notes_on_keys: list[str] = []  # which whoever reads the text does not need

    @property
    def text(self) -> str:
        return section_text(self.section, self.language)

    @property
    def notes_on_text(self) -> list[str]:
        return [note for note in self.notes if note not in self.notes_on_keys]

    def _html(self) -> str:
        return section_html(self.section._replace(notes=[], headline=()), self.language)
