(** What the test of a valid run establishes. Sets and rows of arcs are lists of n bits. The weights
    and each δ are integers over the denominator d. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint rat.
From Tfvs Require Import Statements RunTest.

Theorem accepted_run_is_valid n out numerators d modified k ties charges output :
  0 < d -> test_run n out numerators modified k ties charges output = Valid ->
  let D := @row_digraph n out in
  let w := fun v => value d (row_weights numerators v) in
  let read := fun rows => read_charges d (row_charges n rows) in
  let F := [set v | row_set output v] in
  [/\ valid_quasi_run D modified k setT w (read ties) (read charges) F,
      tournament D setT -> valid_run D (line8_of modified D k) setT w (read charges) F
    & within_ratio D setT k w F].
Proof.
by move=> d0; apply: run_test_sound d0 _ _ _ _ _ _ => [|v]; rewrite ordinalsE ?enum_uniq ?mem_enum.
Qed.
