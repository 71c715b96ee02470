"""Pictures of models and fans. Each function returns a matplotlib figure, and shows nothing."""

import math
from collections.abc import Sequence
from itertools import combinations
from operator import mul
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import LightSource
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Polygon
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from casbridge.algebra.model import Model
from casbridge.algebra.printing import counted
from casbridge.analysis.fan import Fan, Models
from casbridge.errors import InputError

__all__ = ["fan_gallery", "fan_slice", "simplicial_complex", "staircase", "state_polytope"]

_Points = NDArray[np.float64]
_INK, _FILL, _FAINT = "#1f3a5f", "#7fb0dc", "#b9c2cc"
_LIGHT = LightSource(azdeg=65, altdeg=50)
_NAME_WIDTH = 14
_TRIANGLE = np.array([[0, 0], [1, 0], [0.5, math.sqrt(3) / 2]])


def staircase(model: Model) -> Figure:
    """A box for each term of a model in two or three factors."""
    _require_factors(model.factors, (2, 3), "a staircase diagram")
    figure = Figure((4, 3.6), layout="constrained")
    _draw_staircase(_panel(figure, (1, 1, 1), model), model, max(map(max, model.exponents)) + 1)
    return figure


def simplicial_complex(model: Model) -> Figure:
    """Factors as dots, interactions as lines and patches, and a ring for each higher power."""
    figure = Figure((4, 3.6), layout="constrained")
    _draw_complex(figure.add_subplot(), model)
    return figure


def fan_gallery(fan: Models, max_classes: int = 30) -> Figure:
    """One model of each class: as a staircase in two or three factors, otherwise as a complex."""
    classes = fan.classes()[:max_classes]
    if not classes:
        raise InputError("there is no model to draw")
    columns = min(len(classes), 3 if len(classes) in (5, 6, 9) else 4 if len(classes) <= 16 else 5)
    rows = math.ceil(len(classes) / columns)
    figure = Figure((2.5 * columns, 2.5 * rows + 0.3), layout="constrained")
    extent = max(max(map(max, each.example.exponents)) for each in classes) + 1
    for number, each in enumerate(classes, 1):
        axes = _panel(figure, (rows, columns, number), each.example)
        if len(fan.factors) in (2, 3):
            _draw_staircase(axes, each.example, extent)
        else:
            _draw_complex(axes, each.example)
        size = counted(each.size, "model") + ", closed" * bool(each.closed)
        axes.set_title(f"{size}\ntotal degree {each.total_degree}", fontsize=9)
    remarks = ["The fan is partial."] * (isinstance(fan, Fan) and not fan.complete)
    remarks += [f"{len(classes)} of {len(fan.classes())} classes."] * (
        len(classes) < len(fan.classes())
    )
    figure.supxlabel(" ".join(remarks), fontsize=9)
    return figure


def fan_slice(fan: Fan) -> Figure:
    """The weights that add up to 1 in three factors, divided into each model's cell."""
    _require_factors(fan.factors, (3,), "a slice of the simplex")
    figure = Figure((6.4, 4.4), layout="constrained")
    axes = figure.add_subplot(aspect="equal")
    degrees = sorted({model.total_degree for model in fan})
    shades = dict(
        zip(degrees, colormaps["YlGnBu"](np.linspace(0.08, 0.62, len(degrees))), strict=True)
    )
    for model in fan:
        rays = np.array(fan.cone(model).rays, dtype=float)
        cell = _in_turn(rays / rays.sum(axis=1, keepdims=True) @ _TRIANGLE)
        axes.add_patch(Polygon(cell, facecolor=shades[model.total_degree], edgecolor=_INK, lw=0.7))
    for name, (x, y) in zip(fan.factors, _TRIANGLE, strict=True):
        axes.text(x, y + (0.035 if y else -0.045), **_label(name, "s"), ha="center", va="center")
    keys = [Patch(facecolor=shades[d], edgecolor=_INK, label=str(d)) for d in degrees]
    title = "total degree" + "\n(partial fan)" * (not fan.complete)
    figure.legend(
        handles=keys[:: math.ceil(len(keys) / 12)],
        title=title,
        loc="outside right center",
        frameon=False,
    )
    axes.set(xlim=(-0.12, 1.12), ylim=(-0.08, 0.93))
    axes.set_axis_off()
    return figure


def state_polytope(fan: Fan) -> Figure:
    """The convex hull of the state vectors, in two or three factors."""
    _require_factors(fan.factors, (2, 3), "a picture of the state polytope")
    polytope, figure = fan.state_polytope(), Figure((5, 4.4), layout="constrained")
    axes, vertices = _panel(figure, (1, 1, 1), fan[0]), np.array(polytope.vertices, dtype=float)
    tight = [
        {v for v in polytope.vertices if sum(map(mul, normal, v)) == bound}
        for normal, bound in polytope.facets
    ]
    for ends in combinations(polytope.vertices, 2):  # an edge is a face with two vertices
        if len(set(polytope.vertices).intersection(*(t for t in tight if t >= set(ends)))) == 2:
            axes.plot(*zip(*ends, strict=True), color=_FILL, lw=1.2)
    axes.scatter(*vertices.T, color=_INK, s=16, zorder=3)
    for name, letter in zip(fan.factors, "xyz", strict=False):
        getattr(axes, f"set_{letter}label")(**_label(name, f"{letter}label"))
        getattr(axes, f"{letter}axis").set_major_locator(MaxNLocator(5, integer=True))
    if len(fan.factors) == 3:
        axes.view_init(20, 25)
        axes.set_box_aspect((1, 1, 1), zoom=0.88)
    return figure


def _panel(figure: Figure, place: tuple[int, int, int], model: Model) -> Any:
    return figure.add_subplot(*place, projection="3d" if len(model.factors) == 3 else None)


def _draw_staircase(axes: Any, model: Model, extent: int) -> None:
    if len(model.factors) == 2:
        x, y = np.array(model.exponents).T
        axes.bar(x, 1, 1, y - 0.5, color=_FILL, edgecolor=_INK)
        axes.set(xlim=(-0.5, extent - 0.4), ylim=(-0.5, extent - 0.4), aspect="equal")
        axes.spines[["top", "right"]].set_visible(False)
        for axis, name in zip((axes.xaxis, axes.yaxis), model.factors, strict=True):
            axis.set_major_locator(MaxNLocator(6, integer=True))
            axis.set_label_text(**_label(f"power of {name}", "label", 9 + _NAME_WIDTH))
        return
    filled = np.zeros(np.max(model.exponents, axis=0) + 1, dtype=bool)
    filled[tuple(zip(*model.exponents, strict=True))] = True
    axes.voxels(filled, facecolors="#a9d3fa", edgecolors=_INK, linewidth=0.5, lightsource=_LIGHT)
    for name, direction, start in zip(model.factors, np.eye(3), filled.shape, strict=True):
        end = max(start + 0.4, extent * (1.1 if direction[2] else 0.85))
        axes.plot(*np.outer(direction, [start, end]), color=_FAINT, lw=1)
        side = "bottom" if direction[2] else "top"
        axes.text(*direction * end * 1.03, **_label(name, "s"), ha="center", va=side)
    axes.set(xlim=(0, extent), ylim=(0, extent), zlim=(0.25 * extent, 1.25 * extent))
    axes.set_box_aspect((1, 1, 1), zoom=1.05)
    axes.view_init(28, 40)
    axes.set_axis_off()


def _draw_complex(axes: Axes, model: Model) -> None:
    angles = math.pi / 2 - np.linspace(0, 2 * math.pi, len(model.factors), endpoint=False)
    places = dict(
        zip(model.factors, np.column_stack([np.cos(angles), np.sin(angles)]), strict=True)
    )
    for face in model.simplicial_complex:
        if len(face) > 2:
            axes.add_patch(Polygon([places[name] for name in face], color=_FILL, alpha=0.4, lw=0))
        for pair in combinations(face, 2):
            axes.plot(*np.transpose([places[name] for name in pair]), color=_INK, lw=1)
    for name, power in zip(model.factors, np.max(model.exponents, axis=0), strict=True):
        x, y = places[name]
        axes.plot(x, y, "o", ms=5, color=_INK if power else _FAINT, mfc=_INK if power else "white")
        for ring in range(1, min(power, 5)):
            axes.plot(x, y, "o", ms=5 + 4.5 * ring, mfc="none", color=_INK, mew=0.7)
        side = "center" if abs(x) < 0.2 else "left" if x > 0 else "right"
        label: dict[str, Any] = _label(name, "s") | {
            "color": _INK if power else "#808a94",
            "fontsize": 8,
        }
        axes.text(1.2 * x, 1.25 * y, **label, ha=side, va="center")
    reach = 1.35 + 0.09 * min(max(map(len, model.factors)), _NAME_WIDTH)
    axes.set(xlim=(-reach, reach), ylim=(-1.4, 1.4), aspect="equal")
    axes.set_axis_off()


def _label(name: str, keyword: str, width: int = _NAME_WIDTH) -> dict[str, Any]:
    """The arguments that set a name as it stands: to matplotlib, $...$ would be mathematics."""
    text = "".join(character if character.isprintable() else " " for character in name)
    short = text if len(text) <= width else text[: width - 1] + "…"
    return {keyword: short, "parse_math": False, "usetex": False, "fontsize": 9}


def _in_turn(points: _Points) -> _Points:
    """The vertices of a convex polygon, in the order in which they go round it."""
    x, y = (points - points.mean(axis=0)).T
    return points[np.argsort(np.arctan2(y, x))]


def _require_factors(factors: Sequence[str], allowed: Sequence[int], picture: str) -> None:
    if len(factors) not in allowed:
        raise InputError(
            f"{picture} needs {' or '.join(map(str, allowed))} factors, not {len(factors)}"
        )
