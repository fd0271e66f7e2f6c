"""The examples in the docs run, and their tables say what the code does."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import esmp
from esmp.cli import main
from esmp.core.rules.book import BOOK
from tests.kit import PROJECT

PAGES = [PROJECT / "README.md", *sorted((PROJECT / "docs").rglob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def text_of(name):
    return (PROJECT / "docs" / "reference" / name).read_text(encoding="utf-8")


def blocks(page):
    return re.findall(
        r"^```(pycon|console|toml)\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL
    )


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name)
def test_the_examples_run_as_written(page, tmp_path, monkeypatch):
    shutil.copytree(PROJECT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    names = {}
    for language, block in blocks(page):
        if language == "toml":
            Path("market.toml").write_text(block)
            esmp.load_profile("market.toml")
        elif language == "pycon":
            example = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            assert doctest.DocTestRunner(optionflags=FLAGS).run(example, clear_globs=False).failed == 0
            names = example.globs
        for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
            printed = subprocess.run(f"{command} 2>&1", shell=True, capture_output=True, text=True, check=False).stdout
            assert doctest.OutputChecker().check_output(expected, printed, FLAGS), f"{command}\n{printed}"


def test_the_rule_reference_is_the_rule_book():
    expected = [f"| `{rule.name}` | {rule.codes} | {rule.severity} | {rule.description} |" for rule in BOOK.values()]
    assert [line for line in text_of("rules.md").splitlines() if line.startswith("| `")] == expected


def test_every_public_name_and_flag_is_documented():
    assert [name for name in esmp.__all__ if f"`{name}" not in text_of("library.md")] == []
    flags = {option.opts[0] for command in main.commands.values() for option in command.params}
    assert [flag for flag in flags if flag.startswith("-") and f"`{flag}" not in text_of("cli.md")] == []


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists()
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"
