"""Packs sums of decision trees for `anywear_core.classifiers.forest`."""

import math
import struct
from array import array
from collections.abc import Sequence

from m2cgen import ast

from anywear.classifiers.packed import FEATURE_ONE, Packed
from anywear_core.classifiers import FEATURE_ZERO

MODULE = "classifiers.forest"

_LEAF = 255
_WHOLE_VOTE = 255
_SPLIT = struct.Struct("<BHH")
_MAX_TREES = 1000
_INSTRUCTIONS_PER_TREE = 1000  # a dozen splits and a leaf
_INSTRUCTIONS_PER_CLASS = 700


def pack_forest(expression: ast.Expr, class_count: int) -> Packed:
    node = expression.left if isinstance(expression, ast.BinVectorNumExpr) else expression
    roots = []
    while isinstance(node, ast.BinVectorExpr):
        roots.append(node.right)
        node = node.left
    offsets, content = [], b""
    for root in (node, *reversed(roots)):
        offsets.append(len(content))
        content += _pack_node(root)
    return Packed(
        MODULE, array("i", [0, class_count, len(offsets), *offsets]), content, class_count
    )


def _pack_node(node: ast.Expr) -> bytes:
    if isinstance(node, ast.VectorVal):
        votes = [
            (index, round(share.value * _WHOLE_VOTE)) for index, share in enumerate(node.exprs)
        ]
        pairs = [bytes(vote) for vote in votes if vote[1]]
        return bytes([_LEAF, len(pairs)]) + b"".join(pairs)
    if not isinstance(node, ast.IfExpr):
        raise NotImplementedError("it is not made of decision trees")
    left, feature = _pack_node(node.body), node.test.left.index
    if feature >= _LEAF or _SPLIT.size + len(left) > 0xFFFF:
        raise NotImplementedError(f"a tree may read {_LEAF} features, and take 64 KB a branch")
    threshold = math.floor(node.test.right.value * FEATURE_ONE) + FEATURE_ZERO
    return _SPLIT.pack(feature, threshold, _SPLIT.size + len(left)) + left + _pack_node(node.orelse)


def check(layout: Sequence[int], weights: bytes, features: int, classes: int) -> None:
    if list(layout[:3]) != [0, classes, len(layout) - 3] or not 0 < layout[2] <= _MAX_TREES:
        raise ValueError("the forest does not fit the labels")
    pending, seen = list(layout[3:]), set()
    while pending:
        at = pending.pop()
        if at in seen or not 0 <= at < len(weights) - 1:
            raise ValueError("a tree leads astray")
        seen.add(at)
        if weights[at] == _LEAF:
            votes = weights[at + 2 : at + 2 + 2 * weights[at + 1]]
            if len(votes) != 2 * weights[at + 1] or any(vote >= classes for vote in votes[::2]):
                raise ValueError("a tree votes for no class")
        elif weights[at] < features and at + _SPLIT.size < len(weights):
            pending += [at + _SPLIT.size, at + _SPLIT.unpack_from(weights, at)[2]]
        else:
            raise ValueError("a tree reads no feature")


def instructions(layout: Sequence[int], weights: bytes) -> int:
    return layout[1] * _INSTRUCTIONS_PER_CLASS + layout[2] * _INSTRUCTIONS_PER_TREE
