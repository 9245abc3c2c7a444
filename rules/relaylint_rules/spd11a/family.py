"""The SPD11A family."""

from relaylint import Family
from relaylint_rules.common.record import GE_NAMEPLATE
from relaylint_rules.spd11a import pictures
from relaylint_rules.spd11a.commissioning import TESTS
from relaylint_rules.spd11a.record import PilotWire, Spd11a

FAMILY = Family(
    "SPD11A",
    Spd11a,
    models=("SPD11A",),
    title="Pilot-wire line differential",
    source="GEK-49794",
    sources={
        "common.dc-setting": "GEK-49794, Ratings: DC circuits",
        "common.dc-range": "GEK-49794, Ratings: DC circuits",
        "common.ambient": "GEK-49794, Ratings: Temperature",
        "common.continuous-current": "GEK-49794, Ratings: Current circuits",
        "common.short-time-current": "GEK-49794, Ratings: Current circuits",
        "common.ct-secondary": "GEK-49794, Figure 11A, Table I",
        "common.target-tap": "GEK-49794, Ratings: Output contacts, Table II",
        "common.trip-duty": "GEK-49794, Ratings: Output contacts",
        "common.test-interval": "GEK-49794, Periodic testing and routine maintenance",
    },
    nameplate=GE_NAMEPLATE,
    tables=(PilotWire,),
    pictures=(pictures.resistance, pictures.capacitance),
    tests=TESTS,
    test_interval_years=2,
)
