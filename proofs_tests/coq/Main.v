(** The paper's results. Statements.v says what each one states. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint rat.
From Tfvs Require Import Statements.
From Tfvs Require Import Basics Triangles Recurrence LocalRatio Approximation Quasi Cyclic.

Theorem theorem1 : Theorem1.
Proof.
by move=> V T N w k k1 tour w0; split; [apply: (line8_approximates false)|apply: few_subsets].
Qed.

Theorem theorem1_every_epsilon : Every_epsilon.
Proof. exact: every_epsilon. Qed.

Theorem theorem1_ratio_attained : Ratio_attained.
Proof. exact: attained. Qed.

Theorem theorem2 : Theorem2.
Proof.
move=> V D N w k modified k1 qt w0; split=> [ties|ties||ties charges F].
- exact: few_turns.
- exact: rest_completes.
- exact: quasi_run_exists.
exact: quasi_run_ratio.
Qed.

Theorem theorem2_completion : Completion.
Proof.
by move=> V D N qt one_way; split=> [|T F]; [apply: completion_exists|apply: completion_fvs].
Qed.

Theorem theorem2_proof_fails_as_printed : Theorem2_proof_fails_as_printed.
Proof. exact: two_cycle_breaks_the_proof. Qed.

Theorem theorem3 : Theorem3.
Proof. by move=> V T N k k1 tour; apply: few_colours. Qed.

Theorem theorem4 : Theorem4.
Proof. by move=> V T N w t colour repaired tour w0 ok; apply: algorithm1_exact. Qed.

Theorem theorem4_fails_as_printed : Theorem4_fails_as_printed.
Proof. by move=> V T N t colour some ok; apply: fails_on_zero. Qed.

Theorem corollary5 : Corollary5.
Proof. by move=> V T N w k k1 tour w0 free; apply: solved => //; apply: few_colours. Qed.

Theorem proposition6 : Proposition6.
Proof. by move=> V T N S tour; apply: perfect. Qed.

Theorem proposition7 : Proposition7.
Proof.
by move=> V T N k k1 tour [Q [QN sz tr cl]]; apply: (family_member tour k1 QN); rewrite // sz addn1.
Qed.

Theorem lemma8 : Lemma8.
Proof.
move=> V T N c v tour cN free ordered vN _.
by exists (find (fun x => ~~ T x v) c); [apply: find_size|apply: (prefix tour)].
Qed.

Theorem lemma9 : Lemma9.
Proof. by move=> V T N w t colour a tour w0 ok _; apply: recurrence. Qed.

Theorem proposition10 : Proposition10.
Proof.
move=> V T N w k k1 tour w0; split=> [||| c v e vc ordered].
- exact: (line8_approximates true).
- exact: few_candidates.
- split=> [[S]|/(proposition7 V T N 2 isT tour)[S SN /family_is_wider]]; last by exists S.
  exact: converse_2.
exact: iff_trans (no_candidate_1 tour) (insertion tour e vc ordered).
Qed.

Theorem proposition11 : Proposition11.
Proof.
by move=> m; split;
  [apply: R_tournament|apply: R_triangles|apply: R_dichromatic|apply: R_small_fvs].
Qed.

Theorem proposition11_fails_as_printed : Proposition11_fails_as_printed.
Proof. exact: one_node_and_none. Qed.
