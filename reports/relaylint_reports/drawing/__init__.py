"""Draw the pictures of `relaylint.pictures` as inline SVG, styled by the page."""

from relaylint.pictures import Bars, Picture, Timeline
from relaylint_reports.drawing.lanes import draw_bars, draw_timeline
from relaylint_reports.drawing.plane import draw_plane

__all__ = ["draw"]


def draw(picture: Picture) -> str:
    if isinstance(picture, Bars):
        return draw_bars(picture)
    return draw_timeline(picture) if isinstance(picture, Timeline) else draw_plane(picture)
