import numpy as np
import pandas as pd
import pytest
from scipy.integrate import quad

import fishkit as fk
from fishkit.per_recruit import piecewise, piecewise_yield

AGE, WEIGHT = [0, 0.4, 1.3, 3], [5, 20, 18, 60]
RATES = {
    "rate_age": [0, 0.25, 1, 2.5],
    "natural_mortality": [1.2, 0.8, 0.5, 0.5],
    "fishing_mortality": [0, 0.9, 0.2, 1.5],
}


def by_quadrature(multiplier, entry):
    def rate(name, t):
        return RATES[name][np.searchsorted(RATES["rate_age"], t, side="right") - 1]

    def f(t):
        return multiplier * rate("fishing_mortality", t) * (t >= entry)

    def integral(function, end):
        breaks = [t for t in (*AGE, *RATES["rate_age"], entry) if 0 < t < end]
        return quad(function, 0, end, points=breaks or None)[0]

    def alive(t):
        return np.exp(-integral(lambda u: f(u) + rate("natural_mortality", u), t))

    return integral(lambda t: f(t) * alive(t) * np.interp(t, AGE, WEIGHT), 3)


def test_the_grid_matches_numerical_integration_with_entry_inside_a_piece():
    multipliers, entries = [0, 1, 7], [0, 0.7, 3]
    grid = piecewise_yield(AGE, WEIGHT, **RATES, multiplier=multipliers, entry_age=np.c_[entries])
    expected = [[by_quadrature(x, entry) for x in multipliers] for entry in entries]
    np.testing.assert_allclose(grid, expected, rtol=1e-8, atol=1e-12)


def test_pieces_that_share_their_rates_and_length_keep_their_own_weights():
    # The same straight lines of weight, cut at every tenth of a year.
    age = np.arange(31) / 10
    found = piecewise_yield(age, np.interp(age, AGE, WEIGHT), **RATES, entry_age=[0, 1.55])
    np.testing.assert_allclose(found, [by_quadrature(1, 0), by_quadrature(1, 1.55)], rtol=1e-8)


def test_constant_weight_gives_the_baranov_catch():
    found = piecewise_yield([0, 4], [10, 10], natural_mortality=0.3, fishing_mortality=0.5)
    assert found == pytest.approx(10 * 0.5 / 0.8 * (1 - np.exp(-3.2)))


def test_leading_axes_of_the_rates_are_separate_cases():
    m, f = np.array([0.1, 0.6]), np.array([0.5, 0.2])
    found = piecewise_yield([0, 1], [1, 1], natural_mortality=np.c_[m], fishing_mortality=np.c_[f])
    np.testing.assert_allclose(found, f / (f + m) * (1 - np.exp(-f - m)))


def test_no_mortality_gives_nothing_and_endless_fishing_gives_the_first_weight():
    rates = {"natural_mortality": 0, "fishing_mortality": 1}
    np.testing.assert_allclose(piecewise_yield(AGE, WEIGHT, **rates, multiplier=[0, 1e9]), [0, 5])


def test_under_very_heavy_fishing_the_best_entry_is_where_biomass_peaks():
    # t exp(-M t) peaks at 1 / M.
    age = pd.Series([0, 10], index=[7, 3])
    fit = piecewise(age, [0, 100], natural_mortality=0.4, fishing_mortality=1e4)
    assert fit["best_entry_age"].value == pytest.approx(2.5, abs=0.01)
    assert fit["yield_per_recruit"].se is None


def test_the_standard_error_follows_the_slope_of_f_over_z():
    rates = {"natural_mortality": 0.3, "fishing_mortality": 0.5}
    errors = {"natural_mortality_se": 0.05, "fishing_mortality_se": 0.1}
    fit = piecewise([0, 200], [1, 1], **rates, **errors)
    assert fit["yield_per_recruit"].se == pytest.approx(np.hypot(0.5 * 0.05, 0.3 * 0.1) / 0.8**2)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"entry_age": 3.5}, "after the last fish"),
        ({"entry_age": 3}, "no fish left"),
        ({"age": [0, 1, 1, 3]}, "must rise"),
        ({"age": [1], "weight": [1]}, "one value"),
        ({"rate_age": [0.1, 0.25, 1, 2.5]}, "from the first age"),
        ({"fishing_mortality": [1, 2]}, "2 values for 4 intervals"),
        ({"natural_mortality": -1}, "at least 0"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(fk.FishkitError, match=message):
        piecewise(**{"age": AGE, "weight": WEIGHT} | RATES | change)


def test_shapes_that_make_no_grid_are_explained():
    with pytest.raises(fk.FishkitError, match="one as a row"):
        piecewise_yield(AGE, WEIGHT, **RATES, multiplier=[1, 2, 3], entry_age=[0, 1])


def test_the_eumetric_curve_of_the_figure_nears_the_peak_of_biomass():
    fit = piecewise([0, 10], [0, 100], natural_mortality=0.4, fishing_mortality=5)
    # With linear growth and a long life the best entry is 1/M - 1/Z.
    assert fk.plot(fit).datasets["eumetric"][-1]["y"] == pytest.approx(2.5 - 1 / 50.4, abs=0.01)
