"""The sheets that every fleet may have, whatever its relays."""

from __future__ import annotations

import datetime
from typing import TYPE_CHECKING, Any, ClassVar

from relaylint.model.columns import system_data
from relaylint.model.records import Record, Table
from relaylint.values.numbers import Amount
from relaylint.values.readings import BLANK

if TYPE_CHECKING:
    from relaylint.model.families import Family

STATION_SYNONYMS = (
    "substation",
    "site",
    "sub",
    "station name",
    "substation name",
    "switchyard",
    "plant",
    "location",
)
RELAY_SYNONYMS = (
    "device",
    "relay id",
    "relay name",
    "device id",
    "device name",
    "device no",
    "tag",
    "relay tag",
    "device tag",
    "relay designation",
    "designation",
)


class AtStation(Record):
    """A row that belongs to a station."""

    station: str = system_data("The station's name.", synonyms=STATION_SYNONYMS)


class StationData(AtStation):
    """What a relay inherits from its station, and may override in its own row."""

    frequency_hz: float = system_data(
        "System frequency.",
        positive=True,
        choices=(50, 60),
        synonyms=("freq", "system frequency", "nominal frequency"),
    )
    dc_supply_v: float = system_data(
        "Nominal DC control voltage.",
        synonyms=(
            "battery voltage",
            "nominal dc",
            "battery",
            "control voltage",
            "station battery",
            "dc system",
        ),
    )
    dc_min_v: float = system_data(
        "Lowest DC voltage, at the end of a discharge.", synonyms=("battery min",)
    )
    dc_max_v: float = system_data(
        "Highest DC voltage, on an equalising charge.", synonyms=("battery max",)
    )
    ambient_min_c: float = system_data(
        "Lowest air temperature at the relay.", synonyms=("min temp", "lowest ambient")
    )
    ambient_max_c: float = system_data(
        "Highest air temperature at the relay.", synonyms=("max temp", "highest ambient")
    )


class Station(StationData):
    """A station's frequency, battery and temperatures."""

    table = Table("Stations", key=("station",), synonyms=("substations", "sites"))


class Relay(StationData):
    """Any relay. A family's record adds its own columns."""

    table = Table("Relays", key=("station", "relay"))
    family: ClassVar[Family[Any] | None] = None  # None where no plugin knows the model

    relay: str = system_data("The relay's name in its station.", synonyms=RELAY_SYNONYMS)
    model: str = system_data(
        "The model on the nameplate.",
        synonyms=(
            "type",
            "relay type",
            "relay model",
            "model number",
            "device type",
            "device model",
            "make/model",
            "type/model",
            "catalog number",
        ),
    )
    last_test_date: datetime.date = system_data(
        "The date of the last routine test.",
        synonyms=(
            "last test",
            "last tested",
            "tested",
            "date last tested",
            "last tested on",
            "date tested",
            "last calibrated",
            "last calibration",
            "test date",
        ),
    )


def identified(record: Record) -> bool:
    """Whether every key cell is there. A row without one is reported, and not audited."""
    readings = record._readings
    return all(readings[name].state < BLANK for name in record.table.key)


class AboutRelay(AtStation):
    """A row about one relay."""

    relay: str = system_data("The relay's name in its station.", synonyms=RELAY_SYNONYMS)


class Measurement(AboutRelay):
    """A result of a commissioning or routine test."""

    table = Table(
        "Tests",
        key=("station", "relay", "test", "date"),
        joins=("station", "relay"),
        synonyms=("test results", "test plan"),
    )

    test: str = system_data(
        "The test's name in the test plan.", synonyms=("test name", "test item")
    )
    measured: Amount = system_data(
        "The result, in the plan's unit unless another is typed.",
        synonyms=("measured value", "measured result", "reading"),
    )
    date: datetime.date = system_data("The day of the test.", synonyms=("test date", "date tested"))
    tester: str = system_data(
        "Who did the test.", synonyms=("tested by", "technician", "tech", "test engineer")
    )


class Waiver(AboutRelay):
    """A finding that has been accepted for a time."""

    table = Table("Waivers", key=("station", "relay", "rule"))

    rule: str = system_data("The id of the rule that is waived.", synonyms=("rule id", "rule name"))
    reason: str = system_data("Why the finding is accepted.", synonyms=("justification",))
    approved_by: str = system_data(
        "Who accepted it.", synonyms=("approver", "accepted by", "authorized by")
    )
    expires: datetime.date = system_data(
        "The last day on which the waiver holds.",
        synonyms=(
            "expiry",
            "expiry date",
            "valid until",
            "expiration",
            "expiration date",
            "expires on",
            "valid to",
        ),
    )
    value: Amount | str | None = system_data(
        "The value that was accepted, or the word unchecked.", blank=None, blank_means="any value"
    )
    limit: Amount | str | None = system_data(
        "The limit that it was accepted against.", blank=None, blank_means="any limit"
    )
