"""Ready, not ready or incomplete: for each relay, and for each station."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence

from relaylint.commissioning.expectations import procedures_of, results_of
from relaylint.commissioning.schedule import due_after, interval_years
from relaylint.model.rules import Rule
from relaylint.model.tables import Relay, identified
from relaylint.results.commissioning import Clearance, Commissioning, Readiness
from relaylint.results.findings import Finding, Outcome
from relaylint.results.relays import AuditedRelay
from relaylint.values.unknown import known
from relaylint.values.words import listed, name_key


def _counts_as(finding: Finding) -> Outcome:
    """No waiver and no lowered level stands in for a test that is done and in its band."""
    if not finding.rule.startswith("test."):
        return finding.outcome
    outcome = finding.waived_outcome or finding.outcome
    return Outcome.FAIL if outcome is Outcome.WARN else outcome


def _clearance(
    station: str, relay: str, findings: Iterable[Finding], gaps: list[str], remarks: list[str]
) -> Clearance:
    lines: dict[Outcome, list[str]] = defaultdict(list)
    for each in findings:
        if each.outcome is not Outcome.PASS:
            line = f"{each.rule} ({each.outcome}): {each.message} {each.waiver}"
            lines[_counts_as(each)].append(line.strip())
    gaps = [*lines[Outcome.ERROR], *lines[Outcome.UNCHECKED], *gaps]
    failures = lines[Outcome.FAIL]
    verdict = Readiness.NOT_READY if failures else Readiness.INCOMPLETE if gaps else Readiness.READY
    for_the_signer = [*lines[Outcome.WARN], *lines[Outcome.WAIVED], *remarks]
    return Clearance(station, relay, verdict, failures + gaps, for_the_signer)


def _stale_tests(relay: Relay) -> list[str]:
    stale = []
    if years := interval_years(relay):
        for procedure in procedures_of(relay):
            results = results_of(relay, procedure.name)
            date = results[-1].date if results else None
            if date is not None and known(date) and due_after(date, years) < relay.fleet.date:
                stale.append(f"test.{procedure.name}: done on {date}, outside the test interval.")
    return stale


def _relay_clearance(
    relay: Relay, audited: AuditedRelay, rules: Mapping[str, Rule], skipped: Collection[str]
) -> Clearance:
    gaps, remarks = [], []
    if relay.family is None or not identified(relay):
        gaps.append("The relay was not audited.")
    else:
        gaps += _stale_tests(relay)
        if not relay.family.tests:
            remarks.append("Its family declares no commissioning tests.")
        if not audited.findings:
            gaps.append("No rule was run on it.")
    own = [rule for rule in rules.values() if rule.covers(type(relay))]
    if left_out := [rule.id for rule in own if rule.id in skipped and rule.level != "off"]:
        more = f" and {len(left_out) - 5} more" if len(left_out) > 5 else ""
        gaps.append(f"Left out by --select or --ignore: {', '.join(left_out[:5])}{more}.")
    remarks += [f"{rule.id} is turned off by the policy." for rule in own if rule.level == "off"]
    return _clearance(audited.station, audited.relay, audited.findings, gaps, remarks)


def verdicts(
    relays: Mapping[Relay, AuditedRelay],
    loose: Sequence[Finding],
    rules: Mapping[str, Rule],
    skipped: Collection[str],
    errors: Sequence[str],
) -> Commissioning:
    """`loose` findings belong to no relay. One that names no station of the audit bears on all."""
    cleared = [_relay_clearance(relay, each, rules, skipped) for relay, each in relays.items()]
    by_station: dict[str, list[Clearance]] = defaultdict(list)
    for clearance in cleared:
        by_station[name_key(clearance.station)].append(clearance)
    findings: dict[str | None, list[Finding]] = defaultdict(list)
    for finding in loose:
        key = name_key(finding.station)
        findings[key if key in by_station else None].append(finding)

    stations = []
    for key, members in by_station.items():
        own = _clearance(members[0].station, "", findings[key] + findings[None], [*errors], [])
        in_the_way = list(own.in_the_way)
        for verdict in (Readiness.NOT_READY, Readiness.INCOMPLETE):
            if names := [each.relay for each in members if each.verdict is verdict]:
                in_the_way.append(f"{verdict.capitalize()}: {listed(names)}.")
        worst = min((each.verdict for each in (own, *members)), key=list(Readiness).index)
        stations.append(own._replace(verdict=worst, in_the_way=in_the_way))
    return Commissioning(stations, cleared)
