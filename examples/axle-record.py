"""Writes axle-gauge.csv, the invented record that axle.toml reads: `python axle-record.py`.

A gauge on a turning axle sees one reversed cycle of bending in each turn. Track roughness varies its size, a curve
raises it, and a few switches give short blows.
"""

from pathlib import Path

import numpy as np

TURNS = 700  # 2 km on wheels of 0.91 m
SAMPLES_IN_A_TURN = 4
TURNS_IN_A_SECOND = 10
MICROSTRAIN = 330  # on straight, smooth track

random = np.random.default_rng(2026)
turn = np.arange(TURNS * SAMPLES_IN_A_TURN) / SAMPLES_IN_A_TURN
roughness = np.convolve(random.normal(size=len(turn)), np.hanning(16), "same")
size = 1 + 0.09 * roughness / roughness.std()
size += 0.3 * np.exp(-(((turn - 420) / 70) ** 4))
for switch in (95, 110, 610):
    size += 0.55 * np.exp(-(((turn - switch) / 1.5) ** 2))
strain = MICROSTRAIN * size * np.sin(2 * np.pi * turn)

rows = (f"{time:.3f},{round(value)}" for time, value in zip(turn / TURNS_IN_A_SECOND, strain, strict=True))
Path(__file__).with_name("axle-gauge.csv").write_text("\n".join(["time [s],strain [um/m]", *rows, ""]), "utf-8")
