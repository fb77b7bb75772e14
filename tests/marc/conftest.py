import pytest

from tests.marc.samples import Opened


@pytest.fixture
def opened(tmp_path):
    """Opens some bytes as a file whose name says nothing about its format."""
    return lambda data, encoding=None: Opened(tmp_path / "export", data, encoding)
