import gc
import os

import pytest
from hypothesis import HealthCheck, settings

from framerel_addin.cli import main
from tests.hosts.office import Office, uno_python

# For the parallel workers, which start later. With a pool of threads in each, they would spin waiting for a core.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

# A workbook is a million small objects, which the default threshold of 700 has searched again and again.
gc.set_threshold(50_000)

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=40, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    """A LibreOffice profile with the add-in."""
    if not uno_python() and not os.environ.get("FRAMEREL_REQUIRE_LIBREOFFICE"):
        pytest.skip("LibreOffice with its Python support (python3-uno) is not installed")
    folder = tmp_path_factory.mktemp("профіль з пробілом")
    assert main(["install", "libreoffice", "--profile", str(folder)]) == 0
    return folder


@pytest.fixture(scope="module")
def office(installed):
    with Office(installed) as running:
        yield running
