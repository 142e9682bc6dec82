"""What users stored with a release must open in every later one. Never regenerate these files."""

import pickle
from pathlib import Path

from quatnb import Polynomial, Quaternion, read, solve

STORED = Path(__file__).parent / "stored"


def test_pickles_of_0_1_0():
    stored = pickle.loads((STORED / "0.1.0.pickle").read_bytes())
    assert stored["quaternion"] == Quaternion("1/3 - 2j")
    assert stored["exact polynomial"] == Polynomial("x^2 + x j + 1/3")
    assert solve(stored["decimal polynomial"], exact=True).multiplicities.tolist() == [2]
    for name in ("certified zeros", "floating zeros"):
        zeros = stored[name]
        assert zeros.multiplicities.tolist() == [2, 1] and "i + k" in zeros and "1 + j" in zeros
    assert "1.41421356237309504880168872421" in str(stored["certified zeros"])
    assert stored["zero"].kind == "spherical" and (stored["zero"].enclosure[1] ** 2).contains(2)
    assert stored["batch"][0].polynomial == Polynomial("x^2 + 2") and "i + k" in stored["batch"][0]


def test_json_of_0_1_0():
    texts = ["x^2 + x j + 1/3", "x^2 - 0.2x + 0.01", "x^2 + 2"]
    assert read(STORED / "0.1.0.json") == [Polynomial(text) for text in texts]
