"""Fetching the runtime, with small programs in place of npm and pip."""

import hashlib
import sys

import pytest

from engine import InputError
from engine.for_app import Monitor
from explorer.static_site import runtime

PIN = runtime.Pin("tiny", "1.0", hashlib.sha256(b"right").hexdigest())


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setattr(runtime, "cache_folder", lambda: tmp_path / "cache")
    return tmp_path / "cache"


def delivering(content):
    script = f"import pathlib, sys; pathlib.Path(sys.argv[1], 'tiny.whl').write_bytes({content!r})"
    return lambda _pin, folder: [sys.executable, "-c", script, folder]


def without_a_network(_pin, _folder):
    return [sys.executable, "-c", "raise SystemExit('WARNING: Retrying\\nERROR: No route to host\\nSee the manual')"]


def test_a_download_is_cached_and_then_needs_no_network():
    assert runtime._content_of(PIN, delivering(b"right")) == b"right"
    assert runtime._content_of(PIN, without_a_network) == b"right"


def test_a_download_with_another_checksum_is_neither_used_nor_cached(cache):
    with pytest.raises(InputError, match=r"tiny 1\.0 does not have the expected checksum"):
        runtime._content_of(PIN, delivering(b"wrong"))
    assert not cache.exists()


def test_a_damaged_cache_is_filled_again(cache):
    runtime._content_of(PIN, delivering(b"right"))
    (cached,) = cache.iterdir()
    cached.write_bytes(b"ri")
    assert runtime._content_of(PIN, delivering(b"right")) == cached.read_bytes() == b"right"


def test_a_cache_that_cannot_be_written_costs_only_a_note(cache):
    cache.write_text("a file in the folder's place")
    with Monitor().watching() as monitor:
        assert runtime._content_of(PIN, delivering(b"right")) == b"right"
    assert "could not be kept" in monitor.notes[0]


def test_a_failed_download_gives_the_tools_reason():
    with pytest.raises(InputError, match=r"pip could not fetch tiny 1\.0.*network.*said: ERROR: No route to host$"):
        runtime._content_of(PIN, without_a_network)


def test_without_npm_the_command_says_so_and_writes_nothing(run, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert "Install Node.js" in run("site", tmp_path / "site", status=2)
    assert not (tmp_path / "site").exists()
