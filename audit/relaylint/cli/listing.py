"""`relaylint rules` and `relaylint plugins`."""

from textwrap import fill

from relaylint.cli.console import say
from relaylint.reference import rule_facts
from relaylint.running.selection import matching
from relaylint.workbench import Workbench


def print_rules(bench: Workbench, pattern: str | None) -> None:
    ids = matching([pattern], bench.rules) if pattern else set(bench.rules)
    rules = [rule for rule in bench.rules.values() if rule.id in ids]
    if len(rules) == 1:
        say(f"{rules[0].id}: {rules[0].title}\n")
        for label, text in rule_facts(rules[0], bench.catalogue):
            say(fill(text, 96, initial_indent=f"{label:<12}", subsequent_indent=" " * 12))
        return
    width = max(len(rule.id) for rule in rules)
    for rule in rules:
        say(f"{rule.id:<{width}}  {rule.level:<9}  {rule.title}")
    say(f"\n{len(rules)} rules. `relaylint rules ID` explains one.")


def print_plugins(bench: Workbench) -> None:
    plugins = bench.plugins.describe()
    width = max((len(plugin.name) for plugin in plugins), default=0)
    for plugin in plugins:
        say(f"{plugin.name:<{width}}  {plugin.version:<8}  {plugin.provides}")
    say(f"\nFamilies: {', '.join(family.name for family in bench.catalogue.relays)}")
    extensions = (extension for reader in bench.plugins.readers for extension in reader.extensions)
    say(f"Reads: {' '.join(dict.fromkeys(extensions))}")
    say(f"Writes: {' '.join(report.extension for report in bench.plugins.reports)}")
