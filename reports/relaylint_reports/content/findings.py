"""A finding as a row, for the CSV report and the workbook."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from relaylint import Cell, Finding, Outcome, Result
from relaylint_reports.content.table import Entry

COLUMNS = (
    *("station", "relay", "model", "rule", "outcome", "message", "mend"),
    *("actual", "relation", "limit", "unit", "margin", "margin_percent"),
    *("working", "inputs", "missing", "assumptions", "source", "waiver", "change", "hidden"),
)


def finding_rows(
    result: Result, findings: Iterable[Finding], *, brief: bool = False
) -> Iterator[tuple[Entry, ...]]:
    """With `brief`, a pass has its outcome and no words."""
    relays = {(relay.station, relay.relay): relay for relay in result.relays}
    for each in findings:
        relay = relays.get((each.station, each.relay))
        start = (each.station, each.relay, relay.model if relay else "", each.rule, each.outcome)
        if brief and each.outcome is Outcome.PASS:
            yield (*start, *[None] * (len(COLUMNS) - len(start)))
            continue
        share = each.margin_percent
        yield (
            *start,
            *(each.message, each.mend, each.actual, each.relation, each.limit, each.unit),
            *(each.margin, None if share is None else round(share, 2)),
            *(each.working, "; ".join(_values_read(each)), each.missing, each.assumptions),
            *(each.source, each.waiver, each.change, "hidden" if relay and relay.hidden else ""),
        )


def _values_read(finding: Finding) -> list[str]:
    return [
        f"{column} = {text} ({address(cell)})" if cell else f"{column} = {text}"
        for column, text, cell in finding.inputs
    ]


def address(cell: Cell) -> str:
    sheet = sheet_name(cell.file, cell.sheet)
    return f"{sheet}!{cell.cell}" if cell.cell else sheet


@lru_cache(maxsize=256)
def sheet_name(file: str, sheet: str) -> str:
    """A text file's only sheet is named after it, which need not be said twice."""
    name = file.replace("\\", "/").rpartition("/")[2]
    only_sheet = name.lower().endswith((".csv", ".tsv")) and sheet in (name, name[:-4])
    return file if only_sheet or not sheet else f"[{file}]{sheet}"
