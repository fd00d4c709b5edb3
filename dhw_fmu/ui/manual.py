"""The manual as web pages, so that help needs no network."""

import posixpath
from functools import cache
from html import escape
from pathlib import Path
from string import Template
from typing import TYPE_CHECKING
from urllib.parse import unquote, urlsplit

from . import reference

if TYPE_CHECKING:
    from markdown_it.token import Token

_PACKED = Path(__file__).with_name("manual")  # a wheel has its own copy
_FRAME = Path(__file__).with_name("manual.html")
_PICTURES = {".png": "image/png", ".svg": "image/svg+xml"}
# The bar at the top, by the language of the page below it.
_BAR = {
    "en": {"README.md": "Contents", "tutorial.md": "Tutorial", "page.md": "The page",
           "sizing.md": "Sizing", "page.de.md": "Deutsche Hilfe"},
    "de": {"page.de.md": "Oberfläche", "sizing.de.md": "Auslegung", "tutorial.de.md": "Tutorial",
           "README.md": "Handbuch (englisch)"},
}  # fmt: skip


@cache
def files() -> dict[str, Path]:
    """All that can be fetched, by its path in the project. So the manual's own links hold."""
    root = _PACKED if _PACKED.is_dir() else Path(__file__).parents[2]
    patterns = ("README.md", "CHANGELOG.md", "docs/*.*", "docs/background/*.*", "models/**/*.*")
    paths = (path for pattern in patterns for path in root.glob(pattern))
    return {path.relative_to(root).as_posix(): path for path in paths if path.is_file()}


def content(name: str) -> tuple[bytes, str]:
    """One of `files` as the browser gets it, and its media type. Examples are shown as text."""
    path = files()[name]
    if path.suffix == ".md":
        return _page(name).encode(), "text/html"
    return path.read_bytes(), _PICTURES.get(path.suffix, "text/plain")


def _page(name: str) -> str:
    from markdown_it import MarkdownIt
    from mdit_py_plugins.anchors import anchors_plugin

    markdown = MarkdownIt().enable("table").use(anchors_plugin, max_level=4)
    text = files()[name].read_text(encoding="utf-8")
    if name == reference.PAGE:
        text = reference.completed(text, reference.plain_entry)
    tokens = markdown.parse(text)
    for block in tokens:
        for token in block.children or ():
            _unlink_if_absent(token, name)
    language = "de" if name.endswith(".de.md") else "en"
    links = (f'<a href="/help/docs/{page}">{label}</a>' for page, label in _BAR[language].items())
    return Template(_FRAME.read_text(encoding="utf-8")).substitute(
        language=language,
        links="\n  ".join(links),
        title=escape(text.partition("\n")[0].lstrip("# ")),
        body=markdown.renderer.render(tokens, markdown.options, {}),
    )


def _unlink_if_absent(token: "Token", page: str) -> None:
    """A page may link to a file of the project that the package does not ship."""
    attribute = {"link_open": "href", "image": "src"}.get(token.type)
    if attribute is None:
        return
    address = urlsplit(str(token.attrs[attribute]))
    target = posixpath.normpath(posixpath.join(posixpath.dirname(page), unquote(address.path)))
    if address.path and not address.netloc and target not in files():
        del token.attrs[attribute]
