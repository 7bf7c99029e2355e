import numpy as np
import pytest

from fishkit.core.intervals import percentile


@pytest.mark.parametrize("size", [2, 7, 2000])
def test_the_limits_are_numpys_quantiles(size):
    draws = np.random.default_rng(1).lognormal(size=size)
    found = percentile(1, draws, confidence=0.9)
    assert [found.lower, found.upper] == pytest.approx(np.quantile(draws, [0.05, 0.95]), rel=1e-12)
    assert found.se == pytest.approx(np.std(draws, ddof=1))


def test_infinite_draws_give_an_open_limit_and_no_standard_error():
    found = percentile(2, [1, 2, 3, np.inf, np.inf])
    assert (found.lower, found.upper, found.se) == (1, np.inf, None)
