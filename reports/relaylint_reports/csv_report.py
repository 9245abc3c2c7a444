"""Every finding as a row of a CSV file."""

import codecs
import csv
import re
from typing import BinaryIO

from relaylint import Outcome, Result
from relaylint_reports.content.findings import COLUMNS, finding_rows
from relaylint_reports.content.table import Entry
from relaylint_reports.content.text import clean

_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def write_csv(result: Result, stream: BinaryIO) -> None:
    stream.write(codecs.BOM_UTF8)  # without it, Excel takes the file for the local code page
    writer = csv.writer(codecs.getwriter("utf-8")(stream))
    writer.writerow(COLUMNS)
    for error in result.errors:
        left_out = {"outcome": Outcome.ERROR, "message": f"Left out: {error}"}
        writer.writerow(_field(left_out.get(column)) for column in COLUMNS)
    writer.writerows(map(_field, row) for row in finding_rows(result, result.findings))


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
