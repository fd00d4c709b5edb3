"""Gives the package a README that works on a package index, where no file lies beside it.

With a Repository under [project.urls], links and pictures point there. Without one they have
nowhere to point, so a link becomes its text and a picture is left out.
"""

import re
from pathlib import Path
from typing import Any

from hatchling.metadata.plugin.interface import MetadataHookInterface

RELATIVE_LINK = re.compile(r"(?P<picture>!?)\[(?P<text>[^]]*)\]\((?P<path>(?!\w+:|#)[^)]+)\)")
WHERE_THE_MANUAL_IS = "\nThe manual comes with the package: run `dhw-fmu ui`, and open Help.\n"


def for_an_index(readme: str, repository: str | None) -> str:
    def absolute(link: re.Match[str]) -> str:
        view = "raw" if link["picture"] else "blob"
        return f"{link['picture']}[{link['text']}]({repository}/{view}/HEAD/{link['path']})"

    def plain(link: re.Match[str]) -> str:
        return "" if link["picture"] else link["text"]

    if repository:
        return RELATIVE_LINK.sub(absolute, readme)
    return RELATIVE_LINK.sub(plain, readme) + WHERE_THE_MANUAL_IS


class Readme(MetadataHookInterface):
    def update(self, metadata: dict[str, Any]) -> None:
        readme = Path(self.root, "README.md").read_text(encoding="utf-8")
        repository = metadata.get("urls", {}).get("Repository", "").rstrip("/")
        text = for_an_index(readme, repository)
        metadata["readme"] = {"content-type": "text/markdown", "text": text}
