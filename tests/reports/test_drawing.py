"""The figure that `plot()` gives."""

import io
import itertools
import pickle

import matplotlib.image
import numpy as np

from predict.reports.charts.chart import Chart, Trace
from predict.reports.charts.drawing import picture, whole_figure

LINE = Chart("A line", "x", "y", [Trace("line", "it", [1, 2], [3, 40])], log_y=True)
ROWS = Chart(
    "Rows",
    "x",
    "",
    [Trace("rows", "", range(30), range(30))],
    row_names=[f"$\\nonsense{n}$" for n in range(30)],
)


def pixels(png):
    return matplotlib.image.imread(io.BytesIO(png))


def test_a_notebook_and_savefig_show_what_the_command_writes():
    charts, saved = [LINE, ROWS], io.BytesIO()
    written = pixels(picture(charts, "Title", "png"))
    pickle.loads(pickle.dumps(whole_figure(charts, "Title"))).savefig(saved, dpi=130)
    assert np.array_equal(pixels(saved.getvalue()), written)
    assert np.array_equal(pixels(whole_figure(charts, "Title")._repr_png_()), written)


def test_charts_and_title_stay_on_the_figure_and_apart():
    figure = whole_figure([LINE, ROWS, LINE, LINE], "A very long title " * 12)
    figure.draw_without_rendering()
    boxes = [each.get_tightbbox() for each in (*figure.axes, *figure.texts)]
    assert all(figure.bbox.contains(*box.p0) and figure.bbox.contains(*box.p1) for box in boxes)
    assert not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))


def test_a_row_runs_from_its_base():
    trace = Trace("rows", "bounds", [2.4], [0], base=[1.1])
    figure = whole_figure([Chart("", "", "", [trace], log_x=True, row_names=["a"])], "")
    corners = figure.axes[0].collections[0].get_paths()[0].vertices
    assert (corners[:, 0].min(), corners[:, 0].max()) == (1.1, 2.4)
