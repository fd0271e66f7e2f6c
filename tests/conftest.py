import gc
import os

import pytest
from hypothesis import HealthCheck, settings

import esmp
from tests import kit, oracle

EXAMPLES = int(os.environ.get("ESMP_EXAMPLES", "60"))

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=EXAMPLES,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_configure(config):
    # Set in pyproject.toml, this would import the package before coverage starts.
    config.addinivalue_line("filterwarnings", "error::esmp.EsmpWarning")


def pytest_collection_finish():
    # The collected tests live to the end, so the garbage collector need not search them again and again.
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    report = yield
    if report.skipped and os.environ.get("ESMP_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"no test may skip here: {report.longrepr[2]}"
    return report


@pytest.fixture(scope="session")
def reference():
    if oracle.REFERENCE is None:
        pytest.skip("needs the official schemas and operators' documents: set ESMP_REFERENCE")
    return oracle.REFERENCE


@pytest.fixture
def documents(reference):
    return reference / "documents"


@pytest.fixture(autouse=True)
def every_reply_is_valid(request, monkeypatch):
    """Whatever a test does, each reply that it causes must pass its XSD under lxml."""
    replies, create = [], esmp.Reply.__init__

    def record(reply, *arguments):
        create(reply, *arguments)
        replies.append(reply)

    monkeypatch.setattr(esmp.Reply, "__init__", record)
    yield
    for data in () if request.node.get_closest_marker("local_codes") else {reply.xml for reply in replies}:
        if oracle.REFERENCE:
            oracle.assert_valid(data)
        else:
            esmp.read(data, strict=True)


@pytest.fixture(params=kit.FAMILIES)
def family(request):
    return request.param


@pytest.fixture
def profile(tmp_path):
    """Writes a profile with the given settings, and gives its path."""

    def write(**settings):
        path = tmp_path / f"profile{len(list(tmp_path.glob('*.toml')))}.toml"
        path.write_text(kit.toml(**settings))
        return path

    return write


@pytest.fixture
def file(tmp_path):
    def write(name, data):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
        return tmp_path / name

    return write
