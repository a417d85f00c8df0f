"""Walker's law at a stress ratio left out of the fit, on FatigueData-AM2022: the figures of docs/validation.md."""

import numpy as np
import pytest
from pytest import approx

from designer.fitting.rate_calibration import calibrate_rates
from tests.measured import miss_factors, rate_sets, ratios_left_out
from tests.support import shared_file


@pytest.mark.parametrize(
    ("can_fit", "choice", "count", "median", "worst", "over_two"),
    [
        (True, "fitted", 17, 1.55, 3.8, 4),
        (True, "default", 17, 1.79, 4.9, 5),
        (True, "none", 17, 1.63, 3.6, 6),
        (False, "default", 10, 1.82, 6.4, 3),
        (False, "none", 10, 2.72, 6.7, 6),
    ],
)
def test_the_errors_are_those_documented(can_fit, choice, count, median, worst, over_two):
    cases = ratios_left_out(shared_file("data/growth/measured"))
    factors = miss_factors([case for case in cases if ("fitted" in case.errors) == can_fit], choice)
    assert (factors.size, sum(factors > 2)) == (count, over_two)
    assert np.median(factors) == approx(median, abs=0.005)
    assert factors.max() == approx(worst, abs=0.05)


def test_every_set_but_300m_gives_a_usable_gamma():
    sets = rate_sets(shared_file("data/growth/measured"))
    gammas = {name: calibrate_rates(rates)[0].walker_gamma for name, rates in sets}
    assert gammas.pop("300m") is None
    assert (len(gammas), min(gammas.values()), max(gammas.values())) == approx((9, 0.63, 0.92), abs=0.005)
