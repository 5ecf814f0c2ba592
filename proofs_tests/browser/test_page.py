"""The pages in a real browser. `make test-page` runs these, and needs Chromium on the PATH."""

import io
import json
import re
import shlex
import shutil
import subprocess
import sys
from contextlib import contextmanager
from itertools import combinations
from pathlib import Path
from random import Random

import pytest
from PIL import Image, ImageStat
from playwright.sync_api import expect, sync_playwright

import tfvs
from proofs_tests.support import ROOT, generated, parse
from tfvs.views import evidence
from tfvs_checker.formats.certificate import read_certificate

LEAGUE, WEIGHTS = ROOT / "examples/league.csv", ROOT / "examples/weights.csv"
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="module")
def browser():
    program = (
        shutil.which("chromium")
        or shutil.which("chromium-browser")
        or shutil.which("google-chrome")
    )
    assert program, "these tests need Chromium: on Debian, apt-get install chromium"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET)


@pytest.fixture
def opened(browser, tmp_path):
    """Open an explanation or a file. A request for more, or any message or dialog, fails."""

    @contextmanager
    def open_page(source, **settings):
        if not isinstance(file := source, Path):
            source.save(file := tmp_path / "page.html")
        page, events = browser.new_page(**settings), []
        own = [each.resolve().as_uri() for each in (file, *file.parent.glob("*.gz"))]
        page.on(
            "request",
            lambda r: r.url in own or r.url.startswith("data:") or events.append(r.url),
        )
        for kind in "console", "pageerror", "dialog":
            page.on(kind, events.append)
        page.goto(own[0])
        yield page
        page.close()
        assert events == []

    return open_page


def test_a_tie_is_told_as_in_its_row(opened):
    with opened(tfvs.explain([("Ash", "Elm"), ("Elm", "Ash")], weights=[1, 2])) as page:
        page.get_by_role("button", name="Ash").click()
        expect(page.locator("#choice li")).to_have_text(["Ash tied with Elm"])


def test_the_keyboard_alone_shows_a_cycle(opened):
    with opened(tfvs.explain(LEAGUE, weights=WEIGHTS)) as page:
        for key in "Tab", "Tab", "Enter":
            page.keyboard.press(key)
        beaten = ["Birch beat Damson", "Damson beat Elm", "Elm beat Birch"]
        expect(page.locator("#choice li")).to_have_text(beaten)
        assert sorted(page.locator(".ringed").all_inner_texts()) == ["•", "•", "✕"]
        page.keyboard.press("ArrowDown")
        expect(page.locator("#choice h3")).to_have_text("Cedar is set aside")
        page.keyboard.press("Escape")
        expect(page.locator(".ringed")).to_have_count(0)


def test_the_run_steps_beside_its_lines(opened):
    with opened(tfvs.explain(LEAGUE, weights=WEIGHTS, method="paper", k=2)) as page:
        shown, lit = page.locator(".steps > li:visible"), page.locator("[aria-current] b")
        page.get_by_role("button", name="Next").press("Enter")
        expect(shown).to_contain_text("δ = 3")
        expect(lit).to_have_text(["8", "9", "10", "11", "13", "14", "15"])
        for key, title in (
            ("ArrowRight", "The loop ends"),
            ("ArrowRight", "A colouring"),
            ("End", "The answer"),
        ):
            page.get_by_role("slider").press(key)
            expect(shown.locator("h3")).to_contain_text(title)


def require_proves_itself(page, folder):
    """Download the two files to an empty folder, and run the page's command there."""
    folder.mkdir()
    links = page.locator("a[download]")
    expect(links).to_have_count(2)
    for link in links.all():
        with page.expect_download() as started:
            link.click()
        started.value.save_as(folder / started.value.suggested_filename)
    program, *words = shlex.split(page.locator("pre").inner_text())
    assert (program, words[0]) == ("tfvs", "check")
    command = [sys.executable, "-m", program, *words, "--json"]
    report = json.loads(subprocess.check_output(command, cwd=folder))
    shown = page.locator("tr[data-cycle] button").all_text_contents()
    assert report["verdict"] == "verified"
    assert sorted(read_certificate(folder / words[-1]).solution) == sorted(shown)
    always = page.locator("tr[data-class=always] button").all_text_contents()
    assert sorted(report["always"]) == sorted(always)
    return report


@pytest.mark.parametrize(("method", "weight"), [("auto", "2"), ("paper", "5")])
def test_its_two_files_and_its_command_verify_its_own_set(opened, cli, tmp_path, method, weight):
    cli(f"explain {LEAGUE} --method {method} -k 2 -o page.html")
    with opened(tmp_path / "page.html") as page:
        assert require_proves_itself(page, tmp_path / "empty")["weight"] == weight


@pytest.mark.parametrize("beside", [False, True])
def test_so_do_large_files_within_the_page_or_beside_it(opened, tmp_path, monkeypatch, beside):
    if beside:
        monkeypatch.setattr(evidence, "EMBEDDED_BYTES", 1000)
    with opened(tfvs.explain(generated("banded", 300))) as page:
        assert ("too large to embed" in page.inner_text("main")) == beside
        require_proves_itself(page, tmp_path / "empty")


def test_a_failure_opens_at_its_fault(opened, cli):
    cli("validate --algorithm paper -k 1 --unweighted -- echo", '{"charges": [], "output": []}')
    with opened(next(Path().glob("tfvs-failures/*/run.html"))) as page:
        expect(page.locator(".steps > li:visible h3")).to_have_text(
            "Line 8 of Algorithm 2 goes wrong"
        )
        expect(page.locator("[aria-current] b")).to_have_text(["8"])


def test_labels_stay_text(opened):
    names = ["</script><script>alert(1)</script>", "=1+1", "<img src=x onerror=alert(1)>"]
    arcs = zip(names, [*names[1:], names[0]], strict=True)
    found = tfvs.explain([*arcs], weights=dict(zip(names, [1, 2, 3], strict=True)), method="paper")
    with opened(found) as page:
        page.get_by_role("button", name=names[0]).click()
        expect(page.locator("#choice li").first).to_have_text(f"{names[0]} beat {names[1]}")
        assert (page.locator("img").count(), page.locator("script").count()) == (0, 1)


def test_the_tables_and_the_steps_are_there_without_scripts(opened):
    with opened(tfvs.explain(LEAGUE, method="modified", k=2), java_script_enabled=False) as page:
        assert page.locator("tr[data-node]:visible").count() == 7
        assert page.locator(".steps > li:visible").count() > 5
        expect(page.locator(".grid")).to_be_visible()


@pytest.mark.parametrize("n", [7, 24, 70, 2048])
def test_on_a_phone_in_the_dark(opened, tmp_path, n):
    found = tfvs.explain(generated("banded", n), list=2)
    phone = {"viewport": {"width": 360, "height": 700}, "color_scheme": "dark", "has_touch": True}
    with opened(found, **phone) as page:
        assert (tmp_path / "page.html").stat().st_size < 5_000_000
        page.locator("tr[data-cycle] button").last.tap()
        expect(page.locator("#choice")).to_be_in_viewport()
        expect(page.locator(".ring, .ringed")).to_have_count(3)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        assert page.evaluate("getComputedStyle(document.body).backgroundColor") == "rgb(21, 24, 28)"
        if n > 24:
            assert page.locator("img").evaluate("image => image.naturalWidth") > 60
            page.get_by_role("searchbox").fill(str(n))
            expect(page.locator("tr[data-node]:not([hidden])")).to_have_count(1)


DESKTOP, TABLET, PHONE = ({"width": w, "height": 700} for w in (1366, 900, 360))
screens = pytest.mark.parametrize("screen", [DESKTOP, PHONE], ids=["desktop", "phone"])
LONG = "lab/" + "Model_with_a_very_long_name_" * 5
TOPS = "all => all.map(one => [one.textContent, one.closest('tr').getBoundingClientRect().top])"
NAMES = ["Equatorial Guinea", "Guinea-Bissau", "Guinea", "Curaçao", "Łódź", LONG]


def cup(n):
    """Games in which the earlier name tends to win, with the opponents of each by result."""
    names, rng = [*NAMES, *(f"Team {i}" for i in range(n - len(NAMES)))], Random(n)
    lines, opponents = ["home,away,score"], {name: ([], [], []) for name in names}
    for a, b in combinations(names, 2):
        kind = rng.choices([0, 1, 2, None], [20, 2, 1, 3])[0] if "Team" in b else 0
        if kind is not None:
            lines.append(f"{a},{b},{('1-0', '0-1', '1-1')[kind]}")
            opponents[a][kind].append(b)
            opponents[b][(1, 0, 2)[kind]].append(a)
    return parse("\n".join(lines), unmet="no-arc", ties="no-arc"), opponents


def overlap(one, other):
    a, b = one.bounding_box(), other.bounding_box()
    sides = ("x", "width"), ("y", "height")
    return all(a[at] < b[at] + b[size] and b[at] < a[at] + a[size] for at, size in sides)


@pytest.mark.parametrize(("screen", "n"), [(DESKTOP, 40), (TABLET, 10), (PHONE, 40)])
def test_choosing_an_entrant_lists_its_opponents_and_leaves_the_matrix_free(opened, screen, n):
    instance, opponents = cup(n)
    found = tfvs.explain(instance)
    with opened(found, viewport=screen) as page:
        panel = page.locator("#choice")
        for name in found.ranking[0], found.ranking[-1], *found.nodes[:1]:
            button = page.locator(".entrants").get_by_role("button", name=name, exact=True)
            button.click()
            wins, losses, ties = map(len, opponents[name])
            titles = [f"Beat ({wins})", f"Lost to ({losses})", f"Tied with ({ties})"]
            expect(panel.locator("dt")).to_have_text(titles)
            expect(page.locator("tr.chosen .record")).to_have_text(f"{wins}-{losses}-{ties}")
            assert not overlap(panel, button)
            for group, expected in zip(panel.locator("dd").all(), opponents[name], strict=True):
                if len(expected) > 24:
                    group.get_by_role("button", name="more").click()
                assert sorted(group.locator("bdi").all_text_contents()) == sorted(expected)
        for top in range(0, 2000, 400):
            page.evaluate(f"scrollTo(0, {top})")
            assert not overlap(panel, page.locator("#matrix"))


@screens
def test_search(opened, screen):
    with opened(tfvs.explain(cup(25)[0]), viewport=screen) as page:
        box, status = page.get_by_role("searchbox"), page.locator("#find output")
        shown = page.locator("tr[data-node]:not([hidden]) button")
        everyone = shown.all_text_contents()
        assert everyone.index("Equatorial Guinea") < everyone.index("Guinea")
        for name in "Team 1", "Guinea":
            box.fill(f"  {name.lower()} ")
            tops = dict(shown.evaluate_all(TOPS))
            assert tops[name] <= min(tops.values()) + 1
        expect(shown).to_have_count(3)
        box.press("Enter")
        expect(page.locator("#choice h3")).to_have_text(re.compile("^Guinea is"))
        for typed, name in ("curacao", "Curaçao"), ("LODZ", "Łódź"), ("Guínea-", "Guinea-Bissau"):
            box.fill(typed)
            expect(shown).to_have_text([name])
        box.fill("")
        box.press_sequentially("Atlantis")
        expect(status).to_have_text("No entrant matches “Atlantis”.")
        expect(shown).to_have_count(0)
        box.fill("")
        expect(shown).to_have_text(everyone)
        expect(status).to_be_empty()


@screens
def test_the_stepper_has_a_legend_keys_and_controls_that_stay_in_view(opened, screen):
    with opened(tfvs.explain(LEAGUE, method="paper", k=2), viewport=screen) as page:
        title = page.locator(".steps > li:visible h3")
        for key, expected in ("ArrowRight", "Charge 1"), *[("ArrowLeft", "The start")] * 2:
            page.keyboard.press(key)
            expect(title).to_have_text(expected)
        for role in ".chip.active", ".chip.out", ".lit":
            expect(page.locator(f".legend {role}")).to_be_visible()
        page.locator(".code li").last.evaluate("line => line.scrollIntoView({block: 'end'})")
        for control in page.locator(".controls > *").all():
            expect(control).to_be_in_viewport(ratio=1)


@screens
@pytest.mark.parametrize(("n", "method"), [(6, "paper"), (40, "auto")])
def test_long_names_fit_and_are_at_hand(opened, screen, n, method):
    with opened(tfvs.explain(cup(n)[0], method=method, k=1), viewport=screen) as page:
        button = page.locator(".entrants").get_by_title(LONG)
        assert button.bounding_box()["height"] < 80
        button.click()
        expect(page.locator("#choice h3")).to_contain_text(LONG)
        wide = "parts => parts.filter(part => part.scrollWidth > part.clientWidth).length"
        assert page.locator("html, .entrants, #choice, .steps").evaluate_all(wide) == 0
        assert page.locator(".grid").get_by_title(LONG).count() == (2 if n == 6 else 0)


@pytest.mark.parametrize(("screen", "n"), [(DESKTOP, 40), (PHONE, 40), (PHONE, 10)])
def test_the_matrix_follows_the_colour_scheme(opened, screen, n):
    with opened(tfvs.explain(cup(n)[0]), viewport=screen) as page:
        for scheme, least, most in ("light", 200, 255), ("dark", 0, 60):
            page.emulate_media(color_scheme=scheme)
            page.evaluate("new Promise(requestAnimationFrame)")
            page.wait_for_function("() => [...document.images].every(image => image.complete)")
            picture = Image.open(io.BytesIO(page.locator("#matrix").screenshot()))
            assert least < ImageStat.Stat(picture.convert("L")).mean[0] < most


@screens
def test_the_page_says_what_its_words_mean_before_the_tables(opened, screen):
    with opened(tfvs.explain(cup(10)[0]), viewport=screen) as page:
        expect(page.locator("#terms dfn")).to_have_text(["upset", "cycle", "optimal answer"])
        expect(page.locator("#terms")).to_be_in_viewport(ratio=1)
