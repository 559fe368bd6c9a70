"""One cross-validation, one set of metrics and one report, for every kind of recogniser."""
