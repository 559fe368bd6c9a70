"""Packs nested weighted sums for `anywear_core.classifiers.dense`."""

from array import array
from collections.abc import Iterator, Sequence

import numpy as np
from m2cgen import ast

from anywear.classifiers.packed import FEATURE_ONE, Packed

MODULE = "classifiers.dense"
MAX_WIDTH = 1000  # of a layer's inputs, so that its sums stay within 32 bits

_WEIGHT_LIMIT = 127
_MAX_DIVISOR = 1 << 20
_MAX_BIAS = 1 << 24
_INSTRUCTIONS_PER_WEIGHT = 39
_INSTRUCTIONS_PER_UNIT = 2600

Layer = tuple[np.ndarray, np.ndarray]  # (output, input) weights, and biases


def pack_dense(expression: ast.Expr, feature_count: int) -> Packed:
    is_vector = isinstance(expression, ast.VectorVal)
    layers = _read_layers(expression.exprs if is_vector else [expression], feature_count)
    if not is_vector:  # two classes share one score
        weights, biases = layers[-1]
        layers[-1] = np.vstack([-weights, weights]) / 2, np.hstack([-biases, biases]) / 2
    if max(weights.shape[1] for weights, _ in layers) > MAX_WIDTH:
        raise NotImplementedError(f"a layer has more than {MAX_WIDTH} inputs")
    layout = [sum(weights.shape[1] for weights, _ in layers[1:]), len(layers)]
    content = b""
    for weights, biases in layers:
        largest = np.maximum(np.abs(weights).max(axis=1), _WEIGHT_LIMIT / _MAX_DIVISOR)
        divisors = np.maximum(_WEIGHT_LIMIT // largest, 1)
        whole = np.rint(weights * divisors[:, None]).clip(-_WEIGHT_LIMIT, _WEIGHT_LIMIT)
        content += (whole + 128).astype(np.uint8).tobytes()
        fields = np.column_stack([divisors, np.rint(biases * FEATURE_ONE)])
        layout += [*weights.shape[::-1], *fields.clip(-_MAX_BIAS, _MAX_BIAS).astype(int).ravel()]
    return Packed(MODULE, array("i", layout), content, len(layers[-1][1]))


def dense_size(widths: Sequence[int]) -> int:
    """Bytes, from the number of features and of each layer's outputs."""
    return 8 + sum(8 + (widths[at] + 8) * outputs for at, outputs in enumerate(widths[1:]))


def check(layout: Sequence[int], weights: bytes, features: int, classes: int) -> None:
    width, work, weight_count = features, -features, 0
    for inputs, outputs, fields in _layers(layout):
        if inputs != width or not 0 < inputs <= MAX_WIDTH or len(fields) != 2 * outputs:
            raise ValueError("the layers do not fit together")
        if min(fields[::2]) < 1 or max(map(abs, fields)) > _MAX_BIAS:
            raise ValueError("a layer's scale is out of range")
        width, work, weight_count = outputs, work + inputs, weight_count + inputs * outputs
    if (width, work, weight_count) != (classes, layout[0], len(weights)) or not weight_count:
        raise ValueError("the weights do not fit the layers")


def instructions(layout: Sequence[int], weights: bytes) -> int:
    return sum(
        outputs * (inputs * _INSTRUCTIONS_PER_WEIGHT + _INSTRUCTIONS_PER_UNIT)
        for inputs, outputs, _ in _layers(layout)
    )


def _layers(layout: Sequence[int]) -> Iterator[tuple[int, int, Sequence[int]]]:
    at = 2
    for _ in range(layout[1]):
        inputs, outputs = layout[at], layout[at + 1]
        yield inputs, outputs, layout[at + 2 : at + 2 + 2 * outputs]
        at += 2 + 2 * max(outputs, 0)


def _read_layers(sums: Sequence[ast.Expr], feature_count: int) -> list[Layer]:
    """The layers up to these sums, whose inputs are either features or rectified sums."""
    biases, terms = zip(*map(_read_sum, sums), strict=True)
    inputs = [value for value, _ in terms[0]]
    if len(set(map(len, terms))) > 1:
        raise NotImplementedError("its sums do not read the same inputs")
    weights = np.array([[weight for _, weight in row] for row in terms])
    if all(isinstance(value, ast.FeatureRef) for value in inputs):
        if [value.index for value in inputs] != list(range(feature_count)):
            raise NotImplementedError("its sums do not read each feature once")
        return [(weights, np.array(biases))]
    earlier = _read_layers([_before_rectifier(value) for value in inputs], feature_count)
    return [*earlier, (weights, np.array(biases))]


def _read_sum(node: ast.Expr) -> tuple[float, list[tuple[ast.Expr, float]]]:
    """((bias + x₀ w₀) + x₁ w₁) + ..., walked in a loop since it nests as deep as it is long."""
    terms = []
    while isinstance(node, ast.BinNumExpr) and node.op == ast.BinNumOpType.ADD:
        term = node.right
        if not (isinstance(term, ast.BinNumExpr) and isinstance(term.right, ast.NumVal)):
            break
        terms.append((term.left, float(term.right.value)))
        node = node.left
    if not isinstance(node, ast.NumVal):
        raise NotImplementedError("it is not made of weighted sums")
    return float(node.value), terms[::-1]


def _before_rectifier(node: ast.Expr) -> ast.Expr:
    if not (isinstance(node, ast.IdExpr) and isinstance(node.expr, ast.IfExpr)):
        raise NotImplementedError("it is not made of weighted sums")
    return node.expr.body.expr
