"""Cases with known answers, and a one-to-one comparison of zero sets."""

import json
from fractions import Fraction
from pathlib import Path

import numpy as np

from quatnb.algebra.polynomials import Polynomial

CASES = Path(__file__).parent / "cases"
ROOT_HALF = 0.5**0.5


def load_cases(*names):
    return [case for name in names for case in json.loads((CASES / f"{name}.json").read_text("utf-8"))]


def case_name(case):
    return case["name"]


def exact_polynomial(case):
    return Polynomial([[Fraction(part) for part in row] for row in case["coefficients"]], case["side"])


def floating_polynomial(case):
    return Polynomial(exact_polynomial(case).coefficients, case["side"])


def true_zeros(case):
    """A list of (kind, multiplicity, value)."""
    return [(zero["kind"], zero["multiplicity"], [float(v) for v in zero["value"]]) for zero in case["zeros"]]


def example_4_zeros():
    radius = 2 ** (1 / 1000)
    spheres = radius * np.exp(1j * np.pi * np.arange(1, 500) / 500)
    real = [("isolated", 1, [sign * radius, 0, 0, 0]) for sign in (-1, 1)]
    return real + [("spherical", 2, [point.real, point.imag, 0, 0]) for point in spheres]


# The paper's examples, by number: the polynomial and its zeros.
EXAMPLES = {
    1: (
        Polynomial([[1, 0, 0, 0], [0, 0, 0, 1], [0, 0, 1, 0], [0, 1, 0, 0]]),
        [("isolated", 1, v) for v in ([0, 0, 0, 1], [ROOT_HALF, 0.5, 0, 0.5], [-ROOT_HALF, 0.5, 0, 0.5])],
    ),
    2: (Polynomial([1, 1, 1, 1]), [("isolated", 1, [-1, 0, 0, 0]), ("spherical", 2, [0, 1, 0, 0])]),
    3: (
        Polynomial([(0, -1, 0, 0), (0, 0, -1, 0), -1, 0, (0, 1, 0, 0), (0, 0, 1, 0), 1]),
        [
            ("isolated", 1, [1, 0, 0, 0]),
            ("isolated", 1, [-1, 0, 0, 0]),
            ("isolated", 1, [0.5, -0.5, -0.5, -0.5]),
            ("isolated", 1, [-0.5, 0.5, -0.5, -0.5]),
            ("spherical", 2, [0, 1, 0, 0]),
        ],
    ),
    4: (Polynomial([-2, *[0] * 999, 1]), example_4_zeros()),
}


def assert_same_zeros(zeros, expected, tolerance, within_error=False):
    """Match one to one: count, kind, multiplicity, and value to `tolerance` of its size."""
    assert len(zeros) == len(expected), f"{len(expected)} zeros expected:\n{zeros!r}"
    unmatched = np.ones(len(zeros), dtype=bool)
    for kind, multiplicity, value in expected:
        gaps = np.where(unmatched, np.hypot.reduce(zeros.values - value, axis=1), np.inf)
        row = int(gaps.argmin())
        unmatched[row] = False
        zero, size = zeros[row], np.hypot.reduce(np.asarray(value, dtype=float))
        context = f"expected {kind} {value} of multiplicity {multiplicity}, found {zero}"
        assert (zero.kind, zero.multiplicity) == (kind, multiplicity), context
        assert any(value[1:]) == any(zeros.values[row, 1:]), context
        assert gaps[row] <= tolerance * size, f"{context}, off by {gaps[row]:.1e}"
        if within_error:  # the expected value is itself rounded to floats
            assert gaps[row] <= zero.error + 2**-52 * size, f"{context}, off by {gaps[row]:.1e}"
