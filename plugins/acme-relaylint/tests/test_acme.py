import acme_relaylint
import pytest
from acme_relaylint import overcurrent, standard

import relaylint
from relaylint.testing import check, outcome

OC7 = {"plugins": acme_relaylint, "model": "OC-7", "ct_ratio": "600/5"}


@pytest.mark.parametrize(("coils", "expected"), [(1, "warn"), (2, "pass"), (None, "unchecked")])
def test_trip_coils(coils, expected):
    found = outcome(
        standard.two_trip_coils, plugins=acme_relaylint, model="SBC9300", trip_coils=coils
    )
    assert found == expected


@pytest.mark.parametrize(("other", "expected"), [(120, "pass"), (130, "warn"), (None, "unchecked")])
def test_timers_alike(other, expected):
    sheets = {"Others": [{"relay": "R2", "model": "SBC21B", "timer_1_ms": other}]}
    assert outcome(standard.timers_alike, sheets=sheets, model="SBC21A", timer_1_ms=120) == expected


@pytest.mark.parametrize(("load", "expected"), [(479, "pass"), (480, "pass"), (481, "fail")])
def test_tap_above_load(load, expected):
    # 1.5 × 480 A / 120 = 6 A
    assert outcome(overcurrent.above_load, **OC7, tap_a=6, max_load_a=load) == expected


def test_a_tap_between_positions_gets_its_neighbours():
    assert "6 A and 8 A" in check(overcurrent.tap, **OC7, tap_a=7).mend


@pytest.mark.parametrize(("measured", "expected"), [(6.3, "pass"), (6.31, "fail")])
def test_pickup_within_five_percent(measured, expected):
    results = [{"relay": "R1", "test": "pickup", "measured": measured, "date": "2026-01-05"}]
    assert (
        outcome("test.pickup", **OC7, tap_a=6, sheets={"Tests": results}, date="2026-02-01")
        == expected
    )


def test_the_work_list_and_the_picture(tmp_path):
    settings = tmp_path / "feeders.csv"
    settings.write_text(
        "station,relay,model,tap_a,ct_ratio,max_load_a\n<Ash>,51,OC-7,7,600/5,240\n"
    )
    result = relaylint.audit(settings, plugins=acme_relaylint)
    result.write(tmp_path / "work.md")
    assert r"- \<Ash\> 51, fail: Tap is 7 A" in (tmp_path / "work.md").read_text(encoding="utf-8")
    assert result.relays[0].pictures()[0].bars[0].value == 2
