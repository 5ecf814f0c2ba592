(** The kernel's data structures, each with the lemmas that say what it does: sets as the bits of
    a number, maps with numbers as keys, and arrays. *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect zify.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope Z_scope.

Lemma foldl_invariant A B (P : A -> Prop) (f : A -> B -> A) l a :
  (forall a b, P a -> P (f a b)) -> P a -> P (foldl f a l).
Proof. by move=> step; elim: l a => //= b l IH a /step/IH. Qed.

(** * Sums *)
Fixpoint sum A (f : A -> Z) (l : seq A) := if l is a :: rest then f a + sum f rest else 0.

Lemma sum_map A B (f : B -> Z) (g : A -> B) l : sum f (map g l) = sum (f \o g) l.
Proof. by elim: l => //= a l ->. Qed.

Lemma sum_rem (f : N -> Z) v l : v \in l -> sum f l = f v + sum f (rem v l).
Proof. by elim: l => //= u l IH; rewrite inE eq_sym; case: eqP => [-> //|_ /IH /=]; lia. Qed.

(** * The positions 0, 1, ... of a list *)
Fixpoint positions_from A (i : N) (l : seq A) :=
  if l is _ :: rest then i :: positions_from (N.succ i) rest else [::].
Definition positions A (l : seq A) := positions_from 0 l.
Definition length A (l : seq A) := foldl (fun n _ => N.succ n) N0 l.

Lemma positionsE A (l : seq A) : positions l = map N.of_nat (iota 0 (size l)).
Proof.
rewrite /positions -[N0]/(N.of_nat 0); elim: l 0%nat => //= _ l IH i.
by rewrite -IH Nnat.Nat2N.inj_succ.
Qed.

Lemma lengthE A (l : seq A) : length l = N.of_nat (size l).
Proof.
by elim/last_ind: l => // l a; rewrite /length foldl_rcons size_rcons => ->; lia.
Qed.

Lemma mem_range n v : (v \in map N.of_nat (iota 0 n)) = (N.to_nat v < n)%nat.
Proof. by rewrite -{1}(Nnat.N2Nat.id v) (mem_map Nnat.Nat2N.inj) mem_iota. Qed.

Lemma mem_positions A (l : seq A) v : (v \in positions l) = N.ltb v (length l).
Proof. by rewrite positionsE mem_range lengthE; lia. Qed.

Lemma positions_uniq A (l : seq A) : uniq (positions l).
Proof. by rewrite positionsE (map_inj_uniq Nnat.Nat2N.inj) iota_uniq. Qed.

(** * Sets: bit v of a number says whether v is a member *)
Notation holds := N.testbit.
Definition set_of (l : seq N) := foldl N.setbit N0 l.
Definition included a b := N.eqb (N.land a b) a.
(** Extraction replaces this slow definition. *)
Definition cardinal s :=
  Z.of_nat (count (holds s) (map N.of_nat (iota 0 (N.to_nat (N.log2 s)).+1))).

Lemma holds_setbit s v u : holds (N.setbit s v) u = (u == v) || holds s u.
Proof. by rewrite N.setbit_eqb N.eqb_sym. Qed.

Lemma holds_clearbit s v u : holds (N.clearbit s v) u = holds s u && (u != v).
Proof. by rewrite N.clearbit_eqb N.eqb_sym. Qed.

Lemma holds_set_of l v : holds (set_of l) v = (v \in l).
Proof.
elim/last_ind: l => // l u IH.
by rewrite /set_of foldl_rcons holds_setbit IH mem_rcons inE.
Qed.

Lemma includedP a b v : included a b -> holds a v -> holds b v.
Proof. by move=> /N.eqb_eq <-; rewrite N.land_spec => /andP[]. Qed.

Lemma cardinal_bound s (l : seq N) : uniq l -> all (holds s) l -> Z.of_nat (size l) <= cardinal s.
Proof.
move=> distinct /allP inside; apply/inj_le/leP; rewrite -size_filter.
apply: uniq_leq_size => // v /inside member; rewrite mem_filter member mem_range /=.
by case: (N.le_gt_cases v (N.log2 s)) => [|/N.bits_above_log2]; [lia | rewrite member].
Qed.

(** * Maps: search trees that branch on a key's hash, two bits at each level *)
Section Maps.
Variable A : Type.
Inductive dict := Empty | Node of N & N & A & dict & dict & dict & dict.

Fixpoint find_at h k m :=
  if m is Node h' k' value a b c d then
    if N.eqb h h' && N.eqb k k' then Some value else
    let half := N.div2 h in
    find_at (N.div2 half) k
      (if N.odd h then if N.odd half then d else c else if N.odd half then b else a)
  else None.

Fixpoint update_at h k (f : option A -> A) m :=
  if m is Node h' k' value a b c d then
    if N.eqb h h' && N.eqb k k' then Node h' k' (f (Some value)) a b c d else
    let half := N.div2 h in let rest := N.div2 half in
    if N.odd h then
      if N.odd half then Node h' k' value a b c (update_at rest k f d)
      else Node h' k' value a b (update_at rest k f c) d
    else
      if N.odd half then Node h' k' value a (update_at rest k f b) c d
      else Node h' k' value (update_at rest k f a) b c d
  else Node h k (f None) Empty Empty Empty Empty.

(** Any number would be sound. This prime spreads sets of nodes evenly. *)
Definition modulus : N := 1425089352415399811.
Definition lookup m k := find_at (N.modulo k modulus) k m.
Definition update m k f := update_at (N.modulo k modulus) k f m.
Definition store m k value := update m k (fun _ => value).

Fixpoint sum_dict (g : N -> A -> Z) m :=
  if m is Node _ k value a b c d
  then g k value + sum_dict g a + sum_dict g b + sum_dict g c + sum_dict g d else 0.

Lemma lookup_update m k f j :
  lookup (update m k f) j = if j == k then Some (f (lookup m k)) else lookup m j.
Proof.
rewrite /lookup /update; case: eqP => [->|/N.eqb_neq differ].
  elim: m (N.modulo _ _) => [|h' k' v a IHa b IHb c IHc d IHd] h /=; first by rewrite !N.eqb_refl.
  case E: (_ && _); first by rewrite /= E.
  by case low: (N.odd h); case high: (N.odd _); rewrite /= E low high.
elim: m (N.modulo j _) (N.modulo k _) => [|h' k' v a IHa b IHb c IHc d IHd] g h /=.
  by rewrite differ andbF; do 2 case: (N.odd _).
case: ifP => [/andP[_ /N.eqb_eq <-]|_]; first by rewrite /= differ andbF.
by case: (N.odd h); case: (N.odd (N.div2 h)) => /=; case: (_ && _) => //; do 2 case: (N.odd _).
Qed.

Definition every (P : N -> A -> Prop) m := forall k value, lookup m k = Some value -> P k value.

Lemma every_store P m k value : every P m -> P k value -> every P (store m k value).
Proof. by move=> old new j v; rewrite lookup_update; case: eqP => [-> [<-]|_ /old]. Qed.

Lemma sum_update g m k f change :
  (forall old, g k (f old) = oapp (g k) 0 old + change) ->
  sum_dict g (update m k f) = sum_dict g m + change.
Proof.
move=> effect; rewrite /update.
elim: m (N.modulo _ _) => [|h' k' v a IHa b IHb c IHc d IHd] h /=; first by rewrite effect /=; lia.
case: ifP => [/andP[_ /N.eqb_eq <-]|_]; first by rewrite /= effect /=; lia.
by do 2 case: (N.odd _); rewrite /= ?IHa ?IHb ?IHc ?IHd; lia.
Qed.

Lemma sum_dict_le f g m : (forall k v, f k v <= g k v) -> sum_dict f m <= sum_dict g m.
Proof. by move=> le; elim: m => //= _ k v; have := le k v; lia. Qed.

(** * Arrays: [get default (array l) i] is item i of the list l *)
Definition array (l : seq A) :=
  (foldl (fun '(m, i) a => (store m i a, N.succ i)) (Empty, N0) l).1.
Definition get default m k := if lookup m k is Some a then a else default.

Lemma get_array default l k : get default (array l) k = nth default l (N.to_nat k).
Proof.
rewrite /array; set run := foldl _ _.
suff [] : (run l).2 = N.of_nat (size l) /\ get default (run l).1 k = nth default l (N.to_nat k) by [].
elim/last_ind: l => [|l a]; first by rewrite nth_nil.
rewrite /run foldl_rcons size_rcons nth_rcons; case: (foldl _ _ l) => m _ [/= -> IH].
split; first by lia.
rewrite /get lookup_update -/(get _ _ _); case: (k =P _) => [->|differ].
  by rewrite Nnat.Nat2N.id ltnn eqxx.
move: IH; rewrite /get => ->; case: ltngtP => // ?; [rewrite nth_default // | ]; lia.
Qed.
End Maps.
Arguments Empty {A}.

Lemma get_tabulated A B (default : A) (f : N -> A) (l : seq B) v :
  get default (array (map f (positions l))) v = if v \in positions l then f v else default.
Proof.
rewrite get_array positionsE mem_range -map_comp; case: ltnP => range.
  by rewrite (nth_map 0%nat) ?size_iota // nth_iota //= Nnat.N2Nat.id.
by rewrite nth_default // size_map size_iota.
Qed.

Arguments lookup : simpl never.
Arguments update : simpl never.
