"""Write rules.md and columns.md from the declarations."""

from pathlib import Path

from relaylint.reference import columns_page, rules_page
from relaylint.workbench import Workbench


def pages() -> dict[str, str]:
    bench = Workbench()
    return {
        "rules.md": rules_page(bench.rules.values(), bench.catalogue),
        "columns.md": columns_page(bench.catalogue),
    }


if __name__ == "__main__":
    for name, text in pages().items():
        Path(__file__).with_name(name).write_text(text, encoding="utf-8", newline="\n")
