"""`tfvs.explain` against brute force, its limits, and the files that it writes."""

import csv
import json
import re
import shlex
import signal
from base64 import b64decode
from contextlib import chdir
from dataclasses import replace
from fractions import Fraction
from html.parser import HTMLParser
from pathlib import Path
from random import Random

import networkx as nx
import pytest

import tfvs
from proofs_tests.implementations import WRONG
from proofs_tests.support import ROOT, generated
from tfvs.engine.meter import Meter
from tfvs.engine.tight import TightMoves
from tfvs.explaining import explain_instance
from tfvs.inputs.arguments import OWN_METHODS
from tfvs.views.page import failure_page
from tfvs_checker.conformance import families
from tfvs_checker.enumeration import acyclic_sets
from tfvs_checker.formats.certificate import read_certificate
from tfvs_checker.referee.run import Algorithm
from tfvs_checker.trusted.certificate import CLASSES

LEAGUE = ROOT / "examples/league.csv"
HOSTILE = ["</script><script>alert(1)</script>", "=1+1", '"><img src=x>', "{{ 7*7 }}", "@a\nb"]


def random_digraph(rng):
    n, kind = rng.randint(0, 9), rng.choice(["random", "ties", "quasi-transitive", "any", "any"])
    if kind == "any":
        density, loops = rng.choice([0.15, 0.3, 0.5]), rng.random() < 0.2
        out = [
            sum((rng.random() < density and (loops or u != v)) << v for v in range(n))
            for u in range(n)
        ]
    else:
        out = families.FAMILIES[kind](n, rng)
    choices = rng.choice(
        [[1], [1], [1, 2], [0, 1, 2], ["1/2", "1/3", "1/6", 1], [10**30, 10**30 + 1, 1]]
    )
    return families.instance_of(out, [Fraction(rng.choice(choices)) for _ in out])


def optimal_sets(instance):
    loopless = [row & ~(1 << v) for v, row in enumerate(instance.out)]
    kept = [s for s in acyclic_sets(loopless) if not any(s >> v & 1 for v in instance.loops)]
    removed = [[v for v in range(len(loopless)) if not s >> v & 1] for s in kept]
    weights = [instance.weight_of(nodes) for nodes in removed]
    least = min(weights)
    return {
        frozenset(v + 1 for v in s) for s, w in zip(removed, weights, strict=True) if w == least
    }


def classes(found):
    return [set(found.always), set(found.sometimes), set(found.never), set(found.undecided)]


def shuffled(instance, rng):
    arcs, nodes = [*instance.arcs()], [*instance.nodes]
    weights = dict(zip(nodes, instance.weights, strict=True))
    rng.shuffle(arcs), rng.shuffle(nodes)
    return tfvs.Instance.from_arcs(arcs, nodes=nodes, weights=weights)


@pytest.mark.parametrize("seed", range(4))
def test_the_classes_and_the_list_agree_with_brute_force(seed):
    rng = Random(seed)
    for number in range(500):
        instance, most = random_digraph(rng), rng.choice([1, 3, 1000])
        sets, found = optimal_sets(instance), tfvs.explain(instance, list=most)
        always, some = frozenset.intersection(*sets), frozenset.union(*sets)
        assert classes(found) == [always, some - always, set(instance.nodes) - some, set()]
        listed = {*map(frozenset, found.optimal_sets)}
        assert listed <= sets and len(listed) == len(found.optimal_sets) == min(most, len(sets))
        assert found.all_listed == (len(sets) <= most)
        report = tfvs.check(instance, certificate=found.certificate)
        assert report and classes(report) == classes(found)
        if number % 5 == 0:
            assert classes(tfvs.explain(shuffled(instance, rng))) == classes(found)
            require_true_reasons(instance, found)


def require_true_reasons(instance, found):
    graph = nx.DiGraph(instance.arcs())
    graph.add_nodes_from(instance.nodes)
    assert {*found.why} == {v for v in found.nodes if instance.weights[v - 1]}
    for v, cycle in found.why.items():
        inside = graph.subgraph([v, *found.ranking])
        assert cycle[0] == v and nx.is_path(inside, [*cycle, v])
        assert len(cycle) == min(map(len, nx.simple_cycles(inside)))
    ranked, rows = graph.subgraph(found.ranking), found.to_frame().set_index("entrant")
    assert all(found.ranking.index(u) < found.ranking.index(v) for u, v in ranked.edges)
    assert bool(found.unordered) == (
        len([*zip(range(2), nx.all_topological_sorts(ranked), strict=False)]) > 1
    )
    for v in found.ranking:
        assert rows.best_place[v] == 1 + len(nx.ancestors(ranked, v))
        assert rows.worst_place[v] == len(ranked) - len(nx.descendants(ranked, v))


@pytest.mark.parametrize("weights", ["unit", "small"])
@pytest.mark.parametrize(
    ("family", "n"), [("banded", 120), ("random", 38), ("ties", 45), ("noisy-transitive", 60)]
)
def test_both_routes_agree_past_brute_force(monkeypatch, family, n, weights):
    instance = generated(family, n, weights)
    direct = tfvs.explain(instance)
    monkeypatch.setattr(TightMoves, "run", lambda _: iter(()))
    by_rounds = tfvs.explain(instance)
    assert classes(direct) == classes(by_rounds) and not direct.undecided
    assert tfvs.check(instance, direct) and tfvs.check(instance, by_rounds)


def test_moving_any_node_to_another_class_fails_the_check(cli):
    cli("generate banded 14 --seed 3 -o g.gr")
    explained = cli("explain g.gr --certificate p.json --json").json
    proof, keys = (
        json.loads(Path("p.json").read_text()),
        ["always", "sometimes", "never", "undecided"],
    )
    checked = cli("check g.gr --certificate p.json --json").json
    assert [checked[key] for key in keys] == [explained[key] for key in keys]
    assert all(proof[key] for key in keys[:3]) and {*cli("solve g.gr --json").json} < {*explained}
    for old, new in ((old, new) for old in keys for new in keys if old != new):
        for node in proof[old]:
            moved = proof | {old: [v for v in proof[old] if v != node], new: [*proof[new], node]}
            assert cli("check g.gr forged", forged=json.dumps(moved)).code == 1
            if new != "undecided":  # even with the rest of the proof made to match
                moved |= {"raised": moved["always"], "lowered": moved["never"]}
                moved["exchanges"] = [[v for v in e if v != node] for e in proof["exchanges"]]
                moved["exchanges"] += [[node]] * (new == "sometimes")
                assert cli("check g.gr forged", forged=json.dumps(moved)).code == 1


def test_what_a_limit_leaves_open_is_undecided(cli, monkeypatch):
    cli("generate random 150 -o hard.gr")
    result = cli("explain hard.gr --time-limit 0.05 --list 2 --json --certificate p.json -o p.html")
    assert (result.code, len(result.json["undecided"]), result.json["all_listed"]) == (3, 150, None)
    assert len(result.json["why"]) == len(result.json["nodes"])
    assert len(cli("check hard.gr p.json --json").json["undecided"]) == 150
    assert "the time limit was reached" in Path("p.html").read_text()

    def interrupted(self):
        signal.raise_signal(signal.SIGINT)
        yield 10**6

    monkeypatch.setattr(TightMoves, "run", interrupted)
    result = cli(f"explain {LEAGUE} --json --certificate p.json")
    assert (result.code, result.json["optimal"], result.json["limit"]) == (3, True, "interrupted")
    assert len(result.json["undecided"]) == 7 and cli(f"check {LEAGUE} p.json").code == 0
    rows = cli(f"explain {LEAGUE} --method paper").out.splitlines()[:-3]
    assert sum("undecided" in row for row in rows) == 7


def test_a_stop_ends_the_list():
    triangles = tfvs.read([(v, v // 3 * 3 + (v + 1) % 3) for v in range(90)])
    meter = Meter(watch=lambda status: "20 so far" in status)
    found = explain_instance(triangles, "auto", 3, meter, 100_000, None)
    assert (len(found.optimal_sets), found.all_listed, found.limit) == (20, None, "interrupted")


def test_ties_are_counted_and_the_other_rule_is_tried(cli):
    games = (
        "a,b,score\nAsh,Elm,1-1\nAsh,Fir,1-0\nElm,Fir,2-0\nFir,Gum,0-0\nAsh,Gum,3-0\nElm,Gum,1-0\n"
    )
    text = cli("explain games.csv --columns a=a,b=b,score=score", **{"games.csv": games}).out
    assert (
        "2 of those set aside tied" in text and "--ties no-arc, which ignores ties, 0 would" in text
    )
    text = cli("explain games.csv --columns a=a,b=b,score=score --ties no-arc").out
    assert "All 4 entrants can be ranked" in text and "not ordered with" in text


def test_a_pair_that_only_counts_as_tied_is_not_said_to_have_tied(cli):
    text = cli("explain g --unmet tie", g="winner,loser\nAsh,Elm\nAsh,Fir\n").out
    assert text.count("tied with") == text.count("never met or tied with") == 2
    assert "--ties no-arc --unmet no-arc, which ignores ties" in text


def test_the_papers_set_is_explained_beside_the_optimal_ones():
    five = generated("cyclic", 5)
    found = tfvs.explain(five, method="paper", k=2)
    assert (len(found.nodes), found.lower_bound, len(found.sometimes)) == (5, 2, 5)
    assert {*found.why.values()} == {None} and "least number that will do is 2" in str(found)
    assert tfvs.check(five, found).sometimes == found.sometimes


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.texts, self.downloads = [], [], {}
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        if tag == "a":
            self.downloads[dict(attributes)["download"]] = dict(attributes)["href"]

    def handle_data(self, data):
        self.texts.append(data)


def test_labels_stay_text(tmp_path):
    arcs = [(HOSTILE[u], HOSTILE[(u + step) % 5]) for u in range(5) for step in (1, 2)]
    found = tfvs.explain(
        arcs, weights=dict(zip(HOSTILE, [1, 2, 3, 4, 5], strict=True)), method="paper", k=2, list=3
    )
    found.save(tmp_path / "a.html"), found.save(tmp_path / "a.csv")
    page = Page((tmp_path / "a.html").read_text())
    assert (page.tags.count("script"), page.tags.count("img")) == (1, 0)
    assert {*HOSTILE[:2], HOSTILE[3]} <= {*page.texts}
    assert not {"script", "img"} & {*Page(found._repr_html_()).tags}
    cells = [cell for row in csv.reader((tmp_path / "a.csv").open()) for cell in row]
    assert "'=1+1" in cells and not any(cell.startswith(("=", "@")) for cell in cells)


@pytest.mark.parametrize("name", ["a;=1+1;", 'a; "+1', "a;", ";@a"])
@pytest.mark.parametrize("separator", ",;")
def test_no_separator_frees_a_formula(tmp_path, name, separator):
    arcs = [(name, "b;-2;"), ("b;-2;", "c"), ("c", name)]
    tfvs.explain(arcs, weights=[1, 2, 3]).save(tmp_path / "a.csv")
    text = (tmp_path / "a.csv").read_text()
    rows = [*csv.reader(text.splitlines(), delimiter=separator)]
    cells = [cell.strip('" ') for row in rows for cell in row]
    assert len(rows) == 4 and not any(cell.startswith(("=", "+", "-", "@")) for cell in cells)
    assert rows[-1][0].startswith(name)


def saved_from(page, folder):
    """Put a page's two files into an empty folder, and return the words of its command."""
    parsed = Page(page.read_text())
    folder.mkdir()
    assert len(parsed.downloads) == 2
    for name, address in parsed.downloads.items():
        if address.startswith("data:"):
            (folder / name).write_bytes(b64decode(address.partition(",")[2]))
        else:
            (folder / name).write_bytes((page.parent / address).read_bytes())
    (command,) = (text for text in parsed.texts if text.startswith("tfvs "))
    assert command.startswith("tfvs check ") and not {"/", "\n"} & {*command}
    return shlex.split(command)[1:]


def require_proves_itself(cli, page, shown):
    folder = page.parent / "empty"
    words = saved_from(page, folder)
    with chdir(folder):
        report = cli("", *words, "--json").json
        proof = read_certificate(words[-1])
    assert (report["verdict"], [*proof.solution]) == ("verified", shown["nodes"])
    for key in "weight", "lower_bound", "ratio", *CLASSES:
        assert report[key] == shown[key]


@pytest.mark.parametrize("method", OWN_METHODS)
def test_a_page_proves_its_own_set(cli, tmp_path, method):
    shown = cli(f"explain {LEAGUE} --method {method} -k 2 -o a.html --json").json
    assert shown["optimal"] == (method not in ("paper", "modified"))
    require_proves_itself(cli, tmp_path / "a.html", shown)


@pytest.mark.parametrize("seed", range(30))
def test_so_does_a_page_from_python_on_any_digraph(cli, tmp_path, seed):
    rng = Random(seed)
    instance = random_digraph(rng)
    if seed % 2:
        instance = replace(
            instance, nodes=(*HOSTILE, "é", "1", "", "\udc80")[: len(instance.nodes)]
        )
    solvable = tfvs.solve(instance, any_digraph=True).quasi_transitive
    found = tfvs.explain(instance, method=rng.choice(OWN_METHODS) if solvable else "auto", k=1)
    found.save(tmp_path / "a.html")
    require_proves_itself(cli, tmp_path / "a.html", found.as_json())


def test_a_large_proof_is_saved_beside_the_page(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("tfvs.views.evidence.PLAIN_BYTES", 200)
    monkeypatch.setattr("tfvs.views.evidence.EMBEDDED_BYTES", 250)
    Path("site").mkdir()
    cli("generate random 14 -o g.gr")
    result = cli("explain g.gr -o site/a.html --json")
    (beside,) = Path("site").glob("*.gz")
    assert f"saved beside it: {beside}" in result.err
    assert f"{beside.name}</code> is too large to embed" in Path("site/a.html").read_text()
    require_proves_itself(cli, tmp_path / "site/a.html", result.json)


def test_the_page_repeats_and_names_no_folder(cli, tmp_path):
    name = "my league; $(x).csv"
    Path(name).write_text(LEAGUE.read_text())
    options = f"--weights {ROOT}/examples/weights.csv --header --certificate {tmp_path}/c"
    for output in "a.html", "b.html":
        assert cli(f"explain {options} -o {tmp_path / output}", tmp_path / name).code == 0
    assert Path("a.html").read_bytes() == Path("b.html").read_bytes()
    saved_from(Path("a.html"), Path("empty"))
    text = "".join(file.read_text() for file in (Path("a.html"), *Path("empty").iterdir()))
    assert tmp_path.name not in text and "examples" not in text


@pytest.mark.parametrize(
    "options", ["-o a.txt", "-o x/a.html", "--method cai-2001", "--certificate -", "-o g.csv"]
)
def test_bad_usage_is_refused_before_the_work(cli, options):
    assert cli(f"explain g.csv {options}", **{"g.csv": LEAGUE.read_text()}).code == 2


@pytest.mark.parametrize("name", list(WRONG)[::3])
def test_a_failures_page_stops_at_its_line(name):
    (failure,) = tfvs.validate(WRONG[name].solver(k=2), algorithm="paper", k=2).failures
    page = failure_page(failure, failure.fault, Algorithm("paper", 2), "true")
    *right, last = re.findall(
        r'<li class="card(.*?)" data-algorithm="(\d)" data-lines="(.*?)"', page
    )
    assert last == (" faulty", str(failure.fault.algorithm), str(failure.fault.line))
    assert right and not any(faulty for faulty, _, _ in right)


def test_validate_saves_a_page_for_nodes_alone_too(cli):
    assert cli("validate --algorithm paper -k 2 --cases 40 -- true").code == 1
    (page,) = Path().glob("tfvs-failures/*/run.html")
    assert "those of a right run" in page.read_text()


def test_in_a_notebook(tmp_path):
    found = tfvs.explain(generated("banded", 80))
    assert "more. <code>to_frame()" in found._repr_html_() and repr(found).startswith(
        "<Explanation"
    )
    frame = found.to_frame()
    assert [*frame.entrant[~frame.removed]] == [*found.ranking] and len(frame) == 80
    figure = tfvs.draw(LEAGUE, tfvs.explain(LEAGUE), output=tmp_path / "a.svg")
    assert (
        figure._repr_png_().startswith(b"\x89PNG") and "Damson" in (tmp_path / "a.svg").read_text()
    )
    assert "survives" in tfvs.draw(LEAGUE, []).axes[0].get_title()
