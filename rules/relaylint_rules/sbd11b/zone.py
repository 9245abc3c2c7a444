"""The manual's sums, done on a zone's CTs."""

from itertools import compress
from typing import NamedTuple

from relaylint import assume, given, highest, known, named, surely
from relaylint_rules.common.blanks import known_ones
from relaylint_rules.sbd11b import sums
from relaylint_rules.sbd11b.record import CurrentTransformer, Sbd11b

METHOD_ONE_ALONE = (
    "Method I stands in for Method II, as not every CT has fault_3ph_a and fault_slg_a"
)


class Case(NamedTuple):
    """The voltage that one fault just outside one CT asks of the tap."""

    circuit: str
    fault: str
    volts: float


def lead_ohm(relay: Sbd11b, ct: CurrentTransformer) -> float:
    """One way, hot."""
    if not given(ct.lead_ohm):
        cold = sums.copper_ohm(ct.lead_length_ft, ct.lead_awg)
        if not surely(cold >= 0):
            return ct.lead_ohm + relay.cable_max_temp_c  # unknown, and names what it lacks
        assume("lead_ohm is blank, so the lead is annealed copper of lead_length_ft and lead_awg")
    elif ct.lead_temp_c is None:
        return ct.lead_ohm
    else:
        cold = sums.cooled_to_25_c(ct.lead_ohm, ct.lead_temp_c)
    return sums.warmed(named(f"R25 of {ct.label}", cold, "Ω"), relay.cable_max_temp_c)


class Zone:
    """Equation 6 for each CT, by each of the manual's methods."""

    def __init__(self, relay: Sbd11b, margin: float) -> None:
        self.relay, self.margin, self.cts = relay, margin, relay.cts
        self.loops = [
            (
                ct,
                named(f"Rs of {ct.label}", ct.winding_ohm + ct.series_ohm, "Ω"),
                named(f"RL of {ct.label}", lead_ohm(relay, ct), "Ω"),
            )
            for ct in self.cts
        ]

    def _cases(self, method: str, fault: str, p: int, currents: list[float]) -> list[Case]:
        return [
            Case(
                ct.label,
                fault,
                named(
                    f"{method} at {ct.label}, {fault}",
                    sums.required_voltage(self.margin, rs, p, rl, current, ct.ct_ratio),
                    "V",
                ),
            )
            for (ct, rs, rl), current in zip(self.loops, currents, strict=True)
        ]

    def reactor(self) -> list[Case]:
        currents = [self.relay.max_reactor_current_a] * len(self.cts)
        return self._cases("Voltage", "reactor current", 2, currents)

    def method_one(self, rating_a: float) -> list[Case]:
        rating = named("highest breaker rating", rating_a, "A")
        return self._cases("Method I", "ground fault", 2, [rating] * len(self.cts))

    def _studied_faults(self) -> list[tuple[str, int, list[float]]]:
        """Each kind of fault, its P, and its current through each CT."""
        return [
            ("three-phase fault", 1, [ct.fault_3ph_a for ct in self.cts]),
            ("ground fault", 2, [ct.fault_slg_a for ct in self.cts]),
        ]

    def method_two(self) -> list[Case]:
        """Nothing, unless every CT has both fault currents."""
        faults = self._studied_faults()
        blanks = [each for _, _, currents in faults for each in currents if not given(each)]
        if blanks:
            return []
        return [case for fault in faults for case in self._cases("Method II", *fault)]

    def highest_rating(self) -> float:
        return highest(ct.breaker_rating_a for ct in self.cts)

    def governing(self) -> list[Case]:
        """What the tap must meet. A blank breaker rating bars a pass, but hides no failure."""
        if self.relay.application == "reactor":
            return self.reactor()
        if exact := self.method_two():
            return exact
        assume(METHOD_ONE_ALONE)
        rating = highest(known_ones([ct.breaker_rating_a for ct in self.cts]))
        return self.method_one(rating) + self._above_rating(rating)

    def _above_rating(self, rating_a: float) -> list[Case]:
        """Method I assumes no fault above the breakers' rating, but a study may show one."""
        cases: list[Case] = []
        for fault, p, currents in self._studied_faults():
            above = [given(current) and surely(current > rating_a) for current in currents]
            if any(above):
                cases += compress(self._cases("Method II", fault, p, currents), above)
        return cases


def worst(cases: list[Case]) -> Case | None:
    """The highest of the cases that are known."""
    return max(
        (case for case in cases if known(case.volts)),
        key=lambda case: float(case.volts),
        default=None,
    )


def excitation(ct: CurrentTransformer, tap: float) -> float:
    if given(ct.excitation_a):
        return ct.excitation_a
    r = named(f"r of {ct.label}", sums.knee_multiple(tap, ct.knee_v))
    bound = sums.excitation_bound(ct.knee_a, r)
    if not surely(ct.knee_a * ct.knee_v >= 0):
        return bound + ct.excitation_a  # unknown, and names what it lacks
    assume("excitation_a is blank, so an upper bound from knee_v and knee_a stands in for it")
    return named(f"Ix of {ct.label}", bound, "A")


def full_winding_voltage(relay: Sbd11b, ct: CurrentTransformer) -> float:
    volts = sums.full_winding_voltage(relay.voltage_tap_v, ct.ct_full_ratio, ct.ct_ratio)
    return named(f"V_F of {ct.label}", volts, "V")
