"""Replies to, and in, the classes of a user's package."""

from copy import deepcopy
from importlib import import_module

import pytest

import esmp
from tests import oracle
from tests.codegen.own import installed
from tests.codegen.release import SCHEDULE, copy_code_lists, copy_schema
from tests.kit import CEDAR, Xml, schedule, series, swap


def with_a_note(root):
    unit = root.find(f".//{oracle.XS}element[@name='measurement_Unit.name']")
    note = deepcopy(unit)
    note.attrib.update({"name": "note", "type": "xs:string", "minOccurs": "0"})
    unit.addnext(note)


@pytest.fixture(scope="module", autouse=True)
def package(reference, tmp_path_factory):
    """It is generated without `--replace`, and its 5.2 has the built-in namespace."""
    folder = copy_code_lists(tmp_path_factory.mktemp("xsd"))
    copy_schema(folder, SCHEDULE, "5.2", with_a_note)
    copy_schema(folder, SCHEDULE, "5.3", with_a_note)
    copy_schema(folder, "iec62325-451-2-confirmation_v5_3.xsd", "5.3")
    with installed(folder, "noted", tmp_path_factory.mktemp("out")):
        yield


def own_class(module, name="ScheduleMarketDocument"):
    return getattr(import_module(f"noted.{module}"), name)


def noted(version, *all_series):
    return swap(schedule(f"cim-{version}", *all_series), "<Period>", "<note>Ring first</note><Period>")


def test_an_object_is_judged_as_the_class_that_it_is():
    document = esmp.read(noted("5.2"), own_class("schedule_v5_2"))
    seen = []
    rule = esmp.applies_to(type(document))(lambda given, received_at: seen.append(given.time_series[0].note))
    assert (esmp.acknowledge(document, rules=[rule]).code, seen) == ("A01", ["Ring first"])
    assert esmp.make_acknowledgement(document).reason[0].code == "A01"


def test_a_confirmation_takes_and_gives_the_packages_classes():
    to = own_class("confirmation_v5_3", "ConfirmationMarketDocument")
    imposed = esmp.read(noted("5.3", series("X1", 3, buyer=CEDAR))).time_series
    result = esmp.make_confirmation(esmp.read(noted("5.3")), {"S1": [8] * 24}, imposed=imposed, to=to)
    reply = Xml.of(esmp.write(result))
    assert (type(result), reply.confirmed["S1"].quantities, reply.imposed["X1"].quantities) == (to, [8] * 24, [3] * 24)


def test_converting_to_its_own_version_keeps_a_new_element():
    assert Xml.of(esmp.convert(noted("5.3"), "cim-5.3")).series["S1"].get("note") == "Ring first"


@pytest.mark.parametrize("to", ["cim", "cim-5.0", "ess-4.1", "csv"])
def test_converting_to_anything_else_warns_of_a_new_element(to):
    with pytest.warns(esmp.EsmpWarning, match="has no place for note"):
        esmp.convert(noted("5.3"), to)
    assert esmp.convert(schedule("cim-5.3"), to)
