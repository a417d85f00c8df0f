"""Seeded jobs with the whole catalogue open: `python -m tests.open_jobs FIRST LAST` prints what each is recommended."""

import random
import sys

import designer
from designer.evaluation.notices.caveats import how_sure
from designer.evaluation.notices.gathering import notices_beside


def open_job(seed):
    """Each metal with growth data in turn, in any shape, under a load of 15 to 70 % of its yield strength."""
    rng = random.Random(seed)
    metals = [material for material in designer.builtin_catalogue() if material.growth_curve]
    substrate, wall = metals[seed % len(metals)], rng.choice([6, 12, 25, 50])
    part = rng.choice(
        [
            {"shape": "plate", "thickness": f"{wall} mm"},
            {"shape": "bar", "diameter": f"{2 * wall} mm"},
            {"shape": "tube", "diameter": f"{12 * wall} mm", "thickness": f"{wall} mm"},
            {"shape": "tube", "diameter": f"{12 * wall} mm", "thickness": f"{wall} mm", "coated": "inside"},
        ]
    )
    ratio = rng.choice([-1, 0.1, 0.1, 0.5])
    stress = rng.uniform(0.15, 0.7) * min(substrate.yield_strength / 1e6, 800) * (1 - ratio)
    load = {"kind": rng.choice(["tension", "bending"]), "stress_range": f"{stress:.0f} MPa", "stress_ratio": ratio}
    if part["shape"] == "tube" and rng.random() < 0.5:
        load = {"pressure_range": f"{stress / 5.5:.1f} MPa", "stress_ratio": ratio}
    if temperatures := rng.choice([None, None, (150, 20), (600, 20), (600, 250), (20, -100), (20, 250)]):
        part |= {"stress_free_temperature": f"{temperatures[0]} degC", "service_temperature": f"{temperatures[1]} degC"}
    if rng.random() < 0.2:
        part["substrate_residual_stress"] = [["0 mm", f"{-0.6 * substrate.yield_strength:.0f} Pa"], ["0.3 mm", "0 Pa"]]
    crack = {"initial_depth": f"{rng.choice([0.05, 0.2, 0.5, 1])} mm"}
    greatest = min(rng.choice([0.5, 1, 2, 3, 5]), wall / 3)
    thickness = {"max": f"{greatest:g} mm"} | ({"min": f"{greatest / 2:g} mm"} if rng.random() < 0.4 else {})
    return {"substrate": substrate.name, "part": part, "load": load, "crack": crack, "stack": {"thickness": thickness}}


def describe(seed):
    spec = open_job(seed)
    given = [value for table in ("part", "load", "crack") for value in spec[table].values()]
    print(f"{seed}: {spec['substrate']},", *given, *spec["stack"]["thickness"].items())
    try:
        result = designer.recommend(designer.design(designer.make_problem(spec), "life"))
    except (designer.InputError, designer.NoStackError) as error:
        print("  ", error)
        return
    chosen = result.recommendation
    design = chosen.entry.design
    gains = (gain and round(gain, 3) for gain in (design.life_over_bare, design.cautious_over_bare))
    print("  ", design.stack, f"| life {design.life:.3g}, gains", *gains, "|", *how_sure(chosen)[1:2])
    print("  ", *sorted({notice.code for notice in notices_beside(result, chosen.entry)}), flush=True)


if __name__ == "__main__":
    for number in range(int(sys.argv[1]), int(sys.argv[2]) + 1):
        describe(number)
