"""Every finding as a row of a CSV file."""

import codecs
import csv
import re
from itertools import chain
from typing import BinaryIO

from relaylint import Outcome, Result
from relaylint_reports.content.findings import COLUMNS, finding_rows
from relaylint_reports.content.table import Entry
from relaylint_reports.content.text import clean

_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def write_csv(result: Result, stream: BinaryIO) -> None:
    stream.write(codecs.BOM_UTF8)  # without it, Excel takes the file for the local code page
    writer = csv.writer(codecs.getwriter("utf-8")(stream))
    writer.writerow((*COLUMNS, "about"))
    left_out = [
        {"outcome": Outcome.ERROR, "message": f"Left out: {each}"} for each in result.errors
    ]
    rows = chain(
        (map(each.get, COLUMNS) for each in left_out), finding_rows(result, result.findings)
    )
    writer.writerows(
        map(_field, (*row, None if n else _about(result))) for n, row in enumerate(rows)
    )


def _about(result: Result) -> tuple[str, ...]:
    """The terms of the audit. They stand in the first row, so that the file stays one table."""
    return (
        f"relaylint {result.version}, audited on {result.date}",
        f"policy: {result.policy or 'none'}",
        *(f"plugin: {each.name} {each.version}".strip() for each in result.plugins),
        *(f"{each.role}: {each.file}, SHA-256 {each.sha256}" for each in result.inputs),
    )


def is_csv_report(data: bytes) -> bool:
    """Also after a spreadsheet saved it with other separators, or with columns added."""
    header = data[:1024].removeprefix(codecs.BOM_UTF8).replace(b'"', b"").decode("latin-1")
    return tuple(re.split(r"[,;\t\r\n]", header)[: len(COLUMNS)]) == COLUMNS


def _field(entry: Entry) -> Entry:
    if isinstance(entry, tuple):
        entry = "; ".join(entry)
    if not isinstance(entry, str):
        return entry
    text = clean(entry)
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text
