import numpy as np
import pytest
from scipy import linalg, stats

from designer.models.registry import run_model
from materials.errors import InputError
from materials.synergy import Contact
from tests.model_support import ceramic, design_of, metal

STANDARD = {"method": "standard", "age": "30 year", "reliability": 0.99, "limit_reliability": 0.95}
PLATE = design_of((metal("A"), 10))


def spent(depth_mm):
    """The share of the plate's life that is spent at a depth: Paris' law with m = 3."""
    return (1 - depth_mm**-0.5) / (1 - 10**-0.5)


@pytest.mark.parametrize("rates", [[0.1, 0.3, 0.05, 0.7], [0.2, 0.2, 0.2 + 1e-11, 0.2]])
def test_given_rates_solve_kolmogorovs_equations(rates):
    generator = np.diag([-rate for rate in rates] + [0]) + np.diag(rates, 1)
    shift = generator + np.eye(5)

    def states(time):  # by uniformisation, which has no cancellation at close rates
        return sum(stats.poisson.pmf(k, time) * np.linalg.matrix_power(shift, k)[0] for k in range(150))

    result = run_model("inspection", {"rates": [f"{rate!r} 1/year" for rate in rates], "age": "12 year"})
    assert result.details["state_probabilities"] == pytest.approx(states(12), abs=2e-9)
    alive, stays = states(12)[:4] / states(12)[:4].sum(), linalg.inv(-generator[:4, :4])
    assert result.mean == pytest.approx(alive @ stays.sum(axis=1))
    assert result.std**2 == pytest.approx(2 * alive @ stays @ stays.sum(axis=1) - result.mean**2)
    assert states(12 + result.quantiles[0.1])[:4].sum() / states(12)[:4].sum() == pytest.approx(0.9)


def test_the_answer_is_in_the_unit_of_age():
    years, days = (run_model("inspection", {"age": age, "state": 2}) for age in ("2 year", "730.5 day"))
    assert (years.unit, days.unit) == ("year", "day")
    assert (years.mean, days.mean) == pytest.approx((6, 6 * 365.25))


def test_without_an_age_the_rates_give_the_unit():
    result = run_model("inspection", {"rates": "0.1 1/year"})
    assert (result.mean, result.unit) == (pytest.approx(40), "year")


def test_the_last_state_has_no_life_left():
    result = run_model("inspection", {"age": "30 year", "state": 5})
    assert (result.mean, result.std, result.quantiles[0.5]) == (0, 0, 0)


def test_before_an_inspection_the_design_gives_the_rates():
    result = run_model("inspection", {}, PLATE)
    assert result.mean == pytest.approx(776_634, abs=1)
    assert result.details["rates"] == pytest.approx([4 / PLATE.life] * 4)
    assert [spent(depth) for depth in result.details["state_depths_mm"]] == pytest.approx([0, 0.25, 0.5, 0.75, 1])


@pytest.mark.parametrize("pace", [0.5, 1, 3])
def test_a_measured_depth_updates_the_residual_life(pace):
    result = run_model("inspection", {"depth": "3 mm", "cycles": PLATE.life * spent(3) / pace}, PLATE)
    assert result.mean == pytest.approx(PLATE.life * (1 - spent(3)) / max(pace, 1))
    assert result.details["growth_over_design"] == pytest.approx(
        max(pace, 1)
    )  # an old part's crack may have started late
    assert result.details["state"] == 3


def test_age_and_frequency_count_the_cycles():
    timed = run_model("inspection", {"depth": "3 mm", "age": "100 hour", "frequency": "2 Hz"}, PLATE)
    counted = run_model("inspection", {"depth": "3 mm", "cycles": 720_000}, PLATE)
    assert (timed.mean * 7200, timed.unit) == (pytest.approx(counted.mean), "hour")


def test_a_crack_at_an_interface_still_has_the_delay_ahead():
    design = design_of((metal("A"), 4), (metal("B"), 6), contacts=[Contact("A", "B", delay=1e6)])
    result = run_model("inspection", {"depth": "4 mm", "cycles": design.layers[0].life}, design)
    assert result.mean == pytest.approx(1e6 + design.layers[1].life)


def test_cracks_at_either_end_and_stacks_without_life():
    assert run_model("inspection", {"depth": "0.5 mm", "cycles": 1e5}, PLATE).mean == pytest.approx(PLATE.life)
    assert run_model("inspection", {"depth": "10 mm", "cycles": 1e5}, PLATE).mean == 0
    assert run_model("inspection", {}, design_of((ceramic("C"), 2))).mean == 0


@pytest.mark.parametrize(
    ("parameters", "design", "cause"),
    [
        (STANDARD | {"limit_reliability": 0.8}, None, "below 0.824532"),
        (STANDARD | {"limit_reliability": 0.995}, None, "already past"),
        (STANDARD | {"method": "chain"}, None, "add method=standard"),
        (STANDARD | {"reliability": 1}, None, "below 1"),
        ({"age": "3 year", "state": 1}, None, "shows no rate"),
        ({"rates": "1 Hz, 2 Hz"}, None, "one rate or 4"),
        ({"rates": "1 Hz", "age": "1 year"}, None, "all but surely failed"),
        ({"depth": "2 mm"}, PLATE, "needs its date"),
        ({"depth": "2 mm", "age": "1 year"}, PLATE, "needs frequency"),
    ],
)
def test_bad_parameters(parameters, design, cause):
    with pytest.raises(InputError, match=cause):
        run_model("inspection", parameters, design)


@pytest.mark.parametrize(("lives", "warned"), [(1, False), (3, True)])
def test_an_age_that_few_reach_is_warned_of(lives, warned):
    alone = run_model("inspection", {"rates": "1 1/year", "age": f"{4 * lives} year"})
    on_stack = run_model("inspection", {"cycles": lives * PLATE.life}, PLATE)
    doubt = f"only {100 * stats.gamma.sf(4 * lives, 4):.2g} % last"
    assert [doubt in " ".join(result.warnings) for result in (alone, on_stack)] == [warned] * 2
