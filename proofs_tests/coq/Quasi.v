(** Theorem 2: the completion of a quasi-transitive digraph, and the charges on its two-cycles. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint rat zify.
From Tfvs Require Import Statements Basics LocalRatio Approximation.
Set Implicit Arguments.
Unset Strict Implicit.

Section Quasi.
Variables (V : finType) (D : rel V).
Implicit Types (N A S F : {set V}).
Definition apart u v := ~~ adjacent D u v.

Lemma apartC u v : apart u v = apart v u.
Proof. by rewrite /apart /adjacent orbC. Qed.

Section Splitting.
Variable N : {set V}.
Hypotheses (qt : quasi_transitive D N) (one_way : oriented D N).

Lemma two_steps u v z : u \in N -> v \in N -> z \in N -> D u v -> D v z -> D u z || D z u.
Proof.
move=> uN vN zN uv vz; apply: (qt.2 u v z) => //.
by apply: contraTneq vz => <-; apply: one_way.
Qed.

(** Two nodes that are apart look alike from a node that is adjacent to both. *)
Lemma same_out x y a :
  x \in N -> y \in N -> a \in N -> apart x y -> adjacent D y a -> D x a -> D y a.
Proof. by move=> xN yN aN /negP no /orP[//|ay] xa; case: no; apply: two_steps xa ay. Qed.

Lemma same_in x y a :
  x \in N -> y \in N -> a \in N -> apart x y -> adjacent D a y -> D a x -> D a y.
Proof. by rewrite apartC => xN yN aN /negP no /orP[//|ya] ax; case: no; apply: two_steps ya ax. Qed.

(** The nodes that close a triangle with the arc a → b. *)
Definition apexes a b := [set x in N | [&& a \in N, b \in N, D a b, D x a & D b x]].

Lemma apex_twin a b x y : x \in apexes a b -> y \in N -> apart x y ->
  adjacent D y a || adjacent D b y -> y \in apexes a b.
Proof.
case/setIdP=> xN /and5P[aN bN ab xa bx] yN xy adj; rewrite inE yN aN bN ab /=.
have ya := same_out xN yN aN xy _ xa; have by_ := same_in xN yN bN xy _ bx.
case/orP: adj => [/ya{}ya|/by_{}by_]; [rewrite ya by_|rewrite by_ ya] => //; rewrite /adjacent orbC.
  exact: two_steps ya ab.
exact: two_steps ab by_.
Qed.

(** N splits if no arc leaves some part, or if some part is adjacent to all the rest. *)
Definition closed A := {in A & N, forall u v, D u v -> v \in A}.
Definition joined A := {in A & N, forall u v, apart u v -> v \in A}.
Definition splits := exists A, [/\ A != set0, A \proper N & closed A \/ joined A].

Definition twins x y := [exists a, exists b, (x \in apexes a b) && (y \in apexes a b)].

Lemma twins_or_splits x y : x \in N -> y \in N -> x != y -> apart x y -> twins x y \/ splits.
Proof.
move=> xN yN ne xy; have [|no] := boolP (twins x y); [by left|right].
pose bad u := [&& u \in N, u != y, apart u y & ~~ twins u y].
exists [set z in N | bad z || D y z && [exists u, bad u && D u z]]; split.
- by apply/set0Pn; exists x; rewrite inE /bad xN ne xy no.
- apply/properP; split; first by apply/subsetP=> z /setIdP[].
  by exists y; rewrite // inE /bad eqxx yN (negbTE (qt.1 y yN)).
left=> u v /setIdP[uN /orP[bu|/andP[yu /existsP[p /andP[bp pu]]]]] vN uv; rewrite inE vN /=.
  have /and4P[_ _ uy lone] := bu; have [adj|yv] := boolP (adjacent D y v).
    by rewrite (same_out uN yN vN) //; apply/orP; right; apply/existsP; exists u; rewrite bu.
  apply/orP; left; rewrite /bad vN apartC [apart _ _]yv /=; apply/andP; split.
    by apply: contraNneq uy => <-; rewrite /adjacent uv.
  apply: contra lone => /existsP[a /existsP[b /andP[/setIdP[_ /and5P[aN _ _ va _]] yab]]].
  apply/existsP; exists a; apply/existsP; exists b; rewrite yab (apex_twin yab) 1?apartC //.
  by rewrite /adjacent (two_steps uN vN aN).
have /and4P[pN _ py lone] := bp; apply/orP; right.
have adj : adjacent D p v := two_steps pN uN vN pu uv.
case/orP: (two_steps yN uN vN yu uv) => [yv|vy].
  by rewrite yv; apply/existsP; exists p; rewrite bp (same_out yN pN vN) 1?apartC.
have yuv : y \in apexes u v by rewrite inE yN uN vN uv yu.
case/negP: lone; apply/existsP; exists u; apply/existsP; exists v.
by rewrite yuv (apex_twin yuv) 1?apartC // /adjacent pu.
Qed.

(** Unless a closed part turns up, an arc with the most apexes has them adjacent to the rest. *)
Lemma always_splits : 1 < #|N| -> splits.
Proof.
case/card_gt1P=> x [x' [xN x'N ne]].
have [/exists_inP[y yN /andP[xy far]]|/exists_inPn near] :=
  boolP [exists y in N, (x != y) && apart x y]; last first.
  exists [set x]; split; first by apply/set0Pn; exists x; rewrite inE.
    by apply/properP; rewrite sub1set; split=> //; exists x'; rewrite // inE eq_sym.
  by right=> u v /set1P-> /near + far; rewrite far andbT negbK inE eq_sym.
case: (twins_or_splits xN yN xy far) =>
  // /existsP[a0 /existsP[b0 /andP[x0 _]]] {x' x'N ne y yN xy far}.
have [|[a b] /= some most] :=
  @arg_maxnP _ (a0, b0) (fun e => apexes e.1 e.2 != set0) (fun e => #|apexes e.1 e.2|).
  by apply/set0Pn; exists x.
have /set0Pn[p /setIdP[_ /and5P[aN bN ab _ _]]] := some.
have a_out : a \notin apexes a b by rewrite inE (negbTE (qt.1 a aN)) !andbF.
have [/exists_inP[u uA /exists_inP[y yN /andP[uy yA]]]|/exists_inPn none] :=
  boolP [exists u in apexes a b, exists y in N, apart u y && (y \notin apexes a b)]; last first.
  exists (apexes a b); split=> //.
    by apply/properP; split; [apply/subsetP=> z /setIdP[]|exists a].
  by right=> u v /none/exists_inPn no /no + far; rewrite far negbK.
have /norP[ya by_] := contra (apex_twin uA yN uy) yA.
have [|/existsP[c /existsP[d /andP[yA' aA']]]|//] := twins_or_splits yN aN _ ya.
  by apply: contraNneq by_ => ->; rewrite /adjacent ab orbT.
have /negP[] : ~~ (#|apexes a b| < #|apexes c d|).
  by rewrite -leqNgt; apply: (most (c, d)); apply/set0Pn; exists y.
apply/proper_card/properP; split; last by exists a.
apply/subsetP=> z /setIdP[zN /and5P[_ _ _ za bz]]; have /setIdP[_ /and5P[cN _ _ ac _]] := aA'.
apply: (apex_twin yA' zN); last by rewrite /adjacent (two_steps zN aN cN).
by apply/norP; split;
  [apply: contra ya => yz; apply: two_steps yz za|apply: contra by_; apply: two_steps bz].
Qed.
End Splitting.

(** An order of the nodes in which no node stands inside a backward arc and apart from its ends. *)
Definition good_order N (rank : V -> nat) :=
  [/\ {in N, forall v, rank v < #|N|}, {in N &, injective rank} &
      {in N & &, forall u v x, D u v -> apart v x -> apart x u -> ~~ (rank v < rank x < rank u)}].

Lemma order_exists N : quasi_transitive D N -> oriented D N -> exists rank, good_order N rank.
Proof.
elim/set_induction: N => N IH qt one_way.
have [small|/(always_splits qt one_way)[A [some AN kind]]] := leqP #|N| 1.
  exists (fun _ => 0); split=> // [v vN|u v uN vN _]; first by apply/card_gt0P; exists v.
  exact: (card_le1_eqP small).
have part S : S \proper N -> exists rank, good_order S rank.
  move=> SN; apply: (IH S SN (quasi_subset (proper_sub SN) qt)).
  by apply: sub_in2 one_way; apply/subsetP/proper_sub.
have sizes := card_complement (proper_sub AN); have [late [fewA injA okA]] := part A AN.
have [|early [fewB injB okB]] := part (N :\: A).
  by rewrite properEcard subsetDl -sizes -{1}[#|_|]addn0 ltn_add2l card_gt0.
have inB v : v \in N -> v \notin A -> v \in N :\: A by move=> *; apply/setDP.
have cross u v : u \in N -> u \notin A -> early u < #|N :\: A| + late v.
  by move=> uN uA; rewrite ltn_addr ?fewB ?inB.
exists (fun v => if v \in A then #|N :\: A| + late v else early v); split.
- by move=> v vN; rewrite -sizes; case: ifPn => vA;
    [rewrite ltn_add2l fewA|rewrite ltn_addr ?fewB ?inB].
- move=> u v uN vN; case: ifPn => uA; case: ifPn => vA e.
  + exact: injA (addnI e).
  + by have := cross v u vN vA; rewrite e ltnn.
  + by have := cross u v uN uA; rewrite e ltnn.
  by apply: injB e; apply: inB.
move=> u v x uN vN xN uv vx xu; case: ifPn => vA; case: ifPn => xA; case: ifPn => uA;
  try by [rewrite !ltn_add2l okA|rewrite okB ?inB
         |rewrite (leq_gtF (ltnW (cross _ _ _ _))) ?andbF].
  by case/negP: vA; case: kind => kind; [apply: kind uv|apply: (kind x); rewrite 1?apartC].
by case/negP: vA; case: kind => kind;
  [apply: kind uv|case/negP: xA; apply: (kind u); rewrite 1?apartC].
Qed.

Lemma completion_exists N : quasi_transitive D N -> oriented D N -> exists T, completion D N T.
Proof.
move=> qt one_way; have [rank [_ inj ok]] := order_exists qt one_way.
pose T u v := D u v || apart u v && (rank u < rank v).
have sub u v : D u v -> T u v by rewrite /T => ->.
have old u v z : u \in N -> v \in N -> z \in N -> T u v -> T v z -> T z u -> D u v.
  move=> uN vN zN /orP[//|/andP[uv r1]] /orP[vz|/andP[vz r2]] /orP[zu|/andP[zu r3]].
  - by case/negP: uv; rewrite /adjacent orbC (two_steps qt one_way vN zN uN).
  - by have := ok v z u vN zN uN vz zu uv; rewrite r1 r3.
  - by have := ok z u v zN uN vN zu uv vz; rewrite r1 r2.
  by have := ltn_trans (ltn_trans r1 r2) r3; rewrite ltnn.
exists T; split=> [|u v _ _ /sub//|u v].
  split=> [v vN|u v uN vN]; first by rewrite /T ltnn andbF orbF qt.1.
  rewrite -(inj_in_eq inj) // /T /apart /adjacent; have := one_way u v uN vN.
  by case: (D u v) (D v u) => [] [] //=; [move/(_ isT)|case: ltngtP].
apply/HP/HP=> -[z [uN vN zN [uv vz zu]]]; exists z; split=> //; last by split; apply: sub.
by split; [apply: (old u v z)|apply: (old v z u)|apply: (old z u v)].
Qed.

Lemma completion_oriented N T : completion D N T -> oriented D N.
Proof.
case=> tour sub _ u v uN vN /(sub u v uN vN)/(asymmetric tour uN vN).
by apply: contra; apply: sub.
Qed.

Lemma completion_fvs N T F : quasi_transitive D N -> completion D N T -> fvs D N F <-> fvs T N F.
Proof.
move=> qt full; have [tour sub same] := full; have SN := subsetDl N F; have inN := subsetP SN.
have qtS := quasi_subset SN qt; have tS := tournament_subset SN tour.
split=> -[FN ac]; split=> //.
  apply/(transitive_acyclic tS.1)/(triangle_freeP tour SN) => u v z uS vS zS uv vz zu.
  have [uN vN zN] := And3 (inN u uS) (inN v vS) (inN z zS).
  apply: (acyclic_triangle_free qtS.1 ac uS vS zS); apply: (@H_arc _ _ N); rewrite -same.
  - exact: H_triangle vz zu.
  - exact: H_triangle zu uv.
  exact: H_triangle uv vz.
move=> c [ne un cyc] cS; apply: (ac c _ cS); split=> //.
by apply: (@sub_in_cycle _ (mem N)) cyc; last by apply/allP=> v /cS/inN.
Qed.

Section TwoCycles.
Variable N : {set V}.
Hypothesis qt : quasi_transitive D N.

Lemma ties_end w : exists ties, whole_loop (two_cycle D) N w ties.
Proof.
apply: loop_ends => [S _|[u [v [/setP/(_ u)]]]]; last by rewrite !inE eqxx.
have [/existsP[u /existsP[v /and3P[/eqP e uv vu]]]|/existsPn no] :=
  boolP [exists u, exists v, [&& S == [set u; v], D u v & D v u]]; first by left; exists u, v.
by right=> -[u [v [e uv vu]]]; have /existsPn/(_ v) := no u; rewrite e eqxx uv vu.
Qed.

Lemma rest_completes w ties : whole_loop (two_cycle D) N w ties ->
  exists T, completion D (remaining N (reduced w ties)) T.
Proof.
case=> _ ended; apply: completion_exists (quasi_subset (remaining_subset _ _) qt) _.
move=> u v uR vR uv; apply/negP=> vu; apply: (ended [set u; v]); last by exists u, v.
by rewrite subUset !sub1set uR.
Qed.

Lemma quasi_run_exists modified k w :
  exists ties charges F, valid_quasi_run D modified k N w ties charges F.
Proof.
have [ties ok] := ties_end w; have [T full] := rest_completes ok; have [tour _ _] := full.
have [/(_ [::] I)[_ [charges [F run]]] _] := line8_ends modified k (reduced w ties) tour.
by exists ties, charges, (N :\: remaining N (reduced w ties) :|: F); split=> //; exists T, F.
Qed.

Lemma quasi_run_ratio modified k w ties charges F : 1 <= k -> nonnegative w ->
  valid_quasi_run D modified k N w ties charges F -> within_ratio D N k w F.
Proof.
move=> k1 w0 [[ok _] [T [F' [full run ->]]]]; apply: (local_ratio k1 _ w0 ok).
  move=> S Z SN [u [v [e uv vu]]] [_ ac]; have /subsetP inN := SN.
  have ne : u != v by apply: contraTneq uv => <-; rewrite qt.1 // inN // e set21.
  have [none|] := posnP #|Z|; last by rewrite e cards2 ne; move: #|Z|; clear -k1; nia.
  case: (ac [:: u; v]); first by split; rewrite //= ?inE ?ne ?uv ?vu.
  by move=> x; rewrite (cards0_eq none) setD0 e !inE.
have same Z := completion_fvs Z (quasi_subset (remaining_subset _ _) qt) full.
by have [/same okF good] := line8_ratio k1 (reduced_nonnegative w0 ok) run; split=> // Z /same/good.
Qed.
End TwoCycles.
End Quasi.

Lemma two_cycle_breaks_the_proof : Theorem2_proof_fails_as_printed.
Proof.
split=> [|T /completion_oriented/(_ true false)|u v|[_ /(_ [:: true; false])]].
- by split=> [[]|[] [] []].
- by rewrite !inE => /(_ isT isT isT).
- by apply/HP=> -[z [_ _ _ []]]; case: u v z => [] [] [].
by apply=> // v; rewrite !inE.
Qed.
