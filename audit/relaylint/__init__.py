"""Audit protective relay settings against the makers' manuals.

The names in `__all__`, `relaylint.pictures` and `relaylint.testing` are the public API. They are
imported on first use, so that the command starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from relaylint.version import __version__ as __version__

if TYPE_CHECKING:
    from relaylint.api import *  # noqa: F403
else:

    def __getattr__(name):
        api = import_module("relaylint.api") if name == "__all__" or name[0] != "_" else None
        if api is None or (name != "__all__" and name not in api.__all__):
            raise AttributeError(f"module 'relaylint' has no attribute {name!r}")
        return getattr(api, name)

    def __dir__():
        return [*__getattr__("__all__"), "__version__"]
