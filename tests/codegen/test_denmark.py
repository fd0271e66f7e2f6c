"""Energinet's national schemas against lxml. ESMP_MUTANTS sets the number of mutants for each."""

import os
from random import Random

import pytest
import xmlschema
from lxml import etree
from xsdata.models.datatype import XmlPeriod

import esmp
from esmp.formats.xml import catalogue
from tests.codegen.own import installed, verdict
from tests.conformance.mutants import element_names, instance, mutate
from tests.conformance.test_differential import is_known_departure
from tests.kit import run

MUTANTS = int(os.environ.get("ESMP_MUTANTS", 60))


@pytest.fixture(scope="module")
def denmark(reference, tmp_path_factory):
    folder = reference / "national" / "denmark"
    with installed(folder / "xsd", "denmark", tmp_path_factory.mktemp("denmark")):
        yield folder


def path_for(namespace, denmark):
    return denmark / "xsd" / (namespace.replace(":", "-").replace(".", "-") + ".xsd")


def valid_instance(entry, random, fullness):
    original, places = instance(entry, random, fullness)
    nodes = list(original.iter())
    for index, _, kind, _ in places:
        if kind is XmlPeriod:
            nodes[index].text = random.choice(["--01-15", "--02-29Z"])
    return original, places


def is_padded_period(change):
    """libxml2 does not collapse blanks round a gMonthDay either."""
    return change[1] == "XmlPeriod" and change[2] != change[2].strip(" \t\n")


@pytest.mark.parametrize("number", range(19))
def test_a_strict_read_gives_the_verdict_of_the_xsd(denmark, number):
    entry = [entry for entry in catalogue.installed() if entry.family == "denmark"][number]
    path, random = path_for(entry.namespace, denmark), Random(entry.module)
    xsd, second_opinion, disagreements, verdicts = etree.XMLSchema(etree.parse(path)), None, [], set()
    assert {entry.root, *element_names(entry.load())} == set(
        etree.parse(path).xpath("//*[local-name()='element']/@name")
    )
    for count in range(MUTANTS):
        if count % 20 == 0:
            original, places = valid_instance(entry, random, random.choice([0.2, 0.5, 0.8]) if count else 1)
            xsd.assertValid(original)
        mutant, change = mutate(original, places, random)
        data = etree.tostring(mutant)
        expected, found = xsd.validate(etree.fromstring(data)), verdict(data, xsd)
        if found != expected and (is_known_departure(change) or is_padded_period(change)):
            second_opinion = second_opinion or xmlschema.XMLSchema10(path, allow="local")
            expected = second_opinion.is_valid(data.decode())
        if found != expected:
            disagreements.append((change, expected))
        verdicts.add(expected)
    assert (disagreements, verdicts) == ([], {True, False})


@pytest.mark.parametrize("name", ["metered-data.xml", "metered-data-invalid.xml", "request-aggregated-data.xml"])
def test_validate_gives_the_verdict_of_the_xsd(denmark, name):
    path = denmark / "documents" / name
    document = etree.parse(path).getroot()
    is_valid = etree.XMLSchema(etree.parse(path_for(etree.QName(document).namespace, denmark))).validate(document)
    assert is_valid == ("invalid" not in name)
    assert (
        run("validate", path).exit_code
        == run("validate", path, "--xsd", denmark / "xsd").exit_code
        == int(not is_valid)
    )
    assert not is_valid or document.findtext("{*}mRID") in run("show", path).stdout


def test_records_gives_each_metered_quantity(denmark):
    path = denmark / "documents" / "metered-data.xml"
    sent = [node.text for node in etree.parse(path).iter("{*}quantity")]
    assert [str(record["quantity"]) for record in esmp.records(path)] == sent != []
