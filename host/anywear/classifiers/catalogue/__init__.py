"""One module for each classifier. `anywear.classifiers` says what it holds."""
