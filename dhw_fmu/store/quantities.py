"""Sizes and other figures of a sizing as text, with their units."""

from ..analysis.overview import Fact
from ..core.as_text import amount, grouped
from ..core.messages import Message, Numeral, joined
from ..core.model import Model


def number(value: float) -> str:
    return Numeral(amount(value))


def litres(volume_l: float) -> str:
    return joined([number(volume_l), "l"], " ")


def kilowatts(power_w: float) -> str:
    kw = grouped(power_w / 1000) if power_w >= 1e6 else Numeral(f"{power_w / 1000:.4g}")
    return joined([kw, "kW"], " ")


def percent(share: float) -> str:
    return joined([Numeral(f"{share:.4g}"), "%"], " ")


def degrees(*temps_c: float) -> str:
    return joined([Message("{temp:.3g} °C", temp=float(temp_c)) for temp_c in temps_c], " / ")


def span(least: object, most: object) -> str:
    return Message("{least} to {most}", least=least, most=most)


def seeds_fact(model: Model, count: int) -> Fact:
    return Message("Seeds"), span(model.seed, model.seed + count - 1)
