(** digraph.py, triangles.py, family.py and lemma8.py. *)
From Coq Require Import ZArith QArith.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint rat ssrZ zify.
From Tfvs Require Import Statements Basics Triangles Values Numbers.
From Tfvs Require Import Python PythonRules CollectionRules PaperSets build.PaperSource.
Set Implicit Arguments.
Unset Strict Implicit.
Local Close Scope Q_scope.
Import Order.TTheory GRing.Theory Num.Theory.

Section Graphs.
Variables (V : finType) (name : naming V).
Implicit Types (N S U : {set V}) (T : rel V).
Local Notation denotes := (denotes name).

(** The object g is the digraph T[N]. *)
Definition represents g N T := denotes (Digraph'nodes g) N /\
  {in N &, forall u v, member (name u, name v) (Digraph'arcs g) = T u v}.
(** The dictionary d holds w on N, as far as it has keys. Outside N, w is not negative. *)
Definition weighs N (d : seq (Z * Q)) (w : V -> rat) :=
  {in N, forall v, ensures (lookup d (name v)) (fun q => rational q = w v)} /\
  forall v, v \notin N -> (0 <= w v)%R.

Variables (g : Digraph') (N : {set V}) (T : rel V).
Hypothesis gT : represents g N T.
Let nodes := denotes_sorted gT.1.

Lemma require_weights_ok fuel d w :
  weighs N d w -> ensures (digraph'require_weights fuel g d) (fun _ => nonnegative w).
Proof.
case=> inside outside; rewrite /digraph'require_weights.
call (for_all_nodes nodes (P := fun v => (0 <= w v)%R)) => [v /inside|[] each].
  tidy; case: (lookup d (name v)) => //= q /(_ q erefl)<-; check.
  by rewrite negbK rational_le rational0 => ?; done_with.
by done_with => v; case: (boolP (v \in N)) => [/each|/outside].
Qed.

Lemma in_neighbours_ok fuel : ensures (digraph'Digraph'in_neighbours fuel g)
  (fun d => forall v, ensures (lookup d (name v)) (denotes^~ [set u in N | T u v])).
Proof.
rewrite /digraph'Digraph'in_neighbours.
call (dict_nodes nodes (P := fun v s => denotes s [set u in N | T u v])) => [v vN|d ?];
  last by done_with.
call (those_nodes nodes (p := T^~ v)) => [u uN|s ?]; first by done_with; apply: gT.2.
by call each_same => _ ->; done_with.
Qed.

Lemma adjacent_ok fuel u v : u \in N -> v \in N ->
  ensures (digraph'Digraph'adjacent fuel g (name u) (name v)) (eq^~ (adjacent T u v)).
Proof. by move=> uN vN; apply: return_rule; rewrite !gT.2. Qed.

Lemma arcs_inside_ok fuel s S : denotes s S -> S \subset N ->
  ensures (digraph'arcs_inside fuel g s) (fun arcs => represents (new'Digraph s arcs) S T).
Proof.
move=> sS /subsetP SN; rewrite /digraph'arcs_inside.
call those_member => arcs kept; call each_pair => _ ->; done_with; split=> // u v uS vS.
rewrite -gT.2 ?SN // /member (kept _ true) ?andbT //.
by done_with; rewrite !(denotes_member _ sS) uS.
Qed.

Lemma require_arcs_ok fuel :
  ensures (digraph'_require_arcs fuel (Digraph'nodes g) (Digraph'arcs g)) (fun _ => loopless T N).
Proof.
rewrite /digraph'_require_arcs; call those_member => strays kept; call each_pair => _ ->.
check => /negbNE/nilP none; done_with => v vN; rewrite -gT.2 //.
have := kept (name v, name v) true; rewrite none andbT /member => <- //.
by done_with; rewrite Z.eqb_refl.
Qed.

Lemma digraph_ok fuel : ensures (digraph'Digraph'__post_init__ fuel g) (fun _ => loopless T N).
Proof. by rewrite /digraph'Digraph'__post_init__; call require_arcs_ok => _ ?; done_with. Qed.

Lemma tournament_ok fuel :
  ensures (digraph'Tournament'__post_init__ fuel g) (fun _ => tournament T N).
Proof.
rewrite /digraph'Tournament'__post_init__; call require_arcs_ok => _ loop.
call (for_all_pairs nodes (R := fun u v => T u v (+) T v u)) => [u v|u v uN vN|[] one].
- exact: addbC.
- by check; rewrite !gT.2 // => differ; done_with; case: (T u v) (T v u) differ => [] [].
by done_with; split=> // u v uN vN /(one u v uN vN); case: (T u v) (T v u) => [] [].
Qed.

Lemma triangle_digraph_ok fuel :
  ensures (triangles'triangle_digraph fuel g) (fun h => represents h N (H T N)).
Proof.
rewrite /triangles'triangle_digraph.
call (dict_nodes nodes (P := fun v s => denotes s [set z in N | T v z])) => [v vN|d outs].
  call (those_nodes nodes (p := T v)) => [z zN|s ?]; first by done_with; apply: gT.2.
  by call each_same => _ ->; done_with.
call those_member => arcs kept; call each_pair => _ ->; skip; done_with.
split=> [|u v uN vN]; first exact: gT.1.
rewrite /H uN vN -gT.2 //; apply: kept.
call (outs v) => later vz; call in_neighbours_ok => e ins; call (ins u) => earlier zu; done_with.
rewrite (denotes_nilp (denotes_common vz zu)); apply/set0Pn/existsP=> -[z found]; exists z;
  by move: found; rewrite !inE; case: (z \in N).
Qed.

Definition independent T (c : seq V) := {in c &, forall u v, u != v -> ~~ adjacent T u v}.

Lemma require_proper_ok fuel classes : ensures (triangles'require_proper fuel g classes)
  (fun _ => exists cs,
     [/\ classes = map (map name) cs, flatten cs =i N & {in cs, forall c, independent T c}]).
Proof.
rewrite /triangles'require_proper; call (each_map id (all_predT classes)) => [c _|_ ->].
  by call each_same => _ ->; done_with.
rewrite map_id; check => /norP[/negbNE/andP[inside covered] _].
have [c known|cs e] := @preimage _ _ (map name) classes.
  have [z zc|l -> _] := denotes_subset (s := c) gT.1; last by exists l.
  by apply: (allP inside); apply/flattenP; exists c.
have listed := denotes_list name (flatten cs); move: inside covered.
rewrite e -map_flatten (denotes_included listed gT.1) (denotes_included gT.1 listed) => sub sup.
have all_nodes : flatten cs =i N.
  by move=> v; rewrite -(eqP (_ : [set v in flatten cs] == N)) ?inE // eqEsubset sub.
call (for_all_on (P := independent T)) => [c known|[] ?]; last by done_with; exists cs.
have cN v : v \in [set v in c] -> v \in N.
  by rewrite inE -all_nodes => vc; apply/flattenP; exists c.
call (for_all_pairs (denotes_sort (denotes_list name c)) (R := fun u v => ~~ adjacent T u v)).
- by move=> u v; rewrite /adjacent orbC.
- by move=> u v /cN uN /cN vN; call (adjacent_ok uN vN) => _ ->; check => ?; done_with.
by move=> [] apart; done_with => u v uc vc; apply: apart; rewrite inE.
Qed.

Lemma prefix_length_ok fuel (c : seq V) v : {subset c <= N} ->
  ensures (lemma8'prefix_length fuel g (map name c) (name v))
    (eq^~ (Z.of_nat (find (fun u => ~~ T u v) c))).
Proof.
move=> cN; rewrite /lemma8'prefix_length; set p := find _ c.
have short : p <= size c := find_size _ _.
rewrite (_ : Z.add _ _ = Z.of_nat (size c).+1) ?range_nat; last by rewrite /len size_map; lia.
call (those_on (p := fun r => r <= p)) => [r|_ ->].
  rewrite mem_iota ltnS => /andP[_ small]; call in_neighbours_ok => d ins; call (ins v) => s sS.
  done_with; rewrite slice_upto -map_take (denotes_included (denotes_list _ _) sS).
  rewrite leqNgt -has_take_leq //; apply/subsetP/hasPn=> points u.
    by move=> uc; have := points u; rewrite !inE negbK => /(_ uc)/andP[].
  by rewrite !inE => uc; rewrite (cN u (mem_take uc)); apply/negbNE/points.
call each_same => _ ->; call first_by_rule => [a b|b a e|r [greatest among]]; try by lia.
done_with; set fitting := map _ _ in greatest among.
have /(allP greatest) : Z.of_nat p \in fitting.
  by apply: map_f; rewrite mem_filter mem_iota leqnn.
suff /(among (Z.geb (Z.of_nat p))) : all (Z.geb (Z.of_nat p)) fitting by lia.
by apply/allP=> _ /mapP[i + ->]; rewrite mem_filter => /andP[? _]; lia.
Qed.

Hypothesis tour : tournament T N.

Lemma transitive_order_ok fuel s S : denotes s S -> S \subset N -> transitive_set T S ->
  ensures (digraph'Tournament'transitive_order fuel g s)
    (fun order => exists c, [/\ order = map name c, pairwise T c & [set v in c] = S]).
Proof.
move=> sS /subsetP SN /transitive_setP trans; rewrite /digraph'Tournament'transitive_order; tidy.
pose rank v := #|[set u in N | T u v] :&: S|; have [l [-> _ lS]] := sorted_list sS.
call (dict_on (P := fun r z => exists v, [/\ z = name v, v \in S & r = Z.of_nat (rank v)])).
  move=> v; rewrite lS => vS; call in_neighbours_ok => d ins; call (ins v) => t tS.
  by done_with; exists v; rewrite (denotes_len (denotes_common tS sS)).
move=> d by_rank; check => _; rewrite (denotes_len sS) range_nat.
call (each_keyed (stands := name) (P := fun v => v \in S) (key := rank) (own := id)).
  by move=> r _; call (by_rank (Z.of_nat r)) => _ [v [-> vS /Nat2Z.inj->]]; done_with; exists v.
move=> _ [c [-> cS]]; rewrite map_id => ranks; done_with; exists c; split=> //.
  have : pairwise ltn (map rank c) by rewrite ranks -(sorted_pairwise ltn_trans) iota_ltn_sorted.
  rewrite pairwise_map; apply: sub_in_pairwise cS => u v uS vS /= lower.
  apply: (other_way tour (SN u uS) (SN v vS)); first by apply: contraTneq lower => ->; rewrite ltnn.
  apply: contraL lower => vu; rewrite -leqNgt; apply/subset_leq_card/subsetP=> x.
  by rewrite !inE => /andP[/andP[-> xv] xS]; rewrite xS (trans x v).
apply/eqP; rewrite eqEcard cardsE (card_uniqP _); last by apply: (@map_uniq _ _ rank);
  rewrite ranks iota_uniq.
by rewrite -(size_map rank) ranks size_iota leqnn andbT; apply/subsetP=> v /[!inE] /(allP cS).
Qed.

Definition has_transitive S n :=
  exists U, [/\ U \subset S, transitive_set T U & Z.le n (Z.of_nat #|U|)].

Lemma up_to_two S : S \subset N -> has_transitive S (Z.of_nat (minn #|S| 2)).
Proof.
move=> SN; case: (posnP #|S|) => [->|some].
  by exists set0; rewrite sub0set transitive0; split=> //; lia.
have [|U [US tr large]] := @erdos_moser _ T N tour (1 < #|S|) S SN; first by case: (ltnP 1).
by exists U; split=> //; move: #|S| #|U| large; clear; lia.
Qed.

Lemma by_last_node S n : S \subset N -> Z.lt Z0 n ->
  (exists2 v, v \in S & has_transitive (S :&: [set u in N | T u v]) (Z.pred n)) <->
  has_transitive S n.
Proof.
move=> SN positive; split=> [[v vS [U [/subsetIP[US /subsetP Uv] tr large]]]|[U [US tr large]]].
  have vN := subsetP SN v vS; exists (v |: U); split; first by rewrite subUset sub1set vS.
    apply: (transitive_add tour (subset_trans US SN)) => //; left=> u /Uv/setIdP[uN].
    exact: (asymmetric tour).
  have vU : v \notin U by apply: contra (tour.1 v vN) => /Uv/setIdP[].
  by rewrite cardsU1 vU; move: #|U| large; clear; lia.
have /card_gt0P[u uU] : 0 < #|U| by move: #|U| large positive; clear; lia.
have [v vU last] := last_node tour (subset_trans US SN) tr uU.
exists v; first exact: (subsetP US); exists (U :\ v); split.
- apply/subsetP=> x /setD1P[ne xU]; have xS := subsetP US x xU.
  by rewrite !inE xS (subsetP SN) ?last.
- exact: transitive_subset (subsetDl _ _) tr.
by move: large; rewrite (cardsD1 v) vU; move: #|_|; clear; lia.
Qed.

Lemma not_larger S n : has_transitive S n -> Z.le n (Z.of_nat #|S|).
Proof. by case=> U [/subset_leq_card + _]; move: #|U| #|S|; clear; lia. Qed.

Lemma has_transitive_ok fuel s S n : denotes s S -> S \subset N ->
  ensures (family'_has_transitive fuel g s n) (fun b : bool => b <-> has_transitive S n).
Proof.
elim: fuel s S n => // fuel IH s S n sS SN; cbn [family'_has_transitive].
rewrite (denotes_len sS); branch => edge.
  done_with; split=> [fits|/not_larger/Z.leb_le //]; have [U [US tr large]] := up_to_two SN.
  by exists U; split=> //; move: #|S| #|U| edge fits large; clear; lia.
pose P v := has_transitive (S :&: [set u in N | T u v]) (Z.pred n).
call (search_nodes sS (P := P)) => [v vS|b found].
  call in_neighbours_ok => d ins; call (ins v) => t /(denotes_common sS) earlier.
  promise (fun b : bool => b <-> P v) => [|[] ?]; try by done_with.
  rewrite (denotes_len earlier); branch => [_|/negP few].
    by call (IH _ _ _ earlier (subset_trans (subsetIl _ _) SN)) => b ?; done_with.
  by done_with; split=> // /not_larger/Z.leb_le.
have positive : Z.lt Z0 n by move: #|S| edge; clear; lia.
by case: b found => found; done_with; apply: iff_trans found (by_last_node SN positive).
Qed.

Definition needs S d := forall F, fvs T S F -> Z.le d (Z.of_nat #|F|).

Lemma needs_deletions_ok fuel s S d : denotes s S -> S \subset N ->
  ensures (family'needs_deletions fuel g s d) (fun b : bool => b <-> needs S d).
Proof.
move=> sS SN; have tS := tournament_subset SN tour; rewrite /family'needs_deletions.
call (has_transitive_ok sS SN) => b; rewrite (denotes_len sS) => -[found finds]; done_with.
split=> [none F /(fvsP _ tS)/andP[FS tr]|each].
  apply/Z.leb_le; apply: contraNT none => few; apply: finds; exists (S :\: F).
  by split; rewrite ?subsetDl //; move: #|S| #|F| #|_ :\: _| (card_complement FS) few; clear; lia.
apply/negP=> /found[U [US /(fvs_complement tS US)/each]].
by move: #|S| #|U| #|_ :\: _| (card_complement US); clear; lia.
Qed.

Lemma in_family_ok fuel s S k : denotes s S -> S \subset N ->
  ensures (family'in_family fuel g s (Z.of_nat k)) (fun b : bool => b <-> in_family T k S).
Proof.
move=> sS SN; rewrite /family'in_family (denotes_len sS).
promise (fun b : bool => b <-> in_family T k S) => [|b ?]; last by done_with.
branch => sized; last by done_with; split=> // -[+ _]; move: #|S| sized; clear; lia.
call (needs_deletions_ok sS SN) => b same; done_with; apply: iff_trans same _.
by split=> [each|[_ each] F /each]; [split=> [|F /each]|]; move: #|_| sized; clear; lia.
Qed.

Lemma mfvs_ok fuel s S : denotes s S -> S \subset N -> ensures (family'mfvs fuel g s)
  (fun d => exists2 F, minimum_fvs T S (fun _ => 1%R) F & d = Z.of_nat #|F|).
Proof.
move=> sS SN; rewrite /family'mfvs.
have test d : ensures (let* b := family'needs_deletions fuel g s d in Some b)
                      (fun b : bool => b <-> needs S d).
  by call (needs_deletions_ok sS SN) => b ?; done_with.
call (while_rule (needs S)) => [F _|d _ /test[/(_ isT) ? _]|d [enough /test[_ no_more]]].
- exact: Nat2Z.is_nonneg.
- by done_with.
have [F ok least] := smallest_exists (tournament_subset SN tour); done_with; exists F.
  by split=> // other /least; rewrite !weight_unit ler_nat.
apply/Z.eqb_eq/negPn/negP=> differ; suff /no_more : needs S (Z.succ d) by [].
by move=> other /least; move: #|F| #|other| (enough F ok) differ; clear; lia.
Qed.
End Graphs.
