import os

import pytest
from hypothesis import settings

from anywear.cli.views.terminal import Terminal
from anywear.support.feedback import shown_to
from tests import public_data

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")

# Test workers already fill the cores.
for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "LOKY_MAX_CPU_COUNT"):
    os.environ.setdefault(variable, "1")


def pytest_xdist_auto_num_workers():
    """Two for each core, since half of a board's test is spent waiting for its port."""
    return min(2 * (os.cpu_count() or 1), 8)


@pytest.fixture(autouse=True, scope="session")
def own_diary_store(tmp_path_factory):
    """`flash` and `diary` write among the user's data."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_DATA_HOME", str(tmp_path_factory.mktemp("user-data")))
        yield


@pytest.fixture(autouse=True)
def feedback_on_stderr():
    """As under the command, so that `capsys` sees a library's notes and warnings."""
    with shown_to(Terminal()):
        yield


@pytest.fixture(scope="session")
def dataset():
    """`dataset("dsads")` is that public set's folder. Skips where the sets are missing."""
    return public_data.unpacked
