"""A policy's `[rules]`: changed levels and parameters, and rules turned off."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from relaylint.errors import did_you_mean
from relaylint.model.rules import Rule
from relaylint.policy.document import PolicyFaultError
from relaylint.results.provenance import RuleChange
from relaylint.values.numbers import is_number
from relaylint.values.words import shown

_OWN_KEYS = ("level", "enabled", "reason")


def changed_rule(
    id: str, entry: Mapping[str, Any], rules: Mapping[str, Rule]
) -> tuple[Rule, RuleChange]:
    if id not in rules:
        raise PolicyFaultError(("rules", id), f"there is no rule {id}.{did_you_mean(id, rules)}")
    rule = rules[id]
    parameters = {name: value for name, value in entry.items() if name not in _OWN_KEYS}
    for name, value in parameters.items():
        if problem := _problem(rule, name, value):
            raise PolicyFaultError(("rules", id, name), problem)
    level = entry.get("level", rule.level) if entry.get("enabled", True) else "off"
    changed = replace(
        rule, level=level, level_was=rule.level, parameters={**rule.parameters, **parameters}
    )
    summaries = (
        ", ".join(
            [each.level, *(f"{name} = {shown(each.parameters[name])}" for name in parameters)]
        )
        for each in (rule, changed)
    )
    return changed, RuleChange(id, next(summaries), next(summaries), entry["reason"])


def _problem(rule: Rule, name: str, value: object) -> str:
    if name not in rule.parameters:
        listing = f" Its parameters are: {', '.join(rule.parameters) or 'none'}."
        hint = did_you_mean(name, [*rule.parameters, *_OWN_KEYS]) or listing
        return f"{rule.id} has no parameter {name!r}.{hint}"
    default = rule.parameters[name]
    if default is None or is_number(default):
        if not isinstance(value, int | float) or isinstance(value, bool):
            return f"it must be a number, not {value!r}."
        return "it must not be negative." if value < 0 <= (default or 0) else ""
    wanted = list if isinstance(default, list | tuple | set | frozenset) else type(default)
    return "" if isinstance(value, wanted) else f"it must be of the same kind as {default!r}."
