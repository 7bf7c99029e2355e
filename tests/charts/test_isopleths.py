from itertools import combinations

import numpy as np
import pytest

from fishkit.charts.isopleths import isopleth_data

AXIS = np.linspace(-1, 1, 201)
CONE = np.hypot(AXIS, AXIS[:, None])


def rings(band):
    """Each closed outline of a band, as complex points. A gap ends a ring."""
    points = np.array([*band["x"], None], float) + 1j * np.array([*band["y"], None], float)
    return [ring[:-1] for ring in np.split(points, np.flatnonzero(np.isnan(points)) + 1)[:-1]]


def area(band):
    """A hole counts against the area only if it winds the other way, as SVG needs it to."""
    return abs(sum((ring.conj() * np.roll(ring, 1)).imag.sum() for ring in rings(band))) / 2


def bands_of(*grid, **options):
    return isopleth_data(*grid, **options)["isopleth_bands"]


@pytest.mark.parametrize("size", [1, 1e-9, 1e12])
def test_the_lines_of_a_cone_are_circles_to_within_a_pixel(size):
    radii = np.array([0.3, 0.8])
    _, *bands = bands_of(size * AXIS, size * AXIS, CONE, levels=radii)
    for band, radius in zip(bands, radii, strict=True):
        _, corners = rings(band)
        middles = (corners + np.roll(corners, 1)) / 2
        assert np.abs([*corners, *middles]) / size == pytest.approx(radius, abs=2 / 460)


def test_a_narrow_range_far_from_zero_keeps_its_detail():
    _, line = rings(bands_of(1960 + AXIS / 100, AXIS, CONE, levels=np.array([0.5]))[1])
    assert np.hypot(100 * (line.real - 1960), line.imag) == pytest.approx(0.5, abs=2 / 460)


def test_a_band_covers_all_above_its_level_and_leaves_its_hole():
    bands = bands_of(AXIS, AXIS, CONE, levels=np.array([0.5]))
    assert [area(band) for band in bands] == pytest.approx([4, 4 - np.pi / 4], rel=0.01)


@pytest.mark.parametrize("undefined", [np.nan, np.inf])
def test_no_band_covers_the_undefined_part_of_a_surface(undefined):
    half = np.where(AXIS > 0.001, undefined, CONE)
    bands = bands_of(AXIS, AXIS, half, levels=np.array([0.5]))
    assert [area(band) for band in bands] == pytest.approx([2, 2 - np.pi / 8], rel=0.01)


def test_labels_lie_on_their_lines_and_keep_apart():
    labels = isopleth_data(AXIS, AXIS, CONE)["isopleth_labels"]
    spots = [complex(row["x"], row["y"]) for row in labels]
    assert len(labels) > 4
    assert np.abs(spots) == pytest.approx([float(row["label"]) for row in labels], abs=1e-3)
    assert min(abs(one - other) for one, other in combinations(spots, 2)) > 0.1


@pytest.mark.parametrize(("value", "areas"), [(0, [4]), (3, [4]), (np.nan, [])])
def test_a_flat_or_undefined_surface_has_no_lines(value, areas):
    tables = isopleth_data(AXIS, AXIS, np.full_like(CONE, value))
    assert [area(band) for band in tables["isopleth_bands"]] == pytest.approx(areas)
    assert tables["isopleth_labels"] == []
