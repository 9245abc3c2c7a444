"""What went into an audit, and what did not."""

from typing import NamedTuple


class InputFile(NamedTuple):
    """`role` is "settings", "approved", "baseline", "policy" or "plugin"."""

    file: str
    sha256: str
    role: str = "settings"


class NotRead(NamedTuple):
    """A file, sheet, column or row that was passed over."""

    file: str
    sheet: str
    what: str
    why: str


class PluginInfo(NamedTuple):
    """`provides` is a line such as "2 families, 31 rules"."""

    name: str
    version: str
    provides: str


class RuleChange(NamedTuple):
    """A rule that the policy changed, such as from "warn, cycles = 3" to "off"."""

    rule: str
    original: str
    changed: str
    reason: str
