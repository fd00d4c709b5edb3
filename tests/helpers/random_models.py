"""Seeded random models over all keys, for the tests that hold the engines and the FMU together."""

import random

from dhw_fmu import InputError, load_model

WEEK = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


def random_settings(number):
    """Top-level keys for load_model. Some of these are refused, which tests the messages."""
    r = random.Random(number)

    def some(chance, **makers):
        return {key: make() for key, make in makers.items() if r.random() < chance}

    def factors(count):
        return [r.choice([0, 1, r.uniform(0, 3), r.uniform(0, 3)]) for _ in range(count - 1)] + [1]

    def date():
        return f"{r.randint(1, 12):02}-{r.randint(1, 28):02}"

    def clock():
        return f"{r.randrange(24):02}:{r.randrange(60):02}"

    def day():
        cut, share = r.randint(1, 22), r.choice([0, 10, 60])
        peak = {"time": clock(), "sigma_min": r.uniform(1, 200), "share_percent": 40}
        return {f"00:17-{cut:02}:30": share, f"{cut:02}:30-00:17": 60 - share, "peaks": [peak]}

    def shapes():
        make = r.choice([day, lambda: factors(24)])
        return {
            key: make()
            for key in (
                "all_days",
                *r.sample([*WEEK, "weekend", "day_off"], 2),
                *r.sample(["school_holiday"], r.randrange(2)),
            )
        }

    def habits():
        return r.choice([0, 1, 17, 1000])

    grid_s, households = r.choice([60, 60, 60, 20, 45, 360, 3600]), r.choice([1, 1, 2, 3, 7])
    days = r.choice([1, 2, 7, 9, 30, 30, 400 if grid_s >= 60 and households < 3 else 20])
    volumes = r.choice([[], [], [150], [40, 180, 600]])

    def by_volume():
        return [r.uniform(0.3, 3) for _ in volumes]

    def category(share):
        return {
            "share_percent": share,
            "mean_flow_l_per_h": r.choice([r.randint(1, 900), r.uniform(20, 1500)]),
            "duration_s": grid_s * r.choice([1, 1, 2, 5, 11]),
            **some(0.8, sigma_l_per_h=lambda: r.choice([0.2, 12, 120, r.uniform(0, 500)])),
            **some(
                0.25,
                min_flow_l_per_h=lambda: r.uniform(0, 100),
                max_flow_l_per_h=lambda: r.uniform(100, 900),
                flow_step_l_per_h=lambda: r.choice([1, 7, 50]),
                tap_temp_c=lambda: r.choice([38, 41.5, 55]),
                weekday_factors=lambda: factors(7),
                daily_shape=shapes,
                weekday_habits=habits,
                weekend_habits=habits,
            ),
            **some(0.7 * bool(volumes), share_factors=by_volume, size_factors=by_volume),
        }

    weights = [r.choice([0, 1, 3, 9]) for _ in range(r.randrange(5))] + [2]
    names = r.sample(["a", "Große Dusche", "sink 100%", "b", "x" * 70, "#1#"], len(weights))
    litres = households * r.choice([0, 0.01, 30, 200, 200, r.uniform(0, 400), r.uniform(0, 3000)])
    occupancy_s = r.choice([900, 5400, 21600])
    settings = {
        "households": households,
        "days": days,
        "seed": r.choice([0, 1, 2**31 - 1, r.getrandbits(31)]),
        "step_s": r.choice([60, 60, 25, 90, 400, 3600]),
        "draw_grid_s": grid_s,
        "categories": {
            n: category(100 * w / sum(weights)) for n, w in zip(names, weights, strict=True)
        },
        **r.choice(
            [
                {},
                {"daily_volume_l": litres},
                {"daily_volume_l": litres},
                {"persons": litres / 40},
                {"daily_volume_per_household_l": litres / households},
                {"persons": litres / 40, "persons_exponent": r.random()},
                {
                    "persons_per_household": r.uniform(0, 6),
                    "persons_exponent": r.choice([1, 0.63]),
                    "daily_volume_per_person_l": 87,
                },
                {"floor_area_m2": households * r.uniform(5, 300)},
                {"yearly_energy_kwh": litres * 15},
            ]
        ),
        **some(0.6, start_day=lambda: r.randint(1, 365), daily_shape=shapes),
        **some(
            0.3,
            year=lambda: r.choice([2027, 2028]),
            daylight_saving=lambda: r.random() < 0.8,
            # From a limit that the volume just passes to one that is hardly met.
            max_flow_l_per_h=lambda: max(1, litres / 24 * r.choice([1.1, 1.6, 3, 20, 200])),
            one_draw_at_a_time=lambda: True,
            regularity_percent=lambda: r.choice([100, r.randrange(100)]),
            week=lambda: r.choice(
                [{"weekend_ratio_percent": r.uniform(0, 300)}, {"weekday_factors": factors(7)}]
            ),
            season=lambda: r.choice(
                [
                    {"amplitude_percent": r.uniform(0, 100), "peak_day": r.uniform(0, 366)},
                    {"monthly_percent": factors(12)},
                ]
            ),
            holidays=lambda: [
                {"first": date(), "last": date(), "use_percent": r.choice([0, 30, 250])}
            ],
            household_holidays=lambda: {
                "first": r.choice(["01-01", "11-20"]),
                "last": "10-30",
                "duration_days": r.choice([1, 14, 200]),
                "use_percent": r.choice([0, 20, 150]),
                **some(
                    0.5,
                    one_per_daily_volume_l=lambda: r.choice([7, 100]),
                    fixed_starts=lambda: [[date()], [date(), "02-29"]],
                ),
            },
            absences=lambda: {"share_percent": r.uniform(0, 50), "mean_days": r.uniform(1, 9)},
            day_to_day=lambda: {
                "sigma_percent": r.uniform(0, 50),
                "correlation": r.choice([0, 0.99, r.uniform(0, 0.99)]),
            },
            circulation=lambda: {
                r.choice(["loss_w", "loss_per_household_w"]): r.uniform(0, 900),
                **some(0.7, hours=lambda: f"{clock()}-{clock()}, 23:30-00:10"),
            },
            occupancy=lambda: {
                "step_s": occupancy_s,
                "values": factors(r.choice([1, 7, days + 1]) * 86400 // occupancy_s),
            },
            flow_limit=lambda: some(
                0.7,
                household_l_per_h=lambda: r.choice([150.5, 700, 10**6]),
                grows_above_daily_volume_l=lambda: 100,
            ),
        ),
        "differences": some(
            0.25,
            daily_volume_sigma=r.random,
            draw_size_sigma=r.random,
            weekday_habits=habits,
            weekend_habits=habits,
        )
        | ({"at_daily_volumes_l": volumes} if volumes else {}),
        "calendar": some(
            0.3,
            days_off=lambda: [date() for _ in range(40)],
            school_holidays=lambda: [[date(), date()] for _ in range(2)],
            summer_shift_s=lambda: r.choice([-3600, 7200]),
        ),
        "temperatures": some(0.3, tap_temp_c=lambda: r.choice([38, 60]), supply_temp_c=lambda: 50)
        | r.choice(
            [
                {},
                {"cold_temp_c": 12, "cold_amplitude_k": 4.5},
                {"monthly_cold_temp_c": factors(12)},
                {"mean_air_temp_c": 9.7, "air_temp_span_k": 20},
            ]
        ),
    }
    if "year" in settings and r.random() < 0.5:
        settings["calendar"] = {
            "country": "DE",
            "time_zone": r.choice(["Europe/Berlin", "Australia/Lord_Howe"]),
        }
    return settings


def random_model(number):
    """It loads, but generating it may be refused."""
    return load_model("single-family", **{"week": None, "season": None} | random_settings(number))


def outcome(make):
    """What `make` returns, or the words in which it refuses."""
    try:
        return make()
    except InputError as error:
        return str(error)
