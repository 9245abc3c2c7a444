"""Turn runs of rules into findings."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from functools import partial
from typing import Any

from relaylint.model.families import Family
from relaylint.model.rules import Rule
from relaylint.model.tables import Relay
from relaylint.results.findings import Detail, Finding, Outcome
from relaylint.running.runs import run_rule
from relaylint.running.wording import describe


def source_of(rule: Rule, family: Family[Any] | None) -> str:
    if family is None:
        return rule.source
    return family._citation(rule.id) or rule.source or family.source


def _describe_again(rule: Rule, relay: Relay) -> Detail:
    return describe(rule, run_rule(rule, relay))


class Judge:
    """Runs rules, and counts the assumptions that their findings lean on."""

    def __init__(self) -> None:
        self.assumptions: Counter[str] = Counter()

    def findings(self, rules: Iterable[Rule], relay: Relay) -> list[Finding]:
        station, name, found = relay.station, relay.relay, []
        for rule in rules:
            run = run_rule(rule, relay)
            outcome = run.outcome(rule.level)
            if outcome is None:
                continue
            if run.assumptions:
                self.assumptions.update(dict.fromkeys(run.assumptions, 1))
            # Passes' working would take most of the memory, so it is done again on demand.
            if outcome is Outcome.PASS:
                detail = partial(_describe_again, rule, relay)
            else:
                detail = partial(describe, rule, run)
            found.append(
                Finding(rule.id, outcome, station, name, source_of(rule, relay.family), detail)
            )
        return found
