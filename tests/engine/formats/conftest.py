import pytest

from tests.engine.formats.folder import Folder


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)
