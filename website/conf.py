"""Sphinx's settings for the manual as a web site. CONTRIBUTING.md has the command.

The pages are plain Markdown, so all that only Sphinx needs is added here as it reads them.
"""

import inspect
import posixpath
import re
import shutil
import sys
from pathlib import Path
from typing import Any

from pygments.lexers.special import TextLexer
from sphinx.application import Sphinx

ROOT = Path(__file__).parents[1]
sys.path.insert(0, str(ROOT))

import dhw_fmu  # noqa: E402
from dhw_fmu.ui import reference  # noqa: E402

CONTENTS = "docs/README"
FOR_DEVELOPERS = "CONTRIBUTING"
BELOW_IT = ("docs/architecture", "docs/maintainers/", "validation/")

project = "dhw-fmu"
release = dhw_fmu.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
root_doc = "README"
source_suffix = ".md"
include_patterns = ["README.md", "CHANGELOG.md", "CONTRIBUTING.md", "docs/**", "validation/*.md"]
exclude_patterns = [".*", "build", "dist"]
myst_heading_anchors = 4
smartquotes_action = "D"  # only dashes: curly quotes could not be copied into code

default_role = "py:obj"  # `generate` in a docstring becomes a link
add_module_names = False
toc_object_entries = False
autodoc_typehints = "none"  # they name internal types
napoleon_use_param = napoleon_use_keyword = napoleon_use_rtype = False
napoleon_custom_sections = [("Attributes", "params_style")]

html_theme = "furo"
html_title = f"dhw-fmu {release}"
html_favicon = str(ROOT / "dhw_fmu/ui/static/icon.svg")
html_copy_source = html_show_copyright = html_use_index = html_domain_indices = False


def toctree(pages: list[str], caption: str = "") -> str:
    """List pages in the side bar. The German ones say so."""
    options = [":hidden:", ":maxdepth: 1"]
    if caption:
        options.append(f":caption: {caption}")
    entries = [f"{title(page)} (Deutsch) <{page}>" if is_german(page) else page for page in pages]
    return "\n".join(["", "```{toctree}", *options, "", *entries, "```", ""])


def text_of(page: str) -> str:
    return (ROOT / f"{page}.md").read_text(encoding="utf-8")


def title(page: str) -> str:
    return text_of(page).partition("\n")[0].lstrip("# ")


def is_german(page: str) -> bool:
    return page.endswith(".de")


def navigation() -> str:
    """Make the side bar from the headings and links of the contents page."""
    trees, listed = [toctree([CONTENTS])], {root_doc, CONTENTS, FOR_DEVELOPERS}
    for section in re.split(r"(?m)^## ", text_of(CONTENTS))[1:]:
        links = re.findall(r"\]\(([\w./-]+)\.md[)#]", section)
        linked = dict.fromkeys(posixpath.normpath(f"docs/{link}") for link in links)
        pages = [page for page in linked if page not in listed and not page.startswith(BELOW_IT)]
        listed.update(pages)
        trees.append(toctree(pages, caption=section.partition("\n")[0]))
    return "".join([*trees, toctree([FOR_DEVELOPERS], caption="For developers")])


def autodoc_entry(name: str, public: Any) -> str:
    lines = [f".. auto{'class' if inspect.isclass(public) else 'function'}:: dhw_fmu.{name}"]
    for member in reference.public_members(public):
        kind = "property" if isinstance(getattr(public, member), property) else "method"
        lines.append(f"\n   .. auto{kind}:: {member}")
    return "\n".join(["```{eval-rst}", *lines, "```", ""])


def complete_page(app: Sphinx, page: str, source: list[str]) -> None:
    if page == root_doc:
        source[0] += navigation()
    elif page == FOR_DEVELOPERS:
        source[0] += toctree(sorted(one for one in app.env.found_docs if one.startswith(BELOW_IT)))
    elif f"{page}.md" == reference.PAGE:
        source[0] = reference.completed(source[0], autodoc_entry)
    elif page.startswith(BELOW_IT):
        source[0] = f"---\nno-search: true\n---\n{source[0]}"


def mark_language(_app: Sphinx, page: str, _name: str, context: dict[str, Any], _tree: Any) -> None:
    if is_german(page):
        context["language"] = "de"


def add_start_page(app: Sphinx, error: Exception | None) -> None:
    if not error:
        shutil.copy(app.outdir / f"{root_doc}.html", app.outdir / "index.html")


def setup(app: Sphinx) -> None:
    app.add_lexer("idf", TextLexer)
    app.connect("source-read", complete_page)
    app.connect("html-page-context", mark_language)
    app.connect("build-finished", add_start_page)
