"""Filled contours with labelled lines, from a grid."""

import math
from typing import Any, TypeAlias

import altair as alt
import numpy as np
from contourpy import FillType, LineType, contour_generator

from fishkit.charts import theme
from fishkit.charts.figure import Chart, Records
from fishkit.charts.parts import source
from fishkit.core.checks import Floats
from fishkit.core.formatting import format_number

Frame: TypeAlias = tuple[tuple[float, float], tuple[float, float]]
"""The ends of the x axis, and of the y axis."""

_PEN: dict[str, Any] = {"color": "#2A5D84", "strokeWidth": 0.8, "tooltip": None}
_STRAY = 0.5
"""Pixels."""
_LABEL_GAP = 0.07
"""The least distance between two labels, as a fraction of the plot."""


def isopleth_data(
    x: Floats, y: Floats, z: Floats, *, levels: Floats | None = None
) -> dict[str, Records]:
    """The tables for `isopleths`. `z` has a row for each y and a column for each x."""
    surface = np.ma.masked_invalid(z)
    low, high = (float(surface.min()), float(surface.max())) if surface.count() else (0.0, 0.0)
    levels = _round_levels(low, high) if levels is None else levels
    inside = [float(level) for level in levels if low < level < high]
    contours = contour_generator(
        x, y, surface, fill_type=FillType.OuterOffset, line_type=LineType.Separate
    )
    pixel = np.array([np.ptp(x) / theme.WIDTH, np.ptp(y) / theme.HEIGHT])
    bands: list[tuple[float, Floats]] = []
    # Each band is all that lies above its level, painted over the last, so none has a seam.
    for lower in [low - 1e-9 * (1 + abs(low)), *inside]:
        filled: Any = contours.filled(lower, high)
        bands += [(max(lower, low), _join_holes(*one)) for one in zip(*filled, strict=True)]
    lines: list[tuple[float, Any]] = [(z, one) for z in inside for one in contours.lines(z)]
    return {
        "isopleth_bands": _paths(bands, pixel),
        "isopleth_lines": _one_path(_paths(lines, pixel)),
        "isopleth_labels": _labels(lines, x, y),
    }


def isopleths(x_title: str, y_title: str, z_title: str, frame: Frame | None = None) -> Chart:
    """Layers over the tables of `isopleth_data`. Add more with the fields "x:Q" and "y:Q".

    Give a `frame` that no slider changes, and a move will not redraw the axes.
    """
    across, up = (
        alt.Scale(zero=False, nice=False, domain=ends) for ends in frame or [alt.Undefined] * 2
    )
    place: dict[str, Any] = {
        "x": alt.X("x:Q", title=x_title, scale=across, axis=alt.Axis(grid=False)),
        "y": alt.Y("y:Q", title=y_title, scale=up, axis=alt.Axis(grid=False)),
    }
    shades = alt.Scale(range=["#F4F9FD", "#6FB1DD"], interpolate="rgb")
    bands = (
        source("isopleth_bands")
        .transform_flatten(["x", "y"])
        .mark_line(interpolate="linear-closed", filled=True, order=False, strokeWidth=0, aria=False)
        .encode(
            **place,
            detail="path:N",
            fill=alt.Fill("level:Q", scale=shades, legend=None),
            tooltip=[alt.Tooltip("level:Q", title=f"{z_title}, at least")],
        )
    )
    lines = (
        source("isopleth_lines")
        .transform_flatten(["x", "y"])
        .mark_line(order=False, invalid="break-paths-filter-domains", aria=False, **_PEN)
        .encode(**place)
    )
    labels = source("isopleth_labels").encode(**place, text="label:N")
    halo = labels.mark_text(stroke="white", strokeWidth=3, strokeJoin="round", aria=False)
    return bands + lines + halo + labels.mark_text(color=theme.INK)


def _round_levels(low: float, high: float) -> Floats:
    if high - low <= 1e-12 * abs(high):
        return np.empty(0)
    rough = (high - low) / 12
    steps = 10 ** np.floor(np.log10(rough)) * np.array([1, 2, 2.5, 5, 10])
    step = steps[steps >= rough][0]
    return np.asarray(np.arange(np.ceil(low / step), np.floor(high / step) + 1) * step)


def _join_holes(points: Floats, offsets: Any) -> Floats:
    """One path for a polygon and its holes: each ring is left by the way that it was entered."""
    if len(offsets) == 2:
        return points
    rings = np.split(points, offsets[1:-1])
    return np.vstack([part for ring in rings for part in (ring, points[:1])])


def _bends(spots: Any) -> Any:
    """The points, given as complex pixels, that a path needs. Vega's time goes by the point."""
    # Most of a band's points lie along the frame, and go without a visit from the loop.
    steps = spots[1:] - spots[:-1]
    turns = steps[1:] * steps[:-1].conj()
    corners = np.concatenate([[True], (turns.imag != 0) | (turns.real <= 0), [True]]).nonzero()[0]
    path, kept, length = spots[corners].tolist(), [0], 0.0
    start = before = path[0]
    for index, spot in enumerate(path[1:]):
        step = abs(spot - before)
        length += step
        # A path of this length cannot stray further than this from its chord.
        if length * length - abs(spot - start) ** 2 > (2 * _STRAY) ** 2:
            kept.append(index)
            start, length = before, step
        before = spot
    return corners[[*kept, -1]]


def _paths(traced: list[tuple[float, Floats]], pixel: Floats) -> Records:
    # Digits finer than a tenth of a pixel would only slow the trip to the browser.
    across, up = (1 - math.floor(math.log10(size)) for size in pixel)
    to_pixels = np.array([1, 1j]) / pixel
    rows = []
    for index, (level, points) in enumerate(traced):
        x, y = points[_bends(points @ to_pixels)].T
        place = {"x": x.round(across).tolist(), "y": y.round(up).tolist()}
        rows.append({"path": index, "level": level} | place)
    return rows


def _one_path(paths: Records) -> Records:
    """The lines as one, with a gap after each, which Vega draws sooner than many."""
    return [{axis: [at for path in paths for at in (*path[axis], None)] for axis in ("x", "y")}]


def _labels(traced: list[tuple[float, Floats]], x: Floats, y: Floats) -> Records:
    """Label each line near its middle, clear of the frame and of the other labels."""
    middle = (x.min() + x.max()) / 2, (y.min() + y.max()) / 2
    to_fractions = np.array([1 / np.ptp(x), 1j / np.ptp(y)])
    taken: list[complex] = []
    rows = []
    for level, points in reversed(traced):
        spots = ((points - middle) @ to_fractions).tolist()
        for index in np.abs(np.arange(len(spots)) - len(spots) / 2).argsort(kind="stable"):
            spot = spots[index]
            inside = max(abs(spot.real), abs(spot.imag)) < 0.47
            if inside and all(abs(spot - other) > _LABEL_GAP for other in taken):
                taken.append(spot)
                across, up = points[index].tolist()
                rows.append({"x": across, "y": up, "label": format_number(level)})
                break
    return rows
