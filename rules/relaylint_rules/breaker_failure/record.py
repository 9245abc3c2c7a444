"""The columns of any breaker-failure relay, and those of the Breakers sheet."""

from collections.abc import Iterator, Sequence
from typing import ClassVar, Literal, NamedTuple

from relaylint import (
    AtStation,
    Check,
    Steps,
    Table,
    at_least,
    lowest,
    named,
    note,
    setting,
    system_data,
)
from relaylint_rules.breaker_failure.timing import Timing
from relaylint_rules.common.record import CurrentRated, DcPowered, OnCt

ZoneKind = Literal["bus", "line", "transformer"]
# Each current circuit: its name in a pickup test's id, its detector, and its words.
CIRCUITS = (
    ("a", "phase", "phase A"),
    ("b", "phase", "phase B"),
    ("c", "phase", "phase C"),
    ("ground", "ground", "the ground circuit"),
)
BREAKER_SYNONYMS = ("bkr", "cb", "circuit breaker", "breaker id", "breaker name")
BY_NAME = "a bus if its name has the word bus in it, and otherwise a line"


class Breaker(AtStation):
    """A breaker, and the zone on each side of it."""

    table = Table(
        "Breakers", key=("station", "breaker"), joins=("station", "breaker"), synonyms=("topology",)
    )

    breaker: str = system_data("The breaker's name in its station.", synonyms=BREAKER_SYNONYMS)
    zone_1: str = system_data(
        "The bus or line on one side. A line has one name in every station.", synonyms=("side 1",)
    )
    zone_2: str = system_data("The bus or line on the other side.", synonyms=("side 2",))
    zone_1_kind: ZoneKind | None = system_data(
        "What zone_1 is.", blank=None, blank_means=BY_NAME, synonyms=("zone 1 type",)
    )
    zone_2_kind: ZoneKind | None = system_data(
        "What zone_2 is.", blank=None, blank_means=BY_NAME, synonyms=("zone 2 type",)
    )


class Clearing(NamedTuple):
    """A kind of fault that must be cleared in time, after `timers` timers have run in turn."""

    name: str
    setting_ms: float
    timers: int
    critical_ms: float


class BreakerFailureRelay(OnCt):
    """A current detector and a timer that trip the neighbours of a breaker that has failed."""

    timing: ClassVar[Timing]
    timer_settings: ClassVar[Sequence[Steps]] = (Steps(0, float("inf")),)
    shorter_reset: ClassVar[str] = "a faster breaker"

    phase_pickup_a: float = setting(
        "The phase current detector's pickup.",
        side="secondary",
        synonyms=(
            "phase current detector",
            "phase fault detector",
            "phase detector pickup",
            "phase fault detector pickup",
            "phase overcurrent pickup",
            "50p pickup",
        ),
    )
    ground_pickup_a: float = setting(
        "The ground current detector's pickup.",
        side="secondary",
        none_is_blank=True,
        synonyms=(
            "residual pickup",
            "earth pickup",
            "neutral pickup",
            "ground current detector",
            "ground fault detector",
            "ground detector pickup",
            "ground fault pickup",
            "ground overcurrent pickup",
            "50g pickup",
            "50n pickup",
        ),
    )
    timer_1_ms: float = setting(
        "Timer 1.", synonyms=("tl1", "tm1", "a/0 timer", "a/o timer", "t1 time", "timer no 1")
    )
    min_phase_fault_a: float = system_data(
        "The lowest phase fault through the breaker.",
        side="primary",
        synonyms=("min phase phase fault", "min phase to phase fault", "min ll fault"),
    )
    min_ground_fault_a: float = system_data(
        "The lowest ground fault through the breaker.",
        side="primary",
        synonyms=("min slg fault", "min lg fault"),
    )
    breaker_interrupt_ms: float = system_data(
        "A healthy breaker's interrupting time.",
        synonyms=(
            "breaker time",
            "interrupting time",
            "breaker clearing time",
            "breaker operating time",
        ),
    )
    resistor_current_a: float | None = system_data(
        "The current in the breaker's opening resistors.",
        side="primary",
        blank=None,
        synonyms=("opening resistor current", "breaker resistor current"),
    )
    resistor_time_ms: float = system_data(
        "How long the resistor current lasts.",
        synonyms=("opening resistor time", "resistor insertion time"),
    )
    detector_dropout_ms: float | None = system_data(
        "The current detector's dropout time.", blank=None, blank_means="the manual's figure"
    )
    primary_relay_ms: float = system_data(
        "The primary relay's time, with its initiating auxiliary."
    )
    lockout_ms: float = system_data(
        "The lockout relay's operating time.",
        blank=0,
        synonyms=("lockout relay time", "86 time", "86bf time"),
    )
    transfer_trip_ms: float = system_data(
        "The transfer-trip channel's time.",
        blank=0,
        synonyms=("dtt time", "tt time", "intertrip time", "transfer trip channel"),
    )
    backup_interrupt_ms: float = system_data(
        "The slowest backup breaker's interrupting time.",
        synonyms=("backup breaker time", "backup breaker interrupting"),
    )
    critical_clearing_ms: float = system_data(
        "The time in which a fault must be cleared.", synonyms=("cct", "critical fault clearing")
    )
    remote_zone2_ms: float | None = system_data(
        "The remote zone 2 time.", blank=None, synonyms=("remote z2", "zone 2 time", "z2 time")
    )
    breaker: str = system_data(
        "Its breaker, as the Breakers sheet names it.", synonyms=BREAKER_SYNONYMS
    )
    trips: tuple[str, ...] = system_data(
        "What it trips: breakers, zones (by their lockout relays), and remote station/breaker."
    )
    initiated_by: tuple[str, ...] = system_data("The zones whose relays start it.")
    blocks_reclosing: tuple[str, ...] = system_data(
        "The breakers or zones whose reclosing it blocks."
    )

    @property
    def main_timer_ms(self) -> float:
        return self.timer_1_ms

    @property
    def dial_phase_a(self) -> float:
        """The pickup on balanced current."""
        return self.phase_pickup_a

    @property
    def dial_ground_a(self) -> float:
        return self.ground_pickup_a

    @property
    def manual_dropout_ms(self) -> float:
        if self.timing.dropout_ms is None:
            raise NotImplementedError
        return self.timing.dropout_ms

    def real_pickup_a(self, kind: str) -> float:
        """The pickup on a "phase" or a "ground" fault."""
        return self.dial_phase_a if kind == "phase" else self.dial_ground_a

    def sensitivity(self, kind: str, fault_a: float, factor: float, share: float) -> Check:
        """A maker asks for `factor` times the pickup, or for a pickup of `share` of the fault."""
        needed = named(f"{factor} × the pickup", factor * self.real_pickup_a(kind), "A")
        mend = f"Lower the real {kind} pickup to {fault_a / factor} A or less."
        return at_least(f"Lowest {kind} fault", fault_a, needed, mend=mend)

    @property
    def reset_ms(self) -> float:
        """How long a healthy breaker keeps the timer running."""
        stated = self.detector_dropout_ms
        dropout = named("dropout", self.manual_dropout_ms, "ms") if stated is None else stated
        reset = self.breaker_interrupt_ms + dropout
        if self.resistor_current_a is not None:
            current = self.secondary("resistor current", self.resistor_current_a)
            pickup = lowest([self.dial_phase_a, self.dial_ground_a])
            dropout_level = named("dropout level", self.timing.dropout_ratio * pickup, "A")
            if current >= dropout_level:
                note(
                    f"The resistor current, {current} A, holds the detector up.",
                    current,
                    dropout_level,
                )
                reset += self.resistor_time_ms
            else:
                note(
                    f"The resistor current, {current} A, lets the detector drop out.",
                    current,
                    dropout_level,
                )
        return named("reset", reset, "ms")

    @property
    def other_times_ms(self) -> float:
        """All of the backup clearing time that is not this relay's."""
        others = self.primary_relay_ms + self.lockout_ms + self.transfer_trip_ms
        return named("other times", others + self.backup_interrupt_ms, "ms")

    def total_ms(self, setting_ms: float, name: str = "total") -> float:
        latest = named("latest trip", self.timing.latest(setting_ms), "ms")
        return named(name, latest + self.other_times_ms, "ms")

    def clearings(self) -> Iterator[Clearing]:
        yield Clearing("Backup clearing time", self.main_timer_ms, 1, self.critical_clearing_ms)


class SbcRelay(BreakerFailureRelay, DcPowered, CurrentRated):
    """What the SBC models add: a second timer, and an input that a capacitor can operate."""

    timer_2_ms: float = setting(
        "Timer 2.",
        none_is_blank=True,
        synonyms=("tl2", "tm2", "b/0 timer", "b/o timer", "t2 time", "timer no 2"),
    )
    cc1_reset_ms: float = system_data("The time until a healthy breaker opens the contact on CC1.")
    bfi_capacitance_uf: float | None = system_data(
        "The capacitance on the initiating input. SBC21: that of each of two capacitors in series.",
        blank=None,
        synonyms=("bfi input capacitance", "bfi wiring capacitance"),
    )

    @property
    def second_timer_runs(self) -> bool:
        """Whether CC1 starts timer 2."""
        raise NotImplementedError

    @property
    def second_timer_is_fast_path(self) -> bool:
        raise NotImplementedError

    @property
    def second_timer_is_supervised(self) -> bool:
        """Whether the current detector must be up too. Yes if unknown: a race is then sure."""
        raise NotImplementedError

    @property
    def most_capacitance_uf(self) -> dict[float, float] | None:
        """By DC setting. None where a discharge can do no harm."""
        raise NotImplementedError
