"""A class of a hundred on one server, while one more visitor works on a large complex."""

import asyncio
import base64
import io
import json
import random
import re
import sys
import time
from itertools import cycle
from typing import Any

import numpy as np
import psutil
from tornado.httpclient import AsyncHTTPClient
from tornado.websocket import websocket_connect

from benchmarks.timing import heading, megabytes, milliseconds, row
from explorer.workspace import samples
from tests.browser.driver import Server

STUDENTS, CLICKS = 100, 8
ARRIVING, THINKING = 30, (2, 6)  # seconds


class Visitor:
    """What the page says to the server and hears from it, without a browser."""

    def __init__(self) -> None:
        self.channels: dict[str, Any] = {}
        self.errors: list[str] = []

    async def connect(self, url: str) -> None:
        page = (await AsyncHTTPClient().fetch(url, connect_timeout=120, request_timeout=120)).body.decode()
        token = re.findall(r'"token": ?"([^"]+)"', page)[0]
        address = url.replace("http", "ws").rstrip("/") + "/ws"
        self.socket = await websocket_connect(address, subprotocols=["bokeh", token], max_message_size=1 << 30)
        self.socket.protocol.set_nodelay(True)  # type: ignore[union-attr]  # as a browser does
        await self._read()  # the server speaks first
        self._write("PULL-DOC-REQ", {})
        while "doc" not in (content := await self._read()):
            pass
        self.model = content["doc"]["roots"][0]["id"]
        self.channels["shell"] = json.loads(content["doc"]["roots"][0]["attributes"]["data"]["attributes"]["shell"])
        self._event("document_ready", {})

    def _write(self, kind: str, content: Any) -> None:
        for part in ({"msgid": "1", "msgtype": kind}, {}, content):
            self.socket.write_message(json.dumps(part))

    async def _read(self) -> Any:
        frame = await self.socket.read_message()
        if frame is None:
            raise ConnectionError("The server closed the connection.")
        return json.loads(frame) if isinstance(frame, str) else {}

    def _event(self, name: str, values: dict[str, Any]) -> None:
        event = {"type": "event", "name": name, "values": {"type": "map", "entries": list(values.items())}}
        self._write("PATCH-DOC", {"events": [{"kind": "MessageSent", "msg_type": "bokeh_event", "msg_data": event}]})

    def send(self, action: str, **details: Any) -> None:
        self._event("data_event", {"model": {"id": self.model}, "data": json.dumps({"action": action, **details})})

    async def until(self, wanted: Any) -> None:
        while not wanted(self.channels):
            for event in (await self._read()).get("events", ()):
                if event["kind"] == "MessageSent":
                    self.channels["post"] = json.loads(dict(event["msg_data"]["values"]["entries"])["data"])
                elif event.get("attr") in ("shell", "selection", "notice"):
                    self.channels[event["attr"]] = payload = json.loads(event["new"])
                    self.errors += [str(payload)] * bool(payload.get("error"))

    async def click(self, index: int) -> float:
        """The time until the interval's cycle has come."""

        def lit(channels: Any) -> bool:
            selected = channels.get("selection", {}).get("selected") or {}
            return selected.get("index") == index and any(own["cycle"] or own["vectors"] for own in selected["paths"])

        start = time.perf_counter()
        self.send("select", serial=self.channels["shell"]["serial"], index=index)
        await self.until(lit)
        return time.perf_counter() - start


async def student(visitor: Visitor, url: str, number: int) -> list[float]:
    chance, name = random.Random(number), [*samples.index()][number % len(samples.index())]
    await asyncio.sleep(ARRIVING * number / STUDENTS)
    await visitor.connect(url)
    first = visitor.channels["shell"]["serial"]
    visitor.send("sample", name=name)
    await visitor.until(lambda channels: channels["shell"]["serial"] != first)
    times, count, index = [], sum(visitor.channels["shell"]["counts"]), 0
    for _ in range(CLICKS):
        await asyncio.sleep(chance.uniform(*THINKING))
        times.append(await visitor.click(index := (index + chance.randrange(1, count)) % count))
    return times


async def researcher(visitor: Visitor, url: str) -> None:
    """Opens 100,000 points, whose Delaunay complex has 600,000 cells, and exports it over and over."""
    await visitor.connect(url)
    np.save(file := io.BytesIO(), np.random.default_rng(0).random((100_000, 2)))
    for what, suffix in cycle([("filmstrip", ".png"), ("cycles", ".json"), ("cycles", ".csv")]):
        first = visitor.channels["shell"]["serial"]
        visitor.send("part", number=0, first=True, content=base64.b64encode(file.getvalue()).decode())
        visitor.send("open", names=["cloud.npy"])
        await visitor.until(lambda channels, first=first: channels["shell"]["serial"] != first)
        visitor.channels["post"] = {}
        visitor.send("export", what=what, suffix=suffix, byValue=False)
        await visitor.until(lambda channels: channels["post"])


async def lecture(server: Server) -> None:
    process, visitors = psutil.Process(server.process.pid), [Visitor() for _ in range(STUDENTS + 1)]
    before = peak = process.memory_info().rss
    heavy = asyncio.create_task(researcher(visitors[-1], server.url))
    everyone = asyncio.gather(*(student(visitors[k], server.url, k) for k in range(STUDENTS)))
    while not everyone.done():
        peak = max(peak, process.memory_info().rss)
        await asyncio.sleep(0.2)
    times = np.concatenate(everyone.result())
    errors = [own for visitor in visitors for own in visitor.errors] + server.output().split("Traceback")[1:]
    errors += [repr(heavy.exception())] if heavy.done() else []
    heavy.cancel()
    for visitor in visitors:
        visitor.socket.close()
    waits = (milliseconds([np.quantile(times, share)]) for share in (0.5, 0.95, 1))
    row(len(times), len(errors), *waits, megabytes(before), megabytes(peak))
    print(*errors, sep="\n", file=sys.stderr)


def run() -> None:
    heading("Clicks", "Errors", "Median wait", "95% within", "Longest", "Memory before", "Peak memory")
    with Server.bipath() as server:
        asyncio.run(lecture(server))
