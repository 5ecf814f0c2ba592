"""Programs that were written for an earlier release still run."""

from proofs_tests.support import ROOT
from proofs_tests.surface import surface


def test_the_released_names_arguments_flags_keys_and_exit_codes_remain():
    """samples/surface.txt: the surface of 8d7e5c6, 41ce3f9 and 5a3ec7a. Lines are only added."""
    released = (ROOT / "proofs_tests/samples/surface.txt").read_text().splitlines()
    assert len(released) > 1000
    assert sorted({*released} - surface()) == []
