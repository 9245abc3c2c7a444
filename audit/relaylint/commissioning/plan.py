"""A test plan, from the settings."""

from __future__ import annotations

from relaylint.commissioning.expectations import band, band_text, invalid_settings
from relaylint.model.fleet import Fleet
from relaylint.model.procedures import Procedure
from relaylint.model.tables import Relay, identified
from relaylint.results.commissioning import PlannedTest
from relaylint.running.runs import traced
from relaylint.running.wording import lacks_text
from relaylint.values.sums import Working
from relaylint.values.unknown import need


def planned_tests(fleet: Fleet) -> tuple[list[PlannedTest], list[str]]:
    """The tests, and a note for each relay that has none."""
    tests, notes = [], []
    for relay in fleet.records:
        if isinstance(relay, Relay):
            procedures = relay.family.tests if relay.family and identified(relay) else ()
            tests += [test for each in procedures if (test := _planned(relay, each))]
            if not procedures:
                notes.append(
                    f"No tests are known for {relay.station} {relay.label} ({relay.model})."
                )
    return tests, notes


def _planned(relay: Relay, procedure: Procedure) -> PlannedTest | None:
    source = procedure.source or (relay.family.source if relay.family else "")
    who = relay.station, relay.relay, relay.model
    test = PlannedTest(
        *who, procedure.name, procedure.title, caution=procedure.caution, source=source
    )
    problem = ""
    with traced() as run:
        expected = procedure.expect(relay)
        if expected is None:
            return None
        test = test._replace(unit=expected.unit, band=band_text(expected))
        value, low, high = band(expected)
        need(low + high)
        problem = invalid_settings(expected)
        if not (problem or run.lacks):
            working = Working()
            working.add(value)
            return test._replace(
                apply=expected.apply,
                expected=float(f"{value:.10g}"),
                low=float(f"{low:.10g}"),
                high=float(f"{high:.10g}"),
                working=(
                    *working.lines,
                    *(f"Assumed: {each}" for each in dict.fromkeys(run.assumptions)),
                ),
            )
    why = "; ".join(filter(None, (problem, lacks_text(run.lacks), run.crash)))
    return test._replace(problem=f"Settings are missing or invalid: {why}.")
