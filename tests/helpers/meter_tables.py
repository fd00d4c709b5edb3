"""Tables of two days, each with 60 l from 07:00 and 40 l from 19:00."""

import datetime

import numpy as np
import pytest
from helpers.files import saved

from dhw_fmu import read_profile
from dhw_fmu.tables.questions import OpenQuestion

HOUR = datetime.timedelta(hours=1)
START = datetime.datetime(2027, 3, 15)
LITRES = [{7: 60, 19: 40}.get(hour % 24, 0) for hour in range(48)]


def hours(header, row, footer="", values=LITRES, start=START):
    """`row` is a format of the start t, the end e, the litres v, the count c and the number k.

    b is an hour before t and w a week after it, n is k + 1, and h is the heat of v in Wh.
    """
    counts = np.cumsum([5000, *values])
    rows = []
    for k, v in enumerate(values):
        t = start + k * HOUR
        times = {"t": t, "e": t + HOUR, "b": t - HOUR, "w": t + 168 * HOUR}
        rows.append(row.format(**times, v=v, c=counts[k], k=k, n=k + 1, h=v * 35 * 1.163))
    return "\n".join([header, *rows, footer]).lstrip("\n")


VOLUMES, COUNT = hours("time,l", "{t},{v}"), hours("time,meter reading [l]", "{t},{c}")
BUSY = [3, 0, 8, 1] * 12  # 144 l
MODELICA = "#1\ndouble a(3,2)\n0 0\n25200 200 # flow in l/h\n28800 0"


def read(text, name="a.csv", **options):
    return read_profile(saved(name, text), **options)


def asked(text, **options):
    with pytest.raises(OpenQuestion, match=r"^a\.csv: ") as question:
        read(text, **options)
    return question.value


def noted(profile):
    return " ".join(profile.notes)
