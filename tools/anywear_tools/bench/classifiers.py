"""Packed classifiers beside m2cgen's stock Python for the same ones."""

from array import array
from collections.abc import Iterator
from typing import Any

import numpy as np
from m2cgen.interpreters import PythonInterpreter
from sklearn.neural_network import MLPClassifier

from anywear.board.install.precompile import precompile
from anywear.chain.frames import to_frames, window_starts
from anywear.chain.modules import with_imports
from anywear.classifiers import fit_classifier
from anywear.classifiers.export.assemblers import assemble
from anywear.classifiers.packed import Packed
from anywear.classifiers.sample import Sample
from anywear.model import Model
from anywear.recognisers.activity.classifier import WindowClassifier
from anywear.recognisers.tables import packed_in
from anywear.recordings import load_demo
from anywear_core import tables
from anywear_core.reference.chain import dense_layers
from anywear_tools.bench.programs import run_program
from anywear_tools.cortex_m import CortexM

STOCK_HEAP_KB = 1500  # stock output does not fit a Pico

_ROWS = 12


def measure(cpu: str, model: Model) -> dict[str, dict[str, float]]:
    """The model's own network; and a linear model and a forest of like size, on its features."""
    sample = _demo_sample(model)
    rows = sample.scaled[:: len(sample) // _ROWS][:_ROWS]
    with CortexM(cpu, STOCK_HEAP_KB) as board:
        return {
            name: _compare(board, estimator, packed, rows)
            for name, estimator, packed in _classifiers(model, sample)
        }


def _classifiers(model: Model, sample: Sample) -> Iterator[tuple[str, Any, Packed]]:
    packed = packed_in(model.tables, "activity")
    layers = dense_layers(list(packed.layout), packed.weights)
    network = MLPClassifier()
    network.coefs_ = [np.array([weights for _, weights in layer]).T for layer in layers]
    network.intercepts_ = [np.array([bias for bias, _ in layer]) for layer in layers]
    network.n_features_in_ = sample.scaled.shape[1]
    yield "mlp", network, packed
    for name in ("logistic", "forest"):
        yield name, *fit_classifier(name, sample, packed.size, np.random.default_rng(0))


def _demo_sample(model: Model) -> Sample:
    classifier = WindowClassifier(model.tables)
    scaled, labels = [], []
    for recording in load_demo():
        frames = to_frames(recording)
        starts = window_starts(len(frames), classifier.chain.length, classifier.hop)
        scaled.append(classifier.features(frames, starts))
        labels += [next(recording.spans())[0]] * len(starts)
    classes = np.unique(labels, return_inverse=True)[1]
    return Sample(np.vstack(scaled), classes, np.zeros_like(classes))


def _compare(board: CortexM, estimator: Any, packed: Packed, rows: np.ndarray) -> dict[str, float]:
    source = PythonInterpreter().interpret(assemble(estimator))
    board.install(f"anywear_core.{name}" for name in with_imports([packed.module, "tables"]))
    board.put(
        {
            "stock.mpy": (compiled := precompile(source, "stock.py", "")),
            "packed.bin": tables.pack({"layout": packed.layout, "weights": packed.weights}),
            "rows.bin": tables.pack({f"{n:02}": array("i", row) for n, row in enumerate(rows)}),
        }
    )
    ours, stock = (
        run_program(board, "scoring", k, packed.class_count) for k in (packed.module, "")
    )
    return {
        "packed_bytes": packed.size,
        "stock_source_bytes": len(source),
        "stock_compiled_bytes": len(compiled),
        "packed_heap_bytes": ours["heap_bytes"],
        "stock_heap_bytes": stock["heap_bytes"],
        "packed_instructions": ours["instructions"],
        "stock_instructions": stock["instructions"],
        "same_labels": round(float(np.mean(np.equal(ours["winners"], stock["winners"]))), 2),
    }
