"""The SBD11B's pictures."""

from relaylint import known, surely
from relaylint.pictures import Bar, Bars, Mark
from relaylint_rules.sbd11b import zone
from relaylint_rules.sbd11b.record import Sbd11b


def required_voltages(relay: Sbd11b) -> Bars | None:
    tap = relay.voltage_tap_v
    cases = zone.Zone(relay, relay.fleet.parameter("sbd11b.tap-secure", "margin")).governing()
    circuits = dict.fromkeys(case.circuit for case in cases)
    worst = (zone.worst([case for case in cases if case.circuit == name]) for name in circuits)
    bars = [
        Bar(
            f"{case.circuit}, {case.fault}", case.volts, tone="good" if case.volts <= tap else "bad"
        )
        for case in worst
        if case
    ]
    return (
        Bars("Voltage that each CT requires of the tap", "V", bars, [Mark("Tap", tap)])
        if bars
        else None
    )


def full_winding_voltages(relay: Sbd11b) -> Bars | None:
    bars = []
    for ct in relay.cts:
        volts, limit = zone.full_winding_voltage(relay, ct), ct.insulation_peak_v
        if known(volts + limit) and surely(ct.ct_ratio < ct.ct_full_ratio):
            bars.append(Bar(ct.label, volts, limit, "good" if volts < limit else "bad"))
    return Bars("V_F across each tapped CT, against its insulation", "V", bars) if bars else None
