"""What a package index shows."""

import re
import tomllib

from helpers.files import ROOT
from helpers.needs import package_folder


def description(urls):
    package_folder("hatchling")
    from hatchling.metadata.core import ProjectMetadata
    from hatchling.plugin.manager import PluginManager

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    project["project"]["urls"] = urls
    return ProjectMetadata(str(ROOT), PluginManager(), project).core.readme


def test_links_and_the_picture_point_into_the_repository():
    home = "https://example.org/dhw-fmu"
    targets = re.findall(r"\]\(([^)#]+)", description({"Repository": home + "/"}))
    assert f"{home}/raw/HEAD/docs/page.png" in targets
    assert f"{home}/blob/HEAD/docs/tutorial.md" in targets
    assert [t for t in targets if not (ROOT / t.partition("/HEAD/")[2]).is_file()] == []


def test_without_a_repository_no_link_is_broken():
    text = description({})
    assert "](" not in text and "ten-minute tutorial" in text and "open Help" in text
