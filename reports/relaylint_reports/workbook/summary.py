"""The sheets to read: Summary and About."""

from relaylint import Outcome, Result, Verdict
from relaylint_reports.content import overview, periodic, provenance
from relaylint_reports.content.table import Table
from relaylint_reports.recognising import WORKBOOK_TITLE
from relaylint_reports.workbook.sheets import Blocks, Sheet

_MOST_ROWS = 10


def summary_sheet(result: Result) -> Sheet:
    blocks = Blocks(WORKBOOK_TITLE, (46, 16, 20, 14))
    blocks.say(f"Audited on {result.date}. {overview.DISCLAIMER}", "note")
    if not result.trusted:
        blocks.heading("This audit cannot be trusted", "alarm")
        for reason in overview.reasons_for_distrust(result):
            blocks.say(reason, "alarm")
    if result.comparison:
        blocks.heading(periodic.since_title(result))
        for label, number in periodic.since_counts(result):
            blocks.row(label, number)
    word, tone, sentence = overview.headline(result)
    blocks.heading(word, tone)
    for line in (sentence, overview.coverage(result), periodic.readiness(result)):
        blocks.say(line)
    for line in (*overview.caveats(result), overview.brief_notice(result)):
        blocks.say(line, "note")
    verdicts = [(each, result.verdicts[each]) for each in Verdict]
    outcomes = [(each, result.outcomes[each]) for each in Outcome]
    blocks.table(Table("Relays", ("Verdict", "Relays"), verdicts))
    blocks.table(Table("Findings", ("Outcome", "Findings"), outcomes))
    if result.tests_due or result.waivers_lapsing:
        blocks.heading("Within 90 days")
        blocks.row("tests due or overdue", len(result.tests_due))
        blocks.row("waivers lapsing", len(result.waivers_lapsing))
    for ranking in (overview.worst_stations, overview.worst_rules, overview.missing_data):
        blocks.table(ranking(result), _MOST_ROWS)
    return blocks.sheet("Summary")


def about_sheet(result: Result) -> Sheet:
    blocks = Blocks("About this audit", (60, 26, 68, 40))
    blocks.row("relaylint version", result.version)
    blocks.row("Audit date", str(result.date))
    blocks.row("Policy", result.policy or "none")
    blocks.say(overview.brief_notice(result), "note")
    blocks.table(Table("Files left out", ("Why",), [(error,) for error in result.errors]))
    for table in provenance.conditions(result):
        blocks.table(table)
    roles = [("Prepared by",), ("Checked by",)]
    blocks.table(Table("Sign-off", ("", "Name", "Signature", "Date"), roles, overview.DISCLAIMER))
    return blocks.sheet("About")
