"""The verdict must never read as a pass when something was not checked."""

import pytest

from relaylint_reports.content.overview import headline, worst_stations
from relaylint_reports.content.text import percent
from tests.reports.made_up import finding, relay, result_of, small_fleet


def sound(outcome="pass"):
    return relay("Alder", "87B", ("bus.tap", "pass"), ("bus.pickup", outcome))


@pytest.mark.parametrize(
    ("result", "word"),
    [
        (result_of(sound()), "Passed"),
        (result_of(sound("waived")), "Passed with waivers"),
        (result_of(sound(), rules_left_out=["line.loop"]), "Passed the selected rules"),
        (result_of(), "Incomplete"),
        (result_of(sound("unchecked")), "Incomplete"),
        (result_of(sound(), relay("Alder", "51", family="")), "Incomplete"),
        (result_of(sound("warn")), "Warned"),
        (result_of(sound(), loose=[finding("", "", "input.value", "fail")]), "Failed"),
        (result_of(sound("error")), "Cannot be trusted"),
        (result_of(sound(), errors=["old.xls is damaged"]), "Cannot be trusted"),
    ],
)
def test_headline(result, word):
    assert headline(result).word == word


def test_a_share_is_never_rounded_up_to_the_whole():
    assert [percent(share) for share in (0, 0.29, 0.99999, 1)] == ["0 %", "29 %", "99.9 %", "100 %"]


def test_stations_are_ranked_by_failures_first():
    assert worst_stations(small_fleet()).rows == [("Alder", 1, 1, 0), ("Birch", 0, 0, 1)]
