"""A site is written whole or not at all."""

import errno

import pytest

from engine import InputError
from explorer.static_site import folder
from explorer.static_site.folder import Subfolder
from explorer.static_site.page import MARK

RUNTIME = Subfolder.of("runtime", {"python.wasm": b"the same in both"})


def write(place, version):
    content = Subfolder.of("content", {"a.js": version.encode(), "stored/b.bin": b"b"})
    folder.check_destination(place)
    folder.write(place, f"{MARK} {version}", [RUNTIME, content])


def listing(place):
    return {path.relative_to(place): path.is_file() and path.read_bytes() for path in place.rglob("*")}


def test_a_new_site_replaces_the_old_one_and_leaves_other_files(tmp_path):
    site, fresh = tmp_path / "site", tmp_path / "fresh"
    write(site, "old")
    for place in (site, fresh):
        (place / "bipath-notes").mkdir(parents=True)
        (place / "CNAME").write_text("example.org")
        write(place, "new")
    assert listing(site) == listing(fresh)
    assert (site / "CNAME").read_text() == "example.org" and (site / "bipath-notes").is_dir()


@pytest.mark.parametrize("error", [OSError(errno.ENOSPC, "No space left on device"), KeyboardInterrupt()])
@pytest.mark.parametrize("failing_file", ["python.wasm", "b.bin", "index.html"])
@pytest.mark.parametrize("has_old_site", [True, False])
def test_a_failure_at_any_file_changes_nothing(tmp_path, monkeypatch, error, failing_file, has_old_site):
    site = tmp_path / "public" / "site"
    if has_old_site:
        write(site, "old")
    before, write_whole = listing(tmp_path), folder.write_whole

    def failing(path, parts):
        if path.name == failing_file:
            raise error
        write_whole(path, parts)

    monkeypatch.setattr(folder, "write_whole", failing)
    with pytest.raises(InputError if isinstance(error, OSError) else KeyboardInterrupt):
        write(site, "new")
    assert listing(tmp_path) == before


def test_a_site_that_lost_a_file_is_mended(tmp_path):
    write(tmp_path, "one")
    whole = listing(tmp_path)
    (tmp_path / RUNTIME.name / "python.wasm").unlink()
    write(tmp_path, "one")
    assert listing(tmp_path) == whole


def test_somebody_elses_page_and_a_file_are_not_replaced(run, tmp_path):
    page = tmp_path / "index.html"
    page.write_text("My home page")
    assert "already has an index.html" in run("site", tmp_path, status=2)
    assert "Name the site's folder first" in run("site", page, status=2)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["My home page"]
