"""`strict=True` against the XSDs, on damaged instances of every document class.

libxml2 gives the expected verdict. It departs from the XML Schema specification in the ways that
`is_known_departure` lists; only there does xmlschema decide, and esmp must then agree with xmlschema.
ESMP_MUTANTS sets the number of mutants for each class.
"""

import os
import re
from functools import cache
from random import Random

import pytest
import xmlschema
from lxml import etree

import esmp
from esmp_bindings.registry import DOCUMENTS
from tests import oracle
from tests.conformance.mutants import element_names, instance, mutate

MUTANTS = int(os.environ.get("ESMP_MUTANTS", 40))

each_class = pytest.mark.parametrize("entry", DOCUMENTS, ids=lambda entry: entry.module.partition(".")[2])


def is_known_departure(change):
    how, kind, text = change
    # It does not collapse blanks round dates, times and durations.
    if how == "value" and kind in ("Timestamp", "XmlDateTime", "XmlDate", "XmlTime", "XmlDuration"):
        # It also takes seconds that begin or end with their point.
        return text != text.strip(" \t\n") or bool(re.search(r"T\.|\.S", text))
    return False


@cache
def _code_lists():
    return xmlschema.XMLSchema10(oracle.folder() / oracle.CODE_LISTS, allow="local")


@cache
def second_opinion(path):
    return xmlschema.XMLSchema10(path, parent=_code_lists(), allow="local")


def accepts(data):
    try:
        return esmp.read(data, strict=True)
    except esmp.DocumentError:
        return None


@each_class
def test_a_strict_read_gives_the_verdict_of_the_xsd(reference, entry):
    random, disagreements, verdicts = Random(entry.module), [], set()
    for number in range(MUTANTS):
        if number % 20 == 0:
            original, places = instance(entry, random, fullness=random.choice([0.2, 0.5, 0.8]) if number else 1)
            path = oracle.path_for(original)
            oracle.compiled(path).assertValid(original)
        mutant, change = mutate(original, places, random)
        data = etree.tostring(mutant)
        expected = oracle.compiled(path).validate(etree.fromstring(data))
        document = accepts(data)
        if bool(document) != expected and is_known_departure(change):
            expected = second_opinion(path).is_valid(data.decode())
        if bool(document) != expected:
            disagreements.append((change, expected))
        elif document:
            written = esmp.write(document)
            oracle.assert_valid(written)
            assert esmp.read(written, strict=True) == document, change
        verdicts.add(expected)
    assert disagreements == []
    assert verdicts == {True, False}


@each_class
def test_a_binding_has_every_element_that_its_xsd_can_reach(reference, entry):
    path = oracle.path_for(instance(entry, Random(0), 0)[0])
    schemas = [etree.parse(path), etree.parse(oracle.folder() / "parts.xsd")][: 1 + (entry.family == "ess")]
    types = {
        node.get("name"): node for schema in schemas for node in schema.getroot() if node.tag != oracle.XS + "element"
    }

    def reachable(name):
        for node in types[name].iterdescendants(oracle.XS + "element", oracle.XS + "group") if name in types else ():
            yield from filter(None, [node.get("name")])
            yield from reachable((node.get("type") or node.get("ref")).rpartition(":")[2])

    assert list(element_names(entry.load())) == list(reachable(entry.root))
