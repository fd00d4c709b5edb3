"""A clean count, damaged at random, gives its volume within 1 % or a question."""

import datetime
import random

import numpy as np
import pytest
from helpers.files import saved

from dhw_fmu import InputError, read_profile

START = datetime.datetime(2027, 2, 8)


def clean_count(chance):
    """Whole litres at the borders of the steps, and the step. No water flows around midnight."""
    step_s, days = chance.choice([(300, 2), (900, 4), (3600, 3), (3600, 30)])
    litres = np.zeros(days * 86400 // step_s)
    for day in range(days):
        for _ in range(chance.randint(5, 14) * chance.choice([1, 1, 8])):
            second = day * 86400 + chance.randrange(5 * 3600, 23 * 3600)
            litres[second // step_s] += chance.choice([1, 2, 3, 5, 8, 30, 45]) + chance.randrange(3)
    return chance.randrange(20_000, 900_000) + np.append(0, np.cumsum(litres)), step_s


def stretch(chance, count, longest):
    length = chance.randint(1, longest)
    first = chance.randrange(3, len(count) - length - 3)
    return slice(first, first + length)


def misread(chance, count):
    for _ in range(chance.randint(1, 4)):
        count[stretch(chance, count, 3)] += chance.choice([-1, 1]) * chance.choice([70, 200, 7000])


def shift_and_back(chance, count):
    shift = chance.choice([3000, 6000, 10_000, chance.randrange(2000, 15_000)])
    count[stretch(chance, count, len(count) // 2)] += chance.choice([-1, 1]) * shift


def shift_for_good(chance, count):
    shift = chance.choice([3000, 6000, chance.randrange(5000, 9000)])
    count[stretch(chance, count, 1).start :] += chance.choice([-1, 10]) * shift


def unit_and_back(chance, count):
    count[stretch(chance, count, len(count) // 3)] *= chance.choice([0.001, 0.1, 10, 1000])


def unit_for_good(chance, count):
    place = chance.randrange(len(count) // 4, 3 * len(count) // 4)
    count[chance.choice([slice(place), slice(place, None)])] *= chance.choice([0.001, 1000])


def error_codes(chance, count):
    code = chance.choice([0, 1, -1, 9999, 65535, 99_999_999, 4_294_967_295])
    for _ in range(chance.randint(1, len(count) // 15)):
        count[stretch(chance, count, 3)] = code


def flicker(chance, count):
    count += [chance.choice([0, 0, -1]) for _ in count]


def stray_end(chance, count):
    end = chance.choice([0, -1])
    count[end] = chance.choice([0, 7, count[end] - 9000, count[end] + 30_000, 99_999_999])


DAMAGES = [
    *(flicker, misread, shift_and_back, shift_for_good, stray_end),
    *(unit_and_back, unit_for_good, error_codes),
]


def saved_count(chance, count, step_s):
    unit, size = chance.choice([("l", 1), ("m3", 1000)])
    times = (START + datetime.timedelta(seconds=k * step_s) for k in range(len(count)))
    rows = (f"{time},{value / size:.6f}" for time, value in zip(times, count, strict=True))
    return saved("a.csv", "\n".join([f"time,meter reading [{unit}]", *rows]))


def check(seed, damages):
    """Whether the file was read without a question."""
    chance = random.Random(seed)
    count, step_s = clean_count(chance)
    volume_l, largest_l = np.ptp(count), np.diff(count).max()
    for damage in damages:
        damage(chance, count)
    path = saved_count(chance, count, step_s)
    try:
        profile = read_profile(path)
    except InputError as question:
        assert question.option == "outliers" and " line" in str(question)
        if damages in (
            [shift_and_back],
            [shift_for_good],
        ):  # the answer may cost the water of the step with the jump
            answered = read_profile(path, outliers="drop")
            assert answered.volume_l == pytest.approx(volume_l, abs=volume_l / 100 + largest_l)
        return False
    assert profile.volume_l == pytest.approx(volume_l, rel=0.01)
    assert profile.peak_l_per_h * profile.step_s / 3600 <= 2 * largest_l + 70
    return True


@pytest.mark.parametrize("damage", DAMAGES)
def test_one_kind_of_damage_is_repaired_or_asked_about(damage):
    repaired = [check(seed, [damage]) for seed in range(40)]
    assert damage is shift_for_good or np.mean(repaired) >= 0.9  # only the user can explain that


def test_two_kinds_of_damage_give_no_other_number():
    repaired = [
        check(seed, sorted(random.Random(seed).sample(DAMAGES, 2), key=DAMAGES.index))
        for seed in range(100)
    ]
    assert np.mean(repaired) > 0.5  # a question gives no number to check


def test_a_clean_count_is_left_as_it_is():
    for seed in range(40):
        chance = random.Random(seed)
        count, step_s = clean_count(chance)
        profile = read_profile(saved_count(chance, count, step_s))
        assert profile.flow_l_per_h * step_s / 3600 == pytest.approx(np.diff(count))
        assert "the count" not in " ".join(profile.notes)
