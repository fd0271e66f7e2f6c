"""Markets live in their profiles, and each setting there says where it comes from."""

import ast
import re
import tomllib

import pytest

from tests.kit import PROJECT

SOURCE = PROJECT / "src/esmp"
PROFILES = sorted((SOURCE / "profiles").glob("*.toml"))
MANUAL = (PROJECT / "docs/reference/profiles.md").read_text(encoding="utf-8")
KEYS = re.findall(r"^- \*\*(\w+):\*\*", MANUAL, re.MULTILINE)
NAMES = (
    "austria|danish|denmark|dutch|estonia|finland|finnish|germany|netherlands|nordic|norw[ae]|swed[ei]|swiss|switzerland"
    "|50hertz|amprion|apg\\b|elering|esett\\b|tennet|transnet"
)


def unsourced(text):
    """The settings with neither a key nor a dagger, beside them or above their table."""
    above, of_table = "", ""
    for line in text.splitlines():
        code, _, comment = line.partition("#")
        if line.startswith("#"):
            above += comment
            continue
        if line.startswith("["):
            of_table = above
        elif code and not re.search(rf"†|\b({'|'.join(KEYS)})\b", f"{comment} {above} {of_table}"):
            yield code.strip()
        above = ""


def test_a_setting_without_a_source_is_found():
    text = "# NBS\na = 1\nb = 2\nc = 3  # †\n\n# CAL\n[t]\nd = 4\n[u]\ne = 5  # surely"
    assert list(unsourced(text)) == ["b = 2", "e = 5"]


@pytest.mark.parametrize("path", PROFILES, ids=lambda path: path.stem)
def test_each_setting_has_a_source_and_each_profile_a_row_in_the_manual(path):
    title, settings = path.read_text(encoding="utf-8").split("\n", 1)
    assert list(unsourced(settings)) == []
    assert path.stem == "default" or "docs/reference/profiles.md" in title
    assert re.search(rf"^\| [^|]*`{path.stem}`", MANUAL, re.MULTILINE)


def test_no_market_appears_in_the_code():
    """Docstrings and comments may give one as an example."""
    texts = " ".join(str(tomllib.loads(path.read_text(encoding="utf-8"))) for path in PROFILES)
    codes = set(re.findall(r"\d\d[XY][\w-]{13}", texts))
    profiles = {path.stem for path in PROFILES} - {"default", "at", "no"}  # Those are English too.
    market = re.compile(rf"\b({NAMES})|{'|'.join(codes)}|['\"]({'|'.join(profiles)})['\"]", re.IGNORECASE)
    found = []
    for path in SOURCE.rglob("*.py"):
        tree = ast.parse(path.read_text(encoding="utf-8"))
        for node in ast.walk(tree):
            if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
                node.value.value = None
        found += [(path.name, match[0]) for match in market.finditer(ast.unparse(tree).replace("_", " "))]
    assert codes
    assert found == []
