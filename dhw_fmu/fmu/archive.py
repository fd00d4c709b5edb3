"""Zips an FMU, the same bytes every time, with its description, documentation page and licence."""

import hashlib
import io
import uuid
import zipfile
from collections.abc import Iterable, Mapping
from html import escape

from .binaries import built_file
from .description import Description, model_description

_PAGE = """\
<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><title>{name}</title>
<style>body {{ font-family: sans-serif; max-width: 60em; margin: 2em auto }}
td, th {{ padding: 0.2em 0.8em; text-align: left }}</style></head><body>
<h1>{name}</h1>
<p>{text}</p>
{paragraphs}
<table><tr><th>Variable</th><th>Kind</th><th>Unit</th><th>Start</th><th>Meaning</th></tr>
{rows}
</table>
{listing}
</body></html>
"""


def content_guid(fmu: Description, contents: Iterable[bytes]) -> str:
    digest = hashlib.sha256(model_description(fmu, ""))
    for content in contents:
        digest.update(content)
    return f"{{{uuid.UUID(bytes=digest.digest()[:16])}}}"


def documentation(fmu: Description, paragraphs: Iterable[str], listing: str = "") -> bytes:
    rows = (
        (v.name, v.causality, v.unit, "" if v.start is None else f"{v.start:g}", v.description)
        for v in fmu.variables
    )
    return _PAGE.format(
        name=escape(fmu.identifier),
        text=escape(fmu.text),
        paragraphs="\n".join(f"<p>{escape(paragraph)}</p>" for paragraph in paragraphs),
        rows="\n".join(f"<tr><td>{'</td><td>'.join(map(escape, row))}</td></tr>" for row in rows),
        listing=f"<h2>Model</h2>\n<pre>{escape(listing)}</pre>" if listing else "",
    ).encode()


def zipped(fmu: Description, guid: str, page: bytes, files: Mapping[str, bytes]) -> bytes:
    entries = {
        "modelDescription.xml": model_description(fmu, guid),
        f"documentation/{'_main' if fmu.fmi == 1 else 'index'}.html": page,
        "documentation/licenses/license.txt": built_file("license.txt"),
        **dict(sorted(files.items())),
    }
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in entries.items():
            entry = zipfile.ZipInfo(name, date_time=(2000, 1, 1, 0, 0, 0))
            entry.create_system, entry.external_attr = 3, 0o100644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return content.getvalue()
