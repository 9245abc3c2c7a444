"""The SDB family."""

from relaylint import Family
from relaylint_rules.sdb.commissioning import TESTS
from relaylint_rules.sdb.pictures import blinders
from relaylint_rules.sdb.record import Sdb
from relaylint_rules.sdb.rules import MANUAL

RATINGS = f"{MANUAL}, Current circuit rating in amperes"

FAMILY = Family(
    "SDB",
    Sdb,
    models=("SDB",),
    title="Blinder",
    source=MANUAL,
    sources={"common.continuous-current": RATINGS, "common.short-time-current": RATINGS},
    nameplate=r"(?:WESTINGHOUSE|ABB|WH|W)?(?:TYPE)?{model}",
    pictures=(blinders,),
    tests=TESTS,
)
