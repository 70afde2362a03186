import pytest

from pipeline.read.inputs import read_corpus
from pipeline.read.options import ReadOptions


@pytest.fixture
def read(tmp_path):
    """Read content as a file of that name."""

    def read_content(content, name="export.csv", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_corpus([path], ReadOptions(**options))

    return read_content
