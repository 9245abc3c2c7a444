"""Keep parts of a large page compressed, for its script to unpack when they are shown."""

import base64
import zlib
from collections.abc import Iterable


def packed(lines: Iterable[str]) -> str:
    data = base64.b64encode(zlib.compress("\n".join(lines).encode(), 1)).decode()
    return f'<script type="application/octet-stream">{data}</script>'
