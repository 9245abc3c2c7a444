"""`relaylint new-plugin`."""

import keyword
import re
import sys
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path
from string import Template

from relaylint.cli.console import say
from relaylint.errors import AuditError
from relaylint.output import write_whole

_NAME = re.compile(r"[a-z]([a-z0-9_-]*[a-z0-9])?")


def write_project(given: str) -> None:
    folder = Path(given)
    name = folder.name.lower()
    module = name.replace("-", "_")
    if not _NAME.fullmatch(name):
        raise AuditError(
            f"Name the plugin with letters, digits and hyphens, like acme-rules, not {given!r}."
        )
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise AuditError(f"{folder} exists. Choose another name.")
    installed = find_spec(module)
    if (
        keyword.iskeyword(module)
        or module in sys.stdlib_module_names
        or (installed and installed.origin)
    ):
        raise AuditError(f"Python already has something called {module}. Try {name}-rules.")
    places = {
        "pyproject.toml.in": "pyproject.toml",
        "README.md.in": "README.md",
        "plugin.py.in": f"src/{module}/__init__.py",
        "test_rules.py.in": "tests/test_rules.py",
    }
    for skeleton, place in places.items():
        text = (files(__package__) / "plugin_skeleton" / skeleton).read_text("utf-8")
        _write(folder / place, Template(text).substitute(name=name, module=module))
    say(
        f"Wrote {folder}. Next:\n  cd {folder}\n"
        '  python -m pip install -e ".[test]"\n  python -m pytest'
    )


def _write(path: Path, text: str) -> None:
    write_whole(path, lambda stream: stream.write(text.encode()))
