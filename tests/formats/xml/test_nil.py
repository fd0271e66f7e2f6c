"""Elements that a sender marks with xsi:nil, although the schema has no nillable ones."""

import pytest

import esmp

XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
DATE = "received_MarketDocument.createdDateTime"


def acknowledgement(optional, reason="<code>A02</code>"):
    return f"""<Acknowledgement_MarketDocument {XSI}
        xmlns="urn:iec62325.351:tc57wg16:451-1:acknowledgementdocument:8:1">
      <mRID>R-1</mRID><createdDateTime>2026-03-02T09:00:00Z</createdDateTime>
      <sender_MarketParticipant.mRID codingScheme="A01">99XPYLON-------1</sender_MarketParticipant.mRID>
      <sender_MarketParticipant.marketRole.type>A04</sender_MarketParticipant.marketRole.type>
      <receiver_MarketParticipant.mRID codingScheme="A01">99XFERN--------2</receiver_MarketParticipant.mRID>
      {optional}<Reason>{reason}</Reason>
    </Acknowledgement_MarketDocument>""".encode()


@pytest.mark.parametrize(
    "optional",
    [
        f'<{DATE} xsi:nil="true"/>',
        f'<{DATE} xsi:nil=" 1 "> </{DATE}>',
        f'<{DATE} xsi:nil="false"/>',
        f'<{DATE} xsi:nil="true" xsi:type="ESMP_DateTime" nilReason="unknown"/>',
        '<received_MarketDocument.revisionNumber xsi:nil="true"/>',
        '<Rejected_TimeSeries xsi:nil="true"/>',
        '<Rejected_TimeSeries><mRID xsi:nil="true"/></Rejected_TimeSeries>',
    ],
)
def test_a_tolerant_read_takes_an_optional_nil_element_as_absent(optional):
    with pytest.warns(esmp.EsmpWarning, match="leave it out"):
        assert esmp.read(acknowledgement(optional)) == esmp.read(acknowledgement(""))
    with pytest.raises(esmp.DocumentError):
        esmp.read(acknowledgement(optional), strict=True)


def test_a_required_element_cannot_be_nil():
    with pytest.raises(esmp.DocumentError, match="code"):
        esmp.read(acknowledgement("", reason='<code xsi:nil="true"/>'))


def test_a_value_is_not_lost_to_the_mark():
    with pytest.warns(esmp.EsmpWarning, match="the attribute nil is not allowed"):
        document = esmp.read(acknowledgement("", reason='<code>A02</code><text xsi:nil="true">Late</text>'))
    assert document.reason[0].text == "Late"
