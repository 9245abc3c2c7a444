"""Time whole processes side by side, and print the table of docs/speed.md. For Linux and macOS."""

import argparse
import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from fleet import AUDIT_DATE

HERE = Path(__file__).parent
RELAYLINT = str(Path(sys.executable).with_name("relaylint"))
LOAD = "import sys, pandas; pandas.read_excel(sys.argv[1], sheet_name=None, engine='openpyxl')"
MIB = 2**20 if sys.platform == "darwin" else 2**10  # the unit of ru_maxrss differs


def measure(command: list[str]) -> tuple[float, float]:
    """Seconds, and peak MiB."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    allowed = (0, 1) if command[0] == RELAYLINT else (0,)  # 1: the fleet has faults
    if process.returncode not in allowed:
        sys.exit(f"{command} exited with {process.returncode}")
    return time.perf_counter() - start, usage.ru_maxrss / MIB


def workbook(folder: Path, relays: int, *, one_station: bool = False) -> str:
    # In a process of its own: a child's peak memory starts from its parent's.
    path = str(folder / f"{relays}.xlsx")
    options = ["--one-station"] if one_station else []
    subprocess.run(
        [sys.executable, str(HERE / "fleet.py"), str(relays), path, *options], check=True
    )
    return path


def audit(path: str) -> list[str]:
    reports = ["-o", f"{path}.html", "-o", f"{path}.report.xlsx"]
    return [RELAYLINT, "audit", path, "--date", str(AUDIT_DATE), *reports]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--relays", type=int, nargs="+", default=[1000, 10_000, 100_000])
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        books = {
            relays: workbook(Path(scratch), relays) for relays in sorted({10_000, *options.relays})
        }
        work = {
            "`pandas.read_excel`, 10,000 relays": [sys.executable, "-c", LOAD, books[10_000]],
            "pandera, 10,000 relays": [
                sys.executable,
                str(HERE / "range_checks.py"),
                books[10_000],
            ],
            "`relaylint --help`": [RELAYLINT, "--help"],
            "relaylint, one station": audit(workbook(Path(scratch), 1, one_station=True)),
            **{f"relaylint, {relays:,} relays": audit(path) for relays, path in books.items()},
        }
        # In turns, so that a slow spell of the machine falls on all alike.
        turns = [[measure(command) for command in work.values()] for _ in range(options.runs)]
    seconds, peaks = (
        [statistics.median(turn[row][part] for turn in turns) for row in range(len(work))]
        for part in (0, 1)
    )
    print(f"Python {platform.python_version()}, {os.cpu_count()} cores, median of {options.runs}\n")
    print("| Work | Seconds | Peak MiB | Times `read_excel` | Growth in time and memory |")
    print("|---|---|---|---|---|")
    for row, name in enumerate(work):
        ratio = f"{seconds[row] / seconds[0]:.2f}" if " 10,000" in name else ""
        grown = row > len(work) - len(books)
        growth = (
            f"{seconds[row] / seconds[row - 1]:.1f} and {peaks[row] / peaks[row - 1]:.1f}"
            if grown
            else ""
        )
        print(f"| {name} | {seconds[row]:.2f} | {peaks[row]:.0f} | {ratio} | {growth} |")


if __name__ == "__main__":
    main()
