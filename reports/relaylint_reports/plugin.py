"""Joins the report formats to the engine. Each is imported when it is first used."""

from collections.abc import Callable
from importlib import import_module
from typing import Any, TextIO

from relaylint import Report, Result, hookimpl


@hookimpl
def relaylint_reports() -> list[Report]:
    return [
        Report(".csv", _later("csv_report", "write_csv"), _later("csv_report", "is_csv_report")),
        Report(
            ".json", _later("json_report", "write_json"), _later("json_report", "is_json_report")
        ),
    ]


@hookimpl
def relaylint_summary(result: Result, stream: TextIO) -> None:
    from relaylint_reports.terminal import print_summary

    print_summary(result, stream)


def _later(module: str, function: str) -> Callable[..., Any]:
    def call(*arguments: object) -> Any:
        return getattr(import_module(f"relaylint_reports.{module}"), function)(*arguments)

    return call
