"""Seeded exact polynomials with a known structure."""

from collections import Counter
from fractions import Fraction

import numpy as np

from quatnb.algebra.polynomials import Polynomial
from quatnb.algebra.quaternions import Quaternion


def random_quaternion(rng):
    """A quaternion with small rational parts, not real."""
    parts = rng.integers(-3, 4, size=4).tolist()
    parts[rng.integers(1, 4)] = int(rng.choice([-2, -1, 1, 2]))
    return Quaternion(*(Fraction(part, int(rng.integers(1, 3))) for part in parts))


def exact_class(q):
    """The real part and the squared radius."""
    real, *vector = q
    return real, sum(part * part for part in vector)


def planted_polynomial(seed, side, pieces=5):
    """A product of linear factors, the multiplicity of each class, and the classes that are spheres."""
    rng = np.random.default_rng(seed)
    x = Polynomial([0, 1], side)
    p, linear_terms, q = Polynomial([random_quaternion(rng)], side), [], random_quaternion(rng)
    spheres = set()
    for _ in range(pieces):
        q = q if rng.random() < 0.3 else random_quaternion(rng)
        w, a, b, c = q
        terms = [[q], [q, q], [Quaternion(w)], [q, Quaternion(w, -a, -b, -c)], [q, Quaternion(w, b, c, a)]]
        for term in terms[rng.integers(len(terms))] * int(rng.choice([1, 1, 2])):
            p *= x - term
            linear_terms.append(term)
    multiplicities = Counter(map(exact_class, linear_terms))
    for real, square in multiplicities:  # a class is a sphere if two of its points are zeros
        q = next(term for term in linear_terms if exact_class(term) == (real, square))
        if square and p(q) == p(2 * real - q) == Quaternion(0):
            spheres.add((real, square))
    return p, multiplicities, spheres
