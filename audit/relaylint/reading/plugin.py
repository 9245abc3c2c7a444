"""The built-in input formats."""

from relaylint.reading.grid import Grid, Reader
from relaylint.running.hooks import hookimpl

_WORKBOOKS = (".xlsx", ".xlsm", ".xltx", ".xltm", ".xls", ".xlsb", ".ods", ".fods")
_TEXT = (".csv", ".tsv", ".tab", ".txt")


def _read(data: bytes, name: str) -> list[Grid]:
    from relaylint.reading.formats.detect import read_any

    return read_any(data, name)


def _is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK") and (
        b"xl/workbook." in data or b"opendocument.spreadsheet" in data[:200]
    )


@hookimpl(trylast=True)
def relaylint_readers() -> list[Reader]:
    """Extensions are often wrong, so the content alone decides how a file is read."""
    return [Reader((*_WORKBOOKS, *_TEXT), _read), Reader((), _read, _is_workbook)]
