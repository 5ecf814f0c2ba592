(** No statement is vacuous: each has an example here that meets all its hypotheses.
    Proposition 11 has none to meet, and neither have the counterexamples to it and to Theorem 2. *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint rat zify.
From Tfvs Require Import Statements Renamed Basics Recurrence Approximation Cyclic RunTest Main.
Import Num.Theory.

(** A ranking of five nodes in which the last beats the first. Node v weighs v, so one weighs 0. *)
Definition upset : rel 'I_5 := fun u v => (u < v < u + 4) || (v + 4 == u).
Definition by_number {n} (v : 'I_n) : rat := (v : nat)%:R%R.
Definition three_colours (v : 'I_5) := (v + 2) %/ 3.

Example upset_tournament : tournament upset setT.
Proof. by split=> [[v ?] _|[u ?] [v ?] _ _]; rewrite -?val_eqE /upset /=; lia. Qed.

Example by_number_nonnegative n : nonnegative (@by_number n).
Proof. by move=> v; apply: ler0n. Qed.

Example upset_colouring : proper_colouring (H upset setT) setT 3 three_colours.
Proof.
split=> [[v ?] _|[u ?] [v ?] _ _ /orP[] /HP[[z ?] [_ _ _ []]]]; rewrite /three_colours /upset /=;
  lia.
Qed.

Example proposition6_example : tournament (R_ 2) setT /\ clique (H (R_ 2) setT) setT.
Proof.
have tour := R_tournament 2; split=> // u v uN vN ne.
by rewrite /adjacent !R_triangles tour.2 ?orNb.
Qed.

Example proposition7_example :
  tournament (R_ 2) setT /\ H_contains_TT (R_ 2) setT (2 ^ (2 - 1) + 1).
Proof.
have tour := R_tournament 2; split=> //.
exact: (converse_2 tour (subxx _) (family_is_wider (R_in_family 2))).
Qed.

(** It has cycles, and yet is 𝒯5-free. *)
Example theorem3_and_corollary5_example :
  [/\ tournament upset setT, nonnegative (@by_number 5), family_free upset 2 setT
    & ~ acyclic upset setT].
Proof.
split=> [||S _ [_ /(_ (S :&: [set ord0])) needs]|/(_ [:: ord0; Ordinal (isT : 1 < 5); ord_max])].
- exact: upset_tournament.
- exact: by_number_nonnegative.
- suff /needs : fvs upset S (S :&: [set ord0]).
    by move/leq_trans/(_ (subset_leq_card (subsetIr _ _))); rewrite cards1.
  rewrite setIC; apply: fvs_restrict (subsetT S) _; apply/(fvsP _ upset_tournament).
  rewrite subsetT; apply/transitive_setP=> -[u ?] [v ?] [z ?]; rewrite !inE -!val_eqE /upset /=.
  by clear needs; lia.
by apply=> [|v]; [split|rewrite in_setT].
Qed.

Example lemma8_example (c :=
  [:: Ordinal (isT : 1 < 5); Ordinal (isT : 2 < 5); Ordinal (isT : 3 < 5)]) :
  [/\ tournament upset setT, {in c &, forall x y, ~~ H upset setT x y}, pairwise upset c
    & ord0 \notin c].
Proof.
split=> // [|[x ?] [y ?] xc yc]; first exact: upset_tournament.
by apply/HP=> -[[z ?] [_ _ _ []]]; move: xc yc; rewrite !inE -!val_eqE /upset /=; lia.
Qed.

(** The first weights include a zero, and the second suit Algorithm 1 as printed. *)
Example lemma9_and_theorem4_example :
  [/\ tournament upset setT, proper_colouring (H upset setT) setT 3 three_colours,
      full_state upset setT 3 three_colours \in states upset setT 3 three_colours,
      nonnegative (@by_number 5) & forall v : 'I_5, (0 < by_number v + 1)%R].
Proof.
split=> [||||v]; [exact: upset_tournament|exact: upset_colouring|exact: full_is_state| |].
  exact: by_number_nonnegative.
by rewrite lt_grow_left ?ler0n.
Qed.

(** For every k, both algorithms have a valid run on R_(2k+1), and it makes a charge. *)
Example theorem1_and_proposition10_example modified k (w := fun _ : 'I_(2 * k + 1) => 1%R : rat) :
  [/\ tournament (R_ k) setT, nonnegative w & exists charges F,
      valid_run (R_ k) (line8_of modified (R_ k) k) setT w charges F /\ charges <> [::]].
Proof.
have tour := R_tournament k; split=> //.
have [/(_ [::] I)[_ [charges [F run]]] _] := line8_ends modified k w tour.
exists charges, F; split=> // none; case: run => -[_ /(_ setT)]; rewrite none => -[].
  by apply/subsetP=> v; rewrite !inE.
by case: modified; [apply: family_is_wider|]; apply: R_in_family.
Qed.

(** Nodes 0 and 1 are not adjacent, and each makes a triangle with 2 and 3. Nodes 4 and 5 tie. *)
Definition with_tie : rel 'I_6 :=
  fun u v => (val u, val v) \in [:: (0, 2); (1, 2); (2, 3); (3, 0); (3, 1); (4, 5); (5, 4)].

Example theorem2_example : quasi_transitive with_tie setT /\ nonnegative (@by_number 6).
Proof.
split; last exact: by_number_nonnegative.
by split=> [[[|[|[|[|[|[|//]]]]]] ?]|]; last do 3!case=> [[|[|[|[|[|[|//]]]]]] ?].
Qed.

Example completion_example (N := [set v : 'I_6 | v < 4]) :
  quasi_transitive with_tie N /\ {in N &, forall u v, with_tie u v -> ~~ with_tie v u}.
Proof.
split; first exact: quasi_subset (subsetT N) theorem2_example.1.
by move=> u v; rewrite !inE; move: u v; do 2!case=> [[|[|[|[|[|[|//]]]]]] ?].
Qed.

(** The test accepts a run on a triangle with weights 1, 2 and 3. *)
Example accepted_run_example :
  test_run 3 [:: [:: false; true; false]; [:: false; false; true]; [:: true; false; false]]
    [:: Zpos 1; Zpos 2; Zpos 3] false 1 [::] [:: ([:: true; true; true], Zpos 1)]
    [:: true; false; false] = Valid.
Proof. by vm_compute. Qed.
