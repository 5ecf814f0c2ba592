(** "Classes" in docs/certificates.md, and the whole of `establish`. *)
From Coq Require Import ZArith QArith.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint rat ssrZ zify.
From Tfvs Require Import Statements Renamed Python PythonRules build.Source KernelStatements.
From Tfvs Require Import Values Numbers KernelGraphs KernelCheck.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.Theory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** A shift of the weights that is never negative on F, nor positive outside it. A set whose shift
    is at least that of F agrees with F wherever the shift is not zero. *)
Lemma shift_forces (V : finType) (shift : V -> rat) (F other : {set V}) :
  (forall v, if v \in F then 0 <= shift v else shift v <= 0) ->
  weight shift F <= weight shift other -> forall v, shift v != 0 -> (v \in other) = (v \in F).
Proof.
move=> signs heavier v; pose part (S : {set V}) u := if u \in S then shift u else 0.
have less u : true -> 0 <= part F u - part other u.
  by rewrite subr_ge0 /part; have := signs u; do 2!case: (u \in _).
have /(psumr_eq0P less)/(_ v isT)/eqP : \sum_u (part F u - part other u) = 0.
  by apply/le_anti; rewrite sumr_ge0 // sumrB subr_le0 -!big_mkcond heavier.
by rewrite subr_eq0 /part; do 2!case: (v \in _) => //; [|rewrite eq_sym] => ->.
Qed.

Section Classes.
Variables (fuel : nat) (instance : Instance').
Hypothesis sizes : one_weight_each instance.
Notation V := (nodes instance).
Notation set_of := (set_of instance).

Lemma named_ok names :
  ensures (classes'named fuel instance names) (fun set => set_of set = named instance names).
Proof.
rewrite /classes'named; call positions_ok => found [_ <-].
by call (@bitset_set fuel instance) => set ?; done_with.
Qed.

Lemma require_same_ok what names shown :
  ensures (classes'require_same fuel instance what names shown)
  (fun _ => named instance names = set_of shown).
Proof.
rewrite /classes'require_same; call named_ok => set <-.
by check => /negbNE/Z.eqb_eq/Z.lxor_eq->; done_with.
Qed.

Lemma require_optimal_ok set bound number : lower_bound instance bound ->
  ensures (classes'require_optimal fuel instance set bound number) (fun _ => optimal (set_of set)).
Proof.
move=> lower; rewrite /classes'require_optimal; call (removal_weight_ok sizes) => total [ok weighs].
by check => /negbNE/Qeq_bool_eq/rational_eq same; done_with; split; rewrite // weighs same.
Qed.

Definition forced raised lowered := forall F, optimal F ->
  set_of raised \subset F /\ [disjoint set_of lowered & F].

Lemma require_still_optimal_ok classes best raised lowered : optimal (set_of best) ->
  ensures (classes'require_still_optimal fuel instance classes best raised lowered)
    (fun _ => forced raised lowered).
Proof.
move=> [best_ok _]; rewrite /classes'require_still_optimal; check.
rewrite !negb_or !negbK rational_le rational_integer -ltNge; set epsilon := rational _.
case/and3P=> positive /holds_none raised_in /holds_none lowered_out.
have sides v : (holds raised v ==> holds best v) && (holds lowered v ==> ~~ holds best v).
  by have := raised_in v; have := lowered_out v; rewrite !holdsE; do 3!case: holds.
pose shift v := if holds raised v then epsilon else if holds lowered v then - epsilon else 0.
call (each_enumerate (inject_Z Z0) (inject_Z Z0) (fun v shifted =>
  rational shifted = rational (nth (inject_Z Z0) (Instance'weights instance) v) + shift v)).
  move=> v _; call member_rule => up [_ ->]; call member_rule => down [_ ->]; done_with.
  rewrite rationalD rationalM rational_integer Nat2Z.id /shift; congr (_ + _); have := sides v.
  by case: (holds raised v); case: (holds lowered v); case: (holds best v) => // _;
    [apply: mulr1|apply: mulrN1|apply: mulr0..].
move=> shifted; rewrite sizes => -[same shiftedE].
have splits (S : {set V}) :
  weight (weights_of shifted) S = weight (@w instance) S + weight (fun v : V => shift v) S.
  by rewrite /weight -big_split; apply: eq_bigr => v _; apply: shiftedE.
call (rational_weight_ok same) => bound boundE; call (require_bound_ok same) => _ lower.
done_with => F [F_ok /(_ _ best_ok) lighter].
have agree (v : V) : shift v != 0 -> (v \in F) = (v \in set_of best).
  apply: (@shift_forces _ (fun v : V => shift v)) => [u|].
    have := sides u; rewrite inE /shift.
    by do 3!case: holds => //=; rewrite ?oppr_le0 ltW.
  have := lower F F_ok; rewrite -boundE !splits => /le_trans/(_ (le_add lighter (lexx _))).
  by rewrite le_add2l.
have nonzero : epsilon != 0 by apply: lt0r_neq0.
split; [|rewrite disjoint_subset]; apply/subsetP=> v; rewrite !inE => member;
  have := sides v; rewrite agree ?inE /shift member //=; do 2?case: holds => //.
all: by rewrite oppr_eq0.
Qed.

Lemma require_classes_ok classes solution bound : lower_bound instance bound ->
  ensures (classes'require_classes fuel instance classes solution bound)
    (fun _ => classes_hold instance classes).
Proof.
move=> lower; rewrite /classes'require_classes /classes_hold.
skip_any kernel'first_nodes; skip_any classes'require_same; skip.
do 3![call named_ok => ? _]; skip.
match goal with |- context [classes'require_still_optimal _ _ _ ?a ?b ?c] =>
  rename a into best, b into raised, c into lowered end.
match goal with |- context [nilp ?l] => rename l into exchanges end.
call (for_rule (fun seen changed => forall v, holds changed v = has (holds^~ v) seen)).
- exact: holds_0.
- by move=> seen exchange _ changed _ known; done_with => v; rewrite holdsE has_rcons known orbC.
move=> changed changedE; do 3![call require_same_ok => _ ->].
have trivial : ~~ (~~ Z.eqb raised Z0 || ~~ Z.eqb lowered Z0) -> forced raised lowered.
  rewrite negb_or !negbK => /andP[/holds_none none /holds_none nothing] F _.
  by split; [|rewrite disjoint_subset]; apply/subsetP=> v; rewrite !inE ?none ?nothing.
branch => [|_].
  rewrite orbA negb_or negbK => /andP[/trivial fixed /nilP none]; done_with.
  by split=> [F /fixed[]|F /fixed[]|v] //; rewrite inE changedE none.
call (for_all_enumerate Z0 (fun k => optimal (set_of (Z.lxor best (nth Z0 (Z0 :: exchanges) k))))).
  by move=> k _; call (require_optimal_ok lower) => _ ?; done_with.
move=> [] each; have := each 0%nat isT; rewrite [nth _ _ _]/= Z.lxor_0_r => best_ok.
apply: (@weaken _ (fun _ => forced raised lowered)).
  by branch => [_|/trivial ?]; [call (require_still_optimal_ok best_ok) => _ ?|]; done_with.
move=> _ fixed; split=> [F /fixed[]|F /fixed[]|v] //.
rewrite inE changedE => /(has_nthP Z0)[k /(each k.+1) other_ok differs].
have flipped : (v \in set_of (Z.lxor best (nth Z0 exchanges k))) = (v \notin set_of best).
  by rewrite !inE holdsE differs addbT.
case: (boolP (v \in set_of best)) flipped => side flipped; split;
  by [exists (set_of best)|eexists; [exact: other_ok|rewrite flipped]].
Qed.
End Classes.

Lemma establish_ok : Establish_sound.
Proof.
move=> fuel instance certificate solution ratio found sizes; move: found.
apply: (@weaken _ _ _ _ _ (fun _ => id)); rewrite /claim'establish.
call (feasible_weight_ok sizes) => total ok; call (lower_bound_ok sizes) => bound lower.
case: Certificate'classes => [classes|[]]; last by call (within_ratio_ok ok lower) => yes ?;
  done_with.
call (require_classes_ok sizes lower) => _ ?; call (within_ratio_ok ok lower) => yes ?.
by done_with; split=> // _ [<-].
Qed.
