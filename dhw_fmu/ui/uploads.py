"""Users' files. They are kept by their content's digest, and laid out by name for each job."""

import asyncio
import hashlib
import os
import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path, PureWindowsPath

from ..core.as_text import shown
from ..core.errors import InputError, refusal
from ..loading.model_toml import parse_toml, render_toml
from ..loading.models import FILE_KEYS
from ..tables.cells.text import MAX_MODEL_BYTES, read_text
from ..writing.files import file_stem
from . import limits


def safe_name(name: str) -> str:
    """The name of a file that cannot be taken for a path, a device or an option."""
    name = re.sub(r'[<>:"|?*\x00-\x1f]', "_", PureWindowsPath(name).name).strip(" .-")
    name = name.encode(errors="replace")[-limits.NAME_BYTES :].decode(errors="ignore")
    stem = name.partition(".")[0].strip()
    is_device = file_stem(stem) == f"{stem}_"
    return (f"_{name}" if is_device else name).lstrip(" .-") or "unnamed"


class Uploads:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._sizes: dict[tuple[str, str], int] = {}  # by name and digest, least recent use first

    async def add(self, name: str, content: bytes) -> tuple[str, str]:
        """Keeps a file. Returns the name and the digest by which to ask for it."""
        name = safe_name(name)
        digest = hashlib.sha256(f"{name}/".encode() + content).hexdigest()
        with self.laid_out([]) as folder:
            (folder / name).write_bytes(content)
            await asyncio.to_thread(_confine, folder / name)
            if (name, digest) not in self._sizes:
                (folder / name).replace(self._folder / digest)
        self._sizes[name, digest] = self._sizes.pop((name, digest), len(content))
        while sum(self._sizes.values()) > limits.KEPT_BYTES:
            oldest = next(iter(self._sizes))
            del self._sizes[oldest]
            with suppress(OSError):  # Windows keeps a file that a job is reading
                (self._folder / oldest[1]).unlink()
        return name, digest

    @contextmanager
    def laid_out(self, sources: Iterable[Mapping[str, str]]) -> Iterator[Path]:
        """A new folder with the files of the sources, which each gives as digests by name."""
        with tempfile.TemporaryDirectory(dir=self._folder, ignore_cleanup_errors=True) as folder:
            placed: dict[str, str] = {}
            for files in sources:
                if len(files) > limits.FILES:
                    raise refusal("The page takes up to {count} files at once.", count=limits.FILES)
                for name, digest in files.items():
                    if (name, digest) not in self._sizes:
                        raise refusal(
                            "The page no longer has {file}. Open it again.", file=shown(name)
                        )
                    if name.lower() not in placed:
                        self._place(digest, Path(folder, name))
                    if placed.setdefault(name.lower(), digest) != digest:
                        raise refusal(
                            "Two files are named {file}. Rename one of them.", file=shown(name)
                        )
            yield Path(folder).resolve()

    def _place(self, digest: str, path: Path) -> None:
        self._sizes[path.name, digest] = self._sizes.pop((path.name, digest))
        try:
            os.link(self._folder / digest, path)
        except OSError:  # a file system without hard links
            shutil.copyfile(self._folder / digest, path)


def _confine(path: Path) -> None:
    """Cuts the paths in a model file down to names, so that it finds only files beside it."""
    try:
        text = read_text(path, MAX_MODEL_BYTES)
        settings = parse_toml(text)
    except InputError:
        return
    changed = False
    for section, key in FILE_KEYS:
        holder = settings.get(section)
        if isinstance(holder, dict) and isinstance(name := holder.get(key), str):
            holder[key] = safe_name(name)
            changed |= holder[key] != name
    if changed:
        path.write_bytes(render_toml(settings, text).encode())
