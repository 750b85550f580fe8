import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from defusedxml.ElementTree import fromstring

from calculations.report.plotting import svg
from foundations.plots.style import axis, layout, plain

SVG = "{http://www.w3.org/2000/svg}"


def figure(name="a", **y_axis):
    trace = {"x": [0, 1, 4], "y": [0, 10, 20], "name": plain(name), "mode": "lines", "line": {"color": "#123456"}}
    return {"data": [trace], "layout": layout(400, xaxis=axis(name), yaxis=axis("y", **y_axis))}


@pytest.mark.parametrize(("autorange", "sign"), [(True, -1), ("reversed", 1)])
def test_points_lie_in_proportion_and_depth_can_run_downward(autorange, sign):
    paths = fromstring(svg(figure(autorange=autorange), 90, 60)).iter(f"{SVG}path")
    line = next(path for path in paths if "#123456" in path.get("style", ""))
    x0, y0, x1, y1, x2, y2 = map(float, re.findall(r"[\d.]+", line.get("d")))
    assert ((x1 - x0) / (x2 - x0), (y1 - y0) / (y2 - y0)) == pytest.approx((0.25, 0.5))
    assert sign * (y2 - y0) > 0


@pytest.mark.parametrize("name", [r"$\frac{a$ <b>x</b> &lt;", "_hidden"])
def test_a_name_stays_text_on_the_axis_and_in_the_legend(name):
    assert [text.text for text in fromstring(svg(figure(name), 90, 60)).iter(f"{SVG}text")].count(name) == 2


def test_threads_draw_what_one_thread_draws():
    figures = [figure(str(number)) for number in range(4)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda each: svg(each, 90, 60), figures)) == [svg(each, 90, 60) for each in figures]
