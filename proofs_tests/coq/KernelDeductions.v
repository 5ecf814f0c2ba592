(** Section 6 of docs/certificates.md: a deduction proves its loss, and so does every part. *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssrZ zify.
From Tfvs Require Import Python PythonRules build.Source KernelGraphs KernelTables.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope Z_scope.

Lemma sum_rcons l a : sum (rcons l a) = sum l + a.
Proof. by elim: l => [|b l] /=; lia. Qed.

Section Facts.
Variables (fuel : nat) (kept : pred nat).

(** A fact is true if its slack is not negative. *)
Definition slack f := value kept (zip (Fact'nodes f) (Fact'coefficients f)) - Fact'bound f.
Definition total_slack (summands : seq (Fact' * Z)) := sum [seq s.2 * slack s.1 | s <- summands].

Lemma value_cons v a terms : value kept ((v, a) :: terms) = a * gone kept v + value kept terms.
Proof. by []. Qed.

Lemma value_rcons terms v a : value kept (rcons terms (v, a)) = value kept terms + a * gone kept v.
Proof. by rewrite /value map_rcons sum_rcons. Qed.

Lemma opposite_ok f : ensures (kernel'opposite fuel f) (fun g => slack g = - 1 - slack f).
Proof.
rewrite /kernel'opposite; call each_pure => _ ->; done_with.
case: f => nodes coefficients bound; rewrite /slack; cbn [Fact'nodes Fact'coefficients Fact'bound].
suff: value kept (zip nodes (map Z.opp coefficients)) = - value kept (zip nodes coefficients) by
  lia.
by elim: nodes coefficients => [|v l IH] [|a m] //; cbn [zip map]; rewrite !value_cons IH; lia.
Qed.

Lemma value_updated terms v a :
  value kept (updated terms v (odflt 0 (lookup terms v) + a)) = value kept terms + a * gone kept v.
Proof.
elim: terms => [|[u b] terms IH]; first by rewrite /value /=; lia.
by cbn [updated lookup]; case: eqP => [->|_]; rewrite !value_cons ?IH /=; lia.
Qed.

Lemma added_ok summands :
  ensures (kernel'added fuel summands) (fun f => slack f = total_slack summands).
Proof.
rewrite /kernel'added.
call (for_rule (fun seen '(terms, bound) => value kept terms - bound = total_slack seen)) => //.
  move=> seen [f multiplier] _ [terms bound] _ so_far; call zip_rule => _ [_ ->].
  call (for_rule (fun seen next => value kept next = value kept terms + multiplier * value kept
    seen)).
  - by rewrite [value kept [::]]/value /=; lia.
  - move=> earlier [v a] _ next _ known; rewrite /set_key /bind; done_with.
    by rewrite value_updated value_rcons; lia.
  move=> next known; done_with; move: so_far.
  by rewrite /total_slack map_rcons sum_rcons [slack (_, _).1]/slack /=; lia.
by move=> [terms bound] known; done_with; rewrite /slack /= zip_unzip.
Qed.

Lemma added_once f : ensures (kernel'added fuel [:: (f, 1)]) (fun g => slack g = slack f).
Proof.
by apply: weaken (@added_ok _) _ => g ->; rewrite /total_slack; cbn [map sum foldr fst snd]; lia.
Qed.

Lemma shortened_ok f n : ensures (kernel'shortened fuel f n) (fun g => slack g = slack f).
Proof.
rewrite /kernel'shortened; promise (fun g => slack g = slack f); last by move=> g ?; done_with.
by branch => _; [call added_once => g ?|]; done_with.
Qed.

Lemma impossible_ok f : ensures (kernel'impossible fuel f) (fun yes => yes -> slack f < 0).
Proof.
rewrite /kernel'impossible; call those_pure => _ ->; call each_pure => _ ->; done_with.
rewrite map_id /slack; move: (Fact'nodes f) (Fact'coefficients f) => nodes coefficients.
suff: value kept (zip nodes coefficients) <= sum [seq a <- coefficients | 0 <? a].
  by set most := sum _; lia.
have positive l : 0 <= sum [seq a <- l | 0 <? a] by elim: l => //= a l; case: ifP => /=; lia.
elim: nodes coefficients => [|v l IH] [|a m]; try exact: positive.
by cbn [zip filter]; rewrite value_cons /gone; have := IH m; do 2!case: ifP => /=; lia.
Qed.

Definition all_true := all (fun f => 0 <=? slack f).

Lemma sum_fact_ok earlier entry n :
  ensures (kernel'sum_fact fuel earlier entry n) (fun f => all_true earlier -> 0 <= slack f).
Proof.
rewrite /kernel'sum_fact; check => _; skip; skip.
match goal with |- context [kernel'opposite fuel ?f] => rename f into stated end.
pose supposed := all_true earlier /\ slack stated < 0.
call (for_always (fun summands => supposed -> 0 <= total_slack summands)) => //.
  move=> [premise multiplier] summands so_far; check => _; check => positive.
  promise (fun used => supposed -> 0 <= slack used).
    branch => _; last by call opposite_ok => used ?; done_with => -[]; lia.
    call (item_rule stated) => _ [listed ->]; done_with => -[/(all_nthP stated)/(_ _ listed)].
    by lia.
  move=> used true_; done_with => /[dup]/so_far + /true_.
  by rewrite /total_slack map_rcons sum_rcons /=; nia.
move=> summands known; call added_ok => f same; call impossible_ok => yes absurd.
check => /negbNE/absurd ?; done_with => ?; apply/Z.nlt_ge => ?.
by suff: 0 <= total_slack summands; [lia|apply: known].
Qed.

Variable out : seq Z.
Hypothesis acyclic : ranked (size out) (row out) kept.

Lemma cycle_fact_ok cycle : below (size out) (Cycle'nodes cycle) ->
  ensures (kernel'cycle_fact fuel out cycle) (fun f => 0 <= slack f).
Proof.
case: cycle acyclic => walk [rank rises]; rewrite /kernel'cycle_fact /Cycle'nodes => /allP valid.
check => _; call (item_last 0) => start [some is_last]; pose stays v := kept (Z.to_nat v).
have listed : start \in walk by rewrite is_last; case: (walk) some => //= a l _; apply: mem_last.
call (for_rule (fun seen u => [/\ u = last start seen, u \in walk & all stays walk ->
  rank (Z.to_nat start) + Z.of_nat (size seen) <= rank (Z.to_nat u)])).
- by split=> // _ /=; lia.
- move=> seen v later u same [_ u_in so_far]; have v_in : v \in walk.
    by rewrite same mem_cat mem_head orbT.
  have := valid u u_in; have := valid v v_in => /= v_ok u_ok.
  call (item_rule 0); rewrite place_nonnegative => [_ [_ ->]|]; last by lia.
  call member_rule => bit [_ ->]; check; case: ifP => // arc _; done_with.
  rewrite last_rcons size_rcons; split=> // /[dup]/so_far + /allP keeps.
  have := fun a b => rises _ _ a b (keeps u u_in) (keeps v v_in) arc.
  by clear -u_ok v_ok; lia.
move=> u [back _ rose]; call shortened_ok => f same; done_with; rewrite same.
have: ~~ all stays walk.
  apply/negP=> /rose; rewrite back (_ : last start walk = start); last by case: (walk) is_last.
  by move: some; rewrite /nilp; lia.
rewrite /slack; cbn [Fact'nodes Fact'coefficients Fact'bound]; rewrite repeat_nat.
suff: (if all stays walk then 0 else 1) <= value kept (zip walk (nseq (size walk) 1)).
  by case: all => //; lia.
elim: (walk) => // v l; rewrite [zip _ _]/= [zip (_ :: _) _]/= value_cons /gone [all _ (_ :: _)]/=.
by rewrite -/(stays v); case: (stays v); case: all; cbn [andb]; lia.
Qed.

Lemma block_fact_ok block : below (size out) (Block'nodes block) ->
  ensures (kernel'block_fact fuel out block) (fun f => 0 <= slack f).
Proof.
move=> valid; rewrite /kernel'block_fact; skip_any kernel'require_distinct.
call require_weights_ok => _ [sizes nonnegative].
call (@table_loss_ok fuel out _ (inr block) kept acyclic valid sizes nonnegative) => loss ?.
by done_with; rewrite /slack /=; lia.
Qed.

Lemma deduced_loss_ok part : ensures (kernel'deduced_loss fuel out part)
  (fun loss => loss <= value kept (zip (range (len out)) (Deduction'weights part))).
Proof.
rewrite /kernel'deduced_loss; call opposite_ok => first.
rewrite {2}/slack; cbn [Fact'nodes Fact'coefficients Fact'bound] => firstE.
call (for_always (fun facts => 0 <= slack first -> all_true facts)).
- by rewrite /=; lia.
- move=> entry facts so_far; call require_positions_ok => _.
  have more f : (all_true facts -> 0 <= slack f) -> 0 <= slack first -> all_true (rcons facts f).
    by move=> new /so_far old; rewrite /all_true all_rcons; apply/andP; split=> //;
      apply/Z.leb_le/new.
  case: entry => [[cycle|block]|stated] valid.
  + by call (cycle_fact_ok valid) => f ?; done_with; apply: more.
  + by call (block_fact_ok valid) => f ?; done_with; apply: more.
  by call sum_fact_ok => f ?; done_with; apply: more.
move=> facts known; call (item_rule first) => final [listed finalE]; call added_once => f same.
call impossible_ok => yes absurd; check => /negbNE/absurd ?; done_with.
suff: ~ 0 <= slack first by lia.
by move=> /known/(all_nthP first)/(_ _ listed); rewrite -finalE; lia.
Qed.
End Facts.

Lemma part_loss_ok fuel out nodes part kept :
  let weights := match part with inl table => Part'weights table | inr other =>
    Deduction'weights other end in
  ranked (size out) (row out) kept -> below (size out) nodes ->
  size weights = size nodes -> (forall v, 0 <= nth 0 weights v) ->
  ensures (kernel'part_loss fuel out nodes part) (fun loss =>
    loss <= value kept (zip nodes weights)).
Proof.
rewrite /kernel'part_loss; case: part => [table|deduction]; tidy => acyclic valid sizes nonnegative.
  by call (@table_loss_ok fuel out _ (inl table) kept acyclic valid sizes nonnegative) => loss ?;
    done_with.
call (induced_ok valid) => rows [same rowsE].
have := ranked_renumbered acyclic valid rowsE; rewrite -same => inner.
call (deduced_loss_ok inner) => loss; rewrite range_nat !value_total ?size_mkseq ?same // => enough.
done_with; apply: Z.le_trans enough _; apply: total_le => i listed.
by rewrite /= {2}/node nth_mkseq // Nat2Z.id; lia.
Qed.
