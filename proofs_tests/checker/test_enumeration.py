from itertools import permutations, product

from hypothesis import given

from proofs_tests.support import digraphs
from tfvs_checker.enumeration import (
    canonical,
    is_quasi_transitive,
    quasi_transitive_digraphs,
    relabelled,
    tournaments,
)


def test_the_counts_of_tournaments():
    assert [len(tournaments(n)) for n in range(8)] == [1, 1, 1, 2, 4, 12, 56, 456]  # OEIS A000568


def test_quasi_transitive_digraphs_against_all_labelled_ones():
    rows = [[row for row in range(16) if not row >> v & 1] for v in range(4)]
    labelled = filter(is_quasi_transitive, product(*rows))
    classes = {min(relabelled(d, p) for p in permutations(range(4))) for d in labelled}
    assert len(quasi_transitive_digraphs(4)) == len(classes)


@given(digraphs())
def test_the_canonical_form_ignores_labels(instance):
    assert canonical(relabelled(instance.out, range(len(instance.out))[::-1])) == canonical(
        instance.out
    )
