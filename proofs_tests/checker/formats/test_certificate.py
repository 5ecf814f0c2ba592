import json
from random import Random

import pytest

import tfvs
from proofs_tests.support import ROOT, brute_force
from tfvs_checker.formats.certificate import parse_certificate, read_certificate
from tfvs_checker.formats.certificate_writer import write_certificate
from tfvs_checker.formats.files import Text
from tfvs_checker.formats.upgrade import upgraded
from tfvs_checker.trusted.errors import InputError

SAMPLES = ROOT / "proofs_tests/samples"
INSTANCE = tfvs.read(SAMPLES / "instance-v1.json")
RUN = (SAMPLES / "certificate-v1-run.json").read_text()
SECOND = (SAMPLES / "certificate-v2.json").read_text()
FOURTH = (SAMPLES / "certificate-v4.json").read_text()
FIFTH = (SAMPLES / "certificate-v5.json").read_text()


@pytest.mark.parametrize(
    "name", [f"certificate-v{each}.json" for each in ("1-run", "1-exact", "2", "4", "5")]
)
def test_saved_samples_open_whole(name):
    """Also when they are saved again, with lemmas in place of steps."""
    report = tfvs.check(INSTANCE, certificate=SAMPLES / name)
    assert report
    text = "".join(write_certificate(upgraded(INSTANCE, read_certificate(SAMPLES / name))))
    assert tfvs.check(INSTANCE, certificate=parse_certificate(Text(text))) == report
    old, new = json.loads((SAMPLES / name).read_text()), json.loads(text)
    assert {key for key in old | new if old[key] != new[key]} <= {"version", "parts"}


def test_version_5_is_written_as_it_was_read():
    assert "".join(write_certificate(parse_certificate(Text(FIFTH)))) == FIFTH


def test_a_later_version_is_refused():
    with pytest.raises(InputError, match="versions 1 to 5, not '6'"):
        parse_certificate(Text(RUN.replace('"version": 1', '"version": 6')))


def test_every_truncation_is_refused():
    for end in range(len(RUN.rstrip())):
        with pytest.raises(InputError):
            parse_certificate(Text(RUN[:end]))


def test_version_1_ignores_the_keys_of_version_2():
    later = RUN.replace('"complete"', '"reversed": true, "facts": 7, "complete"')
    assert parse_certificate(Text(later)) == parse_certificate(Text(RUN))


def test_earlier_versions_ignore_scopes():
    assert any(part.scopes for part in parse_certificate(Text(FOURTH)).parts)
    earlier = parse_certificate(Text(FOURTH.replace('"version": 4', '"version": 2')))
    assert not any(part.scopes for part in earlier.parts)


@pytest.mark.parametrize("key", ["always", "sometimes", "never", "undecided"])
def test_version_4_cannot_claim_a_class_without_its_proof(key):
    with pytest.raises(InputError, match="is missing"):
        parse_certificate(Text(json.dumps(json.loads(FOURTH) | {key: []})))


@pytest.mark.parametrize(
    "entry",
    ["", "cycle 1 x", "cycle -1", "sum >= 1", "sum 1 >= 1 by", "sum >= 1.5 by", "cycle ١", 7],
)
def test_a_malformed_fact_is_refused(entry):
    document = json.loads(SECOND)
    document["parts"][0]["facts"][0] = entry
    with pytest.raises(InputError, match="is not a fact"):
        parse_certificate(Text(json.dumps(document)))


@pytest.mark.parametrize("sample", [RUN, SECOND, FOURTH, FIFTH], ids=["1", "2", "4", "5"])
def test_no_edit_crashes_or_proves_too_much(sample):
    rng, best, verdicts = Random(0), brute_force(INSTANCE), set()
    values = [None, True, [], {}, "", "0", "-1", "1/2", "9" * 30, "1", "=0", 1.5, 7, [[]], ["1"]]
    for _ in range(2500):
        document = owner = json.loads(sample)
        while True:
            key = rng.choice(list(owner) if isinstance(owner, dict) else range(len(owner)))
            if not (owner[key] and isinstance(owner[key], dict | list) and rng.randrange(5)):
                break
            owner = owner[key]
        owner[key] = rng.choice(values)
        try:
            report = tfvs.check(INSTANCE, certificate=parse_certificate(Text(json.dumps(document))))
        except InputError:
            continue
        verdicts.add(report.verdict)
        assert (report.lower_bound or 0) <= best
        assert not report or report.weight <= report.ratio * best
    assert verdicts == {"verified", "rejected", "refuted"}
