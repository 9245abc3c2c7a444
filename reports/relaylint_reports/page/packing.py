"""Keep parts of a large page compressed, for its script to unpack when they are shown."""

import base64
import zlib
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor

_MOST_WAITING = 8


def packed(groups: Iterable[Iterable[str]]) -> Iterator[str]:
    """A script element for each group of lines. zlib works in a thread while the next is made."""
    waiting: deque[Future[bytes]] = deque()
    with ThreadPoolExecutor(1) as packer:
        for lines in groups:
            waiting.append(packer.submit(zlib.compress, "\n".join(lines).encode(), 1))
            if len(waiting) > _MOST_WAITING:
                yield _element(waiting.popleft().result())
        yield from (_element(each.result()) for each in waiting)


def _element(data: bytes) -> str:
    return f'<script type="application/octet-stream">{base64.b64encode(data).decode()}</script>'
