(** Sections 4 and 5 of docs/certificates.md: a table proves its loss. *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssrZ zify.
From Tfvs Require Import Python PythonRules build.Source KernelGraphs.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope Z_scope.

(** * Section 4: every acyclic set has a last node *)
Lemma highest n (f : nat -> Z) (P : pred nat) v : (v < n)%nat -> P v ->
  exists top, [/\ (top < n)%nat, P top & forall u, (u < n)%nat -> P u -> f u <= f top].
Proof.
move=> small Pv; suff /(_ n)[top [? ? best]] k :
    exists top, [/\ (top < n)%nat, P top & forall u, (u < k)%nat -> (u < n)%nat -> P u ->
      f u <= f top].
  by exists top; split=> // u ?; apply: best.
elim: k => [|k [top [? ? best]]]; first by exists v.
case: (boolP [&& (k < n)%nat, P k & f top <? f k]) => [/and3P[? ? ?]|?]; [exists k|exists top];
  by split=> // u; have := best u; case: (u =P k) => [->|]; lia.
Qed.

Lemma has_sink n arc kept (P : pred nat) v : ranked n arc kept -> (v < n)%nat -> kept v -> P v ->
  exists sink, [/\ (sink < n)%nat, kept sink, P sink
                 & forall u, (u < n)%nat -> kept u -> P u -> ~~ arc sink u].
Proof.
move=> [rank rises] small kv Pv.
have [|top [? /andP[? ?] best]] := @highest n rank (fun u => kept u && P u) v small; first by lia.
exists top; split=> // u un ku Pu; apply/negP=> /rises rising.
by apply: Zle_not_lt (best u un _) (rising _ _ _ _); rewrite ?ku.
Qed.

(** Every non-empty set of kept nodes has a node v with all its other nodes in before(v). *)
Definition has_last_nodes n (kept : pred nat) (before : rel nat) :=
  forall (A : pred nat) v, (v < n)%nat -> kept v -> A v -> exists last,
  [/\ (last < n)%nat, A last & forall u, (u < n)%nat -> kept u -> A u ->
    (u == last) || before last u].

Definition covered_by (before : rel nat) u v := before u v /\ forall z, before v z -> before u z.

Lemma plain_last n arc kept (before : rel nat) : ranked n arc kept ->
  (forall v u, (v < n)%nat -> (u < n)%nat -> before v u = ~~ (arc v u || (u == v))) ->
  has_last_nodes n kept before.
Proof.
move=> acyclic beforeE A v small kv /(has_sink acyclic small kv)[sink [? _ ? none]].
by exists sink; split=> // u; have := none u; have := beforeE sink u; lia.
Qed.

(** Take the sink v with the highest position. Were there added arcs from v, a sink among their
    heads would be a higher sink of the whole set. *)
Lemma complete_last n arc kept (before : rel nat) : ranked n arc kept ->
  (forall v u, (v < n)%nat -> (u < n)%nat ->
     before v u = ~~ (arc v u || (u == v)) && (arc u v || (u < v)%nat)) ->
  (forall v u, (v < n)%nat -> before v u -> ~~ arc u v -> covered_by before v u) ->
  has_last_nodes n kept before.
Proof.
move=> acyclic beforeE completes A v0 small0 kept0 A0.
pose sink v := [&& kept v, A v & all (fun u => kept u && A u ==> ~~ arc v u) (iota 0 n)].
have sinkP v : kept v -> A v -> (forall u, (u < n)%nat -> kept u -> A u -> ~~ arc v u) -> sink v.
  by rewrite /sink => -> -> none; apply/allP=> u; rewrite mem_iota; have := none u; lia.
have [v1 [small1 /sinkP/[apply]/[apply] sink1]] := has_sink acyclic small0 kept0 A0.
have [v [small /and3P[kv Av /allP v_sink] best]] := highest Z.of_nat small1 sink1.
have {}v_sink u : (u < n)%nat -> kept u -> A u -> ~~ arc v u.
  by move=> un ku Au; apply: (implyP (v_sink u _)); rewrite ?mem_iota ?ku.
exists v; split=> // u un ku Au; apply: contraT => missing.
have [|t [tn kt /andP[At added] none]] :=
  has_sink (P := fun u => A u && ~~ ((u == v) || before v u)) acyclic un ku; first by rewrite Au.
have [higher back forth] : [/\ (v < t)%nat, ~~ arc t v & ~~ arc v t].
  by move: added (v_sink t tn kt At); rewrite beforeE //; clear; split; lia.
have [||_ covers] := completes t v tn => //; first by rewrite beforeE //; clear -higher back; lia.
suff /(best t tn) : sink t by clear -higher; lia.
apply: sinkP => // z zn kz Az; case: (z =P v) => [-> //|/eqP other].
case: (boolP (before v z)) => [/covers|late]; first by rewrite beforeE // negb_or => /andP[/andP[]].
by apply: none; rewrite // Az negb_or other.
Qed.

Section Relation.
Variable fuel : nat.

Definition covers_ok before covers := forall u v, row covers u v -> covered_by (row before) u v.

Lemma covering_ok before : ensures (kernel'covering fuel before)
  (fun covers => size covers = size before /\ covers_ok before covers).
Proof.
rewrite /kernel'covering.
call (for_enumerate 0 (fun k covers => size covers = k /\ covers_ok before covers)).
- by split=> // u v; rewrite /row nth_nil holds_0.
- move=> u covers _ [sizes known]; call first_nodes_ok => earlier earlierE.
  call (while_rule (fun '(found, untested) =>
    (forall v, holds found v -> covered_by (row before) u v) /\
    forall v, holds untested v -> row before u v && (v < u)%nat)).
  + by split=> v; rewrite holdsE ?earlierE.
  + move=> [found untested] [sound among] [some]; tidy.
    have [|v -> member] := @highest_member u untested _ some; first by move=> v /among/andP[].
    call bit_nat => bit bitE; call (item_nat 0) => _ [_ ->].
    call (item_nat 0) => _ [_ ->].
    have less z : holds (Z.lxor untested bit) z -> row before u z && (z < u)%nat.
      by rewrite holdsE bitE; case: eqP => [->|_]; rewrite ?member // addbF => /among.
    branch => [/Z.eqb_eq contained|_]; last by done_with.
    have new : covered_by (row before) u v.
      by split=> [|z]; [case/andP: (among v member)|rewrite /row -contained holdsE => /andP[]].
    call bit_nat => same sameE; call (item_nat 0) => _ [_ ->]; done_with.
    split=> z; last by rewrite holds_and => /andP[/less].
    rewrite !holdsE sameE => /or3P[/sound //|/eqP-> //|/known[vz more]].
    by case: new => _ new; split=> [|y /more]; apply: new.
  move=> [found untested] [[sound _] _]; done_with; split; first by rewrite size_rcons sizes.
  move=> z v; rewrite {1}/row nth_rcons sizes; case: ifP => _; first exact: known.
  by case: eqP => [->|_]; [apply: sound|rewrite holds_0].
by move=> covers ?; done_with.
Qed.

Definition relation_for n kept before covers :=
  [/\ size before = n, size covers = n, forall v, (v < n)%nat -> inside n (nth 0 before v),
      covers_ok before covers & has_last_nodes n kept (row before)].

Lemma relation_ok out complete kept : ranked (size out) (row out) kept ->
  ensures (kernel'relation fuel out complete)
    (fun '(before, covers) => relation_for (size out) kept before covers).
Proof.
move=> acyclic; rewrite /kernel'relation; call first_nodes_ok => everything everythingE.
call (each_enumerate 0 0 (fun v set =>
  forall u, holds set u = (u < size out)%nat && ~~ (row out v u || (u == v)))).
  by move=> v _; call bit_nat => bit bitE; done_with => u; rewrite !holdsE everythingE bitE.
move=> plain [plain_size plainE]; branch => _.
  call covering_ok => covers [covers_size ?]; done_with; split; rewrite ?covers_size //.
    by move=> v ? u; rewrite plainE // => /andP[].
  by apply: plain_last acyclic _ => v u ? un; rewrite [LHS]plainE // un.
call reverse_ok => into [_ intoE].
call (each_enumerate 0 0 (fun v set =>
  forall u, holds set u = row plain v u && (row into v u || (u < v)%nat))).
  move=> v _; call (item_nat 0) => _ [_ ->]; call first_nodes_ok => earlier earlierE.
  by done_with => u; rewrite !holdsE earlierE.
move=> before; rewrite plain_size => -[before_size beforeE].
call covering_ok => covers [covers_size covered].
call (for_all_enumerate 0 (fun v =>
  forall u, row before v u -> ~~ row into v u -> row covers v u)).
  move=> v _; call (item_nat 0) => _ [_ ->]; call (item_nat 0) => _ [_ ->].
  check => /negbNE/holds_none none; done_with => u.
  by have := none u; rewrite !holdsE /row; lia.
move=> []; rewrite before_size => completes; done_with; split; rewrite ?covers_size //.
  by move=> v ? u; rewrite beforeE // {1}/row plainE // => /andP[/andP[]].
apply: complete_last acyclic _ _ => v u vn.
  by move=> un; rewrite [LHS]beforeE // {1}/row plainE // un intoE.
by rewrite -intoE // => ? ?; apply/covered/completes.
Qed.
End Relation.

(** * Section 5, for one acyclic set [kept] *)
Section Lemmas.
Variables (fuel : nat) (weights before covers : seq Z) (kept : pred nat).
Let n := size weights.
Hypothesis nonnegative : forall v, 0 <= nth 0 weights v.
Hypothesis related : relation_for n kept before covers.

Definition weight_of (A : pred nat) := total n (fun v => if A v then nth 0 weights v else 0).

Lemma weight_le (A B : pred nat) :
  (forall v, (v < n)%nat -> A v -> B v) -> weight_of A <= weight_of B.
Proof. by move=> sub; apply: total_le => v /sub; have := @nonnegative v; do 2!case: ifP; lia. Qed.

Lemma weight_union (A B C : pred nat) :
  (forall v, (v < n)%nat -> A v -> B v || C v) -> weight_of A <= weight_of B + weight_of C.
Proof.
move=> sub; rewrite -total_add; apply: total_le => v /sub.
by have := @nonnegative v; do 3!case: ifP; lia.
Qed.

Lemma weight_one v : (v < n)%nat -> weight_of (fun u => u == v) = nth 0 weights v.
Proof.
move=> small; have := total_one n v (nth 0 weights v); rewrite small => <-.
by apply: total_eq => u _; case: eqP => // ->.
Qed.

Lemma weight_none (A : pred nat) : (forall v, (v < n)%nat -> ~~ A v) -> weight_of A = 0.
Proof. by move=> none; rewrite -(total_0 n); apply: total_eq => v /none/negbTE->. Qed.

(** The loop of `total_weight`, which `acyclic_bound` has as well. *)
Lemma weighing_ok set start : inside n set ->
  ensures (while_ fuel (set, start) (fun '(rest, _) => Some (~~ (rest =? 0))) (fun '(rest, sum) =>
             let* weight := item weights (bit_length rest - 1) in
             let* bit :=
               shift_left 1 (bit_length rest - 1) in Some (Z.lxor rest bit, sum + weight)))
    (fun '(_, sum) => start + weight_of (holds set) <= sum).
Proof.
move=> small; eapply weaken; first apply: (while_rule (fun '(rest, sum) =>
  inside n rest /\ start + weight_of (holds set) <= sum + weight_of (holds rest))).
- by split=> //; lia.
- move=> [rest sum] [within so_far] [/(highest_member within)[v]]; tidy => -> member.
  call (item_nat 0) => _ [vn ->]; call bit_nat => bit bitE; done_with; split.
    by move=> u; rewrite holdsE bitE; case: eqP => [->|_] //; rewrite addbF => /within.
  suff: weight_of (holds rest) <= weight_of (fun u => u == v) + weight_of (holds (Z.lxor rest bit)).
    by rewrite weight_one //; lia.
  by apply: weight_union => u _; rewrite holdsE bitE => ->; case: eqP.
move=> [rest sum] [[_ +] [/negbFE/holds_none none]].
by rewrite (@weight_none (holds rest)) => [|v]; [lia|rewrite none].
Qed.

Lemma total_weight_ok set : inside n set ->
  ensures (kernel'total_weight fuel set weights) (Z.le (weight_of (holds set))).
Proof.
by move=> small; rewrite /kernel'total_weight; call (weighing_ok small) => -[rest sum] ?; done_with.
Qed.

Lemma bit_count_ok set : count_of weights 1 =? len weights -> inside n set ->
  weight_of (holds set) <= bit_count set.
Proof.
move=> all_ones /inside_nonnegative/(@bit_count_bound n); apply: Z.le_trans.
have /(all_nthP 0) ones : all (pred1 1) weights.
  by rewrite all_count; move: all_ones; rewrite /count_of /len => /Z.eqb_eq/Nat2Z.inj->.
by apply: total_le => v /ones/eqP->; lia.
Qed.

(** The kept nodes of A weigh at most U. *)
Definition light (A : pred nat) U := weight_of (fun v => kept v && A v) <= U.
(** That holds whenever their last node is not in [open]. *)
Definition settled (A : pred nat) U open := forall v, (v < n)%nat -> A v -> ~~ holds open v ->
  light (fun u => A u && ((u == v) || row before v u)) U.

Lemma light_le (A B : pred nat) U V :
  light B V -> V <= U -> (forall v, (v < n)%nat -> kept v -> A v -> B v) -> light A U.
Proof.
rewrite /light => known ? sub; suff: weight_of (fun v => kept v && A v) <= V by lia.
by apply: Z.le_trans known; apply: weight_le => v /sub; lia.
Qed.

Lemma settled_light A U open : 0 <= U -> open =? 0 -> settled A U open -> light A U.
Proof.
move=> ? /holds_none none known; case: related => _ _ _ _ has_last.
case: (boolP (has (fun v => kept v && A v) (iota 0 n))) => [/hasP[v]|/hasPn empty].
  rewrite mem_iota => /= small /andP[kv /(has_last _ _ small kv)[last [ln Al is_last]]].
  by apply: light_le (known last ln Al (negbT (none _))) _ _ => [|u /is_last]; lia.
by rewrite /light weight_none // => v ?; apply: empty; rewrite mem_iota.
Qed.

Lemma settled_and A U a b : settled A U a -> settled A U b -> settled A U (Z.land a b).
Proof. by move=> first second v ? ?; rewrite holdsE negb_and => /orP[/first|/second]; apply. Qed.

Lemma settled_le (A : pred nat) U V open : settled predT V open -> V <= U -> settled A U open.
Proof. by move=> known ? v vn _ /(known v vn isT)/light_le; apply=> // u _ _ /andP[]. Qed.

(** The recurrence: a hint settles the node that is tested, and all that it covers. *)
Lemma recurrence (A : pred nat) U v outside bound missed spared :
  (v < n)%nat -> light (fun u => ~~ holds outside u) bound ->
  (forall u, A u -> row before v u -> holds outside u -> holds missed u) ->
  (forall u, holds spared u = (u < n)%nat && ~~ (row covers v u || (u == v))) ->
  nth 0 weights v + bound + weight_of (holds missed) <= U -> settled A U spared.
Proof.
move=> vn hint misses sparedE fits z zn _; rewrite sparedE zn negbK => skipped.
have tested : light (fun u => A u && ((u == v) || row before v u)) U.
  pose rest u := kept u && ~~ holds outside u || holds missed u.
  apply: Z.le_trans (@weight_union _ (fun u => u == v) rest _) _.
    by move=> u _; have := misses u; rewrite /rest; clear; lia.
  have := @weight_union rest (fun u => kept u && ~~ holds outside u) (holds missed) (fun _ _ => id).
  by move: hint; rewrite /light weight_one //; lia.
case/orP: skipped => [|/eqP-> //]; case: related => _ _ _ covered _ /covered[vz more].
apply: light_le tested _ _ => [|u _ _ /andP[-> /predU1P[->|/more->]]]; rewrite ?vz ?orbT //.
by lia.
Qed.

(** Item i of [above] is settled at every bound that is at least the i-th value. *)
Definition reaches_ok rising above :=
  [/\ size above = (size rising).+1, pairwise Z.leb rising,
      forall v, (v < n)%nat -> row above 0 v
    & forall i, (i < size rising)%nat -> settled predT (nth 0 rising i) (nth 0 above i.+1)].

Lemma reached rising above U : reaches_ok rising above -> exists i,
  [/\ bisect_right rising U = Z.of_nat i, (i <= size rising)%nat,
      forall j, (j < size rising)%nat -> (nth 0 rising j <=? U) = (j < i)%nat
    & forall A, settled A U (nth 0 above i)].
Proof.
case=> _ /(bisect_rightP U)[i [found small splits]] whole known; exists i; split=> // A.
case: i small splits {found} => [_ _ v /whole|i small /(_ i small) ?]; first by rewrite /row => ->.
by apply: settled_le (known i small) _; lia.
Qed.

Lemma lowered_ok rising above spared reach :
  reaches_ok rising above -> settled predT reach spared ->
  ensures (kernel'lowered fuel (new'Reaches rising above) spared reach)
    (fun new => reaches_ok (Reaches'rising new) (Reaches'above new)).
Proof.
move=> old new; have [i [found small splits at_reach]] := reached reach old.
have [sizes sorted whole known] :=
  old; rewrite /kernel'lowered [Reaches'rising _]/= [Reaches'above _]/=.
tidy; rewrite found (_ : _ + 1 = Z.of_nat i.+1) ?slice_upto ?slice_from ?cat1s; last by lia.
set values := reach :: _; call zip_rule => _ [same ->].
have later j : (j < size (drop i rising))%nat -> reach <= nth 0 (drop i rising) j.
  by rewrite size_drop nth_drop => ?; have := splits (i + j)%nat; lia.
call (for_counted (0, 0) (fun k '(above', rising') =>
  reaches_ok rising' above' /\ pairwise Z.leb (rising' ++ drop k values))).
- have merged : pairwise Z.leb (take i rising ++ values).
    move: sorted; rewrite -{1}(cat_take_drop i rising) !pairwise_cat allrel_consr /=.
    case/and3P=> -> -> ->; rewrite !andbT; apply/andP; split; apply/(all_nthP 0) => j.
      by rewrite size_takel // => ?; rewrite nth_take // splits //; lia.
    by move/later; lia.
  split=> //; split; rewrite ?size_takel ?sizes //.
  + by move: merged; rewrite pairwise_cat => /and3P[].
  + by move=> v /whole; rewrite /row nth_take.
  by move=> j ?; rewrite !nth_take //; apply: known; lia.
- move=> k [above' rising']; rewrite size_zip -same minnn nth_zip // => listed.
  rewrite (drop_nth 0 listed) => -[so_far merged]; skip; branch => _; done_with; last first.
    split=> //; apply: subseq_pairwise merged.
    by apply: cat_subseq => //; apply: subseq_cons.
  rewrite -cat_rcons in merged; split=> //; have [sizes' _ whole' known'] := so_far; split.
  + by rewrite !size_rcons sizes'.
  + by move: merged; rewrite pairwise_cat => /and3P[].
  + by move=> v /whole'; rewrite /row nth_rcons sizes'.
  move=> j; rewrite size_rcons !nth_rcons sizes' !ltnS eqSS leq_eqVlt => /predU1P[->|early];
    last first.
    by rewrite early; apply: known'.
  rewrite ltnn eqxx nth_drop; case: k listed {merged} => [|k] /=; rewrite ?addn0 => listed.
    exact: settled_and.
  apply: settled_and; last exact: settled_le new (later k listed).
  by rewrite nth_drop addnS; apply: known; move: listed; rewrite size_drop; lia.
by move=> [above' rising'] [? _]; done_with.
Qed.

Lemma acyclic_bound_ok table :
  weights = match table with inl part => Part'weights part | inr block => Block'weights block end ->
  ensures (kernel'acyclic_bound fuel table before covers) (light predT).
Proof.
rewrite /kernel'acyclic_bound => <-; have [before_size covers_size small _ _] := related.
call first_nodes_ok => everything everythingE.
call (each_enumerate 0 0 (fun v set =>
  forall u, holds set u = (u < n)%nat && ~~ (row covers v u || (u == v)))).
  by move=> v _; call bit_nat => bit bitE; done_with => u; rewrite !holdsE everythingE bitE.
move=> uncovered; rewrite covers_size => -[uncovered_size uncoveredE].
call (for_always (fun '(bounds, outside, reaches) =>
  [/\ size outside = size bounds, reaches_ok (Reaches'rising reaches) (Reaches'above reaches)
    & forall i, (i < size bounds)%nat -> light (fun v => ~~ row outside i v) (nth 0 bounds i)])).
- split=> [//||[|//] _]; first by split=> // v; rewrite /row everythingE.
  rewrite /light weight_none // => v.
  by rewrite /row everythingE => ->; rewrite andbF.
- move=> [[nodes bound hints]|[index hint]] [[bounds outside] [rising above]];
    cbn [Lemma'nodes Lemma'bound Lemma'hints Reach'node Reach'hint Reaches'rising Reaches'above];
    move=> [sizes reaches known]; last first.
    (* a reach *)
    skip_any kernel'require_positions.
    call (item_rule 0); rewrite before_size => _ [vn ->].
    call (item_rule 0); rewrite sizes => _ [earlier ->].
    call (item_rule 0) => _ [_ ->]; call (item_rule 0) => _ [_ ->].
    call total_weight_ok => [u|extra enough]; first by rewrite holdsE => /andP[/small->].
    call (item_rule 0); rewrite uncovered_size => _ [_ ->].
    call (lowered_ok reaches) => [|new ?]; last by done_with.
    apply: (recurrence vn (known _ earlier) _ (uncoveredE _ vn)); last first.
      exact: Z.add_le_mono (Z.le_refl _) enough.
    by move=> u _; rewrite holdsE /row => -> ->.
  (* a lemma *)
  check => positive; have [i [-> _ _ by_reach]] := reached bound reaches.
  call (item_nat 0) => _ [_ ->]; call (for_always (settled (holds nodes) bound)).
  + by apply: settled_and => // v _ ->.
  + move=> hint pending so_far; check => _.
    call (item_rule 0) => _ [vn ->]; call (item_rule 0) => _ [earlier ->].
    call (item_rule 0); rewrite before_size => _ [_ ->].
    call (item_rule 0); rewrite sizes => _ [_ ->].
    rewrite -/n in vn *; set v := place n _ in vn *; set missed := Z.land _ _.
    have among : inside n missed by move=> u; rewrite !holdsE => /andP[/andP[_ /small->]].
    have passes : nth 0 weights v + nth 0 bounds (place (size bounds) hint)
                  + weight_of (holds missed) <= bound ->
        ensures (let* spared := item uncovered (bit_length pending - 1) in
                 Some (Z.land pending spared)) (settled (holds nodes) bound).
      move=> fits; call (item_rule 0); rewrite uncovered_size => _ [_ ->]; done_with.
      apply: settled_and so_far (recurrence vn (known _ earlier) _ (uncoveredE _ vn) fits).
      by move=> u; rewrite !holdsE /row => -> -> ->.
    branch => [/bit_count_ok/(_ among) ?|_]; first by check => ?; apply: passes; lia.
    by call (weighing_ok among) => -[rest sum] ?; check => ?; apply: passes; lia.
  move=> pending all_tested; check => /negbNE none; done_with; split; rewrite ?size_rcons ?sizes //.
  move=> j; rewrite /row !nth_rcons sizes ltnS leq_eqVlt => /predU1P[->|early]; last first.
    by rewrite early; apply: known.
  rewrite ltnn eqxx; apply: light_le (settled_light _ none all_tested) _ _; try lia.
  by move=> v vn _; rewrite holdsE everythingE vn negbK.
move=> [[bounds outside] reaches] [sizes _ known].
call (item_rule 0) => _ [earlier ->]; call (item_rule 0); rewrite sizes => _ [_ ->].
call total_weight_ok => [v|extra enough]; first by rewrite holdsE everythingE => /andP[].
done_with; apply: Z.le_trans (Z.add_le_mono _ _ _ _ (known _ earlier) enough).
by apply: weight_union => v vn; rewrite holdsE everythingE vn /row andbT => ->; case: holds.
Qed.
End Lemmas.

(** * From a table's numbering back to the nodes that it lists *)
(** Σ a·removed(v) over the pairs (v, a) *)
Definition gone (kept : pred nat) v := if kept (Z.to_nat v) then 0 else 1.
Definition value kept (terms : seq (Z * Z)) := sum [seq term.2 * gone kept term.1 | term <- terms].

Lemma value_total kept nodes weights : size weights = size nodes -> value kept (zip nodes weights) =
  total (size nodes) (fun i => if kept (node nodes i) then 0 else nth 0 weights i).
Proof.
move=> same; rewrite /value (sum_total (0, 0)) size_zip same minnn; apply: total_eq => i _.
by rewrite nth_zip // /gone /node /=; case: ifP; lia.
Qed.

Lemma table_loss_ok fuel out nodes table kept :
  let weights :=
    match table with inl part => Part'weights part | inr block => Block'weights block end in
  ranked (size out) (row out) kept -> below (size out) nodes ->
  size weights = size nodes -> (forall v, 0 <= nth 0 weights v) ->
  ensures (kernel'table_loss fuel out nodes table) (fun loss =>
    loss <= value kept (zip nodes weights)).
Proof.
move=> weights acyclic valid sizes nonnegative; rewrite /kernel'table_loss -/weights.
promise (fun rows => size rows = size nodes /\ ranked (size nodes) (row rows) (kept \o node nodes)).
  branch => _.
    call (induced_reverse_ok valid) => rows [? rowsE]; done_with; split=> //.
    exact: ranked_renumbered (ranked_reversed acyclic) valid rowsE.
  call (induced_ok valid) => rows [? rowsE]; done_with; split=> //.
  exact: ranked_renumbered acyclic valid rowsE.
move=> rows [same]; rewrite -same => inner; call (relation_ok inner) => -[before covers].
rewrite same -sizes => related; call (acyclic_bound_ok nonnegative related) => // bound.
rewrite /light /weight_of value_total // -sizes => kept_weight; done_with.
rewrite -[weights in sum weights]map_id (sum_total 0).
apply/Z.le_sub_le_add_r; apply: Z.le_trans (Z.add_le_mono _ _ _ _ (Z.le_refl _) kept_weight).
by rewrite -total_add; apply: total_le => i _ /=; case: (kept _) => /=; lia.
Qed.
