"""The Algorithm tab: the walk-through, practice on the same block matrix, and the five summands."""

from typing import Any

from engine import InputError
from engine.algorithms.modules.block_matrix import BlockMatrix, Operation
from engine.base.errors import whole_number
from explorer.payloads.walkthrough import Walkthrough, operation_words
from explorer.views.base import WHOLE, Outlet, Payload, View
from explorer.workspace.state import State


class AlgorithmView(View):
    channel = "algorithm"
    watches = ("scene", "degree")
    modes = WHOLE
    in_tab = True

    def __init__(self, state: State, outlet: Outlet) -> None:
        super().__init__(state, outlet)
        self._seed = 0
        self._walk: Walkthrough | None = None
        self._attempt: list[BlockMatrix] = []
        self._verdict: Payload = {}

    def payload(self) -> Payload:
        scene, degree, seed = self.state.scene, self.state.degree, self._seed
        key = scene.serial, degree, seed
        slot = self.later("walk", key, lambda: Walkthrough(scene, degree, seed))
        walk = slot.value
        if walk is not self._walk:
            self._walk, self._attempt, self._verdict = walk, [walk.start] if walk else [], {}
        if walk is None:
            return {"error": slot.error}
        matrix = self._attempt[-1]
        practice = {
            "entries": matrix.entries.tolist(),
            "moves": len(self._attempt) - 1,
            "normal": matrix.is_normal(),
        }
        if practice["normal"]:
            practice["intervals"] = walk.labels(matrix)
        return walk.payload | {"key": key, "serial": scene.serial, "practice": practice | self._verdict}

    def on_rebase(self) -> None:
        self._seed += 1
        self.outlet.refresh(self)

    def on_operate(self, kind: Any, axis: Any, source: int, target: int, scalar: int) -> None:
        if not self._attempt or kind not in ("add", "scale", "swap") or axis not in ("row", "column"):
            raise InputError("There is no such operation to practise.")
        matrix = self._attempt[-1].copy()
        try:
            scalars = (1 if kind == "swap" else whole_number(scalar, "The scalar"),)
            operation = Operation(kind, axis, source, (source if kind == "scale" else target,), scalars)
            self._verdict = {"said": f"{operation_words(operation)} {matrix.justify(operation)}"}
            matrix.apply(operation)
            self._attempt.append(matrix)
        except InputError as refusal:
            self._verdict = {"said": str(refusal), "refused": True}
        self.outlet.refresh(self)

    def on_retract(self, everything: bool) -> None:
        del self._attempt[1 if everything else max(1, len(self._attempt) - 1) :]
        self._verdict = {}
        self.outlet.refresh(self)
