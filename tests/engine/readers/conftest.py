import pytest

from engine.readers import ImportOptions, read_sites


@pytest.fixture
def write(tmp_path):
    """Writes text or bytes to a file, and gives its path."""

    def write(content, name="waves.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def read(write):
    """Reads text or bytes as a file of one site."""

    def read(content, name="waves.csv", **options):
        [site] = read_sites([write(content, name)], ImportOptions(**options))
        return site

    return read
