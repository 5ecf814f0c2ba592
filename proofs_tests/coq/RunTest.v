(** An executable test of a valid run, and its soundness. It tries every subset, so it is for small
    instances. Weights are integers over one denominator, and sets are lists without repeats. *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint rat ssrZ zify.
From Tfvs Require Import Statements Renamed Basics LocalRatio Quasi.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.

Section Test.
Variables (V : eqType) (nodes : seq V) (D : rel V) (modified : bool) (k : nat).
Implicit Types (s : seq V) (w : V -> Z) (charges : seq (pred V * Z)).

Fixpoint every_subset (P : pred (seq V)) s :=
  if s is v :: rest then every_subset P rest && every_subset (fun t => P (v :: t)) rest else P [::].
Definition has_triangle s :=
  has (fun u => has (fun v => D u v && has (fun z => D v z && D z u) s) s) s.
Definition quasi_test :=
  all (fun v => ~~ D v v && all (fun u => D u v ==>
    all (fun z => D v z ==> [|| u == z, D u z | D z u]) nodes) nodes) nodes.

Definition two_cycle_test s := if s is [:: u; v] then D u v && D v u else false.
Definition line8_test s :=
  ((size s == 2 * k + 1) || modified && (size s == 2 ^ k)) &&
  every_subset (fun t => (k * size s <= (2 * k + 1) * (size s - size t)) || has_triangle t) s.

Definition lower w (c : pred V * Z) v := if c.1 v then Z.sub (w v) c.2 else w v.
Definition alive w v := ~~ Z.eqb (w v) Z0.
Fixpoint loop_test (line8 : pred (seq V)) w charges :=
  if charges is (X, delta) :: later then let s := filter X nodes in
    [&& all (alive w) s, line8 s, has (fun v => Z.eqb (w v) delta) s,
        all (fun v => Z.leb delta (w v)) s & loop_test line8 (lower w (X, delta)) later]
  else every_subset (predC line8) (filter (alive w) nodes).

Definition total_of w s := foldr (fun v => Z.add (w v)) Z0 s.
Definition output_test w (F : pred V) :=
  let kept := filter (predC F) nodes in let best := total_of w kept in
  [&& all (alive w) kept, ~~ has_triangle kept
    & every_subset (fun t => Z.leb (total_of w t) best || has_triangle t) (filter (alive w) nodes)].

(** The first part of a run that is at fault. *)
Inductive verdict := Valid | BadInstance | BadTies | BadCharges | BadOutput.
Definition run_test w ties charges F :=
  let w' := foldl lower w ties in
  if ~~ [&& 1 <= k, quasi_test & all (fun v => Z.leb Z0 (w v)) nodes] then BadInstance
  else if ~~ loop_test two_cycle_test w ties then BadTies
  else if ~~ loop_test line8_test w' charges then BadCharges
  else if ~~ output_test (foldl lower w' charges) F then BadOutput else Valid.
End Test.

Section Soundness.
Variables (V : finType) (nodes : seq V) (D : rel V) (denominator : nat).
Hypotheses (once : uniq nodes) (listed : forall v, v \in nodes).
Implicit Types (s t : seq V) (N S : {set V}) (z : V -> Z) (w : V -> rat)
  (charges : seq (pred V * Z)).

Definition set_of s := [set v in s].
Definition value (n : Z) : rat := ((int_of_Z n)%:~R / denominator%:R)%R.
Definition read_charges charges := [seq ([set v | c.1 v], value c.2) | c : pred V * Z <- charges].
Hypothesis positive : 0 < denominator.

Lemma value0 : value Z0 = 0%R.
Proof. exact: mul0r. Qed.

Lemma value_add a b : value (Z.add a b) = (value a + value b)%R.
Proof. by rewrite /value -mulrDl -intrD -raddfD. Qed.

Lemma value_sub a b : value (Z.sub a b) = (value a - value b)%R.
Proof. by apply/eqP; rewrite eq_sym subr_eq -value_add Z.sub_add. Qed.

Lemma value_le a b : (value a <= value b)%R = Z.leb a b.
Proof. by rewrite le_mul2r ?invr_gt0 ?ltr0n // ler_int; clear; lia. Qed.

Lemma value_eq a b : (value a == value b) = Z.eqb a b.
Proof. by rewrite eq_le !value_le; clear; lia. Qed.

Lemma set_of_filter (p : pred V) : set_of (filter p nodes) = [set v | p v].
Proof. by apply/setP=> v; rewrite !inE mem_filter listed andbT. Qed.

Lemma card_set_of s : uniq s -> #|set_of s| = size s.
Proof. by rewrite cardsE => /card_uniqP. Qed.

Lemma every_subseqP (P : pred (seq V)) s : reflect (forall m, P (mask m s)) (every_subset P s).
Proof.
elim: s P => [|v s IH] P /=; first by apply: (iffP idP) => [ok m|/(_ [::])]; rewrite ?mask0.
apply: (iffP andP) => [[/IH out /IH in_] [|[] m]|all_] //=; first exact: (out [::]).
by split; apply/IH=> m; [apply: (all_ (false :: m))|apply: (all_ (true :: m))].
Qed.

Lemma every_subsetP (P : pred (seq V)) (Q : {set V} -> Prop) s : uniq s ->
  (forall t, uniq t -> set_of t \subset set_of s -> reflect (Q (set_of t)) (P t)) ->
  reflect (forall S, S \subset set_of s -> Q S) (every_subset P s).
Proof.
move=> us PQ; have sub m : set_of (mask m s) \subset set_of s.
  by apply/subsetP=> v; rewrite !inE; apply: mem_mask.
apply: (iffP (every_subseqP _ _)) => [all_ S /subsetP Ss|all_ m]; last first.
  exact/(PQ _ (mask_uniq us m) (sub m))/all_.
have <- : set_of (filter (mem S) s) = S.
  by apply/setP=> v; rewrite inE mem_filter /=; apply/andb_idr=> /Ss; rewrite inE.
by rewrite filter_mask; apply/(PQ _ (mask_uniq us _) (sub _)).
Qed.

(** A completion has the triangles of D, so the test need not be told which one a run chose. *)
Lemma has_triangleE N T s : completion D N T -> set_of s \subset N ->
  has_triangle D s = ~~ transitive_set T (set_of s).
Proof.
move=> [tour sub same] sN; have inN v : v \in s -> v \in N by move=> vs; rewrite (subsetP sN) ?inE.
apply/idP/idP=> [/hasP[u us /hasP[v vs /andP[uv /hasP[x xs /andP[vx xu]]]]]|].
  by apply/(triangle_freeP tour sN) => /(_ u v x); apply; rewrite ?inE //; apply: sub; rewrite ?inN.
apply: contraR => /hasPn none; apply/(triangle_freeP tour sN) => u v x /[!inE] us vs xs uv vx xu.
have old a b c : a \in s -> b \in s -> c \in s -> T a b -> T b c -> T c a -> D a b.
  by move=> /inN aN /inN bN /inN cN *; apply: (@H_arc _ _ N); rewrite -same (H_triangle aN bN cN).
have /hasPn/(_ v vs) := none u us; rewrite (old u v x) // => /hasPn/(_ x xs).
by rewrite (old v x u) // (old x u v).
Qed.

Lemma line8_testP modified k N T s : completion D N T -> uniq s -> set_of s \subset N ->
  reflect (line8_of modified T k (set_of s)) (line8_test D modified k s).
Proof.
move=> full us sN; have [/(tournament_subset sN) tour _ _] := full; set S := set_of s in sN tour *.
pose costly := forall F, fvs T S F -> k * #|S| <= (2 * k + 1) * #|F|.
have costlyP : reflect costly
    (every_subset (fun t => (k * size s <= (2 * k + 1) * (size s - size t)) || has_triangle D t) s).
  apply: equivP (@every_subsetP _ (fun A => transitive_set T A ->
    k * #|S| <= (2 * k + 1) * #|S :\: A|) _ us _) _.
    move=> t ut ts; rewrite (has_triangleE full (subset_trans ts sN)) orbC -implybE.
    by rewrite cardsD (setIidPr ts) !card_set_of //; apply: implyP.
  split=> [all_ F /(fvsP _ tour)/andP[FS /all_]|all_ A AS /(fvs_complement tour AS)/all_//].
  by rewrite subsetDl setDDK //; apply.
rewrite /line8_test -{1 2}(card_set_of us) -/S; case: modified => /=.
  by apply: (iffP andP) => -[sz /costlyP ok]; split; rewrite ?inE in sz *.
rewrite orbF; apply: (iffP andP) => [[/eqP sz /costlyP ok]|[sz ok]].
  by split=> // F /ok; rewrite sz mulnC leq_pmul2l // addn1.
by split; [apply/eqP|apply/costlyP=> F /ok le; rewrite sz mulnC leq_mul].
Qed.

Lemma two_cycle_testP s : (forall v, ~~ D v v) -> uniq s ->
  reflect (two_cycle D (set_of s)) (two_cycle_test D s).
Proof.
move=> loop us; apply: (iffP idP) => [|[u [v [e uv vu]]]].
  case: s {us} => [|u [|v []]] //= /andP[uv vu].
  by exists u, v; split=> //; apply/setP=> x; rewrite !inE.
have ne : u != v by apply: contraTneq uv => ->.
have := card_set_of us; rewrite e cards2 ne; case: s us e => [|a [|b []]] //= + /setP e _.
move: (e a) (e b); rewrite !inE !eqxx orbT.
by move=> /esym/pred2P[]-> /esym/pred2P[]->; rewrite ?eqxx ?uv ?vu.
Qed.

Definition stands_for z w := forall v, w v = value (z v).

Lemma lower_stands z w (X : pred V) delta :
  stands_for z w -> stands_for (lower z (X, delta)) (subtract w ([set v | X v], value delta)).
Proof. by move=> zw v; rewrite /subtract /lower inE /= zw; case: ifP; rewrite ?value_sub. Qed.

Lemma reduced_stands z w charges :
  stands_for z w -> stands_for (foldl (@lower _) z charges) (reduced w (read_charges charges)).
Proof. by elim: charges z w => // -[X delta] later IH z w /(lower_stands X delta)/IH. Qed.

(** N holds every node of non-zero weight. *)
Definition covers N w := forall v, (w v != 0)%R -> v \in N.

Lemma remainingE N z w : stands_for z w -> covers N w -> remaining N w = [set v | alive z v].
Proof.
move=> zw cov; apply/setP=> v; rewrite !inE andb_idl; last exact: cov.
by rewrite zw -value0 value_eq.
Qed.

Lemma loop_test_sound (test : pred (seq V)) (line8 : {set V} -> Prop) N z w charges :
  (forall s, uniq s -> set_of s \subset N -> reflect (line8 (set_of s)) (test s)) ->
  stands_for z w -> covers N w -> loop_test nodes test z charges ->
  whole_loop line8 N w (read_charges charges) /\ covers N (reduced w (read_charges charges)).
Proof.
move=> testP; have RN := remaining_subset N.
elim: charges z w => [|[X delta] later IH] z w zw cov /=; have R := remainingE zw cov.
  move=> ended; split=> //; split=> //; rewrite /= R -set_of_filter.
  apply/(every_subsetP (filter_uniq _ once)): ended => t ut; rewrite set_of_filter -R => tR.
  by apply: (iffP negP) => no /(testP t ut (subset_trans tR (RN w))).
have inX v : (v \in filter X nodes) = (v \in [set v | X v]) by rewrite -set_of_filter inE.
case/and5P=> /allP live passes /hasP[v vX attained] /allP least /(IH _ _ (lower_stands X delta zw)).
have XR : [set v | X v] \subset remaining N w by apply/subsetP=> u; rewrite -inX R inE => /live.
have XN := subset_trans XR (RN w).
case=> [u|[ok ended] cov']; first by rewrite /subtract; case: ifP => [/(subsetP XN)|_ /cov].
split=> //; split=> //; split=> //.
- by rewrite -set_of_filter in XN *; apply/(testP _ (filter_uniq _ once) XN).
- by exists v; [rewrite -inX|apply/eqP; rewrite zw value_eq].
by move=> u; rewrite -inX zw value_le => /least.
Qed.

Lemma weight_set_of z w s : stands_for z w -> uniq s -> weight w (set_of s) = value (total_of z s).
Proof.
move=> zw us; rewrite /weight (eq_bigl (fun v => v \in s)) => [|v]; last by rewrite inE.
by rewrite -big_uniq //; elim: s {us} => [|v s IH];
  rewrite ?big_nil ?value0 // big_cons IH zw value_add.
Qed.

Lemma run_sound modified k N T z w charges (F : pred V) :
  completion D N T -> stands_for z w -> covers N w ->
  loop_test nodes (line8_test D modified k) z charges ->
  output_test nodes D (foldl (@lower _) z charges) F ->
  [set v | ~~ F v] \subset N /\
  valid_run T (line8_of modified T k) N w (read_charges charges) (N :\: [set v | ~~ F v]).
Proof.
move=> full zw cov /(loop_test_sound (fun s => line8_testP modified k full) zw cov)[loop cov'].
have := reduced_stands charges zw; rewrite /valid_run.
move: (foldl _ _ _) (reduced _ _) cov' => z' w' cov' zw' /and3P[/allP live free best].
have RE := remainingE zw' cov'; have RN := remaining_subset N w'.
set R := remaining N w' in RE RN *; have [/(tournament_subset RN) tour _ _] := full.
rewrite -(set_of_filter (predC F)); set kept := filter _ _ in live free best *.
have KR : set_of kept \subset R by apply/subsetP=> v; rewrite RE !inE => /live.
have KN := subset_trans KR RN; split=> //; split=> //; exists (R :\: set_of kept); last first.
  apply/setP=> v; move/implyP: (subsetP KR v); move/implyP: (subsetP RN v);
    rewrite !(in_setU, in_setD).
  by case: (v \in R) (v \in N) (v \in set_of kept) => [] [] [].
split; first by apply: fvs_complement; rewrite // -[transitive_set _ _]negbK -(has_triangleE full).
move=> Y /(fvsP _ tour)/andP[YR tr]; rewrite -(setDDK YR) (weight_complement _ KR).
rewrite (weight_complement _ (subsetDl R Y)) le_add2l le_opp2.
move: (R :\: Y) (subsetDl R Y) tr; rewrite RE -set_of_filter.
apply/(every_subsetP (filter_uniq _ once)): best => t ut; rewrite set_of_filter -RE => tR.
rewrite (has_triangleE full (subset_trans tR RN)) orbC -implybE.
by rewrite !(weight_set_of zw') ?filter_uniq // value_le; apply: implyP.
Qed.

Theorem run_test_sound modified k z ties charges (F : pred V) (w := fun v => value (z v)) :
  run_test nodes D modified k z ties charges F = Valid ->
  [/\ valid_quasi_run D modified k setT w (read_charges ties) (read_charges charges) [set v | F v],
      tournament D setT ->
        valid_run D (line8_of modified D k) setT w (read_charges charges) [set v | F v]
    & within_ratio D setT k w [set v | F v]].
Proof.
rewrite /run_test; case: and3P => // -[k1 /allP quasi /allP z0] /=.
case tied: (loop_test _ _ z _) => //; case looped: (loop_test _ _ _ _) => //.
case output: (output_test _ _ _ _) => // _; have zw : stands_for z w by [].
have loop v : ~~ D v v by case/andP: (quasi v (listed v)).
have qt : quasi_transitive D setT.
  split=> // u v x _ _ _ ne uv vx; case/andP: (quasi v (listed v)) => _ /allP/(_ u (listed u)).
  by rewrite uv => /allP/(_ x (listed x)); rewrite vx (negbTE ne).
have everything : covers setT w by move=> v; rewrite inE.
have [ok _] := loop_test_sound (fun s us _ => two_cycle_testP loop us) zw everything tied.
have FE : [set v | F v] = setT :\: [set v | ~~ F v] by apply/setP=> v; rewrite !inE negbK andbT.
have run :
  valid_quasi_run D modified k setT w (read_charges ties) (read_charges charges) [set v | F v].
  have [T full] := rest_completes qt ok; split=> //.
  have [v|/subsetP KR run] := run_sound full (reduced_stands ties zw) _ looped output;
    first by rewrite !inE.
  exists T; eexists; split; [by []|exact: run|apply/setP=> v].
  move/implyP: (KR v); rewrite !(in_setU, in_setD); case: (v \in remaining _ _); rewrite !inE;
    by case: (F v).
split=> //; last by apply: (quasi_run_ratio qt k1 _ run) => v; rewrite -value0 value_le z0.
move=> tour; have no_ties : ties = [::].
  case: (ties) ok => // c later [[_ [u [v [_ uv]]] + _ _ _] _].
  by rewrite (negbTE (asymmetric tour _ _ uv)).
rewrite no_ties in looped output; have full : completion D setT D by split=> // u v _ _.
by rewrite FE; apply: (run_sound full zw everything looped output).2.
Qed.
End Soundness.

(** Unlike the library's list of the nodes, this one computes inside Coq. *)
Fixpoint ordinals n : seq 'I_n := if n is m.+1 then ord0 :: map (lift ord0) (ordinals m) else [::].

Lemma ordinalsE n : ordinals n = enum 'I_n.
Proof. by elim: n => [|n /= ->]; rewrite ?enum_ordSl // enum_ord0. Qed.

(** The test on the nodes 0, ..., n-1, which the program build/run applies. *)
Section Numbered.
Variables (n : nat) (out : seq (seq bool)) (numerators : seq Z).
Definition row_set (row : seq bool) : pred 'I_n := fun v => nth false row v.
Definition row_digraph : rel 'I_n := fun u => row_set (nth [::] out u).
Definition row_weights (v : 'I_n) := nth Z0 numerators v.
Definition row_charges (rows : seq (seq bool * Z)) := [seq (row_set c.1, c.2) | c <- rows].
Definition test_run modified k ties charges F :=
  run_test (ordinals n) row_digraph modified k row_weights
    (row_charges ties) (row_charges charges) (row_set F).
End Numbered.
