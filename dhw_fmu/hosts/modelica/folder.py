"""Writes a Modelica package into its folder, over an earlier one but never over others' files."""

import os
from collections.abc import Iterable
from pathlib import Path

from ...core.errors import InputError
from ...core.profile import Profile
from ...formats.modelica_names import enclosing_package, is_class_name
from ...writing.files import write_files
from ...writing.names import identifier
from .contents import CONTENTS, digest, listed_in
from .package import package_files

_ORDER = "package.order"
# Modelica's own types, and the packages of the Standard Library, which ours would hide.
_TAKEN = {"Real", "Integer", "Boolean", "String", "Complex", "ModelicaServices", "ExternalObject"}
_TAKEN |= {"time", "Clock", "StateSelect", "AssertionLevel"}


def write_package(profile: Profile, folder: Path) -> None:
    """The package is named as the folder."""
    check_package_folder(folder)
    earlier = listed_in(folder)
    files = package_files(profile, _name(folder), _within(folder))
    for path in files.keys() - earlier.keys() - {CONTENTS}:
        if os.path.lexists(folder / path):
            raise InputError(_would_be_lost(folder / path, "dhw-fmu did not write this file"))
    for path in files:
        if Path(path).name == _ORDER:
            files[path] = _with_users_classes(files[path], folder / path)
    write_files({folder / path: [content] for path, content in files.items()})
    _remove(folder / path for path in earlier.keys() - files.keys())


def _name(folder: Path) -> str:
    return Path(os.path.abspath(folder)).name


def _within(folder: Path) -> str:
    return enclosing_package(Path(os.path.abspath(folder)).parent)


def full_name(folder: Path) -> str:
    """The package's name, after those of the packages that it lies in."""
    return ".".join(filter(None, [_within(folder), _name(folder)]))


def check_package_folder(folder: Path) -> None:
    """Refuses a name that Modelica would, and a folder that holds anything we might destroy."""
    name = _name(folder)
    if not is_class_name(name) or name in _TAKEN:
        other = identifier(Path(name).stem)
        other = other if is_class_name(other) and other not in _TAKEN else "DHW"
        raise InputError(
            f'{folder}: a Modelica package is named as its folder, and "{name}" is not allowed as '
            f"a name. Call the folder {other}."
        )
    try:
        _check_contents(folder)
    except OSError as error:
        problem = f"{error.filename}: cannot be read ({error.strerror})"
        raise InputError(f"{problem}. Choose another folder.") from None


def _check_contents(folder: Path) -> None:
    if not folder.exists():
        return
    if not folder.is_dir():
        raise InputError(f"{folder}: this is a file. Give the name of a folder, such as DHW.")
    earlier = listed_in(folder)
    if not earlier and any(_visible_files(folder)):
        raise InputError(
            f"{folder}: this folder holds other files, and the package needs a folder of its own. "
            f"Give a new one, such as {folder / 'DHW'}."
        )
    for name, written in earlier.items():
        path = folder / name
        if path.name != _ORDER and path.is_file() and digest(path.read_bytes()) != written:
            raise InputError(_would_be_lost(path, "this file was changed after dhw-fmu wrote it"))


def _visible_files(folder: Path) -> Iterable[Path]:
    """Empty folders and what version control keeps are nothing to lose."""
    for entry in folder.iterdir():
        if not entry.name.startswith("."):
            is_folder = entry.is_dir() and not entry.is_symlink()
            yield from _visible_files(entry) if is_folder else [entry]


def _would_be_lost(path: Path, reason: str) -> str:
    return f"{path}: {reason}, so it is not replaced. Move or delete it, or choose another folder."


def _with_users_classes(order: bytes, path: Path) -> bytes:
    """A tool adds a line to package.order for each class that a user saves in the package."""
    ours = order.splitlines()
    theirs = path.read_bytes().removeprefix(b"\xef\xbb\xbf").split() if path.is_file() else []
    return b"\n".join([*ours, *(name for name in theirs if name not in ours), b""])


def _remove(paths: Iterable[Path]) -> None:
    for path in paths:
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            raise InputError(
                f"{path}: the new package is written, but this file of the earlier one cannot be "
                f"removed ({error.strerror}). Close your Modelica tool, and delete the file."
            ) from None
