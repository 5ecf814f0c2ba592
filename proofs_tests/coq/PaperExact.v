(** algorithm1.py, proposition6.py and corollary5.py. *)
From Coq Require Import ZArith QArith.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint rat ssrZ zify.
From Tfvs Require Import Statements Renamed Basics Recurrence Values Numbers.
From Tfvs Require Import Python PythonRules CollectionRules PaperSets PaperGraphs build.PaperSource.
Set Implicit Arguments.
Unset Strict Implicit.
Local Close Scope Q_scope.
Import Order.TTheory GRing.Theory Num.Theory.

Lemma filter_prefix (A : eqType) (P : pred A) c p a :
  filter P c = take p c -> filter P (take a c) = take (minn a p) c.
Proof.
elim: c p a => // x c IH p [|a]; first by rewrite min0n.
rewrite /=; case Px: (P x); case: p => [|p] //.
- by rewrite minnSS => -[/IH->].
- by move=> none; rewrite (IH 0) ?minn0 ?take0.
by move=> /= same; have := mem_head x (take p c); rewrite -same mem_filter Px.
Qed.

Section Exact.
Variables (V : finType) (name : naming V) (T : rel V) (N : {set V}) (w : V -> rat).
Hypothesis tour : tournament T N.
Implicit Types S U K : {set V}.
Local Notation denotes := (denotes name).

Section Recurrence.
Local Open Scope ring_scope.
Hypothesis w0 : nonnegative w.

(** Lemma 9 on any set of nodes. M(a) is [most] of B(a). *)
Definition most S :=
  \big[Num.max/0]_(U : {set V} | (U \subset S) && transitive_set T U) weight w U.
Definition earlier S v := [set u in S | T u v].
Definition ending_in S v := w v + most (earlier S v).

Lemma most_ge S U : U \subset S -> transitive_set T U -> weight w U <= most S.
Proof. by move=> US tr; apply: max_ge; rewrite US. Qed.

Lemma most_attained S : exists U, [/\ U \subset S, transitive_set T U & most S = weight w U].
Proof.
rewrite /most; case: (max_cases (fun U => (U \subset S) && transitive_set T U) (weight w)) =>
  [->|[U /andP[? ?] ->]]; last by exists U.
by exists set0; rewrite sub0set transitive0 weight0.
Qed.

Lemma most0 : most set0 = 0.
Proof. by have [U [/[!subset0]/eqP-> _ ->]] := most_attained set0; apply: weight0. Qed.

Lemma ending_ge0 S v : 0 <= ending_in S v.
Proof. by rewrite addr_ge0 ?max_ge0. Qed.

Lemma ending_le S v : S \subset N -> v \in S -> ending_in S v <= most S.
Proof.
move=> /subsetP SN vS; rewrite /ending_in.
have [U [/subsetP Uv tr ->]] := most_attained (earlier S v).
have US : U \subset S by apply/subsetP=> u /Uv/setIdP[].
rewrite /weight -big_setU1 /=; last by apply: contra (tour.1 v (SN v vS)) => /Uv/setIdP[].
apply: most_ge; first by rewrite subUset sub1set vS.
apply: (transitive_add tour _ (SN v vS) tr); first by apply/subsetP=> u /(subsetP US)/SN.
by left=> u /Uv/setIdP[/SN uN]; apply: (asymmetric tour uN (SN v vS)).
Qed.

Lemma most_le S x : S \subset N -> 0 <= x -> {in S, forall v, ending_in S v <= x} -> most S <= x.
Proof.
move=> SN x0 each; have [U [US tr ->]] := most_attained S.
have [->|[u uU]] := set_0Vmem U; first by rewrite weight0.
have [v vU last] := last_node tour (subset_trans US SN) tr uU.
apply: le_trans (each v (subsetP US v vU)); rewrite /weight (big_setD1 v) //= le_add2l.
apply: most_ge (transitive_subset (subsetDl _ _) tr).
by apply/subsetP=> y /setD1P[ne yU]; rewrite inE (subsetP US) ?last.
Qed.

(** The two dictionaries, where B gives the block of a state *)
Variable B : seq Z -> {set V}.
Hypothesis BN : forall a, B a \subset N.
Definition right_value a q := rational q = most (B a).
Definition right_pred a z :=
  exists v, [/\ z = name v, v \in B a & ending_in (B a) v = most (B a)].
Definition filled tables := entries right_value tables.1 /\ entries right_pred tables.2.

(** Lines 12 to 19 have tried the nodes [seen] in the state a. *)
Definition trying a (seen : seq V) (tables : seq (seq Z * Q) * seq (seq Z * Z)) :=
  [/\ entries (fun b q => b != a -> right_value b q) tables.1,
      entries (fun b z => b != a -> right_pred b z) tables.2
    & exists2 q, lookup tables.1 a = Some q &
      [/\ 0 <= rational q <= most (B a), {in seen, forall v, ending_in (B a) v <= rational q}
        & if lookup tables.2 a is Some z
          then exists v, [/\ z = name v, v \in B a & rational q <= ending_in (B a) v]
          else rational q = 0]].

Lemma trying_starts a heaviest pred :
  filled (heaviest, pred) -> trying a [::] (updated heaviest a (inject_Z Z0), pred).
Proof.
case=> /= values preds; split=> /=; [|by move=> b z /preds|].
  by apply: entries_updated => [b q /values|]; rewrite ?eqxx.
exists (inject_Z Z0); rewrite ?lookup_updated ?eqxx // rational0 lexx max_ge0; split=> //.
case e: (lookup pred a) => [z|] //.
by have [v [-> ? _]] := preds _ _ e; exists v; rewrite ending_ge0.
Qed.

Lemma trying_improves a seen heaviest pred v value :
  trying a seen (heaviest, pred) -> v \in B a -> rational value = ending_in (B a) v ->
  (isSome (lookup pred a) -> ensures (lookup heaviest a) (fun q => rational q <= rational value)) ->
  trying a (rcons seen v) (updated heaviest a value, updated pred a (name v)).
Proof.
case=> /= values preds [q old [_ top pointer]] vB e better.
split=> /=; try by apply: entries_updated; rewrite ?eqxx.
exists value; rewrite !lookup_updated eqxx // e ending_ge0 ending_le //.
split=> //; last by exists v.
move=> u; rewrite mem_rcons => /predU1P[->//|/top le]; apply: le_trans le _.
by case: (lookup pred a) pointer better => [z _ /(_ isT _ old)|-> _]; rewrite ?ending_ge0 ?e.
Qed.

Lemma trying_keeps a seen tables v q : trying a seen tables -> lookup tables.1 a = Some q ->
  ending_in (B a) v <= rational q -> trying a (rcons seen v) tables.
Proof.
case=> values preds [r e [range top pointer]]; rewrite e => -[<-] le; split=> //; exists r => //.
by split=> // u; rewrite mem_rcons => /predU1P[->|/top].
Qed.

Lemma trying_ends a seen tables : seen =i B a -> trying a seen tables -> filled tables.
Proof.
move=> all_seen [values preds [q e [/andP[q0 le] top pointer]]].
have best : rational q = most (B a).
  by apply/le_anti; rewrite le most_le // => v; rewrite -all_seen => /top.
split=> b x; case: (eqVneq b a) => [->|ne]; [by rewrite e => -[<-]|by move/values; apply| |].
  move=> found; move: pointer; rewrite found best => -[v [-> vB ge]]; exists v; split=> //.
  by apply/le_anti; rewrite ge ending_le.
by move/preds; apply.
Qed.

(** Lines 24 to 28 have kept the set K, and go on in S. *)
Definition following K S := [/\ K \subset N, transitive_set T K,
  {in S & K, forall u v, T u v} & weight w K + most S = most N].

Lemma following_step K S v : S \subset N -> following K S -> v \in S -> ending_in S v = most S ->
  following (K :|: [set v]) (earlier S v).
Proof.
move=> /subsetP SN [KN tr forward sum] vS best; have vN := SN v vS; rewrite setUC; split.
- by rewrite subUset sub1set vN.
- apply: (transitive_add tour) => //; right=> u uK.
  exact: (asymmetric tour vN (subsetP KN u uK) (forward v u vS uK)).
- by move=> u x /setIdP[uS uv] /setU1P[->//|]; apply: forward.
rewrite -sum -best /weight big_setU1 /= 1?addrCA ?addrA //.
by apply: contra (tour.1 v vN); apply: forward.
Qed.

Lemma following_ends K : following K set0 -> minimum_fvs T N w (N :\: K).
Proof.
case=> KN tr _; rewrite most0 addr0 => best; split; first exact: fvs_complement.
move=> F /(fvsP _ tour)/andP[FN trF]; rewrite -(setDDK FN) !weight_complement ?subsetDl //.
by rewrite -(weight_complement w FN) le_add2l le_opp2 best most_ge // subsetDl.
Qed.
End Recurrence.

(** * The blocks of the ordered classes *)
Definition p_of v (c : seq V) := find (fun u => ~~ T u v) c.
Definition prefixed (c : seq V) := [forall v in N, [seq u <- c | T u v] == take (p_of v c) c].
Definition listing (cs : seq (seq V)) a := flatten [seq take (Z.to_nat e.2) e.1 | e <- zip cs a].
Definition prefixes_of cs v := [seq Z.of_nat (p_of v c) | c <- cs].
Definition natural := all (Z.leb Z0).

Lemma listing_subset cs a : {subset listing cs a <= flatten cs}.
Proof.
move=> v; elim: cs a => [|c cs IH] [|i a] //=; rewrite /listing /= !mem_cat.
by case/orP=> [/mem_take->|/IH->]; rewrite ?orbT.
Qed.

Lemma listing_before cs a v : all prefixed cs -> v \in N ->
  listing cs (minima a (prefixes_of cs v)) = [seq u <- listing cs a | T u v].
Proof.
move=> + vN; elim: cs a => [|c cs IH] [|i a] //= /andP[/forall_inP/(_ v vN)/eqP first /IH later].
rewrite /listing /= filter_cat (filter_prefix _ first); congr (take _ _ ++ _); last exact: later.
by lia.
Qed.

Lemma listing_full cs : listing cs [seq len (map name c) | c <- cs] = flatten cs.
Proof.
by rewrite /listing; elim: cs => //= c cs ->; rewrite /len size_map Nat2Z.id take_size.
Qed.

Lemma listing_empty cs a : natural a -> Z.le (sum a) Z0 -> listing cs a = [::].
Proof.
have positive b : natural b -> Z.le Z0 (sum b) by elim: b => //= i b IH /andP[? /IH]; lia.
rewrite /listing; elim: cs a => [|c cs IH] [|i a] //= /andP[i0 a0] small.
have [-> /(IH a a0)->] : Z.to_nat i = 0 /\ Z.le (sum a) Z0 by have := positive a a0; lia.
by rewrite take0.
Qed.

Lemma natural_before cs a v : natural a -> natural (minima a (prefixes_of cs v)).
Proof. by elim: cs a => [|c cs IH] [|i a] //= /andP[? /IH->]; lia. Qed.

Lemma line11_ok cs a : natural a ->
  ensures (each (zip (map (map name) cs) a)
             (fun '(c, i) => let* nodes := each (slice c Z0 i) (fun v => Some v) in Some nodes))
    (fun parts => flatten parts = map name (listing cs a)).
Proof.
elim: cs a => [|c cs IH] [|i a] /=; try by move=> _; done_with.
case/andP=> i0 /IH later; promise (eq^~ (map name (take (Z.to_nat i) c))) => [|_ ->].
  by call each_same => _ ->; done_with; rewrite map_take -slice_upto Z2Nat.id //; lia.
by call later => parts e; done_with; rewrite /listing /= map_cat e.
Qed.

Variable g : Digraph'.
Hypothesis gT : represents name g N T.

Lemma line2_ok fuel classes :
  (exists cs, [/\ classes = map (map name) cs, flatten cs =i N
                & {in cs, forall c, independent (H T N) c}]) ->
  ensures (each classes (fun c => let* t := digraph'Tournament'transitive_order fuel g c in Some t))
    (fun ordered => exists cs, [/\ ordered = map (map name) cs, all prefixed cs & flatten cs =i N]).
Proof.
case=> cs [-> covers apart]; pose nodes (c : seq V) := [set v in c].
apply: weaken (each_keyed (stands := map name) (P := prefixed) (key := nodes) (own := nodes) _) _.
  move=> c known; have cN : nodes c \subset N.
    by apply/subsetP=> v; rewrite inE -covers => vc; apply/flattenP; exists c.
  have free : {in nodes c &, forall u v, ~~ H T N u v}.
    move=> u v /[!inE] uc vc; apply/negP=> uv; have /and4P[uN _ /(arc_neq tour uN) ne _] := uv.
    by have := apart c known u v uc vc ne; rewrite /adjacent uv.
  have inN := subsetP cN; have tr : transitive_set T (nodes c).
    apply/(triangle_freeP tour cN) => u v z uc vc zc uv vz zu; case/negP: (free u v uc vc).
    exact: H_triangle (inN u uc) (inN v vc) (inN z zc) uv vz zu.
  call (transitive_order_ok gT tour (denotes_list name c) cN tr) => _ [o [-> ordered same]].
  have oc u : u \in o -> u \in nodes c by rewrite /nodes -same inE.
  done_with; exists o; split=> //; apply/forall_inP=> v vN; apply/eqP.
  by apply: (prefix tour) => // [u /oc/inN|]; last exact: sub_in2 free.
move=> _ [os [-> ok same]]; exists os; split=> // v; rewrite -covers.
elim: os cs {ok covers apart} same => [|o os IH] [|c cs] //= [/setP/(_ v) + /IH later].
by rewrite !mem_cat !inE later => ->.
Qed.

Lemma algorithm1_ok fuel weights classes : weighs name N weights w ->
  ensures (algorithm1'algorithm1 fuel g weights classes)
    (fun answer => exists2 F, denotes (Optimum'feedback_set answer) F & minimum_fvs T N w F).
Proof.
move=> given; rewrite /algorithm1'algorithm1 /algorithm1'_before /set_key.
call (require_weights_ok gT given) => _ w0; call (triangle_digraph_ok gT) => h hH.
call (require_proper_ok hH) => _ proper.
call (line2_ok proper) => _ [cs [-> ok covers]] {h hH proper}.
call (dict_nodes (denotes_sorted gT.1) (P := fun v => eq^~ (prefixes_of cs v)))
  => [v _|prefixes known].
  call (each_on (g := fun c => Z.of_nat (p_of v c))) => [c cs_c|_ ->]; last by done_with.
  call (prefix_length_ok gT) => [u uc|_ ->]; last by done_with.
  by rewrite -covers; apply/flattenP; exists c.
pose B a := [set v in listing cs a].
have BN a : B a \subset N by apply/subsetP=> v; rewrite inE -covers; apply: listing_subset.
have before a v : v \in B a -> B (minima a (prefixes_of cs v)) = earlier (B a) v.
  by move/(subsetP (BN a)) => vN; apply/setP=> u; rewrite !inE listing_before // mem_filter andbC.
have empty a : natural a -> Z.le (sum a) Z0 -> B a = set0.
  by move=> a0 none; apply/setP=> v; rewrite !inE listing_empty.
call each_pure => _ ->; cbn [bind]; call each_pure => _ ->.
promise (filled B) => [|[heaviest pred] [/= _ preds]].
  set states := slice _ _ _; have /allP states0 : all natural states.
    apply/allP=> a /mem_drop/mem_take; rewrite mem_sort; apply/allP/product_all.
    by rewrite all_map; apply/allP=> c _; apply/allP=> _ /mapP[i _ ->]; lia.
  rewrite -[states]map_id; apply: (for_on (I := fun _ => filled B)) => [|? a [heaviest pred]].
    split=> //=; apply: (@entries_updated _ _ _ [::]) => //.
    by rewrite /right_value rational0 empty ?most0 //; elim: (map (map name) cs).
  move=> /states0 a0 _ /(trying_starts w0 a) start; cbn [bind].
  call zip_rule => _ [_ ->]; call (line11_ok (cs := cs) a0) => parts ->.
  have [l -> lB] := denotes_sort (denotes_list name (listing cs a)).
  call (for_on (I := trying B a)) => [//| |[? ?] /(trying_ends BN lB) ?]; last by done_with.
  move=> seen v {start} [{}heaviest {}pred]; rewrite lB -/(B a) => vB _ so_far.
  have vN := subsetP (BN a) v vB; call (known v) => _ ->; cbn [bind]; call (given.1 v vN) => x wv.
  have [/= values _ _] := so_far; call (values _) => y smaller.
  have value : rational (fraction_add x y) = ending_in (B a) v.
    rewrite rationalD wv smaller ?before //; apply: contra (tour.1 v vN) => /eqP same.
    by move: (vB); rewrite -same before // => /setIdP[].
  have better := trying_improves w0 BN so_far vB value.
  case: (isSome _) better => /= better; last by done_with; apply: better.
  case old: (lookup heaviest a) better => [q|] //= better; rewrite rational_le; case: leP => /= cmp.
    by done_with; apply: trying_keeps so_far old _; rewrite -value.
  by done_with; apply: better => _; done_with; apply: ltW.
call (each_on (g := fun c => len (map name c))) => [c _|_ ->]; first by done_with.
pose I (s : seq Z * seq Z * seq Step') :=
  natural s.1.2 /\ exists2 K, denotes s.1.1 K & following K (B s.1.2).
call (while_rule I) => [|[[kept a] steps] [/= a0 [K keptK so_far]] _|[[kept a] steps]].
- split=> /=; first by apply/allP=> _ /mapP[c _ ->]; rewrite /len; lia.
  exists set0; first exact: denotes_nil.
  have -> : B [seq len (map name c) | c <- cs] = N by apply/setP=> v; rewrite inE listing_full.
  by split; rewrite ?sub0set ?transitive0 ?weight0 ?add0r // => u v _; rewrite inE.
- call (preds a) => _ [v [-> vB best]]; check => _; skip; call (known v) => _ ->; done_with.
  split=> /=; first exact: natural_before.
  exists (K :|: [set v]); first exact: denotes_cat keptK (denotes_one name v).
  by rewrite before //; apply: following_step.
case=> -[/= a0 [K keptK so_far]] [ended]; done_with.
exists (N :\: K); first exact: denotes_without gT.1 keptK.
by apply: following_ends; rewrite -(empty a) //; lia.
Qed.

Lemma solve_exactly_ok fuel weights : weighs name N weights w ->
  ensures (corollary5'solve_exactly fuel g weights) (fun run =>
    exists2 F, denotes (Optimum'feedback_set (ExactRun'optimum run)) F & minimum_fvs T N w F).
Proof.
move=> given; rewrite /corollary5'solve_exactly; skip.
by call (algorithm1_ok given) => answer ?; done_with.
Qed.

Lemma require_clique_ok fuel h R s n : represents name h N R ->
  ensures (proposition6'_require_clique fuel h s n)
    (fun _ => clique R (members name s) /\ Z.of_nat #|members name s| = n).
Proof.
move=> hR; rewrite /proposition6'_require_clique; check => /norP[/negbNE sized /negbNE inside].
have sS := denotes_subset hR.1 (allP inside).
move: inside; rewrite (denotes_included sS hR.1) => /subsetP SN.
call (for_all_pairs (denotes_sorted sS) (R := adjacent R)) => [u v|u v /SN uN /SN vN|[] ?].
- exact: orbC.
- by call (adjacent_ok hR uN vN) => _ ->; check => /negbNE ?; done_with.
by done_with; split=> //; rewrite -(denotes_len sS); apply/Z.eqb_eq.
Qed.

Lemma optimal_colouring_ok fuel : ensures (proposition6'optimal_colouring fuel g) (fun found =>
  let classes := Colouring'classes found in let nodes := members name (Colouring'clique found) in
  [/\ proper_colouring (H T N) N (size classes)
        (fun v => find (fun c : seq Z => name v \in c) classes),
      clique (H T N) nodes & #|nodes| = size classes]).
Proof.
rewrite /proposition6'optimal_colouring; call (triangle_digraph_ok gT) => h hH.
repeat (tidy; lazymatch goal with
  | |- ensures (bind (triangles'require_proper _ _ _) _) _ => fail | _ => skip end).
call (require_proper_ok hH) => _ [cs [-> covers apart]].
call (require_clique_ok hH) => _ [cl /Nat2Z.inj sized]; done_with; split=> //=.
have colour v : find (fun c : seq Z => name v \in c) (map (map name) cs) =
                find (fun c : seq V => v \in c) cs.
  by rewrite find_map; apply: eq_find => c; apply: mem_names.
have some v : v \in N -> has (fun c : seq V => v \in c) cs.
  by rewrite -covers => /flattenP[c ? ?]; apply/hasP; exists c.
split=> [v /some|u v uN vN adj]; rewrite !colour; first by rewrite size_map has_find.
apply/eqP=> same; have uc := nth_find [::] (some u uN); have vc := nth_find [::] (some v vN).
rewrite /= same in uc; apply/negP: (adj); apply: (apart _ _ u v uc vc).
  by rewrite mem_nth // -has_find some.
by apply: contraTneq adj => ->; rewrite /adjacent orbb /H (negbTE (tour.1 v vN)) !andbF.
Qed.
End Exact.
