import pytest

import engine
from engine.base.progress import Monitor
from tests.examples import INPUTS


@pytest.fixture
def notes():
    """What the engine remarks on during a test."""
    with Monitor().watching() as monitor:
        yield monitor.notes


@pytest.fixture
def load(tmp_path, notes):
    def load(content, name="data", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return engine.load(tmp_path / name, **options)

    return load


@pytest.fixture
def example(notes):
    return lambda name, **options: engine.load(INPUTS / name, **options)
