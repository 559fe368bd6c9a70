"""Measures how well activity models do on people whom they have not seen."""

from anywear.evaluation.validation import evaluate, evaluate_model, validate_training

__all__ = ["evaluate", "evaluate_model", "validate_training"]
