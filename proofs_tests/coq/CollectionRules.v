(** More rules for translated Python: comprehensions, dictionaries, and the module itertools. *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssrZ zify.
From Tfvs Require Import Python PythonRules.
Set Implicit Arguments.
Unset Strict Implicit.

(** * Comprehensions and loops *)
Lemma each_same A (l : seq A) : ensures (each l (fun a => Some a)) (eq^~ l).
Proof. by apply: weaken (@each_pure _ _ id l) _ => m; rewrite map_id. Qed.

Lemma each_pair A B (l : seq (A * B)) : ensures (each l (fun '(a, b) => Some (a, b))) (eq^~ l).
Proof. by elim: l => [|[a b] l IH] /=; [|call IH => _ ->]; done_with. Qed.

Lemma those_member (A : eqType) (l : seq A) test : ensures (those l test)
  (fun kept => forall a b, ensures (test a) (eq^~ b) -> (a \in kept) = (a \in l) && b).
Proof.
rewrite /those; elim: l => [|x l IH] /=; first exact: return_rule.
case tested: (test x) => [c|] //=; case: (each l test) IH => //= truths /(_ _ erefl) IH.
done_with => a b known; rewrite /= inE; case: c tested => tested; rewrite ?inE (IH a b known);
  by case: eqP known => // -> /(_ _ tested)<-; rewrite ?andbF.
Qed.

(** The items are the images of a list l under h. *)
Section Images.
Variables (A : eqType) (B : Type) (h : A -> B).
Implicit Type l : seq A.

Lemma for_map S l (state : S) body :
  for_ (map h l) state body = for_ l state (fun s a => body s (h a)).
Proof. by elim: l state => //= a l IH state; case: (body _ _). Qed.

Lemma each_on C (g : A -> C) l f :
  {in l, forall a, ensures (f (h a)) (eq^~ (g a))} -> ensures (each (map h l) f) (eq^~ (map g l)).
Proof.
have -> : each (map h l) f = each l (f \o h) by elim: l => //= a l ->.
exact: each_map (allss l).
Qed.

Lemma those_on (p : pred A) l test : {in l, forall a, ensures (test (h a)) (eq^~ (p a))} ->
  ensures (those (map h l) test) (eq^~ (map h (filter p l))).
Proof.
by move=> one; rewrite /those; call (each_on one) => _ ->; done_with; rewrite filter_mask map_mask.
Qed.

(** Each result stands for some c that has the property P, and the key of its item. *)
Lemma each_keyed C D K (stands : C -> D) (P : pred C) (key : C -> K) (own : A -> K) l f :
  {in l, forall a,
     ensures (f (h a)) (fun d => exists c, [/\ d = stands c, P c & key c = own a])} ->
  ensures (each (map h l) f)
    (fun ds => exists cs, [/\ ds = map stands cs, all P cs & map key cs = map own l]).
Proof.
elim: l => [|a l IH] one /=; first by done_with; exists [::].
call (one a (mem_head _ _)) => _ [c [-> Pc kc]].
call IH => [b bl|_ [cs [-> Pcs kcs]]]; first by apply: one; rewrite inE bl orbT.
by done_with; exists (c :: cs); rewrite /= Pc kc kcs.
Qed.

Lemma for_on S (I : seq A -> S -> Prop) l state body :
  I [::] state ->
  (forall seen a s, a \in l -> (uniq l -> a \notin seen) -> I seen s ->
     ensures (body s (h a)) (I (rcons seen a))) ->
  ensures (for_ (map h l) state body) (I l).
Proof.
move=> start turn; rewrite for_map; apply: for_rule => // seen a later s e.
apply: turn; first by rewrite e mem_cat mem_head orbT.
by rewrite e cat_uniq /= => /and3P[_ /norP[]].
Qed.

Lemma for_all_on (P : A -> Prop) l body :
  {in l, forall a, ensures (body tt (h a)) (fun _ => P a)} ->
  ensures (for_ (map h l) tt body) (fun _ => {in l, forall a, P a}).
Proof.
move=> turn; apply: (for_on (I := fun seen _ => {in seen, forall a, P a})) => // seen a [] al _ old.
by apply: weaken (turn a al) _ => _ new b; rewrite mem_rcons => /predU1P[->|/old].
Qed.

Lemma search_on (P : A -> Prop) l turn :
  {in l, forall a, ensures (turn (h a)) (fun b : bool => b <-> P a)} ->
  ensures (search (map h l) turn) (fun b : bool => b <-> exists2 a, a \in l & P a).
Proof.
move=> one; rewrite /search has_map; branch => [/hasP[a al /eqP yes]|/hasPn none].
  by done_with; split=> // _; exists a => //; apply/(one a al _ yes).
promise (fun _ : seq bool => {in l, forall a, isSome (turn (h a))}) => [|_ ended].
  elim: l {one none} => //= x l IH; case ends: (turn (h x)) => //=.
  by call IH => ? later; done_with => a /predU1P[->|/later]; rewrite ?ends.
done_with; split=> // -[a al Pa]; move: (ended a al) (none a al) (one a al) => /=.
by case: (turn _) => // b _ + /(_ b erefl)[_ /(_ Pa) yes]; rewrite yes.
Qed.

Lemma pairs_map l : pairs (map h l) = [seq (h e.1, h e.2) | e <- pairs l].
Proof. by elim: l => //= a l ->; rewrite map_cat -!map_comp. Qed.

Lemma choices_map n l : choices n (map h l) = map (map h) (choices n l).
Proof. by elim: l n => [|a l IH] [|n] //=; rewrite !IH map_cat -!map_comp. Qed.
End Images.

Lemma preimage A (B : eqType) (h : A -> B) (s : seq B) :
  {in s, forall b, exists a, b = h a} -> exists l, s = map h l.
Proof.
elim: s => [|b s IH] one; first by exists [::].
have [a ->] := one b (mem_head _ _); have [c cs|l ->] := IH; last by exists (a :: l).
by apply: one; rewrite inE cs orbT.
Qed.

(** What is true of all items is true of the first. *)
Lemma first_by_rule A (before : rel A) l : ssrbool.total before -> transitive before ->
  ensures (first_by before l) (fun a => all (before a) l /\ forall P : pred A, all P l -> P a).
Proof.
move=> either trans; have := sort_sorted either l; have := fun P => @all_sort A P before l.
rewrite /first_by; case: (sort _ _) => //= a later same /(order_path_min trans) least.
done_with; split=> [|P]; rewrite -same; last by case/andP.
by rewrite least andbT -[before a a]orbb.
Qed.

(** * Dictionaries *)
Section Dictionaries.
Variables (K : eqType) (V : Type).
Implicit Type d : seq (K * V).
Definition entries (P : K -> V -> Prop) d := forall key, ensures (lookup d key) (P key).

Lemma lookup_updated d key value other :
  lookup (updated d key value) other = if key == other then Some value else lookup d other.
Proof.
elim: d => //= -[k v] d IH; case: (k =P key) => [->|ne] /=; first by case: ifP.
by rewrite IH; case: (key =P other) => // <-; case: eqP.
Qed.

Lemma entries_updated P d key value : entries P d -> P key value -> entries P (updated d key value).
Proof. by move=> old new other; rewrite lookup_updated; case: eqP => [<-|_]; [done_with|]. Qed.

Lemma dict_on (A : eqType) B (h : A -> B) (P : K -> V -> Prop) (l : seq A) f :
  {in l, forall a, ensures (f (h a)) (fun entry => P entry.1 entry.2)} ->
  ensures (each (map h l) f) (fun found => entries P (dict_of found)).
Proof.
rewrite /dict_of; have : entries P [::] by [].
elim: l [::] => [|a l IH] d old one /=; first by done_with.
call (one a (mem_head _ _)) => entry /(entries_updated old) new.
by call (IH _ new) => [b bl|found ?]; [apply: one; rewrite inE bl orbT|done_with].
Qed.
End Dictionaries.

(** * itertools *)
Section Itertools.
Variable A : eqType.
Implicit Type l : seq A.

Lemma pairs_subset l a b : (a, b) \in pairs l -> a \in l /\ b \in l.
Proof.
elim: l => //= x l IH; rewrite mem_cat !inE => /orP[/mapP[y yl [-> ->]]|/IH[-> ->]];
  by rewrite ?eqxx ?yl ?orbT.
Qed.

Lemma pairs_cover l a b :
  a \in l -> b \in l -> a != b -> ((a, b) \in pairs l) || ((b, a) \in pairs l).
Proof.
elim: l => //= x l IH; rewrite !mem_cat => /predU1P[->|al] /predU1P[->|bl]; rewrite ?eqxx //.
- by rewrite map_f.
- by rewrite (map_f _ al) orbT.
by case/(IH al bl)/orP=> ->; rewrite !orbT.
Qed.

Lemma choices_subseq n l c : c \in choices n l -> subseq c l /\ size c = n.
Proof.
elim: l n c => [|a l IH] [|n] c //; try by rewrite inE => /eqP->.
rewrite [choices _ _]/= mem_cat => /orP[/mapP[later /IH[sub <-] ->]|/IH[sub sz]].
  by rewrite /= eqxx.
by split=> //; apply: subseq_trans sub (subseq_cons _ _).
Qed.

Lemma choices_filter (p : pred A) l : filter p l \in choices (count p l) l.
Proof.
elim: l => //= a l IH; case: (p a) => /=; first by rewrite mem_cat map_f.
move: IH; rewrite add0n -size_filter; case: (filter p l) => //= b later IH.
by rewrite mem_cat IH orbT.
Qed.

Lemma product_all (p : pred A) ls : all (all p) ls -> all (all p) (product ls).
Proof.
elim: ls => //= l ls IH /andP[/allP first /IH/allP later].
by apply/allP=> _ /allpairsP[[a r] [/first /= pa /later pr ->]] /=; rewrite pa.
Qed.
End Itertools.
