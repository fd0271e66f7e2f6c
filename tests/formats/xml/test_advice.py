"""Advice that must not mislead: about an element of another version, and about an unknown namespace."""

import pytest

import esmp
from tests.kit import schedule, series, swap

OFFICIAL = "urn:iec62325.351:tc57wg16:451"


def message_for(data, strict=True):
    with pytest.raises(esmp.DocumentError) as caught:
        esmp.read(data.encode() if isinstance(data, str) else data, strict=strict)
    return str(caught.value)


def bid(element):
    root = "ReserveBid_MarketDocument"
    return f'<{root} xmlns="{OFFICIAL}-7:reservebiddocument:7:2"><Bid_TimeSeries>{element}</Bid_TimeSeries></{root}>'


def test_an_element_of_another_version_is_not_taken_for_a_misspelling():
    message = message_for(bid("<inclusiveBidsIdentification>G</inclusiveBidsIdentification>"))
    assert "send that as version 7.4 or 7.5 or 7.6" in message
    assert "exclusive" not in message


def test_a_misspelling_still_gets_its_suggestion():
    assert "did you mean exclusiveBidsIdentification?" in message_for(bid("<exclusiveBidIdentification/>"))


def test_a_tolerant_read_names_the_version_too():
    with pytest.warns(esmp.EsmpWarning, match="connectingLine_RegisteredResource.mRID: .*as version 5.1 or 5.2"):
        esmp.read(schedule("cim-5.0", series(line="L1")))


def test_an_element_in_the_wrong_place_belongs_to_no_other_version():
    assert "remove it" in message_for(swap(schedule("cim-5.1"), "<type>", "<curveType>A01</curveType><type>"))


@pytest.mark.parametrize("namespace", ["urn:example:outage:1:0", "urn:example", "", f"{OFFICIAL}-6:outagedocument:4:9"])
def test_the_placeholder_namespace_is_never_advised(namespace):
    message = message_for(f'<Unavailability_MarketDocument xmlns="{namespace}"/>')
    assert "ProofOfConcept" not in message
    assert f"use {OFFICIAL}-6:outagedocument:4:1" in message or "known versions are 3.0, 3.1, 4.0, 4.1)" in message


def test_another_root_in_the_placeholder_namespace_is_no_misspelt_outage():
    assert "is not supported" in message_for('<Invoice xmlns="urn:ebix.eu:ProofOfConcept:1:0"/>')


def test_an_offset_that_no_clock_has_is_refused():
    assert "is not a date and time" in message_for(schedule(created="2026-01-14T11:00:00+01:75"), strict=False)
