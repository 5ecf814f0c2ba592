(** Proposition 11, and the tournaments on which Theorem 1's ratio is attained. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint rat zify.
From Tfvs Require Import Statements Basics LocalRatio.
Set Implicit Arguments.
Unset Strict Implicit.

Section Cyclic.
Variable m : nat.
Local Notation node := 'I_(2 * m + 1).
Local Notation R := (R_ m).
Implicit Types (S : {set node}) (i j v : node).

Lemma RE i j : R i j = (i < j <= i + m) || (j + m < i).
Proof.
rewrite /R_; move: (nat_of_ord i) (nat_of_ord j) (ltn_ord i) (ltn_ord j) => a b an bn.
case: (leqP a b) => ab; last by rewrite modn_small; lia.
by rewrite -addnBAC // modnDr modn_small; lia.
Qed.

Lemma R_tournament : tournament R setT.
Proof. by split=> [v _|u v _ _]; rewrite -?val_eqE !RE /=; lia. Qed.

Lemma R_triangles : H R setT =2 R.
Proof.
move=> i j; apply/idP/idP=> [/H_arc//|ij]; have [ilt jlt] := (ltn_ord i, ltn_ord j).
have lt : (if j <= m then j + m else j - m - 1) < 2 * m + 1 by case: ifP; lia.
by apply: (@H_triangle _ _ _ _ _ (Ordinal lt)); rewrite ?inE //; move: ij; rewrite !RE /=;
  case: ifP; lia.
Qed.

Lemma R_transitiveP S : reflect (triangle_free R S) (transitive_set R S).
Proof. exact: triangle_freeP R_tournament (subsetT S). Qed.

Lemma R_dichromatic : 1 <= m -> dichromatic_number R 2.
Proof.
move=> m1; have loop S := (tournament_subset (subsetT S) R_tournament).1; split.
  exists (fun v => v <= m : nat); split=> [v|c]; first by case: (v <= m).
  apply/(transitive_acyclic (loop _))/R_transitiveP => u v z; rewrite !inE !RE.
  by move: (ltn_ord u) (ltn_ord v) (ltn_ord z); lia.
move=> s colour [few ac]; rewrite leqNgt; apply/negP=> s1.
have one v : v \in [set v | colour v == 0] by rewrite inE; have := few v; lia.
have [lt0 lt1] : 0 < 2 * m + 1 /\ 1 < 2 * m + 1 by lia.
have /HP[z [_ _ _ []]] : H R setT (Ordinal lt0) (Ordinal lt1) by rewrite R_triangles RE /=; lia.
by apply: (acyclic_triangle_free (loop _) (ac 0)); apply: one.
Qed.

Lemma R_neighbours v S :
  {in S, forall u, ~~ R v u} \/ {in S, forall u, ~~ R u v} -> transitive_set R S.
Proof.
move=> side; apply/R_transitiveP=> x y z; move: (ltn_ord v) (ltn_ord x) (ltn_ord y) (ltn_ord z).
by case: side => side + + + + /side + /side + /side; rewrite !RE; lia.
Qed.

Lemma R_small_fvs S : S != set0 -> exists2 F, fvs R S F & 2 * #|F| < #|S|.
Proof.
case/set0Pn=> v vS; have tour := tournament_subset (subsetT S) R_tournament.
pose out := [set u in S | R v u]; pose in_ := [set u in S | R u v].
have [ok_out ok_in] : fvs R S out /\ fvs R S in_.
  split; apply/(fvsP _ tour)/andP; (split; first by apply/subsetP=> u /setIdP[]);
    apply: (@R_neighbours v); [left|right] => u; by rewrite !inE; case: (u \in S); rewrite ?andbT.
have : #|out| + #|in_| < #|S|.
  rewrite -cardsUI (_ : out :&: in_ = set0) ?cards0 ?addn0; last first.
    by apply/setP=> u; rewrite !inE !RE; case: (u \in S) => //; lia.
  apply/proper_card/properP; split; first by rewrite subUset ok_out.1 ok_in.1.
  by exists v; rewrite // !inE (negbTE (tour.1 v vS)) andbF.
by case: (leqP #|out| #|in_|) => le lt; [exists out|exists in_] => //;
  move: #|out| #|in_| #|S| le lt; lia.
Qed.

Lemma card_nodes : #|[set: node]| = 2 * m + 1.
Proof. by rewrite cardsT card_ord. Qed.

(** The nodes of a transitive set lie at different distances, at most m, before its last node. *)
Lemma R_in_family : in_family R m setT.
Proof.
split=> [|F /(fvsP _ R_tournament)/andP[FN tr]]; first exact: card_nodes.
suff : #|setT :\: F| <= m.+1 by have := card_complement FN; rewrite card_nodes; move: #|_| #|F|;
  lia.
have [->|[u uS]] := set_0Vmem (setT :\: F); first by rewrite cards0.
have [v _ last] := last_node R_tournament (subsetT _) tr uS.
pose distance i := if i <= v then v - i else v + (2 * m + 1) - i.
rewrite -(size_image distance) -(size_iota 0 m.+1);
  apply: uniq_leq_size => [|_ /imageP[i /last iv ->]].
  rewrite map_inj_uniq ?enum_uniq // => i j e; apply: ord_inj.
  by move: e (ltn_ord i) (ltn_ord j); rewrite /distance; do 2!case: ifP; lia.
move/implyP: iv (ltn_ord i); rewrite mem_iota RE -val_eqE /distance /=; case: ifP; lia.
Qed.
End Cyclic.

Lemma one_node_and_none : Proposition11_fails_as_printed.
Proof.
split=> [[_ /(_ 1 (fun _ => 0))]|m S F -> _]; last by rewrite cards0.
move/(_ _)/wrap=> []//; split=> // i; apply: transitive_acyclic => [v _|].
  by rewrite RE; lia.
by apply/transitive_setP=> u v z _ _ _; move: (ltn_ord u) (ltn_ord v); rewrite RE; lia.
Qed.

Import GRing.Theory Num.Theory.
Lemma attained : Ratio_attained.
Proof.
move=> k k1 w; have [size_ needs] := R_in_family k.
have [|Z ok small] := @R_small_fvs k setT; first by rewrite -card_gt0 size_ addn1.
have sz : #|Z| = k by move: small (needs Z ok); rewrite size_; move: #|Z|; lia.
exists Z; first by split=> //; split=> // Y /needs; rewrite !weight_unit ler_nat sz.
move=> charges F [[legal_ ended] [F' _ ->]].
suff -> : remaining setT (reduced w charges) = set0.
  by rewrite setD0 setTU !weight_unit size_ sz ratio_times.
case: charges legal_ ended => [_|[S delta] later [_ [szS _] [v _ <-] _ /reduced_shrinks sub] _].
  by case/(_ setT); [apply/subsetP=> v; rewrite !inE|].
have all_ : S = setT by apply/eqP; rewrite eqEcard subsetT szS size_ leqnn.
by apply/eqP; rewrite -subset0 (subset_trans sub) //; apply/subsetP=> u;
  rewrite all_ inE /subtract /= inE.
Qed.
