"""The SBC21's own rules, against GEK-34182B."""

from tests.rules.cases import case, each_case, found_and_wanted, gaps
from tests.rules.samples import SBC21A, SBC21B, SBC21C, SBC21E

CASES = {
    "sbc21.pickup-range": [
        case("pass", phase_pickup_a=1, ground_pickup_a=0.5),
        case("pass", phase_pickup_a=10, ground_pickup_a=5),
        *(case("fail", phase_pickup_a=amperes) for amperes in (0.9, 10.1)),
        *(case("fail", ground_pickup_a=amperes) for amperes in (0.4, 5.1)),
        case("pass", phase_pickup_a=4, phase_range="2-4", ground_range="0.5-1"),
        case("fail", phase_pickup_a=4.1, phase_range="2-4"),
        case("fail", ground_range="2-5"),
        case("pass", phase_pickup_a=12, pickup_basis="measured", fill_in_ms=5),
        case("fail", ground_pickup_a=0.6, pickup_basis="measured", fill_in_ms=5),
        case("fail", phase_pickup_a=None, ground_pickup_a=6),
        case("unchecked", phase_pickup_a=None, ground_pickup_a=None),
        case("unchecked", phase_range="TBD", names="phase_range"),
    ],
    "sbc21.timer-range": [
        *(case("pass", timer_1_ms=time) for time in (50, 500)),
        *(case("fail", timer_1_ms=time) for time in (49, 501)),
        case("pass", SBC21E, timer_2_ms=50),
        case("fail", SBC21E, timer_1_ms=None, timer_2_ms=49),
        case("unchecked", SBC21E, timer_1_ms=None, timer_2_ms=None),
    ],
    "sbc21.fill-in": [
        *(case("pass", fill_in_ms=time) for time in (None, 0.1, 9)),
        *(case("fail", fill_in_ms=time) for time in (0, 9.1)),
        case("unchecked", fill_in_ms="TBD", names="fill_in_ms"),
    ],
    "sbc21.model-options": [
        *(case("pass", sample) for sample in (SBC21A, SBC21B, SBC21C, SBC21E)),
        case("pass", seal_in_link="OUT"),
        *(case("fail", sample, seal_in_link="LEV DET") for sample in (SBC21A, SBC21C, SBC21E)),
        case("fail", SBC21B, seal_in_link="CC1"),
        case("unchecked", SBC21B, seal_in_link=None),
        case("pass", SBC21C, model="SBC21D", seal_in_link="CC1"),
        case("pass", SBC21E, model="SBC21F", seal_in_link="CC1"),
        case("fail", SBC21E, timer_link="OR"),
        case("fail", SBC21C, and2_link="OUT"),
        case("fail", SBC21B, timer_2_ms=80),
        case("unchecked", timer_2_ms="TBD", names="timer_2_ms"),
    ],
    "sbc21.seal-in": [
        case("pass", SBC21B, max_load_a=1199),
        case("warn", SBC21B, max_load_a=1200),
        case("unchecked", SBC21B, max_load_a=None, phase_pickup_a=None),
        case("unchecked", SBC21B, seal_in_link=None),
        case("none", SBC21B, seal_in_link="OUT"),
        case("none", seal_in_link="LEV DET"),
    ],
}


@each_case(SBC21A, CASES)
def test_outcome(rule, example):
    found, wanted = found_and_wanted(rule, example)
    assert found == wanted


def test_every_outcome_has_a_case():
    assert gaps("sbc21", CASES) == []
