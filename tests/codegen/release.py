"""Makes the schemas of a next release from today's official ones, and follows it as a user would."""

import re
import shutil

from lxml import etree

from tests import oracle
from tests.kit import ALDER, BIRCH, Xml, schedule, series

LOCAL_CODES = "urn-entsoe-eu-local-extension-types.xsd"
SCHEDULE = "iec62325-451-2-schedule_v5_2.xsd"
NEW_CONTRACT_TYPE = "Z77"


def copy_code_lists(folder, **new_codes):
    """Copies the official code lists, and adds a code to each list that is named, as in `ContractType="Z77"`."""
    folder.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(oracle.folder() / oracle.CODE_LISTS, folder / oracle.CODE_LISTS)
    local = etree.parse(oracle.folder() / LOCAL_CODES)
    for name, code in new_codes.items():
        restriction = local.find(f"*[@name='Local{name}']/{oracle.XS}restriction")
        etree.SubElement(restriction, oracle.XS + "enumeration", value=code)
    local.write(folder / LOCAL_CODES)
    return folder


def copy_schema(folder, file, version, edit=None):
    """Copies an official schema, with another version in its namespace. `edit` may change its tree."""
    text = (oracle.folder() / file).read_bytes()
    namespace = etree.fromstring(text).get("targetNamespace").encode()
    renumbered = re.sub(rb"\d+:\d+$", version.replace(".", ":").encode(), namespace)
    root = etree.fromstring(text.replace(namespace, renumbered))
    if edit:
        edit(root)
    (folder / f"{version}-{file}").write_bytes(etree.tostring(root))
    return folder


def confirmation_in(folder, party):
    (path,) = folder.glob(f"*{party}*_CNF_*.xml")
    return Xml.of(path.read_bytes())


def follow_next_release(environment, work):
    """Generates schedule 5.3 and uses it, and then does the same with `--replace` and one more contract type."""

    def esmp(*arguments, status=0):
        return environment.esmp(*arguments, cwd=work, status=status)

    def write(name, data):
        (work / name).write_bytes(data)
        return name

    def acknowledge(document, *options, status=0):
        esmp("ack", document, "-o", "reply.xml", *options, status=status)
        return Xml.of((work / "reply.xml").read_bytes())

    copy_schema(copy_code_lists(work / "xsd", ContractType=NEW_CONTRACT_TYPE), SCHEDULE, "5.3")
    negative = write("negative.xml", schedule("cim-5.3", series(points=-5)))
    assert "not supported" in esmp("validate", negative, status=1)

    esmp("generate", "xsd", "--name", "next_release", "--out", "next")
    environment.install(work / "next")
    assert "\nnext_release (documents: 1, code list: " in esmp("--version")
    assert "A46" in acknowledge(negative, status=1).rejected["S1"].errors[0]

    seller = write("seller.xml", schedule("cim-5.3", series(points=10)))
    buyer = write("buyer.xml", schedule("cim-5.2", series(points=7), sender=BIRCH))
    esmp("confirm", seller, buyer, "--final", "--out", "matched")
    for party in (ALDER, BIRCH):
        assert confirmation_in(work / "matched", party).confirmed["S1"].quantities == [7] * 24

    trade = series(points=12, contract=NEW_CONTRACT_TYPE, agreement="K-1")
    seller = write("seller.xml", schedule("cim-5.3", trade))
    buyer = write("buyer.xml", schedule("cim-5.2", trade, sender=BIRCH))
    for document in (seller, buyer):
        assert "'Z77' is not in the code list ContractType" in acknowledge(document, status=1).text

    esmp("generate", "xsd", "--name", "next_release", "--out", "next", "--replace")
    environment.install(work / "next")
    assert "replaces built-in bindings" in esmp("--version")
    for document in (seller, buyer):
        assert acknowledge(document, "--ledger", "day.db").codes == ["A01"]
    esmp("confirm", "--ledger", "day.db", "--final", "--out", "confirmed")
    for party in (ALDER, BIRCH):
        confirmed = confirmation_in(work / "confirmed", party).confirmed["S1"]
        assert (confirmed.field("contract"), confirmed.quantities) == (NEW_CONTRACT_TYPE, [12] * 24)
