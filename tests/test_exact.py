"""The exact route, against cases with known answers."""

from fractions import Fraction

import numpy as np
import pytest
from flint import arb, fmpq
from support import EXAMPLES, assert_same_zeros, case_name, exact_polynomial, load_cases, true_zeros

from quatnb.algebra.precision import working_precision
from quatnb.solver.exact import solve_exact

ALL_CASES = load_cases("published", "everyday", "floating", "exact")


@pytest.mark.parametrize("number", EXAMPLES)
def test_the_papers_examples(number):
    p, expected = EXAMPLES[number]
    zeros = solve_exact(p)
    assert zeros.certified
    assert_same_zeros(zeros, expected, 1e-15)


@pytest.mark.parametrize("case", ALL_CASES, ids=case_name)
def test_cases_as_floats(case):
    assert_same_zeros(solve_exact(exact_polynomial(case)), true_zeros(case), 1e-15, within_error=True)
