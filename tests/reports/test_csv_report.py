import csv
import io

import pytest

from tests.reports.made_up import HOSTILE, eventful_fleet, small_fleet, written


def rows_of(result):
    data = written(result, ".csv")
    assert data.startswith(b"\xef\xbb\xbfstation,")
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def test_has_every_finding_in_order_even_when_brief():
    result = small_fleet(brief=True)
    rows = rows_of(result)
    assert [row["message"] for row in rows] == [finding.message for finding in result.findings]
    assert [rows[1][name] for name in ("actual", "limit", "margin")] == ["50", "98.35", "-48.35"]


def test_the_first_row_has_the_terms_of_the_audit():
    result = small_fleet()
    first, *others = (row["about"] for row in rows_of(result))
    assert f"relaylint {result.version}, audited on {result.date}" in first
    assert result.inputs[0].sha256 in first
    assert set(others) == {""}


def test_names_a_file_that_was_left_out():
    first = rows_of(eventful_fleet())[0]
    assert (first["outcome"], first["message"]) == ("error", "Left out: old.xls is damaged: text")


@pytest.mark.parametrize("text", ["=1+1", "+1", "-x", "@x", " =1", "\t=1"])
def test_text_like_a_formula_is_neutralised(text):
    stations = [row["station"] for row in rows_of(eventful_fleet(text))]
    assert "'" + text.replace("\t", " ") in stations


def test_no_text_breaks_a_row():
    rows = rows_of(eventful_fleet("".join(HOSTILE)))
    assert len(rows) == 13
    assert all(field.isprintable() for row in rows for field in row.values())
