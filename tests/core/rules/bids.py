"""Writes reserve bids from string templates."""

from tests.kit import DAY, ELM, GRID, HOME, hours

HOUR = hours(10, 11)


def interval_element(name, interval):
    start, end = interval.split("/")
    return f"<{name}><start>{start}</start><end>{end}</end></{name}>"


def period(positions=(1,), interval=HOUR, resolution="PT60M"):
    quantity = "<quantity.quantity>5</quantity.quantity>"
    points = "".join(f"<Point><position>{position}</position>{quantity}</Point>" for position in positions)
    return f"<Period>{interval_element('timeInterval', interval)}<resolution>{resolution}</resolution>{points}</Period>"


def bid(id="B1", *periods, business_type="B74", reasons=()):
    return (
        f"<Bid_TimeSeries><mRID>{id}</mRID><businessType>{business_type}</businessType>"
        f'<acquiring_Domain.mRID codingScheme="A01">{HOME}</acquiring_Domain.mRID>'
        f'<connecting_Domain.mRID codingScheme="A01">{HOME}</connecting_Domain.mRID>'
        "<quantity_Measurement_Unit.name>MAW</quantity_Measurement_Unit.name>"
        "<divisible>A01</divisible><flowDirection.direction>A01</flowDirection.direction>"
        f"{''.join(periods or [period()])}{''.join(f'<Reason><code>{code}</code></Reason>' for code in reasons)}"
        "</Bid_TimeSeries>"
    )


def bids(*series, sender=ELM, receiver=GRID, interval=DAY, process="A47", version="7:4"):
    return f"""<ReserveBid_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-7:reservebiddocument:{version}">
<mRID>BIDS</mRID><revisionNumber>3</revisionNumber><type>A37</type><process.processType>{process}</process.processType>
<sender_MarketParticipant.mRID codingScheme="A01">{sender}</sender_MarketParticipant.mRID>
<sender_MarketParticipant.marketRole.type>A46</sender_MarketParticipant.marketRole.type>
<receiver_MarketParticipant.mRID codingScheme="A01">{receiver}</receiver_MarketParticipant.mRID>
<receiver_MarketParticipant.marketRole.type>A34</receiver_MarketParticipant.marketRole.type>
<createdDateTime>2026-01-14T11:30:00Z</createdDateTime>{interval_element("reserveBid_Period.timeInterval", interval)}
<domain.mRID codingScheme="A01">{HOME}</domain.mRID>{"".join(series or [bid()])}
</ReserveBid_MarketDocument>""".encode()
