"""A sound relay of each kind, with round numbers so that the sums can be done on paper."""

from tests.rules.cases import Sample

SITE = {
    "frequency_hz": 60,
    "dc_supply_v": 125,
    "dc_min_v": 105,
    "dc_max_v": 135,
    "ambient_min_c": 0,
    "ambient_max_c": 40,
    "last_test_date": "2026-01-15",
}
TRIPPING = SITE | {"dc_setting_v": 125, "trip_current_a": 10}
# The ratio is 240, so the load is 4 A and the highest fault 100 A.
CURRENTS = {"ct_ratio": "1200/5", "max_load_a": 960, "max_fault_a": 24000}

# The sample calculation of GEK-45451.
_CT = {
    "zone": "Main",
    "ct_ratio": "1200/5",
    "ct_full_ratio": "1200/5",
    "winding_ohm": 0.524,
    "lead_length_ft": 442,
    "lead_awg": 10,
    "breaker_rating_a": 12500,
    "excitation_a": 0.05,
    "max_load_a": 1000,
}
SBD11B = Sample(
    TRIPPING
    | {
        "model": "SBD11B",
        "target_tap_a": 2,
        "zone": "Main",
        "voltage_tap_v": 100,
        "current_pickup_a": 0.5,
        "sensitivity_range": "0.5/1.0",
        "arresters": "no",
        "cable_max_temp_c": 50,
        "min_internal_fault_a": 1000,
        "max_internal_fault_a": 30000,
        "lockout_ms": 16,
        "lockout_shorts_input": "yes",
    },
    **{f"CB{n}": ("CTs", _CT | {"circuit": f"CB{n}"}) for n in range(1, 6)},
)

# 70 ms of the clearing time is other equipment's.
_BREAKER_FAILURE = {
    **TRIPPING,
    **CURRENTS,
    "phase_pickup_a": 5,
    "timer_1_ms": 150,
    "min_phase_fault_a": 3000,
    "min_ground_fault_a": 2400,
    "breaker_interrupt_ms": 50,
    "primary_relay_ms": 20,
    "backup_interrupt_ms": 50,
    "critical_clearing_ms": 300,
    "cc1_reset_ms": 55,
}
SBC21A = Sample(_BREAKER_FAILURE | {"model": "SBC21A", "target_tap_a": 2, "ground_pickup_a": 1})
SBC21B = SBC21A.but(model="SBC21B", seal_in_link="LEV DET")
SBC21C = SBC21A.but(model="SBC21C", timer_link="AND")
SBC21E = SBC21A.but(model="SBC21E", and2_link="OUT", timer_2_ms=100)

_CASE = {"rated_current_a": 5, "frequency_switch_hz": 60, "power_supply": "PSM212"}
_SBC9000 = Sample(_BREAKER_FAILURE | _CASE | {"magnetics_module": "MGM108"})
SBC9300 = _SBC9000.but(
    model="SBC9300", ground_pickup_a=1, timer_2_ms=100, sw2_1="open", sw2_2="closed"
)
SBC9100 = _SBC9000.but(
    model="SBC9100", timer_2_ms=150, sw7_1="closed", sw7_2="open", critical_clearing_slg_ms=400
)

# 345 kV is 66.4 relay volts, and a primary ohm is 0.08 relay ohms.
VPM = Sample(
    {
        **TRIPPING,
        **CURRENTS,
        **_CASE,
        "model": "VPM101",
        "magnetics_module": "MGM107",
        "inst_pickup_v": 90,
        "time_pickup_v": 75,
        "time_delay_s": 1.02,
        "reach_ohm": 4,
        "reach_tap": "S",
        "l201": "IN",
        "l202": "IN",
        "l203": "V1-I1Z",
        "vt_ratio": 3000,
        "energization_kv": 345,
        "max_normal_kv": 362,
        "line_ohm": 100,
    }
)


def blinder_taps(plus, minus=None):
    minus = minus or plus
    return {"plus_ta_ohm": plus, "plus_tb_ohm": plus, "minus_ta_ohm": minus, "minus_tb_ohm": minus}


# Setting example 1 of I.L. 41-489. A primary ohm is 0.12 relay ohms.
SDB = Sample(
    {
        **SITE,
        **CURRENTS,
        **blinder_taps(1.51),
        "model": "SDB",
        "function": "RT",
        "angle_deg": 75,
        "line_angle_deg": 80,
        "vt_ratio": 2000,
        "phase_spacing_ft": 20,
        "min_3ph_fault_a": 1000,
    }
)

_END = {
    **TRIPPING,
    **CURRENTS,
    "model": "SPD11A",
    "line": "Line 1",
    "target_tap_a": 2,
    "current_tap_a": 5,
    "phase_tap": "C",
    "ground_tap": "G",
    "restraint_tap": "HI",
    "max_ground_fault_a": 12000,
    "gpr_v": 300,
    "induced_v": 200,
}
_WIRE = {
    "line": "Line 1",
    "terminals": 2,
    "loop_ohm": 1000,
    "capacitance_uf": 1,
    "length_factor": 1.2,
    "min_3ph_fault_a": 8000,
    "min_phase_fault_a": 8000,
    "min_ground_fault_a": 3000,
}
SPD11A = Sample(
    _END, far=("Ends", _END | {"station": "Far", "relay": "87L"}), wire=("Pilot wires", _WIRE)
)
SPD11A_TEED = SPD11A.plus(tee=("Ends", _END | {"station": "Tee", "relay": "87L"})).but(
    leg_ohm=400, Ends={"leg_ohm": 400}, wire={"terminals": 3, "loop_ohm": None}
)
