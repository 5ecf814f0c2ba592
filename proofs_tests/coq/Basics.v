(** Cycles, transitive sets and weights. A tournament is acyclic exactly if it has no triangle. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint rat zify.
From Tfvs Require Import Statements.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.

Section Sets.
Variable V : finType.
Implicit Types (A S : {set V}) (w : V -> rat).

Lemma set_induction (P : {set V} -> Prop) :
  (forall S, (forall A, A \proper S -> P A) -> P S) -> forall S, P S.
Proof.
move=> step S; have [n] := ubnP #|S|; elim: n S => // n IH S small.
by apply: step => A /proper_card less; apply: IH; apply: leq_trans less _.
Qed.

Lemma subset_of_size S n : n <= #|S| -> exists2 A : {set V}, A \subset S & #|A| = n.
Proof.
case/card_geqP=> s [us <- sS]; exists [set v in s]; last by rewrite cardsE; apply/card_uniqP.
by apply/subsetP=> v; rewrite inE => /sS.
Qed.

Lemma setDDK S A : A \subset S -> S :\: (S :\: A) = A.
Proof. by move=> AS; rewrite setDDr setDv set0U; apply/setIidPr. Qed.

Lemma card_complement S A : A \subset S -> #|S :\: A| + #|A| = #|S|.
Proof. by move=> AS; rewrite -(cardsID A S) (setIidPr AS) addnC. Qed.

Local Open Scope ring_scope.
Lemma weight0 w : weight w set0 = 0.
Proof. exact: big_set0. Qed.

Lemma weight_ge0 w S : nonnegative w -> 0 <= weight w S.
Proof. by move=> w0; apply: sumr_ge0. Qed.

Lemma weight_complement w S A : A \subset S -> weight w (S :\: A) = weight w S - weight w A.
Proof. by move=> AS; rewrite /weight [X in X - _](big_setID A) /= (setIidPr AS) addrC addKr. Qed.

Lemma weight_subset w S A : nonnegative w -> A \subset S -> weight w A <= weight w S.
Proof. by move=> w0 AS; rewrite -subr_ge0 -weight_complement // weight_ge0. Qed.

Lemma weight_unit S : weight (fun _ => 1) S = #|S|%:R.
Proof. exact: sumr_const. Qed.
End Sets.

Section Cycles.
Variables (V : finType) (D : rel V).
Implicit Types (N S A F : {set V}).

Definition triangle_free S := {in S & &, forall u v z, D u v -> D v z -> D z u -> False}.
Definition oriented S := {in S &, forall u v, D u v -> ~~ D v u}.

Lemma transitive_setP S :
  reflect {in S & &, forall u v z, D u v -> D v z -> D u z} (transitive_set D S).
Proof.
apply: (iffP forall_inP) => [tr u v z uS vS zS uv vz|tr u uS].
  by have /forall_inP/(_ v vS)/forall_inP/(_ z zS) := tr u uS; rewrite uv vz.
by apply/forall_inP=> v vS; apply/forall_inP=> z zS; do 2!apply/implyP=> ?; apply: (tr u v).
Qed.

Lemma transitive_subset S A : A \subset S -> transitive_set D S -> transitive_set D A.
Proof. by move=> /subsetP AS /transitive_setP tr; apply/transitive_setP; apply: sub_in3 tr. Qed.

Lemma transitive0 : transitive_set D set0.
Proof. by apply/transitive_setP=> u; rewrite inE. Qed.

Lemma acyclic_subset S A : A \subset S -> acyclic D S -> acyclic D A.
Proof. by move=> /subsetP AS ac c /ac out cA; apply: out => v /cA /AS. Qed.

Lemma fvs_restrict N S F : S \subset N -> fvs D N F -> fvs D S (F :&: S).
Proof.
move=> SN [_ ac]; split; first exact: subsetIr.
by apply: acyclic_subset ac; rewrite setDIr setDv setU0 setSD.
Qed.

Lemma transitive_acyclic S : loopless D S -> transitive_set D S -> acyclic D S.
Proof.
move=> loop /transitive_setP tr [|v c] [] // _ _ /= cyc cS; have vS := cS v (mem_head _ _).
have tr' : {in S & &, transitive D} by move=> y x z yS xS zS; apply: tr.
have inS : all (mem S) (v :: rcons c v) by rewrite /= all_rcons /= vS; apply/allP=> x xc; apply: cS;
  rewrite inE xc orbT.
by have := order_path_min_in tr' inS cyc; rewrite all_rcons (negbTE (loop v vS)).
Qed.

Lemma acyclic_triangle_free S : loopless D S -> acyclic D S -> triangle_free S.
Proof.
move=> loop ac u v z uS vS zS uv vz zu; apply: (ac [:: u; v; z]); last first.
  by apply/allP; rewrite /= uS vS zS.
have ne x y : x \in S -> D x y -> x != y by move=> /loop xx; apply: contraTneq => <-.
by split; rewrite //= ?uv ?vz ?zu // !inE negb_or (eq_sym u z) !ne.
Qed.

Lemma oriented_loopless S : oriented S -> loopless D S.
Proof. by move=> o v vS; apply/negP=> vv; have := o v v vS vS vv; rewrite vv. Qed.

(** The step in the proof of Theorem 2: here too it is enough to hit the triangles. *)
Lemma triangle_free_transitive S :
  quasi_transitive D S -> oriented S -> triangle_free S -> transitive_set D S.
Proof.
move=> [_ qt] o free; apply/transitive_setP=> u v z uS vS zS uv vz.
have uz : u != z by apply: contraTneq vz => <-; apply: o.
by case/orP: (qt u v z uS vS zS uz uv vz) => // /(free u v z uS vS zS uv vz).
Qed.

Lemma tournament_subset N S : S \subset N -> tournament D N -> tournament D S.
Proof. by move=> /subsetP SN [loop one]; split; [move=> v /SN/loop|apply: sub_in2 one]. Qed.

Lemma quasi_subset N S : S \subset N -> quasi_transitive D N -> quasi_transitive D S.
Proof. by move=> /subsetP SN [loop qt]; split; [move=> v /SN/loop|apply: sub_in3 qt]. Qed.

Section Tournament.
Variable N : {set V}.
Hypothesis tour : tournament D N.

Lemma arc_neq u v : u \in N -> D u v -> u != v.
Proof. by move=> /tour.1 uu; apply: contraTneq => <-. Qed.

Lemma asymmetric : oriented N.
Proof. by move=> u v uN vN uv; rewrite -tour.2 // arc_neq. Qed.

Lemma other_way u v : u \in N -> v \in N -> u != v -> ~~ D v u -> D u v.
Proof. by move=> uN vN ne; rewrite -tour.2. Qed.

Lemma tournament_quasi : quasi_transitive D N.
Proof. by split=> [|u v z uN _ zN ne _ _]; [case: tour|rewrite /adjacent tour.2 // orNb]. Qed.
End Tournament.

Lemma triangle_freeP N S : tournament D N -> S \subset N ->
  reflect (triangle_free S) (transitive_set D S).
Proof.
move=> tN /tournament_subset/(_ tN) tour; apply: (iffP idP) => [tr|].
  exact/(acyclic_triangle_free tour.1)/(transitive_acyclic tour.1).
exact: triangle_free_transitive (tournament_quasi tour) (asymmetric tour).
Qed.

Lemma fvsP N F : tournament D N ->
  reflect (fvs D N F) ((F \subset N) && transitive_set D (N :\: F)).
Proof.
move=> tour; have [loop _] := tournament_subset (subsetDl N F) tour.
apply: (iffP andP) => -[FN rest]; split=> //; first exact: transitive_acyclic.
exact/(triangle_freeP tour (subsetDl N F))/acyclic_triangle_free.
Qed.

Lemma fvs_complement N S : tournament D N -> S \subset N -> transitive_set D S -> fvs D N (N :\: S).
Proof. by move=> tour SN tr; apply/fvsP; rewrite // subsetDl setDDK. Qed.

Lemma minimum_exists N w : tournament D N -> exists F, minimum_fvs D N w F.
Proof.
move=> tour; pose P F := (F \subset N) && transitive_set D (N :\: F).
have PN : P N by rewrite /P subxx setDv transitive0.
have [F /(fvsP _ tour) ok least] := arg_minP (weight w) PN.
by exists F; split=> // Z /(fvsP _ tour)/least.
Qed.

(** A least feedback vertex set, which decides any lower bound on their sizes. *)
Lemma smallest_exists N : tournament D N ->
  exists2 F, fvs D N F & forall Z, fvs D N Z -> #|F| <= #|Z|.
Proof.
case/(minimum_exists (fun _ => 1%R))=> F [ok least]; exists F => // Z /least.
by rewrite !weight_unit ler_nat.
Qed.

Lemma last_node N S v0 : tournament D N -> S \subset N -> transitive_set D S -> v0 \in S ->
  exists2 v, v \in S & {in S, forall u, u != v -> D u v}.
Proof.
move=> tN /tournament_subset/(_ tN) tour /transitive_setP tr v0S.
have [v vS most] := @arg_maxnP _ v0 (fun v => v \in S) (fun v => #|[set x in S | D x v]|) v0S.
exists v => // u uS ne; apply: (other_way tour) => //; apply: contraL (most u uS) => vu.
rewrite /= -ltnNge; apply/proper_card/properP; split.
  by apply/subsetP=> x; rewrite !inE => /andP[xS xv]; rewrite xS (tr x v).
by exists v; rewrite !inE vS ?tour.1.
Qed.

Lemma transitive_add N S v : tournament D N -> S \subset N -> v \in N -> transitive_set D S ->
  {in S, forall u, ~~ D v u} \/ {in S, forall u, ~~ D u v} -> transitive_set D (v |: S).
Proof.
move=> tour SN vN /(triangle_freeP tour SN) free end_.
apply/(triangle_freeP tour); first by rewrite subUset sub1set vN.
have away x y : x \in v |: S -> y \in v |: S -> D v x -> D y v -> False.
  have vv := negbTE (tour.1 v vN).
  move=> /setU1P[->|xS] /setU1P[->|yS]; rewrite ?vv //.
  by case: end_ => [/(_ x xS)|/(_ y yS)] /negbTE->.
move=> x y z xS yS zS xy yz zx.
case/setU1P: (xS) => [e|xS']; first by apply: (away y z); rewrite // -e.
case/setU1P: (yS) => [e|yS']; first by apply: (away z x); rewrite // -e.
case/setU1P: (zS) => [e|zS']; first by apply: (away x y); rewrite // -e.
exact: (free x y z).
Qed.

Lemma HP N u v :
  reflect (exists z, [/\ u \in N, v \in N, z \in N & [/\ D u v, D v z & D z u]]) (H D N u v).
Proof.
apply: (iffP and4P) => [[uN vN uv /exists_inP[z zN /andP[vz zu]]]|[z [uN vN zN [uv vz zu]]]].
  by exists z.
by split=> //; apply/exists_inP; exists z; rewrite ?vz.
Qed.

Lemma H_arc N u v : H D N u v -> D u v.
Proof. by case/and4P. Qed.

Lemma H_triangle N u v z :
  u \in N -> v \in N -> z \in N -> D u v -> D v z -> D z u -> H D N u v.
Proof. by move=> *; apply/HP; exists z. Qed.

Lemma clique_subset S A : A \subset S -> clique D S -> clique D A.
Proof. by move=> /subsetP AS; apply: sub_in2. Qed.
End Cycles.
