"""Measurements that need a process of their own. Each prints one JSON object."""

import json
import resource
import sys
import time
import warnings

import numpy as np

import quatnb
from benchmarks.checks import check_zeros


def compilation() -> dict[str, float]:
    """Seconds to the first small answer; then to the first of high degree, and the first multiple zero."""
    random, seconds = np.random.default_rng(0), {}
    inputs = {
        "first": random.normal(size=(6, 4)),
        "long": random.normal(size=(101, 4)),
        "multiple": [2.0, 5, 4, 1],
    }
    for name, coefficients in inputs.items():
        p = quatnb.Polynomial(coefficients)
        start = time.perf_counter()
        zeros = quatnb.solve(p)
        seconds[name] = time.perf_counter() - start
        check_zeros(p, zeros)
    return seconds


def huge() -> dict[str, float]:
    """Time, peak memory and the worst sampled residual at degree 100,000."""
    p = quatnb.Polynomial(np.random.default_rng(0).normal(size=(100_001, 4)))
    start = time.perf_counter()
    zeros = quatnb.solve(p)
    seconds = time.perf_counter() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return {"seconds": seconds, "megabytes": peak / 1e6, "residual": check_zeros(p, zeros)}


if __name__ == "__main__":
    warnings.simplefilter("error", quatnb.AccuracyWarning)
    print(json.dumps({"compilation": compilation, "huge": huge}[sys.argv[1]]()))
