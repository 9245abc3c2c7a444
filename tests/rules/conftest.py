import pytest

from relaylint.reading.headers.vocabulary import Vocabulary
from relaylint.workbench import Workbench


@pytest.fixture(scope="session")
def built_in():
    return Workbench()


@pytest.fixture(scope="session")
def vocabulary(built_in):
    return Vocabulary(built_in.catalogue, {})


@pytest.fixture(autouse=True)
def one_workbench(built_in, vocabulary, monkeypatch):
    """Loading the plugins and learning the headers anew would take most of each case's time."""

    def workbench(policy, plugins):
        return Workbench(policy, plugins) if policy or plugins else built_in

    def words(catalogue, columns):
        return vocabulary if catalogue is built_in.catalogue else Vocabulary(catalogue, columns)

    monkeypatch.setattr("relaylint.testing.Workbench", workbench)
    monkeypatch.setattr("relaylint.reading.load.Vocabulary", words)
