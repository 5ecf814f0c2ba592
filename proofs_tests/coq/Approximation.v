(** Corollary 5, Theorem 1 and Proposition 10. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint rat zify.
From Tfvs Require Import Statements Basics Triangles Recurrence LocalRatio.
Set Implicit Arguments.
Unset Strict Implicit.

Section Tournaments.
Variables (V : finType) (T : rel V).
Implicit Types (N S Q F : {set V}) (w : V -> rat).

Lemma solved N w t : tournament T N -> nonnegative w ->
  (exists colour, proper_colouring (H T N) N t colour) -> solved_exactly T N w t.
Proof. by move=> tour w0 some; split=> // colour ok; apply: algorithm1_exact => //; left. Qed.

Lemma family_is_wider k S : in_family T k S -> in_wider_family T k S.
Proof. by case=> e needs; split=> [|F /needs le]; rewrite e ?mem_head // mulnC leq_mul. Qed.

Lemma line8_is_wider modified k S : line8_of modified T k S -> in_wider_family T k S.
Proof. by case: modified => //; apply: family_is_wider. Qed.

Lemma line8_decides modified k S :
  tournament T S -> line8_of modified T k S \/ ~ line8_of modified T k S.
Proof.
case/smallest_exists=> F ok least; case: modified => /=.
  have [/andP[sz le]|/negP no] :=
    boolP ((#|S| \in [:: 2 * k + 1; 2 ^ k]) && (k * #|S| <= (2 * k + 1) * #|F|)).
    by left; split=> // Z /least FZ; apply: leq_trans le (leq_mul _ FZ).
  by right=> -[sz /(_ F ok) le]; apply/no/andP.
have [/andP[/eqP sz le]|/negP no] := boolP ((#|S| == 2 * k + 1) && (k <= #|F|)).
  by left; split=> // Z /least; apply: leq_trans.
by right=> -[/eqP sz /(_ F ok) le]; apply/no/andP.
Qed.

Lemma line8_ends modified k N w : tournament T N -> always_ends T (line8_of modified T k) N w.
Proof.
move=> tour; apply: ends_on_tournaments => // [S SN|/line8_is_wider[]].
  exact/line8_decides/(tournament_subset SN).
by rewrite cards0 !inE addn1 /= eq_sym expn_eq0.
Qed.

Lemma line8_ratio modified k N w charges F : 1 <= k -> nonnegative w ->
  valid_run T (line8_of modified T k) N w charges F -> within_ratio T N k w F.
Proof. by move=> k1; apply: valid_run_ratio => // S Z _ /line8_is_wider[_]; apply. Qed.

(** A clique of 2^k nodes is a candidate for line 8, or else is transitive on more than half. *)
Lemma fewer_colours k N : 1 <= k -> tournament T N ->
  (forall S, S \subset N -> ~ in_wider_family T k S) ->
  exists colour, proper_colouring (H T N) N (2 ^ k - 1) colour.
Proof.
move=> k1 tour free; apply: colouring_from_cliques => // Q0 Q0N cl.
rewrite subn1 -ltnS prednK ?expn_gt0 // ltnNge; apply/negP=> /subset_of_size[Q QQ0 sz].
have QN := subset_trans QQ0 Q0N; apply: (free Q QN); split=> [|F];
  first by rewrite sz !inE eqxx orbT.
case/(fvsP _ (tournament_subset QN tour))/andP=> FQ tr; rewrite leqNgt; apply/negP=> small.
have sub := subset_trans (subsetDl Q F) QQ0.
have [|S /free no /family_is_wider//] :=
  family_member tour k1 (subset_trans sub Q0N) tr (clique_subset sub cl).
have half : 2 ^ k = 2 * 2 ^ (k - 1) by rewrite -expnS subn1 prednK.
by move: small (card_complement FQ); rewrite sz half; move: #|_| #|_| (2 ^ _); clear; nia.
Qed.

Lemma line8_approximates modified k N w : 1 <= k -> tournament T N -> nonnegative w ->
  approximates T (line8_of modified T k) N k (if modified then 2 ^ k - 1 else t_ k) w.
Proof.
move=> k1 tour w0; split=> [|charges [ok ended] w'|charges F];
  [exact: line8_ends| |exact: line8_ratio].
have rest := tournament_subset (remaining_subset N w') tour.
have free : family_free T k (remaining N w').
  by move=> S /ended; case: (modified) => // no /family_is_wider.
split=> //; apply: solved rest (reduced_nonnegative w0 ok) _.
by case: modified {ok} @w' ended free => *; [apply: fewer_colours|apply: few_colours];
  try apply: tournament_subset (remaining_subset _ _) tour.
Qed.

Lemma few_subsets N m : #|[set S : {set V} | S \subset N & #|S| == m]| <= #|N| ^ m.
Proof.
rewrite cards_draws; apply: leq_trans (leq_pmulr _ (fact_gt0 m)) _.
rewrite bin_ffact ffact_prod -[in X in _ <= X](card_ord m) -prod_nat_const.
by apply: leq_prod => i _; apply: leq_subr.
Qed.

Lemma few_candidates k N : 3 <= k ->
  #|[set S : {set V} | S \subset N & #|S| \in [:: 2 * k + 1; 2 ^ k]]| <= 2 * #|N| ^ (2 ^ k).
Proof.
move=> k3; pose of_size m := [set S : {set V} | S \subset N & #|S| == m].
have few m : 0 < m <= 2 ^ k -> #|of_size m| <= #|N| ^ (2 ^ k).
  case/andP=> m0 le; apply: leq_trans (few_subsets N m) _.
  by case: (posnP #|N|) => [->|n0]; [rewrite exp0n|apply: leq_pexp2l].
have -> : [set S : {set V} | S \subset N & #|S| \in [:: 2 * k + 1; 2 ^ k]] =
          of_size (2 * k + 1) :|: of_size (2 ^ k) by apply/setP=> S; rewrite !inE andb_orr.
apply: leq_trans (leq_card_setU _ _) _; rewrite [X in _ <= X]mul2n -addnn.
rewrite leq_add ?few ?expn_gt0 ?leqnn // addn1 /= -(subnKC k3).
by elim: (k - 3) => // j; rewrite addnS expnS; move: (2 ^ _); clear; lia.
Qed.

Section Searches.
Variable N : {set V}.
Hypothesis tour : tournament T N.

(** At k = 1, line 8 looks for a triangle. *)
Lemma no_candidate_1 : (forall S, S \subset N -> ~ in_wider_family T 1 S) <-> transitive_set T N.
Proof.
split=> [free|tr S SN [sz /(_ set0)]]; last first.
  rewrite cards0 => /(_ _)/wrap[|le]; last by move: sz le; rewrite !inE; clear; lia.
  by apply/(fvsP _ (tournament_subset SN tour)); rewrite sub0set setD0 (transitive_subset SN).
have [colour [few ok]] := fewer_colours (leqnn 1) tour free.
apply/(triangle_freeP tour) => // u v z uN vN zN uv vz zu.
have := ok u v uN vN; rewrite /adjacent (H_triangle uN vN zN) // => /(_ isT).
by move: (few u uN) (few v vN); case: (colour u); case: (colour v).
Qed.

Lemma insertion c v : N = v |: [set x in c] -> v \notin c -> pairwise T c ->
  transitive_set T N <-> sorted (fun x y => ~~ (T v x && T y v)) c.
Proof.
move=> e vc ord; have vN : v \in N by rewrite e setU11.
have cN : {subset c <= N} by move=> x xc; rewrite e !inE xc orbT.
have flip x : x \in c -> T x v = ~~ T v x.
  by move=> xc; apply: tour.2 (cN x xc) vN _; apply: contraNneq vc => <-.
rewrite (@sorted_pairwise_in _ (mem c)) ?allss //; last first.
  by move=> y x z yc _ zc; rewrite !flip //; do 3!case: (T v _).
split=> [/(triangle_freeP tour (subxx N)) free|/(conj ord)/andP].
  apply: (@sub_in_pairwise _ (mem N)) ord; last exact/allP.
  by move=> x y xN yN xy; apply/andP=> -[vx yv]; apply: (free v x y).
rewrite -pairwise_relI => /(pairwiseP v) both.
have forward x y : x \in c -> y \in c -> T x y -> index x c < index y c.
  move=> xc yc xy; have := both (index y c) (index x c); rewrite !inE !index_mem !nth_index //.
  case: ltngtP => // [_ /(_ yc xc isT)/andP[yx _]|same _].
    by case/negP: (asymmetric tour (cN x xc) (cN y yc) xy).
  by case/eqP: (arc_neq tour (cN x xc) xy); rewrite -(nth_index v xc) -same nth_index.
have away x y : x \in N -> y \in N -> T v x -> T x y -> T y v -> False.
  have vv := negbTE (tour.1 v vN); rewrite e !inE => /predU1P[->|xc] /predU1P[->|yc];
    rewrite ?vv //.
  move=> vx /(forward x y xc yc)/both + yv; rewrite !inE !index_mem !nth_index //= vx yv andbF.
  by move/(_ xc yc).
apply/(triangle_freeP tour) => // x y z xN yN zN xy yz zx.
move: (xN) (yN) (zN); rewrite e !inE => /predU1P[ex|xc]; first by case: (away y z); rewrite -?ex.
case/predU1P=> [ey|yc]; first by case: (away z x); rewrite -?ey.
case/predU1P=> [ez|zc]; first by case: (away x y); rewrite -?ez.
by have := ltn_trans (ltn_trans (forward x y xc yc xy) (forward y z yc zc yz))
  (forward z x zc xc zx); rewrite ltnn.
Qed.

(** At k = 2, line 8 looks for five nodes with no transitive four. *)
Lemma candidate_2 S : S \subset N -> in_wider_family T 2 S ->
  #|S| = 5 /\ forall Q, Q \subset S -> transitive_set T Q -> #|Q| <= 3.
Proof.
move=> SN [sz needs]; have tS := tournament_subset SN tour.
have most Q : Q \subset S -> transitive_set T Q -> 2 * #|S| <= 5 * (#|S| - #|Q|).
  by move=> QS /(fvs_complement tS QS)/needs; rewrite cardsD (setIidPr QS).
have [|Q [QS tr big]] := @erdos_moser _ T N tour 2 S SN; first by move: sz; rewrite !inE; clear;
  lia.
have five : #|S| = 5 by move: sz (most Q QS tr) big; rewrite !inE; move: #|S| #|Q|; clear; lia.
by split=> // A /most le /le; rewrite five; move: #|A|; clear; lia.
Qed.

(** If an arc u → v of the five lies in no triangle, the other three are a transitive clique. *)
Lemma converse_2 S : S \subset N -> in_wider_family T 2 S -> H_contains_TT T N 3.
Proof.
move=> SN /(candidate_2 SN)[five most]; have inN := subsetP SN.
suff [Q [QS tr big cl]] :
  exists Q, [/\ Q \subset S, transitive_set T Q, 2 < #|Q| & clique (H T N) Q].
  by exists Q; split; rewrite ?(subset_trans QS) //; apply/eqP; rewrite eqn_leq big most.
have [/exists_inP[u uS /exists_inP[v vS /andP[uv out]]]|/exists_inPn none] :=
  boolP [exists u in S, exists v in S, T u v && ~~ H T N u v]; last first.
  have [|Q [QS tr big]] := @erdos_moser _ T N tour 2 S SN; first by rewrite five.
  exists Q; split=> // x y /(subsetP QS) xS /(subsetP QS) yS ne; rewrite /adjacent.
  move: (exists_inPn (none x xS) y yS) (exists_inPn (none y yS) x xS).
  by rewrite (tour.2 x y) ?inN //; case: (T y x) (H T N x y) (H T N y x) => [] [] [].
have [uN vN] := (inN u uS, inN v vS); have ne := arc_neq tour uN uv.
pose Q := S :\ u :\ v; pose rank x := T x u + T x v.
have QS : Q \subset S by apply: subset_trans (subsetDl _ _) (subsetDl _ _).
have QN := subset_trans QS SN.
have step x y : x \in Q -> y \in Q -> T x y -> H T N x y /\ rank x < rank y.
  case/setD1P=> xv /setD1P[xu xS] /setD1P[yv /setD1P[yu yS]] xy.
  have [xN yN] := (inN x xS, inN y yS); have nxy := arc_neq tour xN xy.
  have below z : z \in N -> ~~ (T v z && T z u).
    by move=> zN; apply: contra out => /andP[]; apply: H_triangle.
  have [/orP tri|no] := boolP ((T u x && T y u) || (T v x && T y v)).
    split; first by case: tri => /andP[? ?];
      [apply: (@H_triangle _ _ _ _ _ u)|apply: (@H_triangle _ _ _ _ _ v)].
    move/orP: tri (below x xN) (below y yN);
      rewrite /rank (tour.2 x u) // (tour.2 x v) // (tour.2 y v) //.
    by case: (T u x) (T v x) (T y u) (T v y) => [] [] [] [].
  pose A := [set z in [:: x; y; u; v]].
  have AS : A \subset S by apply/subsetP=> z; rewrite inE; move: z; apply/allP;
    rewrite /= xS yS uS vS.
  have := most A AS; rewrite cardsE (card_uniqP _);
    last by rewrite /= !inE !negb_or nxy xu xv yu yv ne.
  move=> /(_ _)/wrap[]//; apply/transitive_setP=> a b c; rewrite !in_set.
  move: a b c {A AS}; suff: all (fun a => all (fun b => all (fun c => T a b ==> T b c ==> T a c)
      [:: x; y; u; v]) [:: x; y; u; v]) [:: x; y; u; v].
    by move=> /allP tr a b c /tr/allP{}tr /tr/allP{}tr /tr{tr}; case: (T a b) (T b c) => [] [].
  move: no (below x xN) (below y yN); rewrite /= xy uv.
  rewrite (negbTE (asymmetric tour xN yN xy)) (negbTE (asymmetric tour uN vN uv)).
  rewrite !(negbTE (tour.1 _ _)) // (tour.2 x u) // (tour.2 x v) // (tour.2 y u) // (tour.2 y v) //.
  by case: (T u x) (T v x) (T u y) (T v y) => [] [] [] [].
exists Q; split=> //.
- apply/(triangle_freeP tour QN) => x y z xQ yQ zQ /step-/(_ xQ yQ)[_ xy] /step-/(_ yQ zQ)[_ yz].
  by move/step=> /(_ zQ xQ)[_ /(ltn_trans (ltn_trans xy yz))]; rewrite ltnn.
- by move: five; rewrite (cardsD1 u) uS (cardsD1 v) in_setD1 eq_sym ne vS -/Q => -[->].
move=> x y xQ yQ nxy; rewrite /adjacent; case yx: (T y x);
  first by rewrite (step y x yQ xQ yx).1 orbT.
by rewrite (step x y xQ yQ _).1 // tour.2 ?yx ?(subsetP QN).
Qed.
End Searches.
End Tournaments.
