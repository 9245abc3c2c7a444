"""Stream a template into a file."""

from collections.abc import Iterable, Iterator
from importlib.resources import files
from typing import BinaryIO

import jinja2
from markupsafe import Markup

from relaylint_reports.content import overview, text
from relaylint_reports.markup import LONGEST_NAME, LONGEST_TEXT


def render(template: str, stream: BinaryIO, **context: object) -> None:
    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(_asset),
        autoescape=True,
        finalize=_cleaned,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        counted=text.counted,
        grouped="{:,}".format,
        name=lambda name: text.clean(name, LONGEST_NAME),
        quantity=text.quantity,
    )
    environment.globals.update(
        asset=lambda name: Markup(_asset(name)), disclaimer=overview.DISCLAIMER
    )
    for piece in environment.get_template(template).generate(context):
        stream.write(piece.encode())


def trusted(pieces: Iterable[str]) -> Iterator[Markup]:
    """Mark HTML whose texts are already escaped."""
    return map(Markup, pieces)


def _asset(name: str) -> str:
    return (files("relaylint_reports.page") / "assets" / name).read_text(encoding="utf-8")


def _cleaned(value: object) -> object:
    if isinstance(value, str) and not isinstance(value, Markup):
        return text.clean(value, LONGEST_TEXT)
    return value
