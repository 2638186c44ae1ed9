import os

import pytest
from filelock import FileLock
from hypothesis import settings

# The tests run on two processes already.
os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def project(tmp_path_factory):
    """Made by whichever process of the tests needs it first. Its results must not be changed."""
    from tests.projects import Project

    top = tmp_path_factory.getbasetemp()
    top = top.parent if "PYTEST_XDIST_WORKER" in os.environ else top
    made = Project(top / "it's a проект")
    with FileLock(top / "project.lock"):
        if not made.folder.exists():
            made.make()
    return made


def pytest_collection_modifyitems(items):
    """The long files start first, one on each process, so that both end together."""
    first = [
        "test_workflow.py",
        "test_faults.py",
        "test_installed.py",
        "test_cluster.py",
        "test_report.py",
        "test_control.py",
        "test_search.py",
    ]
    items.sort(key=lambda item: first.index(item.path.name) if item.path.name in first else 9)
