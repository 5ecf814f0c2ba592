"""The kernel reads some values twice, so it refuses an object that could answer differently."""

from dataclasses import replace
from fractions import Fraction

import tfvs
from tfvs_checker.trusted.certificate import Certificate, Lemma, Part

TRIANGLE = [("a", "b"), ("b", "c"), ("c", "a")]


class Shifting:
    def __init__(self, *values):
        self.values = iter(values)

    def __index__(self):
        return next(self.values)


def test_a_hint_that_names_two_lemmas():
    """It would take the bound of lemma 0 and the set of lemma 1, and so find a cycle in an arc."""
    part = Part(("a", "b"), Fraction(1), (1, 1), [Lemma(3, 2, [0]), Lemma(3, 1, [Shifting(0, 1)])])
    forged = Certificate(("a",), Fraction(1), Fraction(1), (part,))
    report = tfvs.check([("a", "b")], certificate=forged)
    assert report.verdict == "rejected" and "not Shifting" in report.reason


def test_a_subclass_of_a_certificate_or_of_its_classes():
    def heir(record):
        return type("Heir", (type(record),), {})(**vars(record))

    true = tfvs.explain(TRIANGLE).certificate
    assert tfvs.check(TRIANGLE, certificate=true)
    for forged in heir(true), replace(true, classes=heir(true.classes)):
        report = tfvs.check(TRIANGLE, certificate=forged)
        assert report.verdict == "rejected" and "not Heir" in report.reason
