import io

import openpyxl
import pytest

from tests.reports.made_up import REPORTS, plan, result_of, small_fleet, written

FORMATS = (".html", ".xlsx", ".csv")


def recognised_as(data):
    return [extension for extension in FORMATS if REPORTS[extension].recognises(data)]


@pytest.mark.parametrize("extension", FORMATS)
def test_each_format_knows_only_its_own_report(extension):
    assert recognised_as(written(small_fleet(), extension)) == [extension]
    assert recognised_as(written(result_of(), extension)) == [extension]


def test_the_printed_plan_is_recognised():
    assert recognised_as(written(plan(), ".html")) == [".html"]


def test_a_csv_report_saved_with_semicolons_is_recognised():
    assert recognised_as(written(small_fleet(), ".csv")[3:].replace(b",", b";")) == [".csv"]


def test_users_files_are_not_recognised():
    book, own = openpyxl.Workbook(), io.BytesIO()
    for name in ("Summary", "Findings", "Missing data", "About"):
        book.create_sheet(name).append(["station", "relay"])
    book.save(own)
    for data in (
        b"",
        own.getvalue(),
        own.getvalue()[:900],
        b"station,relay,model,rule,reason\n",
        b"<html><table><tr><td>relaylint</td></tr></table></html>",
    ):
        assert recognised_as(data) == []
