"""The test plan as a page to print and fill in."""

from itertools import groupby
from typing import BinaryIO

from relaylint import Plan
from relaylint_reports.content import provenance
from relaylint_reports.page.rendering import render, trusted
from relaylint_reports.page.tables import TableWriter


def write_plan_page(plan: Plan, stream: BinaryIO) -> None:
    tables = TableWriter({}, pack=False)
    render(
        "plan.html",
        stream,
        plan=plan,
        relays=groupby(plan.tests, lambda test: (test.station, test.relay, test.model)),
        inputs=provenance.inputs(plan),
        table_html=lambda table: trusted(tables.html(table)),
    )
