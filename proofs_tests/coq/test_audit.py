"""`make proofs` on tiny developments, each with one planted fault."""

import os
import shutil
import subprocess

import pytest

from proofs_tests.support import ROOT

COQ = ROOT / "proofs_tests" / "coq"
MAIN = "From Tfvs Require Import Lemmas.\nTheorem main : 1 = 1. Proof. exact lemma. Qed.\n"
LEMMA = "Lemma lemma : 1 = 1. Proof. reflexivity. Qed.\n"


def build(folder, path=os.environ["PATH"], **sources):
    coq = folder / "proofs_tests" / "coq"
    coq.mkdir(parents=True, exist_ok=True)
    shutil.copy(ROOT / "Makefile", folder)
    for name in "Makefile", "audit.sh":
        shutil.copy(COQ / name, coq)
    for name, source in sources.items():
        (coq / f"{name}.v").write_text(source)
    return subprocess.run(
        [shutil.which("make"), "proofs"],
        cwd=folder,
        env={"PATH": path},
        capture_output=True,
        text=True,
        timeout=120,
    )


def test_a_sound_development_passes_and_every_main_theorem_is_audited(tmp_path):
    other = "Module M. Example inner : True. Proof. exact I. Qed. End M.\nDefinition d := I.\n"
    result = build(tmp_path, Lemmas=LEMMA, Main=MAIN, OtherMain=other)
    assert result.returncode == 0, result.stderr
    audited = [line.split()[-1] for line in result.stdout.splitlines() if "no assumptions" in line]
    assert audited == ["Main.main", "OtherMain.M.inner", "OtherMain.d"]


# A line break inside a command gets past the search of the text, and leaves it to Coq.
FAULTS = {
    "admitted": ("Lemma lemma : 1 = 1. Admitted.", "assume something"),
    "admitted, unused": (LEMMA + "Lemma other : False. Admitted.", "assume something"),
    "axiom": ("Axiom lemma : 1 = 1.", "assume something"),
    "parameter, unused": (LEMMA + "Parameter other : False.", "assume something"),
    "hypothesis outside a section": (LEMMA + "Hypothesis other : False.", "local-declaration"),
    "attribute": (
        LEMMA + "#[bypass_check(guard)] Fixpoint f (n : nat) : False := f n.",
        "switch a check off",
    ),
    "library's axiom": (
        "Require Import Classical.\nDefinition lemma : 1 = 1 := NNPP _ (fun no => no eq_refl).",
        "Main.main rests on\nAxioms:\nClassical_Prop.classic",
    ),
    "termination": (
        "Unset Guard\nChecking. Fixpoint f (n : nat) : 1 = 1 := f n. Definition lemma := f 0.",
        "assumed to be guarded",
    ),
    "positivity": (
        "Unset Positivity\nChecking. Inductive bad := Bad (f : bad -> False).\n"
        "Definition lemma : 1 = 1 := (fun _ : bad -> bad => eq_refl) (fun b => b).",
        "assumed to be positive",
    ),
    "universes": (
        "Unset Universe\nChecking. Definition U := Type.\n"
        "Definition lemma : 1 = 1 := (fun _ : U => eq_refl) U.",
        "unsafe hierarchy",
    ),
    "unfinished proof": ("Lemma lemma : 1 = 1. Proof. Qed.", "incomplete proof"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_planted_fault_fails_the_build_every_time(tmp_path, fault):
    source, message = FAULTS[fault]
    for result in build(tmp_path, Lemmas=source, Main=MAIN), build(tmp_path):
        assert result.returncode != 0
        assert message in result.stderr


@pytest.mark.parametrize(
    ("main", "message"), [("", "no main theorem"), ("Theorem t : False. Abort.", "Tfvs.Main.t")]
)
def test_a_missing_theorem_fails_the_build(tmp_path, main, message):
    result = build(tmp_path, Main=main)
    assert result.returncode != 0
    assert message in result.stderr


def test_a_statement_without_a_theorem_fails_the_build(tmp_path):
    statements = "Definition Lemma1 := True.\nDefinition Lemma2 := False.\n"
    main = "Require Import Tfvs.Statements.\nTheorem lemma1 : Lemma1. Proof. exact I. Qed.\n"
    result = build(tmp_path, Statements=statements, Main=main)
    assert result.returncode != 0
    assert "no theorem proves the statement Lemma2" in result.stderr


def test_without_coq_the_apt_command_is_printed(tmp_path):
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin" / "make").symlink_to(shutil.which("make"))
    result = build(tmp_path, path=str(tmp_path / "bin"), Lemmas=LEMMA, Main=MAIN)
    assert result.returncode != 0
    assert "sudo apt-get install coq libcoq-mathcomp-algebra" in result.stderr
