import functools
import hashlib
import http.server
import threading
from dataclasses import replace

import pytest

from qtorch import InputError, InputWarning, load_graph
from qtorch.graphs.catalog import Entry, catalog
from qtorch.graphs.graph import BestKnown

TRIANGLE = b"p edge 3 3\ne 1 2\ne 2 3\ne 1 3\n"


@pytest.fixture
def served(tmp_path, monkeypatch):
    """The catalog graph `triangle`, whose file a server on loopback offers."""
    (tmp_path / "site").mkdir()
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path / "site")
    with http.server.HTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}/triangle.col"
        digest = hashlib.sha256(TRIANGLE).hexdigest()
        entry = Entry("triangle", "triangle.col", False, 3, 3, {}, digest, url)
        monkeypatch.setitem(catalog(), "triangle", entry)
        monkeypatch.setenv("QTORCH_CACHE", str(tmp_path / "cache"))
        monkeypatch.setenv("QTORCH_OFFLINE", "0")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.delenv("QTORCH_DATA", raising=False)
        (tmp_path / "site/triangle.col").write_bytes(TRIANGLE)
        yield tmp_path / "site/triangle.col"
        server.shutdown()


def test_a_download_is_cached(served):
    assert load_graph("triangle").num_edges == 3
    served.unlink()
    assert load_graph("triangle").num_edges == 3


def test_a_damaged_cache_is_downloaded_again(served, tmp_path):
    load_graph("triangle")
    (tmp_path / "cache/graphs/triangle.col").write_bytes(b"p edge 3 0\n")
    assert load_graph("triangle").num_edges == 3


def test_the_data_folder_comes_first(served, monkeypatch):
    monkeypatch.setenv("QTORCH_DATA", str(served.parent))
    assert load_graph("triangle").source == str(served)


def test_offline_forbids_the_download(served, monkeypatch):
    monkeypatch.setenv("QTORCH_OFFLINE", "1")
    with pytest.raises(InputError, match="QTORCH_OFFLINE forbids"):
        load_graph("triangle")


def test_a_wrong_checksum_is_one_line_and_is_not_cached(served, tmp_path, cli):
    served.write_bytes(TRIANGLE + b"c changed\n")
    status, _, errors = cli("graph=triangle")
    assert status == 2
    assert "wrong checksum" in errors.splitlines()[-1]
    assert not list((tmp_path / "cache/graphs").iterdir())


def test_a_failed_download_names_its_cause(served):
    served.unlink()
    with pytest.raises(InputError, match=r"failed \(HTTP 404\)"):
        load_graph("triangle")


def test_a_file_with_another_checksum_gets_none_of_the_catalogs_values(served, monkeypatch):
    known = {"coloring": BestKnown(3, proven=True)}
    monkeypatch.setitem(catalog(), "triangle", replace(catalog()["triangle"], best_known=known))
    monkeypatch.setenv("QTORCH_DATA", str(served.parent))
    assert load_graph("triangle").best_known == known
    served.write_bytes(b"c another file\n" + TRIANGLE)
    with pytest.warns(InputWarning, match="none of the catalog's values"):
        assert load_graph("triangle").best_known == {}
