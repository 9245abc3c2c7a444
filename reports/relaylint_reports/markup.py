"""Text as HTML or SVG. Every text that the page takes from a result passes through here."""

import html
from functools import lru_cache

from relaylint_reports.content.text import clean

LONGEST_TEXT = 4000
LONGEST_NAME = 120


@lru_cache(maxsize=16_384)
def escape(text: str, longest: int = LONGEST_TEXT) -> str:
    return html.escape(clean(text, longest))


@lru_cache(maxsize=64)
def badge(word: str) -> str:
    """An outcome or a verdict, in words as well as in colour."""
    return f'<span class="badge {escape(word.replace(" ", "-"))}">{escape(word)}</span>'
