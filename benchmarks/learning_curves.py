"""Draws learning curves by time and by epoch, as SVG."""

from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

_AXES = {"minutes of training": ("seconds", 60), "epochs": ("epoch", 1)}


def draw(curves: dict[str, list[dict[str, float]]], path: Path) -> None:
    figure = Figure(figsize=(9, 4.6), layout="constrained")
    panels = figure.subplots(1, 2, sharey=True)
    for panel, (title, (key, unit)) in zip(panels, _AXES.items(), strict=True):
        for name, curve in curves.items():
            places = [point[key] / unit for point in curve]
            panel.plot(places, [100 * point["dev_LF"] for point in curve], ".-", label=name)
        panel.set(xlabel=title, xlim=(0, None), ylim=(-2, 100))
        panel.grid(color="#ddd")
    panels[0].set_ylabel("LF on dev")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "curves"}):
        figure.savefig(path, metadata={"Date": None})
