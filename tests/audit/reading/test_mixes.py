"""A made-up fleet, written in random mixes of the forms that people use."""

import csv
import datetime
import random

import openpyxl
import pytest

from tests.audit.reading.sample import read, values

# For each column: its headers, each with the ways to write a value under it.
FORMS = {
    "station": dict.fromkeys(("station", "Substation", "SITE NAME"), (str,)),
    "relay": dict.fromkeys(("relay", "Device", "Relay ID"), (str,)),
    "model": dict.fromkeys(("model", "Type"), (str, str.lower, "12{}1A".format, "GE {}".format)),
    "ct_ratio": dict.fromkeys(
        ("ct_ratio", "CTR"),
        (str, "{}A".format, lambda r: r.replace("/", ":"), lambda r: r.replace("/", "-")),
    ),
    "phase_pickup_a": {
        "phase_pickup_a": (float, "{} A".format, lambda a: f"{a / 5:g} pu"),
        "Phase Pickup (A pri)": (lambda a: a * 240,),
        "Phase pick-up [mA]": (lambda a: a * 1000,),
    },
    "rated_current_a": {"rated_current_a": (float,), "Rated current": (str, "{}\u00a0A".format)},
    "timer_1_ms": {
        "timer_1_ms": (float, lambda ms: f"{ms / 1000:g} s", lambda ms: f"{ms / 20:g}~"),
        "Timer 1 (cycles)": (lambda ms: ms / 20,),
        "TIMER1, sec": (lambda ms: ms / 1000,),
    },
    "max_fault_a": {
        "max_fault_a": (float, lambda a: f"{a:,}".replace(",", " ")),
        "Max fault [kA]": (lambda a: a / 1000,),
    },
    "phase_range": dict.fromkeys(
        ("phase_range", "Phase range"), (str, lambda r: r.replace("-", " to "))
    ),
    "sw2_1": dict.fromkeys(("sw2_1", "SW2-1"), (str.upper, {"open": "off", "closed": "On"}.get)),
    "last_test_date": dict.fromkeys(
        ("last_test_date", "Last tested"), (lambda d: d, "{:%d %b %Y}".format, "{:%Y%m%d}".format)
    ),
}
KEYS = ("station", "relay", "model")


def made_up_relay(chance, station, name):
    settings = {
        "phase_pickup_a": chance.choice((1.5, 2.5, 4, 8)),
        "timer_1_ms": chance.randrange(50, 300, 10),
        "max_fault_a": chance.randrange(5000, 60000, 500),
        "phase_range": chance.choice(("1-2", "2-4", "4-10")),
        "sw2_1": chance.choice(("open", "closed")),
        "last_test_date": datetime.date(2020, 1, 1) + datetime.timedelta(chance.randrange(2000)),
    }
    return {
        **dict(zip(KEYS, (station, name, chance.choice(("BF21A", "BF21B"))), strict=True)),
        "ct_ratio": "1200/5",
        "rated_current_a": 5,
        **{name: None if chance.random() < 0.15 else value for name, value in settings.items()},
    }


def typed_table(chance, relays):
    settings = chance.sample([name for name in FORMS if name not in KEYS], len(FORMS) - len(KEYS))
    headers = {name: chance.choice([*FORMS[name]]) for name in (*KEYS, *settings)}
    return [*headers.values()], [
        [
            chance.choice((None, "-", "N/A"))
            if relay[name] is None
            else chance.choice(FORMS[name][header])(relay[name])
            for name, header in headers.items()
        ]
        for relay in relays
    ]


def laid_out(chance, headers, rows):
    long = [[*row[:3], *pair] for row in rows for pair in zip(headers[3:], row[3:], strict=True)]
    layouts = [
        [headers, *rows],
        [headers, rows[0], [], headers, *rows[1:], [], ["Note: as found"]],
        [[f"{headers[0]}:", rows[0][0]], [], headers[1:], *(row[1:] for row in rows)],
        [[*headers[:3], "Setting", "Value"], *chance.sample(long, len(long))],
        [list(pair) for row in rows for pair in (*zip(headers, row, strict=True), ())],
        [list(line) for line in zip(headers, *rows, strict=True)],
    ]
    margin = [None] * chance.randrange(3)
    titles = chance.choice(([], [["Protection settings"], []]))
    return [margin + row for row in titles + chance.choice(layouts)]


def save(chance, path, rows):
    if chance.random() < 0.4:
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        return book.save(path.with_suffix(".xlsx"))
    separator, encoding = chance.choice(",;\t"), chance.choice(("utf-8", "utf-16", "cp1252"))
    if separator == ";":
        rows = [
            [str(c).replace(".", ",") if isinstance(c, float) else c for c in row] for row in rows
        ]
    with path.with_suffix(".csv").open("w", encoding=encoding, newline="") as stream:
        return csv.writer(stream, delimiter=separator).writerows(rows)


@pytest.mark.parametrize("seed", range(30))
def test_any_mix_of_forms_gives_the_clean_values(tmp_path, seed):
    chance = random.Random(seed)
    fleet = {
        station: [made_up_relay(chance, station, name) for name in ("50BF", "007", "62-2")]
        for station in ("Ash", "NA", "Süd 2", "Oak Hill")
    }
    stations = [["station", "frequency_hz"], *([name, 50] for name in fleet)]
    clean = [
        [*FORMS],
        *([each[name] for name in FORMS] for rows in fleet.values() for each in rows),
    ]
    for number, relays in enumerate(fleet.values()):
        save(chance, tmp_path / f"file{number}", laid_out(chance, *typed_table(chance, relays)))
    loaded = read(tmp_path, stations)
    assert (loaded.findings, loaded.errors) == ([], [])
    assert values(loaded) == values(read(clean, stations))
