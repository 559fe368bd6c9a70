"""Expression trees of fitted classifiers: m2cgen's own, and the two kinds that it lacks."""

from typing import Any

from m2cgen import ast
from m2cgen.assemblers import SklearnLinearModelAssembler, get_assembler_cls
from m2cgen.assemblers.base import ModelAssembler
from sklearn.neural_network import MLPClassifier


def assemble(estimator: Any) -> ast.Expr:
    if isinstance(estimator, MLPClassifier):
        return PerceptronAssembler(estimator).assemble()
    if hasattr(estimator, "coef_"):  # m2cgen knows most linear models by name, but not all
        return SklearnLinearModelAssembler(estimator).assemble()
    return get_assembler_cls(estimator)(estimator).assemble()


class PerceptronAssembler(ModelAssembler):
    """A rectifier network, up to its scores before the softmax."""

    def assemble(self) -> ast.Expr:
        if self.model.activation != "relu":
            raise NotImplementedError("only rectifier networks are supported")
        *hidden, last = zip(self.model.coefs_, self.model.intercepts_, strict=True)
        values = [ast.FeatureRef(index) for index in range(self.model.n_features_in_)]
        for layer in hidden:
            values = [_rectified(total) for total in _weighted_sums(values, *layer)]
        scores = _weighted_sums(values, *last)
        return scores[0] if len(scores) == 1 else ast.VectorVal(scores)


def _weighted_sums(inputs: list[ast.Expr], weights: Any, biases: Any) -> list[ast.Expr]:
    sums = []
    for column, bias in zip(weights.T, biases, strict=True):
        total = ast.NumVal(bias)
        for value, weight in zip(inputs, column, strict=True):
            term = ast.BinNumExpr(value, ast.NumVal(weight), ast.BinNumOpType.MUL)
            total = ast.BinNumExpr(total, term, ast.BinNumOpType.ADD)
        sums.append(total)
    return sums


def _rectified(total: ast.Expr) -> ast.Expr:
    total, zero = ast.IdExpr(total, to_reuse=True), ast.NumVal(0)
    positive = ast.CompExpr(total, zero, ast.CompOpType.GT)
    return ast.IdExpr(ast.IfExpr(positive, total, zero), to_reuse=True)
