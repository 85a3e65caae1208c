"""A network of the size that learned controllers use, to time the tick against.

It drives nothing: its weights are random, which takes the same time as trained ones. Only the
network is timed, in single precision on one thread, and not the making of its observation.
"""

from __future__ import annotations

import itertools
import os
import time
from collections.abc import Callable
from importlib.util import find_spec
from typing import Any

import numpy as np

SIZES = (45, 512, 256, 128, 12)  # with an ELU after each hidden layer


class Network:
    """On ONNX Runtime where that is installed, and otherwise on numpy."""

    def __init__(self, *, onnx: bool = True) -> None:
        draw = np.random.default_rng(0).normal
        self._layers = [
            (
                draw(0.0, inputs**-0.5, (outputs, inputs)).astype(np.float32),
                draw(0.0, 0.1, outputs).astype(np.float32),
            )
            for inputs, outputs in itertools.pairwise(SIZES)
        ]
        self.observation = np.zeros((1, SIZES[0]), np.float32)
        self.action = np.zeros((1, SIZES[-1]), np.float32)
        self._draw = draw
        self._infer: Callable[[], object] = self._on_numpy
        self.runtime = "numpy"
        if onnx and find_spec("onnx") and find_spec("onnxruntime"):
            self._infer, self.runtime = self._on_onnx_runtime(), "ONNX Runtime"

    def run(self) -> float:
        """Microseconds from a new `observation` to its `action`."""
        self.observation[:] = self._draw(size=SIZES[0])
        start = time.perf_counter_ns()
        self._infer()
        return (time.perf_counter_ns() - start) / 1e3

    def _on_numpy(self) -> None:
        values = self.observation[0]
        for weights, biases in self._layers[:-1]:
            values = weights @ values + biases
            values = np.maximum(values, np.expm1(np.minimum(values, 0.0)))
        weights, biases = self._layers[-1]
        self.action[0] = weights @ values + biases

    def _on_onnx_runtime(self) -> Callable[[], object]:
        """With its arrays bound beforehand, which is its quickest way."""
        os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
        import onnxruntime

        onnxruntime.disable_telemetry_events()
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = 1
        session = onnxruntime.InferenceSession(self._model(), options, ["CPUExecutionProvider"])
        arrays, action = session.io_binding(), self.action
        arrays.bind_cpu_input("in0", self.observation)
        name = session.get_outputs()[0].name
        arrays.bind_output(name, "cpu", 0, np.float32, action.shape, action.ctypes.data)
        return lambda: session.run_with_iobinding(arrays)

    def _model(self) -> Any:
        from onnx import TensorProto, helper, numpy_helper

        nodes, constants = [], []
        for i, layer in enumerate(self._layers):
            names = [f"weights{i}", f"biases{i}"]
            constants += list(map(numpy_helper.from_array, layer, names))
            if i > 0:
                nodes.append(helper.make_node("Elu", [f"out{i - 1}"], [f"in{i}"]))
            nodes.append(helper.make_node("Gemm", [f"in{i}", *names], [f"out{i}"], transB=1))
        first, last = (
            helper.make_tensor_value_info(name, TensorProto.FLOAT, array.shape)
            for name, array in (("in0", self.observation), (nodes[-1].output[0], self.action))
        )
        graph = helper.make_graph(nodes, "policy", [first], [last], constants)
        opsets = [helper.make_opsetid("", 13)]
        return helper.make_model(graph, opset_imports=opsets, ir_version=8).SerializeToString()
