(** Section 6 of docs/certificates.md is sound, and so every part proves its fact. *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect zify.
From Tfvs Require Import KernelData Kernel KernelTables.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope Z_scope.

Section Deductions.
Variables (size : N) (arc : rel N) (kept : pred N).
Hypothesis acyclic : ranked arc kept.
Let all_true := every (fun _ => true_of kept).
Let left_side := sum_dict (fun v a => a * gone kept v).
Let true_sum (totals : dict Z * Z) := totals.2 <= left_side totals.1.

Lemma by_contradiction f : ~ true_of kept (opposite f) -> true_of kept f.
Proof.
rewrite /true_of; cbn [opposite terms least].
suff -> : value kept [seq (term.1, - term.2) | term <- terms f] = - value kept (terms f) by lia.
by rewrite /value; elim: (terms f) => //= term l ->; lia.
Qed.

Lemma add_fact_sound m f totals :
  0 <= m -> true_of kept f -> true_sum totals -> true_sum (add_fact m f totals).
Proof.
rewrite /true_of /true_sum /=.
suff -> : left_side (foldl (add_term m) totals.1 (terms f)) =
          left_side totals.1 + m * value kept (terms f) by nia.
rewrite /value /left_side; elim: (terms f) totals.1 => [|[v a] l IH] d /=; first by lia.
by rewrite IH (@sum_update _ _ _ _ _ (m * a * gone kept v)) => [|[b|]] /=; lia.
Qed.

Lemma impossible_sound totals : impossible totals -> ~ true_sum totals.
Proof.
rewrite /impossible /true_sum.
suff: left_side totals.1 <= sum_dict (fun _ a => Z.max a 0) totals.1 by lia.
by apply: sum_dict_le => v a; rewrite /gone; case: ifP; lia.
Qed.

Lemma contradicts_sound facts multipliers totals :
  all_true facts -> contradicts facts multipliers totals -> ~ true_sum totals.
Proof.
move=> known; elim: multipliers totals => [|[number m] rest IH] totals /=.
  exact: impossible_sound.
case E: lookup => [f|] // /andP[/Z.leb_le positive /IH absurd] so_far.
by apply/absurd/add_fact_sound => //; apply: known E.
Qed.

Lemma cycle_sound walk :
  N.ltb 0 (length walk) -> cycle arc walk -> true_of kept (Fact [seq (v, 1) | v <- walk] 1).
Proof.
move=> nonempty closed; rewrite /true_of; cbn [terms least].
have: ~~ all kept walk.
  apply/negP=> /(has_sink (P := predT) acyclic)[|v [member _ sink]]; first by case: (walk) nonempty.
  by case/negP: (sink (next walk v) (etrans (mem_next _ _) member) isT); apply: next_cycle.
suff: (if all kept walk then 0 else 1) <= value kept [seq (v, 1) | v <- walk] by case: all.
rewrite /value sum_map; elim: (walk) => // v l; cbn [sum all comp fst snd]; rewrite [gone kept v]/gone.
by case: (kept v); case: all; cbn [andb]; lia.
Qed.

Lemma entry_fact_sound facts number e f :
  all_true facts -> entry_fact size arc facts number e = Some f -> true_of kept f.
Proof.
move=> known; case: e => [walk|t|stated multipliers] /=.
- by case: ifP => // /and3P[nonempty _ closed] [<-]; apply: cycle_sound.
- exact: table_fact_sound.
case: ifP => // /andP[_ absurd] [<-]; apply: by_contradiction => assumed.
by apply: contradicts_sound absurd _ => //; apply: every_store.
Qed.

Lemma refutes_sound facts number f entries :
  all_true facts -> refutes size arc facts number f entries -> ~ true_of kept f.
Proof.
elim: entries facts number f => [|e later IH] facts number f known /[swap] assumed /=.
  by move/impossible_sound; apply; apply: add_fact_sound.
have {}known : all_true (store facts number f) by apply: every_store.
by case E: entry_fact => [g|] // /(IH _ _ _ known); apply; apply: entry_fact_sound E.
Qed.
End Deductions.

Lemma part_fact_sound size arc kept p f :
  ranked arc kept -> part_fact size arc p = Some f -> true_of kept f.
Proof.
move=> acyclic; case: p => [t|l ws loss entries] /=; first exact: table_fact_sound.
case: ifP => // /andP[/and3P[_ /N.eqb_eq same _] refuted] [<-].
rewrite /true_of /= value_renumbered //; apply: (@by_contradiction _ (Fact _ _)).
exact: (refutes_sound (ranked_renumbered _ acyclic) _ refuted).
Qed.

(** A part charges only nodes of the instance. *)
Lemma part_fact_below size arc p f : part_fact size arc p = Some f -> below size (unzip1 (terms f)).
Proof.
have listed l ws : well_weighted size l ws -> below size (unzip1 (zip l ws)).
  case/and3P=> /andP[inside _]; rewrite !lengthE => same _.
  by rewrite unzip1_zip //; lia.
case: p => [t|l ws loss entries] /=; last by case: ifP => // /andP[/listed ? _] [<-].
by rewrite /table_fact; case: ifP => // /listed ?; case: acyclic_bound => // U [<-].
Qed.
