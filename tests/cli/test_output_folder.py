"""`-o` with a name that ends in a slash, in every command that takes it."""

import pytest

from tests.kit import PROJECT, run, schedule

ALDER = PROJECT / "examples/day/alder.xml"


@pytest.mark.parametrize(
    ("arguments", "pattern"),
    [
        (["ack", ALDER], "20260115_TPS_*_001_ACK_*.xml"),
        (["convert", ALDER, "--to", "csv"], "alder.csv"),
        (["convert", "-", "--to", "cim"], "converted.xml"),
        (["build", PROJECT / "examples/sheet.csv"], "*_TPS_*_001.xml"),
    ],
)
def test_the_folder_is_made(tmp_path, arguments, pattern):
    result = run(*arguments, "-o", f"{tmp_path}/new/outbox/", input=schedule())
    assert (result.exit_code, len(list(tmp_path.glob(f"new/outbox/{pattern}")))) == (0, 1)


def test_converting_into_the_inputs_folder_does_not_replace_the_input(file, tmp_path):
    path = file("alder.xml", schedule("ess-3.3"))
    assert run("convert", path, "--to", "cim", "-o", f"{tmp_path}/").exit_code == 2
    assert path.read_bytes() == schedule("ess-3.3")
