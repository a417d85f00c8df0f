"""Writes the invented test data in this folder: `python make.py`.

The coupons' lives are the model's own, from flaws that scatter about a known depth.
"""

from pathlib import Path

import numpy as np

import designer

HERE = Path(__file__).parent
RUN_OUT = 700_000
random = np.random.default_rng(25)


def write_coupons(name: str, stack: str, median_mm: float, amplitudes: tuple[int, ...]) -> None:
    rows = ["amplitude [MPa],cycles,failed"]
    for amplitude in amplitudes * 3:
        settings = {"load.stress_amplitude": f"{amplitude} MPa", "stack.thickness": "1 mm"}
        settings["crack.initial_depth"] = f"{median_mm * random.lognormal(0, 0.35)} mm"
        life = designer.evaluate(designer.read_spec(HERE / "coupon.toml", settings), stack).designs[0].life
        rows.append(f"{amplitude},{min(round(life, -2), RUN_OUT):.0f},{int(life < RUN_OUT)}")
    (HERE / name).write_text("\n".join([*rows, ""]), encoding="utf-8")


def write_rates() -> None:
    rows = ["R,Delta K [MPa*m^0.5],da/dN [m/cycle]"]
    for ratio in (0.1, 0.5):
        for equivalent in np.geomspace(5.02, 45, 30):
            rate = 3e-12 * equivalent**3.1 * (1 - 5 / equivalent) * random.lognormal(0, 0.12)
            rows.append(f"{ratio},{equivalent * ((1 - ratio) / 0.9) ** 0.3:.3f},{rate:.3e}")
    (HERE / "rates.csv").write_text("\n".join([*rows, ""]), encoding="utf-8")


write_coupons("bare.csv", "bare", 0.06, (380, 300, 240, 170))
write_coupons("clad.csv", "Inconel 625: 1 mm", 0.15, (340, 290, 240, 190))
write_rates()
