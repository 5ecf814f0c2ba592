"""The pages in a real browser. `make test-page` runs these, and needs Chromium on the PATH."""

import json
import shlex
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

import tfvs
from proofs_tests.support import ROOT, generated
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
