(** Python's frozensets of integers, as sets of nodes. *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssrZ zify.
From Tfvs Require Import Python PythonRules CollectionRules.
Set Implicit Arguments.
Unset Strict Implicit.

Record naming (V : finType) := Naming { number :> V -> Z; one_one : injective number }.

Section Sets.
Variables (V : finType) (name : naming V).
Implicit Types (s t : seq Z) (l : seq V) (A S : {set V}).
Definition denotes s S := exists2 l, s = map name l & l =i S.
Definition members s := [set v | name v \in s].

Lemma mem_names v l : (name v \in map name l) = (v \in l).
Proof. exact/mem_map/one_one. Qed.

Lemma eq_names u v : (name u == name v) = (u == v).
Proof. exact/inj_eq/one_one. Qed.

Lemma denotes_list l : denotes (map name l) [set v in l].
Proof. by exists l => // v; rewrite inE. Qed.

Lemma denotes_same s A S : denotes s A -> A =i S -> denotes s S.
Proof. by move=> sA /setP<-. Qed.

Lemma denotes_nil : denotes [::] set0.
Proof. by exists [::] => // v; rewrite inE. Qed.

Lemma denotes_one v : denotes [:: name v] [set v].
Proof. by exists [:: v] => // u; rewrite !inE. Qed.

Lemma denotes_member s S v : denotes s S -> member (name v) s = (v \in S).
Proof. by case=> l -> <-; apply: mem_names. Qed.

Lemma denotes_members s S : denotes s S -> members s = S.
Proof. by move=> sS; apply/setP=> v; rewrite inE -(denotes_member v sS). Qed.

Lemma denotes_subset s t S : denotes t S -> {subset s <= t} -> denotes s (members s).
Proof.
case=> l -> _ sub; have [z /sub/mapP[v _ ->]|m ->] := @preimage _ _ name s; first by exists v.
by exists m => // v; rewrite inE mem_names.
Qed.

Lemma sorted_list s S : denotes s S ->
  exists l, [/\ sort Z.leb (undup s) = map name l, uniq l & l =i S].
Proof.
case=> l -> lS; rewrite (undup_map_inj (@one_one _ name)) sort_map.
eexists; split; first reflexivity; first by rewrite sort_uniq undup_uniq.
by move=> v; rewrite mem_sort mem_undup.
Qed.

Lemma denotes_undup s S : denotes s S -> denotes (undup s) S.
Proof.
by case=> l -> lS; exists (undup l) => [|v]; rewrite ?mem_undup ?(undup_map_inj (@one_one _ name)).
Qed.

Lemma denotes_sort s S : denotes s S -> denotes (sort Z.leb s) S.
Proof. by case=> l -> lS; rewrite sort_map; eexists=> // v; rewrite mem_sort. Qed.

Lemma denotes_sorted s S : denotes s S -> denotes (sort Z.leb (undup s)) S.
Proof. by move/denotes_undup/denotes_sort. Qed.

Lemma denotes_len s S : denotes s S -> len (undup s) = Z.of_nat #|S|.
Proof.
case/sorted_list=> l [e /card_uniqP ul lS].
by rewrite /len -(size_sort Z.leb) e size_map -ul (eq_card lS).
Qed.

Lemma denotes_nilp s S : denotes s S -> nilp s = (S == set0).
Proof.
case=> -[|v l] -> lS; apply/esym; first by apply/eqP/setP=> v; rewrite -lS inE.
by apply/set0Pn; exists v; rewrite -lS mem_head.
Qed.

Lemma denotes_cat s t A S : denotes s A -> denotes t S -> denotes (s ++ t) (A :|: S).
Proof.
by case=> l -> lA [m -> mS]; exists (l ++ m) => [|v]; rewrite ?map_cat // mem_cat inE lA mS.
Qed.

Lemma denotes_common s t A S : denotes s A -> denotes t S -> denotes (common s t) (A :&: S).
Proof.
case=> l -> lA [m -> mS]; rewrite /common filter_map; eexists=> // v.
by rewrite mem_filter /= mem_names inE lA mS andbC.
Qed.

Lemma denotes_without s t A S : denotes s A -> denotes t S -> denotes (without s t) (A :\: S).
Proof.
case=> l -> lA [m -> mS]; rewrite /without filter_map; eexists=> // v.
by rewrite mem_filter /= mem_names inE lA mS.
Qed.

Lemma denotes_included s t A S : denotes s A -> denotes t S -> included s t = (A \subset S).
Proof.
case=> l -> lA [m -> mS]; rewrite /included all_map.
by apply/allP/subsetP=> sub v; have := sub v; rewrite /= mem_names lA mS.
Qed.

(** Loops and comprehensions through a set *)
Section Through.
Variables (s : seq Z) (S : {set V}).
Hypothesis sS : denotes s S.

Lemma those_nodes (p : pred V) test : {in S, forall v, ensures (test (name v)) (eq^~ (p v))} ->
  ensures (those s test) (denotes^~ [set v in S | p v]).
Proof.
case: sS => l -> lS one; apply: weaken (those_on (p := p) _) _ => [v|_ ->].
  by rewrite lS; apply: one.
by eexists=> // v; rewrite mem_filter inE lS andbC.
Qed.

Lemma dict_nodes B (P : V -> B -> Prop) f :
  {in S, forall v, ensures (f (name v)) (fun entry => entry.1 = name v /\ P v entry.2)} ->
  ensures (each s f) (fun found => forall v, ensures (lookup (dict_of found) (name v)) (P v)).
Proof.
case: sS => l -> lS one.
apply: weaken (dict_on (P := fun z b => forall v, z = name v -> P v b) _) _ => [v|d known v].
  by rewrite lS => /one known entry /known[-> ?] u /one_one<-.
by move=> b /known; apply.
Qed.

Lemma for_all_nodes (P : V -> Prop) body :
  {in S, forall v, ensures (body tt (name v)) (fun _ => P v)} ->
  ensures (for_ s tt body) (fun _ => {in S, forall v, P v}).
Proof.
case: sS => l -> lS one; apply: weaken (for_all_on (P := P) _) _ => [v|_ each v].
  by rewrite lS; apply: one.
by rewrite -lS; apply: each.
Qed.

Lemma for_all_pairs (R : rel V) body : symmetric R ->
  {in S &, forall u v, ensures (body tt (name u, name v)) (fun _ => R u v)} ->
  ensures (for_ (pairs s) tt body) (fun _ => {in S &, forall u v, u != v -> R u v}).
Proof.
case: sS => l -> lS either one; rewrite pairs_map.
apply: weaken (for_all_on (P := fun e => R e.1 e.2) _) _ => [[u v] /pairs_subset[]|_ each u v].
  by rewrite !lS; apply: one.
by rewrite -!lS => ul vl /(pairs_cover ul vl)/orP[] /each //; rewrite either.
Qed.

Lemma search_nodes (P : V -> Prop) turn :
  {in S, forall v, ensures (turn (name v)) (fun b : bool => b <-> P v)} ->
  ensures (search s turn) (fun b : bool => b <-> exists2 v, v \in S & P v).
Proof.
case: sS => l -> lS one; apply: weaken (search_on (P := P) _) _ => [v|b found].
  by rewrite lS; apply: one.
by apply: iff_trans found _; split=> -[v vS Pv]; exists v; rewrite // ?lS // -lS.
Qed.
End Through.
End Sets.
