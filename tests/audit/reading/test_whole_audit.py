"""The demo's fleet gives the same findings in any layout."""

import datetime
import random

import pytest

import relaylint
from relaylint.reading.grid import Grid
from relaylint_rules.plugin import relaylint_demo

DATE = datetime.date(2026, 6, 1)
KEYS = ("station", "relay", "model")


def tables():
    sheets = max(relaylint_demo(DATE).values(), key=lambda book: sum(map(len, book.values())))
    for name, rows in sheets.items():
        headers = [*dict.fromkeys(header for row in rows for header in row)]
        yield name, headers, [[row.get(header) for header in headers] for row in rows]


def outcomes(grids):
    result = relaylint.audit(grids, date=DATE)
    assert not result.errors
    return sorted((each.station, each.relay, each.rule, each.outcome) for each in result.findings)


def laid_out(chance, headers, rows):
    titles = [each.replace("_", " ").title() for each in headers]
    layouts = [
        [["Settings as found"], [], titles, *chance.sample(rows, len(rows))],
        [list(line) for line in zip(titles, *rows, strict=True)],
    ]
    if "model" in headers and "measured" not in headers:
        records = [dict(zip(headers, row, strict=True)) for row in rows]
        long = [
            [*map(each.get, KEYS), name, value]
            for each in records
            for name, value in each.items()
            if name not in KEYS
        ]
        layouts.append([[*KEYS, "Setting", "Value"], *long])
        layouts.append([[f"{name}:", value] for each in records for name, value in each.items()])
    return chance.choice(layouts)


@pytest.fixture(scope="module")
def clean():
    return outcomes([Grid(name, [headers, *rows]) for name, headers, rows in tables()])


@pytest.mark.parametrize("seed", range(5))
def test_the_layout_changes_no_finding(clean, seed):
    chance = random.Random(seed)
    grids = [Grid("Sheet1", laid_out(chance, headers, rows)) for _, headers, rows in tables()]
    assert len(clean) > 100
    assert outcomes(grids) == clean
