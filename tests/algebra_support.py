"""Strategies, and arithmetic that shares no code with the package, for the tests of its algebra."""

from fractions import Fraction

import numpy as np
from hypothesis import settings
from hypothesis import strategies as st

from quatnb.algebra.polynomials import Polynomial
from quatnb.algebra.quaternions import Quaternion

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=50)
rationals = st.builds(Fraction, st.integers(-6, 6), st.sampled_from([1, 1, 2, 3]))
quaternions = st.builds(Quaternion, rationals, rationals, rationals, rationals)
tables = st.lists(quaternions, min_size=1, max_size=6)
sides = st.sampled_from(["left", "right"])
SIDES = ["left", "right"]


def matrix(q):
    """The real matrix of multiplication by q on the left."""
    w, x, y, z = q
    return np.array([[w, -x, -y, -z], [x, w, -z, y], [y, z, w, -x], [z, -y, x, w]])


def plain_product(leading, terms):
    """The table of leading (x - q1)...(x - qn), multiplied out in floats."""
    rows = np.array([[1.0, 0, 0, 0]])
    for term in reversed(terms):
        rows = np.pad(rows, ((1, 0), (0, 0))) - np.pad(rows @ matrix(np.asarray(term)).T, ((0, 1), (0, 0)))
    return rows @ matrix(np.asarray(leading)).T


def exact_product(leading, terms, side="left"):
    """The same product, with each float at its binary value."""
    product = Polynomial([[Fraction(part) for part in Quaternion(leading)]], side)
    for term in terms:
        product *= Polynomial([[-Fraction(part) for part in Quaternion(term)], 1], side)
    return product


def relative_residuals(p, points):
    """The size of p at each point, as a fraction of the sum of its terms' sizes there."""
    points = np.asarray(points, dtype=float)
    lengths = np.hypot.reduce(p.coefficients, axis=1)
    sizes = np.polynomial.polynomial.polyval(np.hypot.reduce(points, axis=1), lengths)
    return np.hypot.reduce(p(points), axis=1) / sizes


def points_of_class(rng, point, count):
    """Random floating points in the class of a point."""
    directions = rng.normal(size=(count, 3))
    vectors = directions * (np.hypot.reduce(point[1:]) / np.linalg.norm(directions, axis=1, keepdims=True))
    return np.column_stack([np.full(count, point[0]), vectors])
