import pytest

from tfvs_checker.formats import files
from tfvs_checker.formats.lemmas import natural, parse_lemmas
from tfvs_checker.trusted.certificate import Lemma, Reach
from tfvs_checker.trusted.errors import InputError

COLUMNS = {
    "sets": "7:0 1:1 1a:1 0:0",
    "bounds": "2 3 4 10",
    "counts": "0 2 0 1",
    "hints": "1 0 999999999",
    "reaches": "0:1:0 1:5:1 1:2:0 3:8:2 4:0:7",
}


def entries(size=9, **changes):
    found = parse_lemmas(size, **(COLUMNS | changes))
    return [one._replace(hints=[*one.hints]) if isinstance(one, Lemma) else one for one in found]


@pytest.mark.parametrize("chunk", [1, 1000])
def test_the_columns_of_a_table(chunk, monkeypatch):
    monkeypatch.setattr(files, "_CHUNK", chunk)
    assert entries() == [
        Reach(1, 0),
        Lemma(0x7, 2, []),
        Reach(5, 1),
        Reach(2, 0),
        Lemma(0x17, 3, [-1, 0]),
        Lemma(0x1B7, 4, []),
        Reach(8, 2),
        Lemma(0x1B7, 10, [-999999999]),
        Reach(0, 7),
    ]


def test_a_table_may_be_empty_or_have_no_reach():
    assert parse_lemmas(0, "", "", "", "", "") == []
    assert len(parse_lemmas(0, "0:0", "0", "0", "", "")) == 1


@pytest.mark.parametrize(
    ("key", "text", "message"),
    [
        ("sets", "7:0 1:1 1a:1", "as many bounds and counts"),
        ("bounds", "2 3 4", "as many bounds and counts"),
        ("counts", "0 2 1", "as many bounds and counts"),
        ("counts", "0 2 0 2", "do not add up"),
        ("counts", "0 1 0 1", "do not add up"),
        ("counts", "0 2 -1 2", "'-1' is not a whole number"),
        ("bounds", "2 3 4 ١", "is not a whole number"),
        ("sets", "7:0 1 1a:1 0:0", "'1' is not a set"),
        ("sets", "7:0 1:1 1A:1 0:0", "'1A:1' is not a set"),
        ("sets", "7:0 1:1 -1:1 0:0", "'-1:1' is not a set"),
        ("sets", "7:0  1:1 1a:1 0:0", "'' is not a set"),
        ("sets", "7:0 1:1 2a:1 0:0", "reaches past the nodes"),
        ("sets", "7:0 1:1 1:999999999 0:0", "reaches past the nodes"),
        ("sets", "7:0 1:1 0:3 0:0", "reaches past the nodes"),
        ("hints", "1 0 1000000000", "'1000000000' is not a hint"),
        ("hints", "1 00 1", "'00' is not a hint"),
        ("hints", "1 -1 1", "'-1' is not a hint"),
        ("hints", "1 1.5 1", "'1.5' is not a hint"),
        ("reaches", "1:2", "'1:2' is not a reach"),
        ("reaches", "2:0:0 1:0:0", "1:0:0 is out of order"),
        ("reaches", "5:0:0", "5:0:0 is out of order"),
    ],
)
def test_a_malformed_column_is_refused(key, text, message):
    with pytest.raises(InputError, match=message):
        entries(**{key: text})


def test_a_bound_may_have_more_digits_than_python_reads():
    assert natural("1" + "0" * 5000) == 10**5000
    with pytest.raises(InputError, match="digits"):
        natural("1" * 100_001)
