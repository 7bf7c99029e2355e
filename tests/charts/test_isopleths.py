from itertools import combinations

import numpy as np
import pytest

from fishkit.charts.isopleths import isopleth_data

AXIS = np.linspace(-1, 1, 201)
CONE = np.hypot(AXIS, AXIS[:, None])


def area(row):
    x, y = np.array(row["x"]), np.array(row["y"])
    return abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2


def lines_of(*grid, **options):
    """Each line as complex points. A gap ends a line."""
    (row,) = isopleth_data(*grid, **options)["isopleth_lines"]
    points = np.array(row["x"], float) + 1j * np.array(row["y"], float)
    return [line[:-1] for line in np.split(points, np.flatnonzero(np.isnan(points)) + 1)[:-1]]


@pytest.mark.parametrize("size", [1, 1e-9, 1e12])
def test_the_lines_of_a_cone_are_circles_to_within_a_pixel(size):
    radii = np.array([0.3, 0.8])
    lines = lines_of(size * AXIS, size * AXIS, CONE, levels=radii)
    for corners, radius in zip(lines, radii, strict=True):
        middles = (corners[1:] + corners[:-1]) / 2
        assert np.abs([*corners, *middles]) / size == pytest.approx(radius, abs=2 / 460)
        assert corners[0] == corners[-1]


def test_a_narrow_range_far_from_zero_keeps_its_detail():
    (line,) = lines_of(1960 + AXIS / 100, AXIS, CONE, levels=np.array([0.5]))
    assert np.hypot(100 * (line.real - 1960), line.imag) == pytest.approx(0.5, abs=2 / 460)


def test_a_band_covers_all_above_its_level_and_leaves_its_hole():
    bands = isopleth_data(AXIS, AXIS, CONE, levels=np.array([0.5]))["isopleth_bands"]
    assert [area(row) for row in bands] == pytest.approx([4, 4 - np.pi / 4], rel=0.01)


def test_labels_lie_on_their_lines_and_keep_apart():
    labels = isopleth_data(AXIS, AXIS, CONE)["isopleth_labels"]
    spots = [complex(row["x"], row["y"]) for row in labels]
    assert len(labels) > 4
    assert np.abs(spots) == pytest.approx([float(row["label"]) for row in labels], abs=1e-3)
    assert min(abs(one - other) for one, other in combinations(spots, 2)) > 0.1


@pytest.mark.parametrize("value", [0, 3, np.nan])
def test_a_flat_or_undefined_surface_has_no_lines(value):
    assert lines_of(AXIS, AXIS, np.full_like(CONE, value)) == []
