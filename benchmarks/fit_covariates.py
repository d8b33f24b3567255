"""Fits with three covariates and all their subsets, beside a whole `predict fit` of the same file.

Usage: python benchmarks/fit_covariates.py DATA
"""

import sys
from pathlib import Path

from timing import median_seconds, predict, print_ratio

if __name__ == "__main__":
    file = Path(sys.argv[1]) / "peer-files" / "c-sfrat_ds1.csv"
    covariates = [word for name in "EFC" for word in ("--covariate", name)]
    commands = {
        "a whole fit": predict("fit", file),
        "all subsets under one model": predict("fit", file, *covariates, "--model", "nhpp"),
        "all models with bounds, and the subsets": predict("fit", file, *covariates),
    }
    seconds, (whole, *others) = median_seconds(commands), commands
    for name in others:
        print_ratio(seconds, name, whole, 2)
