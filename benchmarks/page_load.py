"""Print the seconds until an HTML report can be used in Chromium.

    python benchmarks/page_load.py report.html

Usable means that the page has loaded, its list of relays is filled and a frame has been drawn.
The figure is the median of three loads, each in a new browser.
"""

import argparse
import shutil
import statistics
import time
from pathlib import Path

from playwright.sync_api import Playwright, sync_playwright

LOADS = 3
_NEXT_FRAME = "new Promise((done) => requestAnimationFrame(() => setTimeout(done)))"


def seconds_until_usable(playwright: Playwright, report: Path) -> float:
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    with playwright.chromium.launch(executable_path=path) as browser:
        page = browser.new_page()
        start = time.perf_counter()
        page.goto(report.resolve().as_uri())
        page.wait_for_function("document.getElementById('list').ariaBusy === 'false'")
        page.evaluate(_NEXT_FRAME)
        return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description="Time the opening of an HTML report.")
    parser.add_argument("report", type=Path)
    report = parser.parse_args().report
    with sync_playwright() as playwright:
        times = [seconds_until_usable(playwright, report) for _ in range(LOADS)]
    print(f"{statistics.median(times):.2f}")


if __name__ == "__main__":
    main()
