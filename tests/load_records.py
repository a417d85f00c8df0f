"""Seeded records of stress, and specs that read loads from files."""

import numpy as np
from scipy.signal import lfilter

import designer

KINDS = ("white noise", "narrow band", "drifting", "turning axle")


def record(seed, samples):
    """In MPa. The seed picks one of `KINDS`, and a mean."""
    rng = np.random.default_rng(seed)
    noise, time = rng.normal(size=samples), np.arange(samples)
    signal = (
        noise,
        lfilter([1], [1, -1.6, 0.95], noise),
        lfilter([1], [1, -0.9], noise) * np.exp(0.4 * np.sin(time / 300)),
        np.sin(0.7 * time) * (1 + 0.15 * lfilter([0.14], [1, -0.99], noise)) + 0.05 * rng.normal(size=samples),
    )[seed % 4]
    return 120 * signal / np.abs(signal).max() + rng.choice([0, 0, 40, 100])


def write_record(path, stress):
    with path.open("w", encoding="utf-8") as file:
        file.write("time [s],stress [MPa]\n")
        for first in range(0, len(stress), 100_000):
            block = enumerate(stress[first : first + 100_000].tolist(), first)
            file.writelines(f"{number / 100:.2f},{value:.3f}\n" for number, value in block)
    return path


def problem_under(load, substrate="4140", part=None, **tables):
    table = {"substrate": substrate, "part": part or {"thickness": "20 mm"}, "load": load}
    table |= {"crack": {"initial_depth": "1 mm"}, "stack": {"thickness": "2 mm"}}
    return designer.make_problem(table | tables)


def life_under(load, stack="bare", **options):
    return designer.evaluate(problem_under(load, **options), stack).designs[0].life
