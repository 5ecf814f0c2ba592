(** The loop of Algorithm 2 ends and keeps the ratio, for any digraph and any test in line 8. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint rat.
From Tfvs Require Import Statements Renamed Basics.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Definition ratio k : rat := 2%:R + 1 / k%:R.

Lemma ratio_times k : (1 <= k)%N -> ratio k * k%:R = (2 * k + 1)%:R.
Proof. by move=> k1; rewrite mulrDl divfK ?pnatr_eq0 -?lt0n // natrD natrM. Qed.

Lemma ratio_ge1 k : 1 <= ratio k.
Proof. by rewrite le_grow_right ?divr_ge0 ?ler0n. Qed.

Lemma every_epsilon : Every_epsilon.
Proof.
move=> e positive; exists `|denq e|%N; first by rewrite absz_gt0 denq_neq0.
rewrite pmulrn absz_denq -[X in _ <= X]divq_num_den le_mul2r ?invr_gt0 ?ltr0z ?denq_gt0 //.
by rewrite ler1z -gtz0_ge1 numq_gt0.
Qed.

Section Loop.
Variables (V : finType) (D : rel V) (line8 : {set V} -> Prop) (N : {set V}).
Implicit Types (w : V -> rat) (charges : seq ({set V} * rat)) (S F Z : {set V}).
Local Notation remaining := (remaining N).
Local Notation legal := (legal line8 N).

Lemma remaining_subset w : remaining w \subset N.
Proof. by apply/subsetP=> v /setIdP[]. Qed.

Lemma subtract_nonnegative w S delta :
  nonnegative w -> {in S, forall v, delta <= w v} -> nonnegative (subtract w (S, delta)).
Proof. by move=> w0 least v; rewrite /subtract /=; case: ifP => // /least; rewrite subr_ge0. Qed.

Lemma reduced_nonnegative w charges :
  nonnegative w -> legal w charges -> nonnegative (reduced w charges).
Proof.
elim: charges w => // -[S delta] later IH w w0 [_ _ _ least].
exact/IH/subtract_nonnegative.
Qed.

Lemma subtract_shrinks w S v :
  S \subset remaining w -> v \in S -> remaining (subtract w (S, w v)) \subset remaining w :\ v.
Proof.
move=> /subsetP SR vS; apply/subsetP=> u /setIdP[uN]; rewrite /subtract /= in_setD1.
case: ifPn => uS nz; first by rewrite SR // andbT; apply: contraNneq nz => ->; rewrite subrr.
by rewrite inE uN nz !andbT; apply: contraNneq uS => ->.
Qed.

Lemma reduced_shrinks w charges :
  legal w charges -> remaining (reduced w charges) \subset remaining w.
Proof.
elim: charges w => // -[S delta] later IH w [SR _ [v vS <-] _ /IH sub].
exact: subset_trans sub (subset_trans (subtract_shrinks SR vS) (subsetDl _ _)).
Qed.

Lemma few_turns w charges : legal w charges -> (size charges <= #|N|)%N.
Proof.
move=> ok; apply: leq_trans (subset_leq_card (remaining_subset w)).
elim: charges w ok => // -[S delta] later IH w [SR _ [v vS <-] _ /IH few] /=.
rewrite (cardsD1 v) (subsetP SR) // ltnS.
exact: leq_trans few (subset_leq_card (subtract_shrinks SR vS)).
Qed.

Lemma reduced_cat w charges later :
  reduced w (charges ++ later) = reduced (reduced w charges) later.
Proof. exact: foldl_cat. Qed.

Lemma legal_cat w charges later :
  legal w charges -> legal (reduced w charges) later -> legal w (charges ++ later).
Proof. by elim: charges w => // -[S delta] rest IH w [? ? ? ? /IH ok] /ok. Qed.

Section Ending.
Hypothesis decides : forall S, S \subset N -> line8 S \/ ~ line8 S.
Hypothesis nonempty : ~ line8 set0.

Lemma one_pass candidates w : (forall S, S \subset remaining w -> line8 S -> S \in candidates) ->
  exists2 charges, whole_loop line8 N w charges & subseq (unzip1 charges) candidates.
Proof.
elim: candidates w => [|S rest IH] w listed; first by exists [::] => //;
  split=> // S /listed no /no.
have skip : (S \subset remaining w -> ~ line8 S) ->
    exists2 charges, whole_loop line8 N w charges & subseq (unzip1 charges) (S :: rest).
  move=> no; have [X XR X8|charges ok sub] := IH w.
    by case/predU1P: (listed X XR X8) => // e; rewrite e in XR X8; case: no.
  by exists charges => //; apply: subseq_trans sub (subseq_cons _ _).
have [SR|/negP out] := boolP (S \subset remaining w); last by apply: skip => /out.
have [S8|no] := decides (subset_trans SR (remaining_subset w)); last exact: skip.
have [e|[u uS]] := set_0Vmem S; first by rewrite e in S8.
have [v vS least] := @arg_minP _ _ _ u (fun v => v \in S) w uS.
have [X XR X8|charges [ok ended] sub] := IH (subtract w (S, w v)).
  case/subsetD1P: (subset_trans XR (subtract_shrinks SR vS)) => /listed/(_ X8)/predU1P[->|//].
  by rewrite vS.
by exists ((S, w v) :: charges); [split=> //; split=> //; exists v|rewrite /= eqxx].
Qed.

Lemma loop_ends w : exists charges, whole_loop line8 N w charges.
Proof.
by have [S|charges] := @one_pass (enum {set V}) w; [rewrite mem_enum|exists charges].
Qed.

Lemma ends_on_tournaments w : tournament D N -> always_ends D line8 N w.
Proof.
move=> tour;
  have finish charges : whole_loop line8 N w charges -> exists F, valid_run D line8 N w charges F.
  move=> ok; set w' := reduced w charges.
  have [F' best] := minimum_exists w' (tournament_subset (remaining_subset w') tour).
  by exists (N :\: remaining w' :|: F'); split=> //; exists F'.
split=> [charges ok|candidates listed].
  split; first exact: few_turns ok.
  have [later [ok' ended]] := loop_ends (reduced w charges); exists later.
  by apply: finish; split; [apply: legal_cat|rewrite reduced_cat].
have [S SR|charges /finish[F run] sub] := @one_pass candidates w; last by exists charges, F.
exact/listed/(subset_trans SR)/remaining_subset.
Qed.
End Ending.

Lemma weight_subtract w S delta Z :
  weight w Z = weight (subtract w (S, delta)) Z + delta * #|Z :&: S|%:R.
Proof.
rewrite /weight (big_setID S) [in RHS](big_setID S) /= addrAC mulr_natr -sumr_const -big_split /=.
by congr (_ + _); apply: eq_bigr => v /[!inE] /andP[]; rewrite /subtract /=;
  [move=> _ ->; rewrite subrK|move/negbTE->].
Qed.

Variable k : nat.
Hypothesis k1 : (1 <= k)%N.
Hypothesis costly :
  forall S F, S \subset N -> line8 S -> fvs D S F -> (k * #|S| <= (2 * k + 1) * #|F|)%N.

Lemma charge_keeps_ratio w S delta F : S \subset N -> line8 S -> 0 <= delta ->
  within_ratio D N k (subtract w (S, delta)) F -> within_ratio D N k w F.
Proof.
move=> SN S8 d0 [ok good]; split=> // Z okZ; rewrite !(weight_subtract w S delta) mulrDr.
apply: le_add (good Z okZ) _; rewrite mulrCA le_scale // -/(ratio k).
rewrite -(@le_mul2l k%:R) ?ltr0n // mulrA (mulrC _ (ratio k)) ratio_times // -!natrM ler_nat.
by apply: leq_trans (costly SN S8 (fvs_restrict SN okZ));
  rewrite leq_mul // subset_leq_card ?subsetIr.
Qed.

Lemma zeros_keep_ratio w F : nonnegative w ->
  within_ratio D (remaining w) k w F -> within_ratio D N k w (N :\: remaining w :|: F).
Proof.
move=> w0 [[FR ac] good]; have RN := remaining_subset w; split=> [|Z /(fvs_restrict RN)/good le].
  by split; [rewrite subUset subsetDl (subset_trans FR)|rewrite -setDDl setDDK].
have -> : weight w (N :\: remaining w :|: F) = weight w F.
  apply/subr0_eq; rewrite -weight_complement ?subsetUr //; apply: big1 => v.
  by rewrite !inE; case: (v \in F) (v \in N) => -[]; case: eqP.
apply: le_trans le (le_scale (le_trans ler01 (ratio_ge1 k)) _).
exact: weight_subset (subsetIl _ _).
Qed.

Theorem local_ratio w charges F (w' := reduced w charges) : nonnegative w -> legal w charges ->
  within_ratio D (remaining w') k w' F -> within_ratio D N k w (N :\: remaining w' :|: F).
Proof.
rewrite {}/w'; elim: charges w => [|[S delta] later IH] w w0; first by move=> _;
  apply: zeros_keep_ratio.
case=> SR S8 [v _ e] least ok /(IH _ (subtract_nonnegative w0 least) ok).
by apply: charge_keeps_ratio; rewrite -?e // (subset_trans SR) ?remaining_subset.
Qed.

Corollary valid_run_ratio w charges F :
  nonnegative w -> valid_run D line8 N w charges F -> within_ratio D N k w F.
Proof.
move=> w0 [[ok _] [F' [okF best] ->]]; apply: local_ratio => //; split=> // Z /best le.
exact: le_trans le (le_multiple (weight_ge0 _ (reduced_nonnegative w0 ok)) (ratio_ge1 k)).
Qed.
End Loop.
