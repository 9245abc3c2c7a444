"""A report format: a work list of the open findings, in Markdown."""

import re
from typing import BinaryIO

from relaylint import Outcome, Report, Result

HEADING = "# Relay work list"


def _text(value: str) -> str:
    """Users' text must not become markup."""
    return re.sub(r"([\\`*_<>\[\]&])", r"\\\1", " ".join(value.split()))


def write(result: Result, stream: BinaryIO) -> None:
    lines = [f"{HEADING}, {result.date}", "", *(f"**{_text(error)}**" for error in result.errors)]
    for finding in result.findings:
        if finding.outcome not in (Outcome.PASS, Outcome.WAIVED):
            where = f"{finding.station} {finding.relay}"
            lines.append(
                "- " + _text(f"{where}, {finding.outcome}: {finding.message} {finding.mend}")
            )
    stream.write("\n".join([*lines, ""]).encode("utf-8", "replace"))


REPORT = Report(".md", write, recognises=lambda data: data.startswith(HEADING.encode()))
