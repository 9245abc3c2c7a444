import math
import re
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from relaylint.pictures import Bar, Bars, Line, Mark, Plane, Point, Span, Timeline
from relaylint_reports.drawing import draw
from tests.reports.made_up import BARS, PLANE, TIMELINE, relay, result_of, written

_CLASHES = """(svgs) => svgs.flatMap((svg) => {
  const frame = svg.viewBox.baseVal;
  const texts = [...svg.querySelectorAll("text")].map((each) => [each.textContent, each.getBBox()]);
  const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width &&
    a.y + 1 < b.y + b.height && b.y + 1 < a.y + a.height;
  return texts.filter(([, box], place) =>
    box.x < -1 || box.x + box.width > frame.width + 1 || box.y + box.height > frame.height + 1 ||
    texts.slice(0, place).some(([, other]) => overlap(box, other))).map(([text]) => text);
})"""


def pictures_of(a, b, name="Name"):
    marks = [Mark(name, a), Mark(name, b), Mark(name, b)]
    spans = [Span(name, name, 0, a), Span(name, name, a, b), Span(name, name, b, b)]
    return (
        Bars(name, "V", [Bar(name, a, b), Bar(name, b)], marks),
        Timeline(name, "ms", spans, marks),
        Plane(
            name, name, name, [Line(name, a, b, a), Line(name, a, b, 90)], [Point(name, b, a)] * 3
        ),
    )


def parsed(picture):
    return ElementTree.fromstring(draw(picture))


def test_bars_are_to_scale_with_their_marks():
    svg = parsed(Bars("Taps", "V", [Bar("a", 25), Bar("b", 100, tone="bad")], [Mark("Tap", 100)]))
    short, long = svg.iter("rect")
    assert int(long.get("width")) == pytest.approx(4 * int(short.get("width")), abs=2)
    assert long.get("class") == "bad"
    end = int(long.get("x")) + int(long.get("width"))
    assert svg.find(".//path[@class='mark']").get("d").startswith(f"M{end} ")
    assert {"25 V", "100 V", "Tap: 100 V"} <= set(svg.itertext())


def test_a_timeline_names_each_span_with_its_length():
    assert {"Breaker: 50 ms", "Lockout: 8 ms", "Failure"} <= set(parsed(TIMELINE).itertext())


def test_a_plane_keeps_angles_true():
    path = parsed(PLANE).find(".//path[@class='line']").get("d")
    top_x, top_y, low_x, low_y = map(int, re.findall(r"\d+", path))
    assert math.degrees(math.atan2(low_y - top_y, top_x - low_x)) == pytest.approx(75, abs=0.5)


@settings(deadline=None, derandomize=True, max_examples=50)
@given(st.floats(), st.floats(), st.text(max_size=8))
def test_any_numbers_give_a_picture_within_its_frame(a, b, name):
    for picture in pictures_of(a, b, name):
        for shape in parsed(picture).iter():
            assert all(
                0 <= int(shape.get(key, 0)) <= 560 for key in ("x", "y", "cx", "cy", "width")
            )


def test_empty_pictures_are_drawn():
    for picture in (Bars("t", "", []), Timeline("t", "", []), Plane("t", "", "")):
        assert parsed(picture).find("figcaption").text == "t"


def test_no_label_overlaps_another_or_leaves_its_picture(browse):
    pictures = [BARS, TIMELINE, PLANE, *pictures_of(1, 2, "A very WIDE name " * 30)]
    for pair in ((0, 0), (-5, 3), (100, 100.1), (0.001, 0.0002), (-3e7, 1e9), (1e300, 1)):
        pictures += pictures_of(*pair)
    drawn = relay("Alder", "87B", ("bus.tap", "fail"), pictures=pictures)
    page = browse(written(result_of(drawn), ".html"))
    assert page.locator("svg:visible").count() == len(pictures)
    assert page.locator("svg").evaluate_all(_CLASHES) == []
