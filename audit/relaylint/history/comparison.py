"""Each finding against its counterpart in the baseline."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from relaylint.history.baseline import OldFinding
from relaylint.results.findings import Change, Finding, Outcome
from relaylint.values.numbers import close
from relaylint.values.words import name_key

_FAULTS = (Outcome.FAIL, Outcome.WARN)
_NOT_RUN = (Outcome.UNCHECKED, Outcome.ERROR)


def _key(finding: Finding | OldFinding) -> tuple[str, ...]:
    # Several faults of input on one relay are told apart by column, as cells move with the rows.
    columns = (
        [each.column for each in finding.inputs[:1]] if finding.rule.startswith("input.") else []
    )
    return name_key(finding.station), name_key(finding.relay), finding.rule, *columns


def _change(old: OldFinding | None, new: Finding) -> Change:
    if old is None:
        return Change.NEW
    was, now = old.waived_outcome or old.outcome, new.waived_outcome or new.outcome
    if now is Outcome.PASS:
        return Change.UNCHANGED if was is Outcome.PASS else Change.MENDED
    if was is Outcome.PASS or (was in _NOT_RUN and now in _FAULTS):
        return Change.NEW
    lost_its_waiver = old.outcome is Outcome.WAIVED and new.outcome is not Outcome.WAIVED
    out_of_sight = was in _FAULTS and now in _NOT_RUN
    if lost_its_waiver or out_of_sight or (was, now) == (Outcome.WARN, Outcome.FAIL):
        return Change.WORSE
    if was is now and now in _FAULTS and old.margin is not None and new.margin is not None:
        further_out = new.margin < old.margin and not close(new.margin, old.margin)
        return Change.WORSE if further_out else Change.UNCHANGED
    return Change.UNCHANGED


def mark_changes(old: Iterable[OldFinding], new: Iterable[Finding]) -> list[OldFinding]:
    """Set each finding's `change` and `was`. Returns the old open ones that have no counterpart."""
    waiting: dict[tuple[str, ...], list[OldFinding]] = defaultdict(list)
    for each in old:
        waiting[_key(each)].append(each)
    for finding in new:
        counterparts = waiting.get(_key(finding))
        counterpart = counterparts.pop(0) if counterparts else None
        finding.change = _change(counterpart, finding)
        finding.was = counterpart.outcome if counterpart else None
    return [each for left in waiting.values() for each in left if each.outcome is not Outcome.PASS]
