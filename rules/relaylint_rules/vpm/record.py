"""The VPM's columns."""

from typing import Literal

from relaylint import Ratio, look_up, setting, system_data
from relaylint_rules.common.record import VT_SYNONYMS
from relaylint_rules.sbc9000.record import InSbc9000Case
from relaylint_rules.vpm import sums

Link = Literal["IN", "OUT"]


class Vpm(InSbc9000Case):
    """An instantaneous and a definite-time overvoltage unit."""

    inst_pickup_v: float = setting(
        "The instantaneous unit's pickup.",
        side="secondary",
        synonyms=("instantaneous pickup", "inst overvoltage pickup", "59i pickup"),
    )
    time_pickup_v: float = setting(
        "The time unit's pickup.",
        side="secondary",
        synonyms=(
            "timed pickup",
            "time delayed pickup",
            "time unit pickup",
            "time overvoltage pickup",
            "59t pickup",
        ),
    )
    time_delay_s: float = setting("The time unit's delay.", synonyms=("delay",))
    reach_ohm: float = setting(
        "The compensating reach, with its multiplier.",
        side="secondary",
        synonyms=("compensating reach",),
    )
    reach_tap: Literal["S", "L"] = setting(
        "The magnetics module's reach tap.", words={"short": "S", "long": "L"}
    )
    l201: Link = setting("IN feeds V1 to the instantaneous unit.")
    l202: Link = setting("IN feeds V1-I1Z to the instantaneous unit.")
    l203: Literal["V1", "V1-I1Z"] = setting("What feeds the time unit.")
    vt_ratio: Ratio = setting("The VT ratio, such as 3000 or 345000/115.", synonyms=VT_SYNONYMS)
    energization_kv: float = system_data(
        "The steady voltage on energising the line, line to line.",
        side="primary",
        synonyms=("energisation",),
    )
    max_normal_kv: float = system_data(
        "The highest normal voltage, line to line.",
        side="primary",
        synonyms=("max operating voltage",),
    )
    line_ohm: float = system_data(
        "The line's positive-sequence impedance.",
        side="primary",
        synonyms=("line impedance", "line z1", "line z"),
    )
    remote_open_kv: float = system_data(
        "The far end's voltage with that end open.", side="primary", synonyms=("remote end open",)
    )
    near_open_kv: float = system_data(
        "This end's voltage with the far end open.", side="primary", synonyms=("near end open",)
    )
    charging_a: float = system_data(
        "The line's charging current.", side="primary", synonyms=("line charging",)
    )

    @property
    def right_magnetics_module(self) -> str:
        return look_up(sums.MAGNETICS_MODULE, self.rated_current_a, "rated_current_a")
