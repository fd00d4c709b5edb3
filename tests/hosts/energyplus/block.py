"""The example's block of flats, and what dhw-fmu energyplus prints and writes for it."""

import re
from pathlib import Path

import numpy as np
from helpers.files import ROOT

YEAR = "RunPeriod, Year, 1, 1, , 12, 31, , Monday, No, No;"
BLOCK = (ROOT / "models/energyplus/block.idf").read_text()
FLAT, ABOVE, LAUNDRY, SHOP = "Flat on the Ground Floor", "Flats Above", "Laundry", "Shop Heater"


def edited(text, *changes):
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text


WEEKS = edited(BLOCK, YEAR, "RunPeriod, Spring, 3, 20, , 4, 2, , Monday, No, No;")


def rows(outcome):
    """By tap: households, litres a day before and after, and the peak before and after."""
    lines = [re.split(" {2,}", line) for line in outcome.out.splitlines()[3:]]
    return {
        name: [float(cell.replace(" ", "").replace("asbefore", "0")) for cell in cells]
        for name, *cells in lines
        if cells
    }


def objects(path):
    text = re.sub("!.*", "", Path(path).read_text("latin-1"))
    return [[field.strip() for field in fields.split(",")] for fields in text.split(";")[:-1]]


def hourly_l(path="new/out.idf"):
    """By tap, a row for each day: the peak in the model times the fractions in its table."""
    found, litres = objects(path), {}
    for _, name, _, file, column, skipped, *rest in (o for o in found if o[0] == "Schedule:File"):
        if name.startswith("dhw-fmu"):
            tap = next(o for o in found if o[0].lower().startswith("water") and name in o)
            table = Path(path).with_name(file)
            shares = np.loadtxt(
                table, delimiter=",", skiprows=int(skipped), usecols=int(column) - 1
            )
            peak_l_per_h = float(tap[tap.index(name) - 1]) * 3.6e6
            litres[tap[1]] = shares.reshape(int(rest[0]) // 24, 24, -1).mean(axis=2) * peak_l_per_h
    return litres
