"""The VPM family."""

from relaylint import Family
from relaylint_rules.vpm.commissioning import TESTS
from relaylint_rules.vpm.record import Vpm
from relaylint_rules.vpm.rules import RATINGS

RATED = (
    "dc-setting",
    "dc-range",
    "ambient",
    "continuous-current",
    "short-time-current",
    "ct-secondary",
    "trip-duty",
)
MODULES = "GEK-86100, Positive-sequence overvoltage module settings"

FAMILY = Family(
    "VPM",
    Vpm,
    models=("VPM101", "VPM102"),
    title="Positive-sequence overvoltage",
    source="GEK-86100",
    sources={
        **{f"common.{name}": RATINGS for name in RATED},
        "common.test-interval": "GEK-86100, Periodic checks and routine maintenance",
        "sbc9000.frequency": MODULES,
        "sbc9000.modules": f"{MODULES}; Power supply PSM211/212/213",
    },
    nameplate=r"(?:GE|GENERALELECTRIC)?(?:TYPE)?(?:12)?{model}",
    tests=TESTS,
    test_interval_years=1,
)
