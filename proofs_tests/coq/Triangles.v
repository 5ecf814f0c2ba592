(** Section 2: Propositions 6 and 7, and Theorem 3. *)
From mathcomp Require Import all_ssreflect zify.
From Tfvs Require Import Statements Basics Dilworth.
Set Implicit Arguments.
Unset Strict Implicit.

Section Triangles.
Variables (V : finType) (T : rel V) (N : {set V}).
Hypothesis tour : tournament T N.
Implicit Types S Q F half : {set V}.

(** The arcs that lie in no triangle are the order of the in-neighbourhoods by inclusion. *)
Definition inward v := [set u in N | T u v].
Definition precedes u v := (u == v) || (inward u \proper inward v).

Lemma precedesE u v : u \in N -> v \in N -> u != v -> precedes u v = T u v && ~~ H T N u v.
Proof.
move=> uN vN ne; rewrite /precedes (negbTE ne) /=;
  apply/idP/andP=> [/proper_sub/subsetP sub|[uv out]].
  split.
    apply: (other_way tour) => //; apply: contra (tour.1 v vN) => vu.
    by have /sub/setIdP[] : v \in inward u by apply/setIdP.
  apply/HP=> -[z [_ _ zN [_ vz zu]]]; have /sub/setIdP[_] : z \in inward u by apply/setIdP.
  exact/negP/(asymmetric tour).
apply/properP; split; last by exists u; rewrite inE uN ?tour.1.
apply/subsetP=> z /setIdP[zN zu]; rewrite inE zN; apply: (other_way tour) => //.
  by apply: contraTneq zu => ->; apply: (asymmetric tour).
by apply: contra out => vz; apply: H_triangle vz zu.
Qed.

Lemma comparableE u v : u \in N -> v \in N -> u != v ->
  precedes u v || precedes v u = ~~ adjacent (H T N) u v.
Proof.
move=> uN vN ne; rewrite !precedesE // 1?eq_sym // /adjacent /H (tour.2 u v) //.
by case: (T v u); rewrite /= !andbF ?orbF.
Qed.

Lemma colouring_from_cliques S m : S \subset N ->
  (forall Q, Q \subset S -> clique (H T N) Q -> #|Q| <= m) ->
  exists colour, proper_colouring (H T N) S m colour.
Proof.
move=> /subsetP SN small.
have [||||c [few ch]] := @dilworth _ precedes (fun v => #|inward v|) _ _ _ S m.
- by move=> v; rewrite /precedes eqxx.
- move=> v u z /predU1P[->//|uv] /predU1P[<-|vz]; apply/orP; right=> //.
  exact: proper_trans vz.
- by move=> u v /predU1P[//|/proper_card]; rewrite ltnNge => /negbTE->.
- move=> Q QS /antichainP anti; apply: small => // u v uQ vQ ne.
  rewrite -[adjacent _ _ _]negbK -comparableE ?SN ?(subsetP QS) //.
  by apply: contra ne => /orP[] /anti->.
exists c; split=> // u v uS vS adj.
have ne : u != v by case/orP: adj => /H_arc/(arc_neq tour); [|rewrite eq_sym]; apply; apply: SN.
by apply: contraTneq adj => /ch; rewrite -comparableE ?SN //; apply.
Qed.

Lemma perfect S : S \subset N -> exists Q colour,
  [/\ Q \subset S, clique (H T N) Q & proper_colouring (H T N) S #|Q| colour].
Proof.
move=> SN; pose P Q :=
  (Q \subset S) && [forall u in Q, forall v in Q, (u != v) ==> adjacent (H T N) u v].
have [|Q /andP[QS /forall_inP cl] most] := @arg_maxnP _ set0 P (fun Q => #|Q|).
  by rewrite /P sub0set; apply/forall_inP=> u; rewrite inE.
have [|colour ok] := @colouring_from_cliques S #|Q| SN.
  move=> A AS clA; apply: most; rewrite /P AS.
  by do 2!apply/forall_inP=> ? ?; apply/implyP/clA.
by exists Q, colour; split=> // u v /cl/forall_inP adj /adj/implyP.
Qed.

(** The ends a, b of a transitive clique, and a node z that closes a triangle with them. *)
Lemma ends Q : Q \subset N -> transitive_set T Q -> clique (H T N) Q -> 1 < #|Q| ->
  exists a b z, [/\ a \in Q, b \in Q, z \in N :\: Q, T b z && T z a
    & {in Q, forall u, (u != a -> T a u) /\ (u != b -> T u b)}].
Proof.
move=> QN tr cl /card_gt1P[x [y [xQ yQ xy]]]; have inN := subsetP QN.
have [b bQ last] := last_node tour QN tr xQ.
have [||a aQ first] := @last_node _ (fun u v => T v u) N Q x _ QN _ xQ.
- by split=> [|u v uN vN ne]; [case: tour|rewrite tour.2 // eq_sym].
- by move/transitive_setP: tr => tr; apply/transitive_setP=> u v z *; apply: (tr z v).
have [u uQ ua] : exists2 u, u \in Q & u != a.
  by case: (eqVneq x a) => [<-|]; [exists y; rewrite 1?eq_sym|exists x].
have ab : a != b.
  apply: contraTneq (first u uQ ua) => e.
  by apply: (asymmetric tour); rewrite ?inN // e last // -e.
have /orP[/HP[z [aN bN zN [_ bz za]]]|/H_arc ba] := cl a b aQ bQ ab; last first.
  by have := asymmetric tour (inN b bQ) (inN a aQ) ba; rewrite last.
exists a, b, z; split; rewrite ?bz //; last by move=> v vQ; split; [apply: first|apply: last].
rewrite inE zN andbT; apply: contraL (asymmetric tour zN aN za) => zQ.
by rewrite first // (arc_neq tour).
Qed.

(** The induction of Proposition 7 builds a member of 𝒯(2k+1) from k+1 nodes of Q, and from nodes
    that beat one node of Q and lose to another. *)
Definition splits Q v := [exists x in Q, T v x] && [exists x in Q, T x v].
Definition built_on Q k S :=
  [/\ S \subset N, in_family T k S, k < #|S :&: Q| & {in S, forall v, (v \in Q) || splits Q v}].

(** The new nodes y and z make a triangle with each node of the half. *)
Lemma build_further Q half k S y z :
  Q \subset N -> half \subset Q -> y \in Q -> z \in N :\: Q -> splits Q z ->
  {in half, forall q, [/\ T z q, T q y & T y z]} \/
    {in half, forall q, [/\ T y q, T q z & T z y]} ->
  built_on half k S -> built_on Q k.+1 (y |: (z |: S)).
Proof.
move=> /subsetP QN /subsetP hQ yQ /setDP[zN zQ] sz tri [SN [size_ needs] many old].
have yN := QN y yQ; have hN q (qh : q \in half) := QN q (hQ q qh).
have new v : v \in N -> {in half, forall q, T v q} \/ {in half, forall q, T q v} -> v \notin S.
  move=> vN side; apply/negP=> /old/orP[vh|/andP[/exists_inP[p ph vp] /exists_inP[q qh qv]]].
    by case: side => /(_ v vh); apply/negP/tour.1.
  by case: side => [/(_ q qh)|/(_ p ph)]; apply/negP/(asymmetric tour); rewrite // hN.
have yS : y \notin S by apply: new => //; case: tri => tri; [right|left] => q /tri[].
have zS : z \notin S by apply: new => //; case: tri => tri; [left|right] => q /tri[].
have yz : y != z by apply: contraNneq zQ => <-.
set S2 := y |: _; have SS2 : S \subset S2 by rewrite /S2 setUA subsetUr.
have S2N : S2 \subset N by rewrite !subUset !sub1set yN zN.
split=> //.
- split=> [|F ok]; first by rewrite !cardsU1 !inE negb_or yz yS zS size_ mulnS.
  have hit v : v \in F -> v \notin S -> k < #|F|.
    move=> vF vS; apply: leq_ltn_trans (needs _ (fvs_restrict SS2 ok)) (proper_card _).
    by apply/properP; split; [apply: subsetIl|exists v; rewrite // inE vF].
  have [/hit->//|yF] := boolP (y \in F); have [/hit->//|zF] := boolP (z \in F).
  apply: leq_trans many (subset_leq_card _); apply/subsetP=> q /setIP[qS qh]; apply: contraT => qF.
  have [loop _] := tournament_subset (subset_trans (subsetDl S2 F) S2N) tour.
  have free := acyclic_triangle_free loop ok.2.
  by case: tri => /(_ q qh)[] a b c; case: (free _ _ _ _ _ _ a b c);
    rewrite !inE ?yF ?zF ?qF ?qS ?eqxx ?orbT.
- apply: leq_ltn_trans many (proper_card _); apply/properP; split.
    by apply: setISS => //; apply/subsetP.
  by exists y; rewrite !inE ?eqxx ?(negbTE yS).
move=> v /setU1P[->|/setU1P[->|/old/orP[/hQ->//|]]]; rewrite ?yQ ?sz ?orbT //.
case/andP=> /exists_inP[p /hQ pQ vp] /exists_inP[q /hQ qQ qv]; apply/orP; right.
by apply/andP; split; apply/exists_inP; [exists p|exists q].
Qed.

Lemma build k Q : Q \subset N -> transitive_set T Q -> clique (H T N) Q -> 2 ^ k < 2 * #|Q| ->
  exists S, built_on Q k S.
Proof.
elim: k Q => [|k IH] Q QN tr cl big; have inN := subsetP QN.
  have /card_gt0P[q qQ] : 0 < #|Q| by move: big; case: #|Q|.
  exists [set q]; split; rewrite ?sub1set ?inN //; first by split; rewrite ?cards1.
    by apply/card_gt0P; exists q; rewrite !inE eqxx.
  by move=> v /set1P->; rewrite qQ.
rewrite expnS ltn_pmul2l // in big.
have [|a [b [z [aQ bQ zout /andP[bz za] ord]]]] := ends QN tr cl.
  by apply: leq_ltn_trans big; rewrite expn_gt0.
have /setDP[zN zQ] := zout.
have sz : splits Q z by apply/andP; split; apply/exists_inP; [exists a|exists b].
have recur half : half \subset Q -> 2 ^ k < 2 * #|half| -> exists S, built_on half k S.
  move=> hQ; apply: IH;
    [exact: subset_trans QN|exact: transitive_subset tr|exact: clique_subset cl].
pose beaten := [set q | T z q].
have [/recur|/recur] : 2 ^ k < 2 * #|Q :&: beaten| \/ 2 ^ k < 2 * #|Q :\: beaten|.
- by move: big; rewrite -(cardsID beaten Q); move: #|_| #|_| (2 ^ k); clear; lia.
- case=> [|S built]; first exact: subsetIl.
  exists (b |: (z |: S)); apply: build_further built; rewrite ?subsetIl //; left=> q.
  rewrite !inE => /andP[qQ zq]; split=> //; apply: (ord q qQ).2.
  by apply: contraTneq zq => ->; apply: (asymmetric tour); rewrite // inN.
case=> [|S built]; first exact: subsetDl.
exists (a |: (z |: S)); apply: build_further built; rewrite ?subsetDl //; right=> q.
rewrite !inE => /andP[zq qQ]; split=> //; first by apply: (ord q qQ).1; apply: contraNneq zq => ->.
by apply: (other_way tour) => //; [apply: inN|apply: contraNneq zQ => <-].
Qed.

Lemma family_member k Q : 1 <= k ->
  Q \subset N -> transitive_set T Q -> clique (H T N) Q -> 2 ^ (k - 1) < #|Q| ->
  exists2 S : {set V}, S \subset N & in_family T k S.
Proof.
case: k => // k _ QN tr cl; rewrite subn1 /= => big.
by have [|S [SN member _ _]] := @build k.+1 Q QN tr cl; [rewrite expnS ltn_pmul2l|exists S].
Qed.

Lemma erdos_moser r S : S \subset N -> 2 ^ r <= #|S| ->
  exists Q, [/\ Q \subset S, transitive_set T Q & r < #|Q|].
Proof.
elim: r S => [|r IH] S SN big; have /card_gt0P[v vS] := leq_trans (expn_gt0 2 _) big.
  exists [set v]; rewrite sub1set cards1; split=> //.
  by apply/transitive_setP=> x y z /set1P-> /set1P-> /set1P->.
have vN := subsetP SN v vS; pose beaten := [set u | T v u].
have [half [hS large side]] : exists half : {set V}, [/\ half \subset S :\ v, 2 ^ r <= #|half|
    & {in half, forall u, ~~ T v u} \/ {in half, forall u, ~~ T u v}].
  have [] : 2 ^ r <= #|(S :\ v) :&: beaten| \/ 2 ^ r <= #|S :\ v :\: beaten|.
  - move: big; rewrite (cardsD1 v) vS -(cardsID beaten (S :\ v)) expnS.
    by move: #|_| #|_| (2 ^ r); clear; lia.
  - exists ((S :\ v) :&: beaten); split; rewrite ?subsetIl //; right=> u.
    by rewrite !inE => /andP[/andP[_ /(subsetP SN) uN]]; apply: (asymmetric tour).
  by exists (S :\ v :\: beaten); split; rewrite ?subsetDl //; left=> u; rewrite !inE => /andP[].
case/subsetD1P: hS => hS vh; have [Q [Qh tr size_]] := IH half (subset_trans hS SN) large.
have QS := subset_trans Qh hS; exists (v |: Q); split; first by rewrite subUset sub1set vS.
  apply: (transitive_add tour (subset_trans QS SN)) => //.
  by case: side => side; [left|right] => u /(subsetP Qh)/side.
by rewrite cardsU1 (contra (subsetP Qh v) vh).
Qed.

Lemma few_colours k : 1 <= k -> family_free T k N ->
  exists colour, proper_colouring (H T N) N (t_ k) colour.
Proof.
move=> k1 free; apply: colouring_from_cliques => // Q QN cl.
rewrite /t_ subn1 -ltnS prednK ?expn_gt0 // ltnNge; apply/negP=> /(erdos_moser QN)[A [AQ tr big]].
by have [S /free] := family_member k1 (subset_trans AQ QN) tr (clique_subset AQ cl) big.
Qed.
End Triangles.
