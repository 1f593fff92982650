"""Small fields, whose tables must mean by each integer what galois does."""

import subprocess
import sys

import galois
import numpy as np
import pytest

from engine.base.fields import finite_field

EXTENSIONS = [order for order in range(2, 257) if galois.is_prime_power(order) and not galois.is_prime(order)]


@pytest.mark.parametrize("order", [2, 3, 13, *EXTENSIONS])
def test_every_product_and_reciprocal_is_that_of_galois(order):
    ours, plain, theirs = finite_field(order), np.arange(order), galois.GF(order).elements
    assert np.array_equal(ours.multiply(plain[:, None], plain), np.asarray(theirs[:, None] * theirs))
    assert (ours.multiply(plain[1:], ours.reciprocal(plain[1:])) == 1).all()


def test_a_small_extension_field_waits_for_no_compiler():
    script = (
        "import sys, engine; from explorer.workspace import samples\n"
        "assert engine.decompose(engine.load(samples.FOLDER / samples.index()['module-gf4']['file'])).intervals\n"
        "print(*{'numba', 'galois'} & set(sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == "\n"
