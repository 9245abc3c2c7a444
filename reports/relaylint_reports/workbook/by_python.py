"""Write tabs with XlsxWriter."""

from collections.abc import Iterable
from typing import Any, BinaryIO

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from relaylint_reports.workbook import styles
from relaylint_reports.workbook.tabs import Tab


def write_tabs(tabs: Iterable[Tab], stream: BinaryIO, footer: str) -> None:
    book = Workbook(stream, {"constant_memory": True, "use_zip64": True})
    for tab in tabs:
        sheet = book.add_worksheet(tab.name)
        _lay_out(book, sheet, tab, footer)
        _fill(book, sheet, tab)
    try:
        book.close()
    except FileCreateError as error:
        raise error.args[0] from None  # the OSError that it wraps


def _fill(book: Workbook, sheet: Any, tab: Tab) -> None:
    header = book.add_format(styles.HEADER if tab.is_table else styles.TITLE)
    sheet.set_row(0, tab.heights.get(0))
    for column, text in enumerate(tab.headers):
        sheet.write_string(0, column, text, header)
    formats = {name: book.add_format(style) for name, style in styles.ROWS.items()}
    for row, entries in enumerate(tab.rows, 1):
        if row in tab.row_styles or row in tab.heights:
            sheet.set_row(row, tab.heights.get(row), formats.get(tab.row_styles.get(row, "")))
        for column, entry in enumerate(entries):
            if isinstance(entry, str):
                sheet.write_string(row, column, entry)
            elif entry is not None:
                sheet.write(row, column, entry)


def _lay_out(book: Workbook, sheet: Any, tab: Tab, footer: str) -> None:
    columns, frozen = tab.sheet.columns, tab.sheet.frozen_columns
    if tab.landscape:
        sheet.set_landscape()
    sheet.fit_to_pages(tab.pages_across, 0)
    sheet.set_margins(**styles.MARGINS)
    sheet.print_area(*tab.print_area)
    sheet.set_footer(footer)
    sheet.hide_gridlines(0 if tab.is_table else 2)
    colours = {word: book.add_format(style) for word, style in styles.STATES.items()}
    for number, column in enumerate(columns):
        style = book.add_format(styles.COLUMNS[column.kind]) if tab.is_table else None
        sheet.set_column(number, number, column.width, style)
        for word, colour in colours.items() if column.kind == "state" else ():
            rule = {"type": "text", "criteria": "begins with", "value": word, "format": colour}
            sheet.conditional_format(1, number, tab.row_count, number, rule)
    if tab.is_table:
        sheet.repeat_rows(0)
        if frozen:
            sheet.repeat_columns(0, frozen - 1)
        sheet.freeze_panes(1, frozen)
        sheet.autofilter(0, 0, tab.row_count, len(columns) - 1)
