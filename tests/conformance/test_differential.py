"""`strict=True` against the XSDs, on damaged instances of every document class.

libxml2 gives the expected verdict. It departs from the XML Schema specification in the ways that
`is_known_departure` lists; only there does xmlschema decide, and esmp must then agree with xmlschema.
Where a value is at fault, the line must be libxml2's too. ESMP_MUTANTS sets the number of mutants for each class.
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
from tests import kit, oracle
from tests.conformance import disguises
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


def outcome(data):
    """The document, or the line and the element of each problem."""
    try:
        return esmp.read(data, strict=True), []
    except esmp.DocumentError as error:
        return None, [(problem.line, problem.element) for problem in error.problems]


def lines_at_fault(schema, data):
    """By libxml2. There are none if it is valid."""
    try:
        # Without huge_tree it refuses a long DOCTYPE, which XML allows.
        schema.validate(etree.fromstring(data, etree.XMLParser(huge_tree=True)))
    except etree.XMLSyntaxError as error:
        return [error.lineno]
    return [entry.line for entry in schema.error_log]


def mutant_of(original, places, random):
    """The text of a document whose tree or whose bytes were changed, and how."""
    if random.random() < 0.3:
        disguise = random.choice(disguises.DISGUISES)
        text = disguises.laid_out(etree.tostring(original, encoding="unicode"), random)
        return disguise(text, random), (disguise.__name__, "", "")
    mutant, change = mutate(original, places, random)
    return disguises.laid_out(etree.tostring(mutant, encoding="unicode"), random), change


@each_class
def test_a_strict_read_gives_the_verdict_of_the_xsd(reference, entry):
    random, disagreements, verdicts = Random(entry.module), [], set()
    for number in range(MUTANTS):
        if number % 20 == 0:
            # One instance in ten has every element. Smaller ones are quicker, and their points are more often plain.
            fullness = random.choice([0.1, 0.3, 0.3, 0.6]) if number % 200 else 1
            original, places = instance(entry, random, fullness, points=1 if fullness == 1 else 2)
            path = oracle.path_for(original)
            schema = oracle.compiled(path)
            schema.assertValid(original)
        text, change = mutant_of(original, places, random)
        data = disguises.encoded(text, encoding := random.choice(disguises.ENCODINGS))
        lines = lines_at_fault(schema, data)
        document, problems = outcome(data)
        expected = not lines
        if bool(document) != expected and is_known_departure(change):
            expected, lines = second_opinion(path).is_valid(text), []
        if bool(document) != expected:
            disagreements.append((change, encoding, expected))
        elif change[0] == "value" and lines:
            assert problems[0][0] == lines[0], change
        if document:
            written = esmp.write(document)
            schema.assertValid(etree.fromstring(written))
            assert esmp.read(written, strict=True) == document, change
        if "CDATA[" not in text and disguises.has_points(text) and random.random() < 0.3:
            assert outcome(disguises.encoded(disguises.without_plain_points(text), encoding)) == (document, problems)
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


@pytest.mark.parametrize("end", ["02026-01-15T23:00Z", "026-01-15T23:00Z", "001-15T23:00Z", "015T23:00Z"])
def test_libxml2_counts_the_digits_in_our_pattern_for_an_interval(reference, end):
    data = kit.swap(kit.schedule("ess-4.1"), "2026-01-15T23:00Z", end)
    schema = oracle.compiled(oracle.path_for(etree.fromstring(data)))
    assert (outcome(data)[0], bool(lines_at_fault(schema, data))) == (None, True)
