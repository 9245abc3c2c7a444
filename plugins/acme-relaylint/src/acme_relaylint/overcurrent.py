"""A new family: the made-up OC-7 overcurrent relay, with a picture and a commissioning test."""

from relaylint import (
    Checks,
    Expected,
    Family,
    Procedure,
    Ratio,
    Relay,
    at_least,
    named,
    one_of,
    rule,
    setting,
    system_data,
)
from relaylint.pictures import Bar, Bars, Mark

TAPS = (4, 5, 6, 8, 10, 12)


class Overcurrent(Relay):
    """A time-overcurrent relay."""

    tap_a: float = setting("The pickup tap.", side="secondary", choices=TAPS)
    ct_ratio: Ratio = setting("The CT ratio.")
    max_load_a: float = system_data("The highest load.", side="primary")

    @property
    def load_a(self) -> float:
        return named("secondary load", self.max_load_a / self.ct_ratio, "A")


@rule("oc7.tap", "The tap exists")
def tap(relay: Overcurrent) -> Checks:
    """The tap block has six positions."""
    yield one_of("Tap", relay.tap_a, TAPS)


@rule("oc7.above-load", "The tap is above load", mend="Move to a higher tap.")
def above_load(relay: Overcurrent, *, margin: float = 1.5) -> Checks:
    """The margin covers cold-load pickup."""
    yield at_least("Tap", relay.tap_a, margin * relay.load_a)


def load_and_tap(relay: Overcurrent) -> Bars:
    return Bars(
        "Load against the tap", "A", [Bar("Load", relay.load_a)], [Mark("Tap", relay.tap_a)]
    )


def pickup(relay: Overcurrent) -> Expected:
    apply = "Raise the current until the disc turns."
    return Expected(
        relay.tap_a, "A", percent=5, apply=apply, provided=[one_of("Tap", relay.tap_a, TAPS)]
    )


FAMILY = Family(
    "OC-7",
    Overcurrent,
    models=["OC-7"],
    title="Time overcurrent",
    source="OC-7 manual, section 2",
    pictures=[load_and_tap],
    tests=[Procedure("pickup", "Pickup", pickup, source="OC-7 manual, section 5")],
    test_interval_years=4,
)
