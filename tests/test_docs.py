"""The docs' examples run, their links lead somewhere, and the generated pages are current.

A block that starts with `# name.ext` is that file. In a console block, each line that is no command
must be in the output of the command above it.
"""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from textwrap import dedent

import pytest

import relaylint
from docs.generate import pages
from relaylint.cli.demo import write_demo
from relaylint.running import hooks

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "plugins/README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^ *```(python|toml|console)\n(.*?)^ *```", re.MULTILINE | re.DOTALL)


def text_of(page):
    return page.read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    write_demo(folder)
    return folder


@pytest.mark.parametrize(
    "page", [each for each in PAGES if BLOCK.search(text_of(each))], ids=lambda page: page.name
)
def test_examples(page, demo, cli, text, folder):
    shutil.copytree(demo, folder, dirs_exist_ok=True)
    for language, indented in BLOCK.findall(text_of(page)):
        block = dedent(indented)
        named = re.match(r"# (\S+\.\w+)\n", block)
        if language == "console":
            for command in block.split("$ relaylint ")[1:]:
                arguments, *expected = command.splitlines()
                run = cli(*shlex.split(arguments))
                assert run.status in (0, 1), run.err
                assert [line for line in expected if line not in " ".join(run.out.split())] == []
        elif language == "toml":
            assert (
                cli("rules", "--policy", text(named[1] if named else "example.toml", block)).err
                == ""
            )
        elif named and named[1].startswith("test_"):
            subprocess.run(
                [sys.executable, "-m", "pytest", "-q", text(named[1], block)], check=True
            )
        elif named:
            text(named[1], block)
        else:
            exec(block, {})


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\(([^)#]+)[^)]*\)", text_of(page))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_generated_pages_are_current():
    stale = [name for name, text in pages().items() if text_of(ROOT / "docs" / name) != text]
    assert stale == [], "run `python docs/generate.py`"


def test_every_hook_and_public_function_is_documented():
    documented = text_of(ROOT / "docs/plugin-reference.md") + text_of(ROOT / "docs/commands.md")
    names = [name for name in vars(hooks) if name.startswith("relaylint_")]
    names += [name for name in relaylint.__all__ if name.islower()]
    assert [name for name in names if not re.search(rf"[`@.]{name}\b", documented)] == []


def test_ci_runs_the_readmes_test_command():
    (command,) = re.findall(r"^python3 .* pytest$", text_of(ROOT / "README.md"), re.MULTILINE)
    assert command in text_of(ROOT / ".ci/run").splitlines()
