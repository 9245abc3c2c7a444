"""A relay's settings and system data, with their cells."""

from relaylint import AuditedRelay
from relaylint_reports.content.findings import sheet_name
from relaylint_reports.markup import LONGEST_NAME, escape

_MOST_REMEMBERED = 50_000
_NO_CELL = ("", "", "")


class SettingsWriter:
    """Remembers the HTML of each value, as a fleet has the same few many times over."""

    def __init__(self) -> None:
        self._rows: dict[tuple[object, ...], str] = {}

    def html(self, relay: AuditedRelay) -> str:
        """A table for each row of the input, whose sheet is named once."""
        if len(self._rows) > _MOST_REMEMBERED:
            self._rows.clear()
        tables: dict[tuple[str, str, str], list[str]] = {}
        remembered, last_origin = self._rows, None
        for setting in relay.settings():
            cell = setting.cell or _NO_CELL
            row = remembered.get(key := setting[1:6])
            if row is None:
                row = remembered[key] = _row(
                    setting.column, setting.text, setting.kind, setting.state
                )
            origin = setting.part, cell[0], cell[1]
            if origin != last_origin:
                rows, last_origin = tables.setdefault(origin, []), origin
            rows += row, cell[2]  # an address is letters and digits, which the engine made
        if not tables:
            return ""
        html = "".join([_table(*origin, rows) for origin, rows in tables.items()])
        return f'<div class="settings"><h4>Settings (bold) and system data</h4>{html}</div>'


def _table(part: str, file: str, sheet: str, rows: list[str]) -> str:
    origin = escape(sheet_name(file, sheet))
    caption = f"{escape(part, LONGEST_NAME)} <i>{origin}</i>"
    return f"<table><caption>{caption}</caption>{''.join(rows)}</table>"


def _row(column: str, text: str, kind: str, state: str) -> str:
    """All but the cell's address."""
    style = state if state != "given" else "set" if kind == "setting" else ""
    start = f'<tr class="{escape(style)}">' if style else "<tr>"
    assumed = " (assumed)" if state == "assumed" else ""
    return f"{start}<th>{escape(column)}<td>{escape(text, 200)}{assumed}<td>"
