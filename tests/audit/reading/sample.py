"""Made-up families with every kind of column, and short ways to read rows with them."""

from typing import Literal

from relaylint import AtStation, Family, Ratio, Record, Relay, Table, setting, system_data
from relaylint.model.catalogue import Catalogue
from relaylint.reading.grid import Grid
from relaylint.reading.load import load
from relaylint.reading.loaded import ReadOptions
from relaylint.reading.plugin import relaylint_readers
from relaylint.values.readings import State
from relaylint.values.words import plain


class Ct(AtStation):
    """A CT of a zone."""

    table = Table("CTs", key=("station", "zone", "circuit"), joins=("station", "zone"))
    zone: str = system_data("The zone.")
    circuit: str = system_data("The circuit.")
    ct_ratio: Ratio = setting("As tapped.", synonyms=("ctr",))
    lead_ohm: float = system_data("One way.", side="secondary")
    lead_length_ft: float = system_data("One way.")
    lead_awg: float = system_data("Wire size.")
    lead_temp_c: float = system_data("When measured.")
    knee_v: float = system_data("Knee point.")
    knee_a: float = system_data("Current at the knee.")


class Wire(Record):
    """A line's pilot wires."""

    table = Table("Pilot wires", key=("line",), joins=("line",))
    line: str = system_data("The line.")
    loop_ohm: float = system_data("Loop resistance.")
    capacitance_uf: float = system_data("Between the wires.")


class Breaker(AtStation):
    """A breaker."""

    table = Table("Breakers", key=("station", "breaker"), joins=("station", "breaker"))
    breaker: str = system_data("The breaker.")
    zone_1: str = system_data("One side.")


class Bus(Relay):
    zone: str = system_data("The zone.", blank_as="relay")
    voltage_tap_v: float = setting("The tap.", choices=(50, 100, 150))
    sensitivity_range: str = setting("The range.", choices=("0.5/1.0", "0.5/2.5"))
    arresters: bool = system_data("Whether fitted.")
    lockout_ms: float = system_data("Lockout time.", blank=0)


class Timer(Relay):
    ct_ratio: Ratio = setting("As tapped.", synonyms=("ctr",))
    rated_current_a: float = setting("Rating.", choices=(1, 5))
    phase_pickup_a: float = setting("Phase detector.", side="secondary")
    ground_pickup_a: float = setting("Ground detector.", side="secondary")
    phase_range: str = setting("The range.", choices=("1-2", "2-4", "4-10"))
    timer_1_ms: float = setting("First timer.")
    timer_2_ms: float | None = setting("Second timer.", blank=None)
    sw2_1: Literal["open", "closed"] = setting("A switch.")
    max_fault_a: float = system_data("Largest fault.", side="primary")
    breaker: str = system_data("Its breaker.")
    trips: tuple[str, ...] = system_data("What it trips.")


class Line(Relay):
    line: str = system_data("The line.")
    ct_ratio: Ratio = setting("As tapped.")
    vt_ratio: Ratio = setting("The VTs.")
    plus_ta_ohm: float = setting("Forward reach.", side="secondary")
    minus_ta_ohm: float = setting("Reverse reach.", side="secondary")
    pickup_v: float = setting("Overvoltage.", side="secondary")
    angle_deg: float = setting("Angle.", blank=75)
    restraint_tap: str = setting("Restraint.", choices=("HI", "LO"))
    inner_relay: str = system_data("The inner relay.", names_relay=True)


NAMEPLATE = r"(GE)?(12)?{model}(\d+[A-Z])?"
CATALOGUE = Catalogue(
    [
        Family("Bus", Bus, models=["BUS11B"], nameplate=NAMEPLATE, tables=[Ct]),
        Family("Timer", Timer, models=["BF21A", "BF21B"], nameplate=NAMEPLATE, tables=[Breaker]),
        Family("Line", Line, models=["LN", "PW-*"], tables=[Wire]),
    ],
    [],
)
READERS = relaylint_readers()


def read(*sources, **options):
    """A list of rows is a sheet, and so is text with a | between its cells."""
    sources = [grid(each) if isinstance(each, list | str) else each for each in sources]
    return load(sources, CATALOGUE, READERS, ReadOptions(**options))


def grid(rows, name="Sheet", **extras):
    if isinstance(rows, str):
        rows = [[cell.strip() for cell in line.split("|")] for line in rows.strip("\n").split("\n")]
    return Grid(name, rows, **extras)


def relay(model, cells, **options):
    """Read one relay whose further cells, from column D on, are given by their headers."""
    rows = [["station", "relay", "model", *cells], ["Ash", "R1", model, *cells.values()]]
    loaded = read(rows, **options)
    return loaded.records[0]._readings, loaded


def values(loaded):
    """Every value that was given or assumed, by its record's key."""
    return {
        "/".join(str(record._readings[name].value) for name in record.table.key): {
            name: plain(reading.value)
            for name, reading in record._readings.items()
            if reading.state < State.BLANK and name in record._columns
        }
        for record in loaded.records
    }


def faults(loaded):
    return [(each.rule, each.outcome.value, each.cells[0].cell) for each in loaded.findings]
