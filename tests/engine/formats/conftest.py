import pytest

import engine


@pytest.fixture
def load(tmp_path):
    def load(content, **options):
        (tmp_path / "data").write_bytes(content.encode() if isinstance(content, str) else content)
        return engine.load(tmp_path / "data", **options)

    return load
