"""The source stays small enough in each place for a newcomer to find their way."""

import re
from collections import Counter

from tests.kit import PROJECT

SOURCE = PROJECT / "src" / "esmp"


def test_no_folder_has_more_than_fifteen_modules():
    modules_by_folder = Counter(path.parent for path in SOURCE.rglob("*.py"))
    assert {folder: count for folder, count in modules_by_folder.items() if count > 15} == {}


def test_at_most_two_modules_lie_outside_the_folders():
    assert len({path.stem for path in SOURCE.glob("*.py")} - {"__init__", "__main__"}) <= 2


def test_no_two_classes_share_a_name():
    source = "".join(path.read_text("utf-8") for path in SOURCE.rglob("*.py"))
    names = Counter(re.findall(r"(?m)^class (\w+)", source))
    assert [name for name, count in names.items() if count > 1] == []
