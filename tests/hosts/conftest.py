import sys

import pytest

from framerel_addin.hosts.excel import addin

PYTHON = "C:\\Users\\Відділ КМ\\my framerel\\Scripts\\pythonw.exe"


@pytest.fixture(scope="session")
def xlam(tmp_path_factory):
    """On Windows, the installed add-in. Elsewhere, one built for a made-up Python."""
    if sys.platform == "win32":
        return addin.installed_path()
    path = tmp_path_factory.mktemp("addin") / "framerel.xlam"
    path.write_bytes(addin.build(PYTHON))
    return path
