(** How to reason about translated Python: a rule for each construct and primitive of Python.v. *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssrZ zify.
From Tfvs Require Import Python.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope Z_scope.

(** If the code returns, its result has the property. *)
Definition ensures A (code : option A) (P : A -> Prop) := forall a, code = Some a -> P a.

(** * Control *)
Section Control.
Variables (A B : Type) (P : A -> Prop) (Q : B -> Prop).

Lemma return_rule a : P a -> ensures (Some a) P.
Proof. by move=> ? _ [<-]. Qed.

Lemma bind_rule code rest :
  ensures code P -> (forall a, P a -> ensures (rest a) Q) -> ensures (bind code rest) Q.
Proof. by case: code => // a /(_ a erefl) known /(_ a known). Qed.

Lemma skip_rule (code : option A) rest :
  (forall a, ensures (rest a) Q) -> ensures (bind code rest) Q.
Proof. by case: code => // a /(_ a). Qed.

Lemma check_rule (fails : bool) rest :
  (~~ fails -> ensures rest P) -> ensures (if fails then None else rest) P.
Proof. by case: fails => // /(_ isT). Qed.

Lemma if_rule (test : bool) yes no :
  (test -> ensures yes P) -> (~~ test -> ensures no P) -> ensures (if test then yes else no) P.
Proof. by case: test => [/(_ isT)|_ /(_ isT)]. Qed.

Lemma weaken code (R : A -> Prop) : ensures code P -> (forall a, P a -> R a) -> ensures code R.
Proof. by move=> known implies a /known/implies. Qed.
End Control.

Ltac tidy := cbv beta iota zeta.
(** The next step is this call, loop or primitive. Its premises come first, and then the rest. *)
Tactic Notation "call" open_constr(rule) := tidy; eapply bind_rule; [eapply rule|]; tidy.
(** The next step has this property, which is proved first. *)
Tactic Notation "promise" constr(P) := tidy; apply (@bind_rule _ _ P); tidy.
(** The next step is `if ...: raise`, and what follows may use that it did not raise. *)
Ltac check := tidy; apply check_rule.
Ltac branch := tidy; apply if_rule.
Ltac done_with := tidy; apply return_rule; tidy.
(** The proof needs nothing from the next step. *)
Ltac skip := tidy; apply skip_rule; intros ?; tidy.
(** Nor does it need that the function is called next. *)
Ltac skip_any f := tidy; try lazymatch goal with |- ensures (bind ?code _) _ =>
  lazymatch code with context [f] => skip end end.

Lemma for_rule A S (I : seq A -> S -> Prop) items state body :
  I [::] state ->
  (forall seen a later s, items = seen ++ a :: later -> I seen s ->
     ensures (body s a) (I (rcons seen a))) ->
  ensures (for_ items state body) (I items).
Proof.
elim: items I state => [|a items IH] I state start turn /=; first exact: return_rule.
apply: bind_rule (turn [::] a items state erefl start) _ => next known.
apply: (IH (fun seen => I (a :: seen))) => // seen b later s same.
by apply: (turn (a :: seen) b later); rewrite same.
Qed.

Lemma for_always A S (I : S -> Prop) (items : seq A) state body :
  I state -> (forall a s, I s -> ensures (body s a) I) -> ensures (for_ items state body) I.
Proof. by move=> start turn; apply: (@for_rule _ _ (fun _ => I)) => // _ a _ s _ /turn. Qed.

Lemma for_counted A S (d : A) (I : nat -> S -> Prop) items state body :
  I 0%nat state ->
  (forall k s, (k < size items)%nat -> I k s -> ensures (body s (nth d items k)) (I k.+1)) ->
  ensures (for_ items state body) (I (size items)).
Proof.
move=> start turn; apply: (@for_rule _ _ (fun seen => I (size seen))) => // seen a later s same.
have := turn (size seen) s; rewrite same nth_cat ltnn subnn size_rcons size_cat /=.
by apply; lia.
Qed.

(** A loop that only checks. *)
Lemma for_all A (P : pred A) items body :
  (forall a, ensures (body tt a) (fun _ => P a)) ->
  ensures (for_ items tt body) (fun _ => all P items).
Proof.
move=> turn; apply: (@for_rule _ _ (fun seen _ => all P seen)) => // seen a _ [] _ known.
by apply: weaken (turn a) _ => _; rewrite all_rcons => ->.
Qed.

Lemma while_rule S (I : S -> Prop) fuel state test body :
  I state -> (forall s, I s -> test s = Some true -> ensures (body s) I) ->
  ensures (while_ fuel state test body) (fun s => I s /\ test s = Some false).
Proof.
move=> + turn; elim: fuel state => //= fuel IH state known.
case again: (test state) => [[]|] //=; last exact: return_rule.
exact: bind_rule (turn _ known again) IH.
Qed.

Lemma each_map A B (g : A -> B) (P : pred A) items f : all P items ->
  (forall a, P a -> ensures (f a) (eq^~ (g a))) -> ensures (each items f) (eq^~ (map g items)).
Proof.
move=> + one; elim: items => [_|a items IH /andP[first later]] /=; first exact: return_rule.
by call (one a first) => _ ->; call (IH later) => _ ->; done_with.
Qed.

Lemma each_pure A B (g : A -> B) items :
  ensures (each items (fun a => Some (g a))) (eq^~ (map g items)).
Proof. by apply: each_map (all_predT _) _ => a _; done_with. Qed.

Lemma each_counted A B (d : A) (e : B) (P : nat -> B -> Prop) items f :
  (forall k, (k < size items)%nat -> ensures (f (nth d items k)) (P k)) ->
  ensures (each items f)
    (fun l => size l = size items /\ forall k, (k < size items)%nat -> P k (nth e l k)).
Proof.
elim: items P => [|a items IH] P one /=; first exact: return_rule.
call (one 0%nat isT) => b first; call (IH _ (fun k => one k.+1)) => l [same later].
by done_with; split=> [|[|k]] //=; [rewrite same|apply: later].
Qed.

Lemma those_pure A (test : pred A) items :
  ensures (those items (fun a => Some (test a))) (eq^~ (filter test items)).
Proof. by rewrite /those; call each_pure => _ ->; done_with; rewrite filter_mask. Qed.

(** * Lists *)
(** The place that an index means in a list of n items. *)
Definition place (n : nat) i := Z.to_nat (if i <? 0 then i + Z.of_nat n else i).

Lemma place_nonnegative n i : 0 <= i -> place n i = Z.to_nat i.
Proof. by rewrite /place; case: ifP => //; lia. Qed.

Lemma place_nat n k : place n (Z.of_nat k) = k.
Proof. by rewrite place_nonnegative; lia. Qed.

Section Lists.
Variables (A : Type) (d : A).
Implicit Type l : seq A.

Lemma position_rule l i :
  ensures (position l i) (fun k => k = place (size l) i /\ (k < size l)%nat).
Proof. by rewrite /position /from_start /len /place; branch => // ?; done_with; lia. Qed.

Lemma item_rule l i :
  ensures (item l i) (fun a => (place (size l) i < size l)%nat /\ a = nth d l (place (size l) i)).
Proof.
rewrite /item; call position_rule => k [<- inside].
by rewrite (drop_nth d inside); apply: return_rule.
Qed.

Lemma item_nat l k : ensures (item l (Z.of_nat k)) (fun a => (k < size l)%nat /\ a = nth d l k).
Proof. by have := @item_rule l (Z.of_nat k); rewrite place_nat. Qed.

Lemma item_last l : ensures (item l (- 1)) (fun a => ~~ nilp l /\ a = last d l).
Proof.
apply: weaken (@item_rule l _) _ => a; rewrite -nth_last /nilp /place (_ : -1 <? 0 = true) // =>
  -[? ->].
by split; [|congr nth]; lia.
Qed.

Lemma set_item_nat l k a :
  ensures (set_item l (Z.of_nat k) a)
    (fun m => size m = size l /\ forall j, nth d m j = if j == k then a else nth d l j).
Proof.
rewrite /set_item; call position_rule => j [->]; rewrite place_nat => inside; done_with.
have -> : set_nth a l k a = set_nth d l k a by elim: l k inside => // b l IH [|k] //= /IH->.
by split=> [|i]; rewrite ?nth_set_nth // size_set_nth; lia.
Qed.

Lemma clamped_nat l k : clamped l (from_start l (Z.of_nat k)) = minn k (size l).
Proof. by rewrite /clamped /from_start /len; case: ifP; lia. Qed.

Lemma slice_nat l i j : slice l (Z.of_nat i) (Z.of_nat j) = drop i (take j l).
Proof.
rewrite /slice !clamped_nat.
have -> : take (minn j (size l)) l = take j l.
  by case: leqP => // /ltnW ?; rewrite !take_oversize.
case: leqP => // ?; rewrite !drop_oversize // size_take; case: ifP; lia.
Qed.

Lemma slice_from l i : slice l (Z.of_nat i) (len l) = drop i l.
Proof. by rewrite slice_nat take_size. Qed.

Lemma slice_upto l j : slice l 0 (Z.of_nat j) = take j l.
Proof. by rewrite (slice_nat l 0) drop0. Qed.

Lemma repeat_nat (a : A) n : repeat a (Z.of_nat n) = nseq n a.
Proof. by rewrite /repeat Nat2Z.id. Qed.

Lemma range_nat n : range (Z.of_nat n) = mkseq Z.of_nat n.
Proof. by rewrite /range Nat2Z.id. Qed.

Lemma size_enumerate l : size (enumerate l) = size l.
Proof. by rewrite size_zip range_nat size_mkseq minnn. Qed.

Lemma nth_enumerate l k : (k < size l)%nat -> nth (0, d) (enumerate l) k = (Z.of_nat k, nth d l k).
Proof. by move=> ?; rewrite nth_zip range_nat ?nth_mkseq ?size_mkseq. Qed.

Lemma for_enumerate S (I : nat -> S -> Prop) l state body :
  I 0%nat state ->
  (forall k s, (k < size l)%nat -> I k s -> ensures (body s (Z.of_nat k, nth d l k)) (I k.+1)) ->
  ensures (for_ (enumerate l) state body) (I (size l)).
Proof.
move=> start turn; rewrite -size_enumerate; apply: (for_counted (d := (0, d))) => // k s.
by rewrite size_enumerate => inside; rewrite nth_enumerate //; apply: turn.
Qed.

Lemma for_all_enumerate (P : nat -> Prop) l body :
  (forall k, (k < size l)%nat -> ensures (body tt (Z.of_nat k, nth d l k)) (fun _ => P k)) ->
  ensures (for_ (enumerate l) tt body) (fun _ => forall k, (k < size l)%nat -> P k).
Proof.
move=> turn; apply: (@for_enumerate _ (fun n _ => forall k, (k < n)%nat -> P k)) => // n [].
move=> /turn new old; apply: weaken new _ => _ ? k.
by rewrite ltnS leq_eqVlt => /predU1P[->|/old].
Qed.

Lemma each_enumerate B (e : B) (P : nat -> B -> Prop) l f :
  (forall k, (k < size l)%nat -> ensures (f (Z.of_nat k, nth d l k)) (P k)) ->
  ensures (each (enumerate l) f)
    (fun m => size m = size l /\ forall k, (k < size l)%nat -> P k (nth e m k)).
Proof.
move=> one; rewrite -size_enumerate; apply: (each_counted (d := (0, d))) => k.
by rewrite size_enumerate => inside; rewrite nth_enumerate //; apply: one.
Qed.

Lemma zip_rule B l (m : seq B) : ensures (zip_strict l m) (fun z => size l = size m /\ z = zip l m).
Proof. by rewrite /zip_strict; case: eqP => // ?; done_with. Qed.
End Lists.
Arguments item_rule {A} d {l i}.
Arguments item_nat {A} d {l k}.
Arguments item_last {A} d {l}.
Arguments set_item_nat {A} d {l k a}.
Arguments for_enumerate {A} d {S} I {l state body}.
Arguments for_all_enumerate {A} d P {l body}.
Arguments each_enumerate {A} d {B} e P {l f}.
Arguments each_counted {A B} d e P {items f}.
Arguments each_map {A B} g {P items f}.
Arguments for_counted {A S} d I {items state body}.
Arguments for_rule {A S} I {items state body}.
Arguments for_always {A S} I {items state body}.
Arguments for_all {A} P {items body}.
Arguments while_rule {S} I {fuel state test body}.

Lemma bisect_rightP l a : pairwise Z.leb l ->
  exists i, [/\ bisect_right l a = Z.of_nat i, (i <= size l)%nat
              & forall j, (j < size l)%nat -> (nth 0 l j <=? a) = (j < i)%nat].
Proof.
move=> /(pairwiseP 0) rises.
have {}rises i j : (i <= j < size l)%nat -> nth 0 l i <= nth 0 l j.
  by case: (i =P j) => [->|? ?]; [lia|apply/Z.leb_le/rises; rewrite ?inE; lia].
suff search turns low high : (low <= high <= size l)%nat -> (high - low <= turns)%nat ->
    (forall j, (j < low)%nat -> nth 0 l j <= a) ->
    (forall j, (high <= j < size l)%nat -> a < nth 0 l j) ->
    let i := halving turns l a low high in
    (i <= size l)%nat /\ forall j, (j < size l)%nat -> (nth 0 l j <=? a) = (j < i)%nat.
  have [||||? ?] := search (size l) 0%nat (size l); try by move=> *; lia.
  by eexists; split; first reflexivity.
elim: turns low high => [|turns IH] low high order few below above /=.
  by split=> [|j]; [|have := below j; have := above j]; lia.
case: ifP => [wide|?]; last by split=> [|j]; [|have := below j; have := above j]; lia.
have: (low <= (low + high)./2 < high)%nat by lia.
move: (_./2) => middle between; case: ifP => ?; apply: IH => //; try lia.
  by move=> j; have := rises middle j; lia.
by move=> j; have := rises j middle; lia.
Qed.

(** * Sums over 0, ..., n − 1 *)
Fixpoint total (n : nat) (f : nat -> Z) := if n is m.+1 then total m f + f m else 0.

Lemma total_le n f g : (forall v, (v < n)%nat -> f v <= g v) -> total n f <= total n g.
Proof.
elim: n => //= n IH each; have := each n (ltnSn n).
by have := IH (fun v small => each v (ltnW small)); lia.
Qed.

Lemma total_eq n f g : (forall v, (v < n)%nat -> f v = g v) -> total n f = total n g.
Proof. by move=> each; apply: Z.le_antisymm; apply: total_le => v /each; lia. Qed.

Lemma total_add n f g : total n (fun v => f v + g v) = total n f + total n g.
Proof. by elim: n => //= n ->; lia. Qed.

Lemma total_0 n : total n (fun _ => 0) = 0.
Proof. by elim: n => //= n ->. Qed.

Lemma total_one n v a : total n (fun u => if u == v then a else 0) = if (v < n)%nat then a else 0.
Proof. by elim: n => //= n ->; do 3!case: ifP; lia. Qed.

Lemma total_first n f : total n.+1 f = f 0%nat + total n (fun v => f v.+1).
Proof. by elim: n => [|n] /=; lia. Qed.

Lemma sum_total A (d : A) f l : sum (map f l) = total (size l) (fun k => f (nth d l k)).
Proof. by elim: l => // a l IH; rewrite [size _]/= total_first /= IH. Qed.

(** * Integers as sets *)
Definition holds (set : Z) (v : nat) := Z.testbit set (Z.of_nat v).
Arguments holds : simpl never.
Definition inside n set := forall v, holds set v -> (v < n)%nat.

Lemma holds_0 v : holds 0 v = false.
Proof. exact: Z.bits_0. Qed.
Lemma holds_and a b v : holds (Z.land a b) v = holds a v && holds b v.
Proof. exact: Z.land_spec. Qed.
Lemma holds_or a b v : holds (Z.lor a b) v = holds a v || holds b v.
Proof. exact: Z.lor_spec. Qed.
Lemma holds_xor a b v : holds (Z.lxor a b) v = holds a v (+) holds b v.
Proof. by rewrite /holds Z.lxor_spec; do 2!case: Z.testbit. Qed.
Lemma holds_not a v : holds (Z.lnot a) v = ~~ holds a v.
Proof. by apply: Z.lnot_spec; lia. Qed.
Definition holdsE := (holds_0, holds_and, holds_or, holds_xor, holds_not).

Lemma holds_none a : a =? 0 -> forall v, holds a v = false.
Proof. by move=> /Z.eqb_eq-> v; apply: holds_0. Qed.

Lemma shift_rule a k :
  ensures (shift_left a (Z.of_nat k)) (fun r => forall v,
    holds r v = (k <= v)%nat && holds a (v - k)).
Proof.
rewrite /shift_left; check => _; done_with => v; rewrite /holds Z.shiftl_spec; last by lia.
by case: leqP => ?; [congr Z.testbit|apply: Z.testbit_neg_r]; lia.
Qed.

Lemma bit_rule i :
  ensures (shift_left 1 i) (fun r => 0 <= i /\ forall v, holds r v = (v == Z.to_nat i)).
Proof.
rewrite /shift_left; check => ?; done_with; split=> [|v]; first by lia.
by rewrite /holds Z.shiftl_1_l Z.pow2_bits_eqb; lia.
Qed.

Lemma bit_nat k : ensures (shift_left 1 (Z.of_nat k)) (fun r => forall v, holds r v = (v == k)).
Proof. by apply: weaken (@bit_rule _) _ => r []; rewrite Nat2Z.id. Qed.

(** set >> i & 1 *)
Lemma member_rule set i :
  ensures (shift_right set i) (fun r => 0 <= i /\ Z.land r 1 = if holds set (Z.to_nat i) then 1
    else 0).
Proof.
rewrite /shift_right; check => ?; done_with; split; first by lia.
rewrite (Z.land_ones _ 1) // -Z.bit0_mod Z.shiftr_spec // /holds Z2Nat.id; last by lia.
by case: Z.testbit.
Qed.

Lemma inside_nonnegative n set : inside n set -> 0 <= set.
Proof.
move=> small; apply/Z.bits_iff_nonneg_ex; exists (Z.of_nat n) => m large.
by have := small (Z.to_nat m); rewrite /holds Z2Nat.id; [case: Z.testbit => // /(_ isT)|]; lia.
Qed.

Lemma highest_member n set : inside n set -> ~~ (set =? 0) ->
  exists2 v, bit_length set - 1 = Z.of_nat v & holds set v.
Proof.
move=> /inside_nonnegative ? some; have ? := Z.log2_nonneg set.
exists (Z.to_nat (Z.log2 set)); first by rewrite /bit_length (negbTE some) Z.abs_eq; lia.
by rewrite /holds Z2Nat.id //; apply: Z.bit_log2; lia.
Qed.

Lemma holds_half set v : holds set v.+1 = holds (Z.div2 set) v.
Proof. by rewrite /holds Z.div2_spec Z.shiftr_spec; [congr Z.testbit|]; lia. Qed.

Lemma bit_count_bound n set :
  0 <= set -> total n (fun v => if holds set v then 1 else 0) <= bit_count set.
Proof.
elim: n set => [|n IH] set positive.
  by case: set positive => //= p _; elim: p => //= p; lia.
rewrite total_first (@total_eq _ _ (fun v => if holds (Z.div2 set) v then 1 else 0)); last first.
  by move=> v _; rewrite holds_half.
have /IH : 0 <= Z.div2 set by apply/Z.div2_nonneg.
by move: (total _ _) positive => t; rewrite /holds; case: set => [|[p|p|]|p] //;
  cbn -[Z.add Z.le]; lia.
Qed.

(** * Binary numerals *)
Definition digit_of (bit : bool) := if bit then One else Zero.

Lemma binaryE m a : holds a m -> inside m.+1 a ->
  binary a = rev (mkseq (fun v => digit_of (holds a v)) m.+1).
Proof.
move=> top small; have := inside_nonnegative small.
case: a top small => [|p|//]; first by rewrite holds_0.
move=> + + _; rewrite /binary -[RHS]cats0.
have mkseq_first (f : nat -> digit) k : mkseq f k.+1 = f 0%nat :: mkseq (fun v => f v.+1) k.
  by rewrite /mkseq /= (iotaDl 1 0) -map_comp.
elim: m p [::] => [|m IH] p after top small.
  have: ~~ (Z.div2 (Z.pos p) =? 0) -> False.
    case/(@highest_member 0)=> [v|v _]; rewrite -holds_half => /small //.
  by case: p {top small} => [p|p|] // /(_ isT).
rewrite mkseq_first rev_cons cat_rcons (eq_mkseq (fun v => f_equal digit_of (holds_half _ v))).
have: inside m.+1 (Z.div2 (Z.pos p)) by move=> v; rewrite -holds_half => /small.
by move: top; rewrite holds_half; case: p {small} => [p|p|]; [apply: IH..|rewrite holds_0].
Qed.

Lemma from_binary_rule bits :
  ensures (from_binary (map digit_of bits)) (fun a => forall v, holds a v = nth false (rev bits) v).
Proof.
have -> : from_binary (map digit_of bits) = unsigned (map digit_of bits) by case: bits => [|[]].
pose bit d := if d is One then true else false.
rewrite -[in rev _](@mapK _ _ digit_of bit _ bits); last by case.
rewrite /unsigned; check => _.
apply: (for_rule (fun seen a => forall v, holds a v = nth false (rev (map bit seen)) v)).
  by move=> v; rewrite holds_0 nth_nil.
move=> seen [] // _ a _ known; done_with; rewrite map_rcons rev_rcons /holds => -[|v].
- exact: Z.testbit_even_0.
- by rewrite Nat2Z.inj_succ Z.testbit_even_succ; [apply: known|lia].
- exact: Z.testbit_odd_0.
by rewrite Nat2Z.inj_succ Z.testbit_odd_succ; [apply: known|lia].
Qed.

(** A stride through rows of one length picks a column. *)
Lemma stride_rule A (row : A -> seq digit) rows m k :
  (k <= m)%nat -> (forall a, size (row a) = m.+1) ->
  ensures (stride (flatten (map row rows)) (Z.of_nat k) (Z.of_nat m + 1))
    (eq^~ [seq nth Zero (row a) k | a <- rows]).
Proof.
move=> small sizes; rewrite /stride; check => _; branch => [_|]; last by lia.
done_with; rewrite clamped_nat (_ : Z.to_nat _ = m); last by lia.
have passes (front l : seq digit) wait :
  spaced (size front + wait) m (front ++ l) = spaced wait m l.
  by elim: front.
case: rows => // a rows; rewrite (_ : minn _ _ = k); last by rewrite /= size_cat sizes; lia.
elim: {a rows}(a :: rows) => //= a rows <-.
rewrite -{1}(cat_take_drop k (row a)) (drop_nth Zero) ?sizes // -catA.
have := passes (take k (row a)) _ 0%nat; rewrite size_take sizes ltnS small addn0 => -> /=.
by congr cons; rewrite -[RHS](passes (drop k.+1 (row a))) size_drop sizes subSS subnK.
Qed.
