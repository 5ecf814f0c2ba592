(** Sections 1, 2, 3 and 7 of docs/certificates.md, and with them the whole of `verify`. *)
From Coq Require Import ZArith QArith.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint rat ssrZ zify.
From Tfvs Require Import Statements Renamed Python PythonRules build.Source KernelStatements.
From Tfvs Require Import Values Numbers KernelGraphs KernelTables KernelDeductions.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.Theory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** An acyclic set has a rank: the number of nodes that reach a node within the set. *)
Lemma acyclic_rank (V : finType) (arc : rel V) (A : {set V}) : acyclic arc A ->
  exists rank : V -> nat, {in A &, forall u v, arc u v -> (rank u < rank v)%nat}.
Proof.
move=> no_cycle; pose inner := [rel u v | (v \in A) && arc u v].
exists (fun v => #|[set z | connect inner z v]|) => u v uA vA uv.
have step : inner u v by rewrite /= vA.
apply/proper_card/properP; split.
  by apply/subsetP=> z; rewrite !inE => /connect_trans; apply; apply: connect1.
exists v; rewrite inE //; apply/connectP=> -[_ /shortenP[p walk distinct _] ends].
apply: (no_cycle (v :: p)).
  split=> //; rewrite /= rcons_path -ends uv andbT.
  by apply: sub_path walk => a b /andP[].
move=> z /predU1P[-> //|]; elim: p (v) walk {distinct ends} => //= b p IH a.
by case/andP=> /andP[bA _] /IH later /predU1P[->|].
Qed.

Section Check.
Variables (fuel : nat) (instance : Instance').
Notation out := (Instance'out instance).
Notation n := (size out).
Notation V := (nodes instance).
Notation D := (@D instance).

Definition set_of (set : Z) := [set v : V | holds set v].
Definition weights_of weights (v : V) := rational (nth (inject_Z Z0) weights v).

(** * Section 1 *)
Lemma positions_ok names : ensures (kernel'positions fuel instance names)
  (fun found => below n found /\ at_positions instance found = named instance names).
Proof.
rewrite /kernel'positions; skip; match goal with it : unit |- _ => case: it end.
promise (fun found => map Some found = map (lookup (Instance'index instance)) names).
  elim: names => [|name names IH] /=; first by done_with.
  by case: lookup => //= v; call IH => found <-; done_with.
move=> found foundE; call require_positions_ok => _ valid; skip_any kernel'require_distinct.
by done_with; split=> //; apply/setP=> v; rewrite !inE -foundE (mem_map Some_inj).
Qed.

Lemma bitset_set found :
  ensures (kernel'bitset fuel found) (fun set => set_of set = at_positions instance found).
Proof. by apply: weaken (@bitset_ok _ _) _ => set setE; apply/setP=> v; rewrite !inE. Qed.

(** * Section 2 *)
Lemma rational_weight_ok set weights : size weights = n ->
  ensures (kernel'rational_weight fuel set weights)
    (fun total => weight (weights_of weights) (set_of set) = rational total).
Proof.
move=> sizes; rewrite /kernel'rational_weight.
call (for_enumerate (inject_Z Z0) (fun k total =>
  \sum_(v < k) (if holds set v then rational (nth (inject_Z Z0) weights v) else 0) = rational
    total)).
- by rewrite big_ord0 rational_integer.
- move=> k total _ so_far; call member_rule => bit [_ ->]; rewrite Nat2Z.id.
  by case member: holds; done_with; rewrite big_ord_recr /= so_far member ?rationalD ?addr0.
move=> total; rewrite sizes -big_mkcond => same; done_with; rewrite -same.
by apply: eq_bigl => v; rewrite inE.
Qed.

Lemma removal_weight_ok set : one_weight_each instance ->
  ensures (kernel'removal_weight fuel instance set) (feasible (set_of set)).
Proof.
move=> sizes; rewrite /kernel'removal_weight; call first_nodes_ok => everything everythingE.
promise (fun found : seq Z => nilp found -> acyclic D (setT :\: set_of set)); last first.
  move=> found no_cycle; check => /negbNE/no_cycle ?.
  by call (rational_weight_ok sizes) => total ?; done_with; do !split=> //; apply: subsetT.
move=> found returned empty walk [nonempty _ closed] kept.
suff: forall v, v \notin map val walk by case: (walk) nonempty => // v ? _ /(_ v); rewrite mem_head.
apply: (@find_cycle_ok _ _ _ (fun v => v \in map val walk) _ _ _ returned empty) =>
  _ /mapP[v on ->].
  by have := kept v on; rewrite !inE !holdsE everythingE ltn_ord andbT.
by exists (val (next walk v)); [rewrite map_f ?mem_next|apply: (next_cycle closed on)].
Qed.

Lemma feasible_weight_ok solution : one_weight_each instance ->
  ensures (kernel'feasible_weight fuel instance solution) (feasible (at_positions instance
    solution)).
Proof.
move=> sizes; rewrite /kernel'feasible_weight; skip_any kernel'require_positions.
by call bitset_set => set <-; call (removal_weight_ok sizes) => total ?; done_with.
Qed.

(** * Section 3 *)
Lemma fvs_ranked other : fvs D setT other ->
  exists2 kept, ranked n (row out) kept & forall v : V, kept v = (v \notin other).
Proof.
case=> _ /acyclic_rank[rank rises].
exists (fun k => oapp (fun v : V => v \notin other) false (insub k)); last by move=> v;
  rewrite valK.
exists (fun k => Z.of_nat (oapp rank 0%nat (insub k))) => a b _ _.
case: insubP => //= u _ <-; case: insubP => //= v _ <- ku kv /(rises u v).
by rewrite !inE ku kv => /(_ isT isT); lia.
Qed.

Lemma require_bound_ok weights parts bound : size weights = n ->
  ensures (kernel'require_bound fuel instance weights parts bound)
    (fun _ => forall other, fvs D setT other -> rational bound <= weight (weights_of weights)
      other).
Proof.
move=> sizes result + other /fvs_ranked[kept acyclic keptE]; move: result.
change (ensures (kernel'require_bound fuel instance weights parts bound)
  (fun _ => rational bound <= weight (weights_of weights) other)).
rewrite /kernel'require_bound; pose x v := rational (nth (inject_Z Z0) weights v).
call (for_all_enumerate (inject_Z Z0) (fun v => 0 <= x v)).
  by move=> v _; check => ?; done_with; apply: rational_nonnegative; lia.
move=> []; rewrite sizes => nonnegative; call (for_always (Z.lt Z0)) =>
  // [part scale ?|scale positive].
  done_with; set d := denominator _; have: Z.lt Z0 d by [].
  by have := Z.lcm_nonneg scale d; have := Z.lcm_eq_0 scale d; lia.
pose paid charged := total n (fun v => if kept v then Z0 else nth Z0 charged v).
pose affordable charged :=
  forall v, (v < n)%nat -> integer (nth Z0 charged v) <= x v * integer scale.
call (for_always (fun '(charged, proved) => affordable charged /\ Z.le proved (paid charged))).
- rewrite repeat_nat; split=> [v /nonnegative ?|].
    by rewrite nth_nseq if_same mulr_ge0 // ltW // integer_positive.
  by rewrite -{1}(total_0 n); apply: total_le => v _; rewrite nth_nseq !if_same.
- move=> [number part] [charged proved] [afforded so_far]; call positions_ok => found [valid _].
  call require_weights_ok => _ [same shares]; skip; set unit := Z.mul _ _; check => unit_ok.
  call zip_rule => _ [_ ->].
  call (for_rule (fun seen next =>
    affordable next /\ paid next = Z.add (paid charged) (Z.mul unit (value kept seen)))).
  + by split=> //; rewrite /value /=; lia.
  + move=> seen [v share] later next listed [still paidE].
    have /(allP valid) : v \in found.
      by rewrite -[found](@unzip1_zip _ _ _ _ (eq_leq (esym same))) listed /unzip1 map_cat mem_cat
        mem_head orbT.
    move=> v_ok; have [k -> small] : exists2 k, v = Z.of_nat k & (k < n)%nat.
      by exists (Z.to_nat v); clear -v_ok; lia.
    call (item_nat Z0) => _ [_ ->]; call (set_item_nat Z0) => more [_ moreE].
    call (item_nat Z0) => _ [_ ->]; call (item_nat (inject_Z Z0)) => _ [_ ->].
    check => /negbNE; rewrite rational_le rationalM !rational_integer => fits; done_with; split.
      by move=> u; case: (u =P k) => [-> //|/eqP/negbTE other_node]; rewrite moreE other_node;
        apply: still.
    suff -> : paid more = Z.add (paid next) (Z.mul unit (Z.mul share (gone kept (Z.of_nat k)))).
      by rewrite value_rcons paidE; clear; lia.
    have := total_one n k (Z.mul unit (Z.mul share (gone kept (Z.of_nat k)))); rewrite small => <-.
    rewrite -total_add; apply: total_eq => u _; rewrite moreE /gone Nat2Z.id.
    by clear; case: eqP => [->|_]; case: ifP; lia.
  move=> next [still paidE]; call (part_loss_ok acyclic valid same shares) => loss enough.
  by done_with; split=> //; rewrite paidE; clear -enough so_far unit_ok; nia.
move=> [charged proved] [afforded /Z.leb_le so_far].
check => /negbNE; rewrite rational_le rationalM !rational_integer => enough; done_with.
rewrite -(le_mul2r _ _ (integer_positive positive)); apply: le_trans enough _.
rewrite -integer_le in so_far; apply: le_trans so_far _.
rewrite integer_total /weight mulr_suml [X in _ <= X]big_mkcond; apply: ler_sum => v _.
by rewrite keptE; case: (v \in other) => //; apply: afforded.
Qed.

Lemma lower_bound_ok certificate : one_weight_each instance ->
  ensures (kernel'lower_bound fuel instance certificate) (lower_bound instance).
Proof.
by move=> sizes; rewrite /kernel'lower_bound; call (require_bound_ok sizes) => _ ?; done_with.
Qed.

(** * Section 7 *)
Lemma within_ratio_ok (F : {set V}) total bound ratio :
  feasible F total -> lower_bound instance bound ->
  ensures (kernel'within_ratio fuel total bound ratio) (fun yes => yes -> within ratio F).
Proof.
move=> [_ weighs] lower; rewrite /kernel'within_ratio; done_with.
rewrite !rational_le rationalM rational_integer => /andP[ratio_ok fits] other /lower ?.
by rewrite weighs (le_trans fits) // le_scale // (le_trans ler01).
Qed.

Lemma require_ratio_ok (F : {set V}) total bound ratio :
  feasible F total -> lower_bound instance bound ->
  ensures (kernel'require_ratio fuel total bound ratio) (fun _ => within ratio F).
Proof.
move=> ok lower; rewrite /kernel'require_ratio; call (within_ratio_ok ok lower) => yes fits.
by check => /negbNE/fits ?; done_with.
Qed.

Lemma verify_ok certificate : one_weight_each instance ->
  let F := named instance (Certificate'solution certificate) in
  ensures (kernel'verify fuel instance certificate) (fun '(total, bound) =>
    [/\ feasible F total, lower_bound instance bound & within (Certificate'ratio certificate) F]).
Proof.
move=> sizes; rewrite /kernel'verify; call positions_ok => solution [_ <-].
call (feasible_weight_ok sizes) => total ok; call (lower_bound_ok sizes) => bound lower.
by call (require_ratio_ok ok lower) => _ ?; done_with.
Qed.
End Check.
