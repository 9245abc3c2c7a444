"""Limits far above real use. They keep a runaway file from taking all time and memory."""

from relaylint.errors import AuditError

FILE_BYTES = 200 * 10**6
UNPACKED_BYTES = 2 * 10**9
RELAYS = 250_000
USED_COLUMNS = 2_000
ROWS = 1_048_576
SHEET_CELLS = 20_000_000


def exceeded(what: str, limit: int, unit: str) -> AuditError:
    return AuditError(f"{what} more than the limit of {limit:,} {unit}; split it or trim it")
