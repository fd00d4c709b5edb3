"""What the tests need to compile the C code."""

from pathlib import Path

import fmpy
from helpers.files import ROOT

HERE = Path(__file__).parent
NATIVE = ROOT / "dhw_fmu/native"
HEADERS = Path(fmpy.__file__).parent / "c-code"
SANITIZE = [
    "-g",
    "-O1",
    "-fsanitize=address,undefined,float-cast-overflow",
    "-fno-sanitize-recover=all",
]


def sources(*folders):
    own = [path for folder in folders for path in NATIVE.glob(f"{folder}/*.c")]
    return [*own, NATIVE / "platform/posix.c", NATIVE / "platform/location.c"]
