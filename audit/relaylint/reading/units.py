"""Units: their spellings, and conversion between those of one kind."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from relaylint.model.columns import Column, Side
from relaylint.values.numbers import Amount, rounded

CYCLES = "cycles"
PER_UNIT = "pu"
PEAK = re.compile(r"(?i)(?:(?<=\bv)|(?<=\bkv)|\b)(?:peak|pk|crest)\b")
RMS = re.compile(r"(?i)rms\b")

# symbol: (kind, size in the kind's base unit, other spellings)
_UNITS: dict[str, tuple[str, float, str]] = {
    "A": ("current", 1, "amp amps ampere amperes aac adc arms"),
    "mA": ("current", 1e-3, "milliamp milliamps milliampere milliamperes"),
    "kA": ("current", 1e3, "kamp kamps kiloamp kiloamps kiloampere kiloamperes karms"),
    PER_UNIT: ("current", 1, "perunit x xin in xinom inom"),
    "V": ("voltage", 1, "volt volts vac vdc vrms voltsdc voltsac"),
    "mV": ("voltage", 1e-3, "millivolt millivolts"),
    "kV": ("voltage", 1e3, "kilovolt kilovolts kvac kvrms kvll"),
    "Ω": ("impedance", 1, "ohm ohms"),
    "mΩ": ("impedance", 1e-3, "mohm mohms milliohm milliohms"),
    "kΩ": ("impedance", 1e3, "kohm kohms kilohm kilohms kiloohm kiloohms"),
    "MΩ": ("impedance", 1e6, "megohm megohms megaohm megaohms"),
    "Ω/s": ("swing", 1, "ohm/s ohms/s ohm/sec ohms/sec ω/sec ohmpers ohmpersecond ohmspersecond"),
    "Ω/cycle": ("swing", 1, "ω/cyc ohm/cycle ohms/cycle ohm/cyc ohms/cyc ohmpercycle ohmspercycle"),
    "s": ("time", 1, "sec secs second seconds"),
    "ms": ("time", 1e-3, "msec msecs millisec millisecond milliseconds"),
    "µs": ("time", 1e-6, "us usec microsecond microseconds"),
    "min": ("time", 60, "mins minute minutes"),
    CYCLES: ("time", 1, "cycle cyc cycs cy ~"),
    "Hz": ("frequency", 1, "hertz cps c/s"),
    "kHz": ("frequency", 1e3, ""),
    "°C": ("temperature", 1, "c degc degreesc celsius centigrade"),
    "°F": ("temperature", 5 / 9, "f degf degreesf fahrenheit"),
    "°": ("angle", 1, "deg degs degree degrees"),
    "rad": ("angle", 57.29577951308232, "radian radians"),
    "µF": ("capacitance", 1e-6, "uf mfd ufd microfarad microfarads"),
    "nF": ("capacitance", 1e-9, "nanofarad nanofarads"),
    "pF": ("capacitance", 1e-12, "picofarad picofarads"),
    "m": ("length", 1, "metre metres meter meters"),
    "cm": ("length", 0.01, ""),
    "mm": ("length", 0.001, ""),
    "km": ("length", 1e3, "kilometre kilometres kilometer kilometers"),
    "ft": ("length", 0.3048, "foot feet '"),
    "kft": ("length", 304.8, ""),
    "yd": ("length", 0.9144, "yard yards"),
    "inch": ("length", 0.0254, 'inches "'),
    "mi": ("length", 1609.344, "mile miles"),
    "AWG": ("gauge", 1, "ga gauge"),
    "%": ("share", 1, "pct percent"),
    # Known only so that a header which names them is refused, and not read as amperes or AWG.
    "MVA": ("power", 1e6, ""),
    "kVA": ("power", 1e3, ""),
    "VA": ("power", 1, ""),
    "MW": ("real power", 1e6, ""),
    "mm²": ("area", 1, "sqmm"),
}
_SIDES: dict[str, Side] = {
    **dict.fromkeys(("pri", "prim", "primary"), "primary"),
    **dict.fromkeys(("sec", "secy", "secondary"), "secondary"),
}
SIDED_KINDS = ("current", "voltage", "impedance", "swing")
_ZERO_CELSIUS_IN_FAHRENHEIT = 32


def _folded(text: str) -> str:
    plain = unicodedata.normalize("NFKC", text.replace("º", "°").replace("˚", "°"))
    return re.sub(r"[\s._·*-]", "", plain.replace("×", "x").replace("’", "'")).casefold()


_SPELLINGS = {
    _folded(spelling): symbol
    for symbol, (_, _, others) in _UNITS.items()
    for spelling in (symbol, *others.split())
    if spelling != "MΩ"
}


@lru_cache(maxsize=4096)
def symbol_of(text: str) -> str | None:
    """The unit that the text spells, if it spells one."""
    symbol = _SPELLINGS.get(_folded(text))
    is_mega = symbol == "mΩ" and re.match(r"M(?!ILLI|illi|OHM)", text.strip())
    return "MΩ" if is_mega else symbol


def kind_of(unit: str) -> str:
    """What a unit measures. A plugin's own unit is a kind of its own."""
    return _UNITS[unit][0] if unit in _UNITS else unit


@lru_cache(maxsize=4096)
def unit_and_side(text: str, column_unit: str) -> tuple[str, Side | None] | None:
    """Read words such as "kA" or "sec, Amps" for a column. None if they are anything else."""
    if (
        column_unit
        and _folded(text) == _folded(column_unit)
        and kind_of(column_unit) != "impedance"
    ):
        return column_unit, None
    words = re.findall(r"[^\s,;:()\[\]{}_.-]+", text)
    side: Side | None = None
    # Beside a current, voltage or impedance, "sec" is the secondary side and never seconds.
    if kind_of(column_unit) != "time":
        if kind_of(column_unit) != "swing":
            words = [part for word in words for part in re.split(r"(?i)/(?=pri|sec)", word)]
        words = [part for word in words for part in _without_glued_side(word)]
        sides = {_SIDES[word.lower()] for word in words if word.lower() in _SIDES}
        if len(sides) > 1:
            return None
        side = next(iter(sides), None)
        words = [word for word in words if word.lower() not in _SIDES]
    if len(words) > 1:
        words = [word for word in words if word.lower() not in ("rms", "ac", "dc", "sym", "lag")]
    if len(words) > 1 and words[0] == "in":
        del words[0]
    if not words:
        return "", side
    symbols = {symbol_of(word) for word in words}
    symbol = symbol_of("".join(words)) or (symbols.pop() if len(symbols) == 1 else None)
    if symbol == "°" and kind_of(column_unit) == "temperature":
        symbol = column_unit
    if symbol == PER_UNIT and kind_of(column_unit) == "length" and words == ["in"]:
        symbol = "inch"
    return (symbol, side) if symbol else None


def _without_glued_side(word: str) -> tuple[str, ...]:
    glued = re.fullmatch(r"(?i)(k?a|k?v|amps?|ohms?|Ω)(pri|prim|sec)", word)
    return glued.groups() if glued else (word,)


def is_peak(column: Column) -> bool:
    """Whether the column holds a voltage's peak, where any other holds its rms value."""
    return kind_of(column.unit) == "voltage" and "peak" in column.name.split("_")


def needs_frequency(unit: str, other: str) -> bool:
    return unit != other and bool({unit, other} & {CYCLES, "Ω/cycle"})


def convert(amount: Amount, unit: str, frequency_hz: float | None = None) -> float | None:
    """The amount in `unit`. None if it is of another kind, or lacks the frequency it needs."""
    value = float(amount.value)
    source, target = (
        each if each in _UNITS else symbol_of(each) or each for each in (amount.unit, unit)
    )
    if not source or not target or source == target:
        return value
    if kind_of(source) != kind_of(target) or PER_UNIT in (source, target):
        return None
    if needs_frequency(source, target) and not frequency_hz:
        return None
    if source == "°F":
        value -= _ZERO_CELSIUS_IN_FAHRENHEIT
    value *= _size(source, frequency_hz) / _size(target, frequency_hz)
    return rounded(value + _ZERO_CELSIUS_IN_FAHRENHEIT if target == "°F" else value)


def _size(unit: str, frequency_hz: float | None) -> float:
    if frequency_hz and unit in (CYCLES, "Ω/cycle"):
        return 1 / float(frequency_hz) if unit == CYCLES else float(frequency_hz)
    return _UNITS[unit][1]
