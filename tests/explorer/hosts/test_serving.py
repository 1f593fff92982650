import importlib
import logging

import pytest
from tornado.websocket import WebSocketClosedError


@pytest.mark.slow
def test_a_write_to_a_page_that_has_just_closed_is_no_error(caplog):
    importlib.import_module("explorer.hosts.serving")
    for error in (WebSocketClosedError(), KeyError()):
        logging.getLogger("asyncio").error("Task exception was never retrieved", exc_info=error)
    assert [record.exc_info[0] for record in caplog.records] == [KeyError]
