"""Hands over what a command wrote: one file as it is, several as a zip archive."""

import io
import os
import zipfile
from collections.abc import Collection
from pathlib import Path


def files_in(folder: Path) -> set[Path]:
    return {path for path in folder.rglob("*") if path.is_file()}


def packed(paths: Collection[Path], folder: Path, archive_name: str) -> tuple[str, bytes]:
    """The name and the content of the download."""
    files = {
        path.relative_to(folder).as_posix(): content_of(path, folder) for path in sorted(paths)
    }
    if len(files) == 1:
        return files.popitem()
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as opened:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)  # undated, so that a download can be repeated
            entry.external_attr = 0o644 << 16
            opened.writestr(entry, content, zipfile.ZIP_DEFLATED, 1)
    return archive_name, archive.getvalue()


def content_of(path: Path, folder: Path) -> bytes:
    """A model file must not name its weather file by our folder, which is about to go."""
    content = path.read_bytes()
    if path.suffix == ".toml":
        plain = f"{folder}{os.sep}"
        for spelling in (plain, plain.replace("\\", "\\\\"), f"{folder.as_posix()}/"):
            content = content.replace(spelling.encode(), b"")
    return content
