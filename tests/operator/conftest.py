import pytest

from tests.operator.day import Day


@pytest.fixture(params=[("ess-3.3", False), ("cim-5.2", True)], ids=["ess-memory", "cim-ledger"])
def start(request, tmp_path, profile):
    """Starts a day under the given settings."""
    family, has_ledger = request.param

    def day(policy=None, **settings):
        return Day(family, tmp_path / "day.db" if has_ledger else None, profile(**settings), policy=policy)

    return day


@pytest.fixture
def day(start):
    return start()


@pytest.fixture
def ledger(tmp_path):
    return tmp_path / "ledger.db"
