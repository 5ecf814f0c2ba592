(** Section 3: Lemmas 8 and 9, and Theorem 4. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint rat zify.
From Tfvs Require Import Statements Renamed Basics.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.

Lemma prefix (V : finType) (T : rel V) (N : {set V}) (c : seq V) v :
  tournament T N -> {subset c <= N} -> {in c &, forall x y, ~~ H T N x y} -> pairwise T c ->
  v \in N -> [seq x <- c | T x v] = take (find (fun x => ~~ T x v) c) c.
Proof.
move=> tour + + + vN; elim: c => //= x c IH cN free /andP[/allP first ordered].
have tail : {subset c <= x :: c} by move=> y yc; rewrite inE yc orbT.
have xN := cN x (mem_head _ _); case: ifPn => /= xv.
  by rewrite IH //; [move=> y /tail/cN|apply: sub_in2 free].
apply/eqP; rewrite -[_ == _]negbK -has_filter; apply/hasP=> -[y yc yv].
have yN := cN y (tail y yc); have xy := first y yc.
case/negP: (free x y (mem_head _ _) (tail y yc)); apply: (H_triangle xN yN vN xy yv).
by apply: (other_way tour) => //; apply: contraTneq yv => ->; apply: (asymmetric tour).
Qed.

Section Maximum.
Variables (I : finType) (P : pred I) (f : I -> rat).
Local Open Scope ring_scope.

Lemma max_ge i : P i -> f i <= \big[Num.max/0]_(j | P j) f j.
Proof.
move=> Pi; elim: (index_enum I) (mem_index_enum i) => // j r IH; rewrite big_cons.
by case/predU1P=> [<-|/IH le]; [rewrite Pi le_maximum lexx|case: ifP; rewrite // le_maximum le orbT].
Qed.

Lemma max_cases (m := \big[Num.max/0]_(j | P j) f j) : m = 0 \/ exists2 i, P i & m = f i.
Proof.
by rewrite /m; elim/big_ind: _ => [|x y|i]; [left|case: leP|right; exists i].
Qed.

Lemma max_ge0 : 0 <= \big[Num.max/0]_(j | P j) f j.
Proof. by elim/big_rec: _ => // i x _ x0; rewrite le_maximum x0 orbT. Qed.
End Maximum.

Lemma vectorsP m a :
  reflect (size a = size m /\ forall i, nth 0 a i <= nth 0 m i) (a \in vectors_upto m).
Proof.
elim: m a => [|top m IH] a; first by apply: (iffP idP); case: a => // x a [].
apply: (iffP allpairsP) => [[[x b] [+ /IH[sz le] ->]]|].
  by rewrite mem_iota /= sz => xt; split=> // -[].
case: a => [[]//|x a [[sz] le]]; exists (x, a); split=> //; first by rewrite mem_iota;
  apply: (le 0).
by apply/IH; split=> // i; apply: (le i.+1).
Qed.

Lemma size_vectors m : size (vectors_upto m) = \prod_(x <- m) x.+1.
Proof.
by elim: m => [|x m IH]; rewrite ?big_nil // big_cons -IH size_allpairs size_iota.
Qed.

(** The factors are at most n, unless one class holds every node. *)
Lemma few_vectors m : \prod_(x <- m) x.+1 <= sumn m ^ size m + 1.
Proof.
have small n s : sumn s < n -> \prod_(x <- s) x.+1 <= n ^ size s.
  elim: s => [|x s IH] /= lt; rewrite ?big_nil // big_cons expnS leq_mul ?IH //; lia.
have grow n e : n <= n ^ e.+1 by case: n => // n; rewrite expnS leq_pmulr ?expn_gt0.
elim: m => [|[|x] m IH]; rewrite ?big_nil // big_cons /=.
  rewrite mul1n add0n; case: (posnP (sumn m)) => [e|pos].
    by rewrite e; apply: leq_trans (small 1 m _) _; rewrite ?e // exp1n leq_addl.
  by apply: leq_trans IH _; rewrite leq_add2r leq_pexp2l.
case: (posnP (sumn m)) => [e|pos].
  have := small 1 m; rewrite e exp1n addn0 => /(_ isT) one.
  by apply: leq_trans (leq_mul (leqnn _) one) _; rewrite muln1 addn1 ltnS grow.
by apply: leq_trans (leq_addr _ _); rewrite expnS leq_mul ?small //; lia.
Qed.

Section Recurrence.
Variables (V : finType) (T : rel V) (N : {set V}) (w : V -> rat) (t : nat) (colour : V -> nat).
Hypothesis proper : proper_colouring (H T N) N t colour.
Local Notation C := (C T N colour).
Local Notation B := (B T N t colour).
Local Notation q_ := (q_ T N t colour).
Local Notation M := (M T N w t colour).
Local Notation states := (states T N t colour).
Local Notation full := (full_state T N t colour).
Implicit Types (U : {set V}) (a : seq nat).

Lemma mem_C i v : (v \in C i) = (colour v == i) && (v \in N).
Proof. by rewrite mem_sort mem_filter mem_enum. Qed.

Lemma uniq_C i : uniq (C i).
Proof. by rewrite sort_uniq filter_uniq ?enum_uniq. Qed.

Lemma mem_B a v : (v \in B a) = (v \in N) && (index v (C (colour v)) < nth 0 a (colour v)).
Proof.
apply/bigcupP/andP=> [[i _]|[vN lt]].
  by rewrite inE => vt; have := mem_take vt; rewrite mem_C => /andP[/eqP-> ->]; rewrite index_ltn.
by exists (Ordinal (proper.1 v vN)); rewrite // inE in_take // mem_C eqxx.
Qed.

Lemma B_subset a : B a \subset N.
Proof. by apply/subsetP=> v; rewrite mem_B => /andP[]. Qed.

Lemma nth_vector (f : nat -> nat) i : nth 0 [seq f j | j <- iota 0 t] i = if i < t then f i else 0.
Proof.
case: ltnP => it; first by rewrite (nth_map 0) ?size_iota // nth_iota.
by rewrite nth_default // size_map size_iota.
Qed.

Lemma statesP a : reflect (size a = t /\ forall i, i < t -> nth 0 a i <= size (C i)) (a \in states).
Proof.
rewrite mem_sort; apply: (iffP (vectorsP _ _)); rewrite size_map size_iota => -[sz le];
  split=> // i.
  by have := le i; rewrite nth_vector => + it; rewrite it.
by rewrite nth_vector; case: ltnP => [/le//|ti]; rewrite nth_default ?sz.
Qed.

Lemma full_is_state : full \in states.
Proof. by rewrite mem_sort; apply/vectorsP. Qed.

Lemma q_is_state a v : a \in states -> q_ a v \in states.
Proof.
case/statesP=> _ le; apply/statesP; rewrite size_map size_iota; split=> // i it.
by rewrite nth_vector it geq_min le.
Qed.

Lemma B_full : B full = N.
Proof.
apply/setP=> v; rewrite mem_B nth_vector; apply/andb_idr=> vN.
by rewrite proper.1 // index_mem mem_C eqxx.
Qed.

(** The sum of a state is the size of its block. *)
Lemma card_B a : a \in states -> #|B a| = sumn a.
Proof.
case/statesP=> sz le; rewrite sumnE (big_nth 0) sz big_mkord.
pose part (i : 'I_t) := [set v in take (nth 0 a i) (C i)].
rewrite -sum1_card (partition_disjoint_bigcup _ _ (F := part)) => [|i j ij].
  apply: eq_bigr => i _; rewrite sum1_card cardsE (card_uniqP _) ?take_uniq ?uniq_C //.
  by rewrite size_takel ?le.
rewrite disjoint_subset; apply/subsetP=> v; rewrite !inE => /mem_take vi.
apply: contra ij => /mem_take; move: vi; rewrite !mem_C => /andP[/eqP-> _] /andP[//].
Qed.

Lemma few_states : size states <= #|N| ^ t + 1.
Proof.
rewrite size_sort size_vectors; apply: leq_trans (few_vectors _) _.
by rewrite -card_B ?full_is_state // B_full size_map size_iota.
Qed.

Local Notation entry := (entry T N w t colour).
Local Notation table := (table T N w t colour).

Lemma no_pointer a : w =1 (fun _ => 0%R) -> table false a = (0%R, None).
Proof.
move=> w0; rewrite /Statements.table; set start := fun _ => (0%R, None).
have : forall b, start b = (0%R, None) by [].
elim: states start => //= b s IH old zero; apply: IH => c; case: ifP => // _.
by rewrite /Statements.entry; elim: (enum _) => //= v r; rewrite w0 zero.
Qed.

Lemma fails_on_zero : w =1 (fun _ => 0%R) -> N != set0 -> algorithm1 T N w t colour false = None.
Proof.
move=> w0; rewrite /algorithm1 -card_gt0; case e: #|N| => //= _.
by rewrite -card_B ?full_is_state // B_full e no_pointer.
Qed.

Hypotheses (tour : tournament T N) (w0 : nonnegative w).

Lemma independent_C i : {in C i &, forall x y, ~~ H T N x y}.
Proof.
move=> x y; rewrite !mem_C => /andP[/eqP cx xN] /andP[/eqP cy yN]; apply/negP=> xy.
by have := proper.2 x y xN yN; rewrite /adjacent xy cx cy eqxx => /(_ isT).
Qed.

Lemma C_subset i : {subset C i <= N}.
Proof. by move=> v; rewrite mem_C => /andP[]. Qed.

Lemma ordered_C i : pairwise T (C i).
Proof.
have inN := @C_subset i; pose le u v := ~~ T v u.
have : pairwise le (C i).
  rewrite -(@sorted_pairwise_in _ (mem (C i))) ?allss //.
    apply: (@sort_sorted_in _ (mem N)); last by apply/allP=> v;
      rewrite mem_filter mem_enum => /andP[].
    by move=> u v uN vN; rewrite /le -implybE; apply/implyP/(asymmetric tour).
  move=> y x z yC xC zC; rewrite /le; have [xN yN zN] := And3 (inN x xC) (inN y yC) (inN z zC).
  have [->//|xy /(other_way tour xN yN xy) {}xy] := eqVneq x y.
  have [<- _|yz /(other_way tour yN zN yz) {}yz] := eqVneq y z; first exact: (asymmetric tour).
  by apply: contra (independent_C xC yC); apply: H_triangle.
move=> weak; have := uniq_C i; rewrite uniq_pairwise => /(conj weak)/andP; rewrite -pairwise_relI.
apply: (@sub_in_pairwise _ (mem N)); last exact/allP.
by move=> u v uN vN /andP[vu ne]; apply: (other_way tour).
Qed.

(** By Lemma 8, B(q^a(v)) holds the nodes of B(a) that point to v. *)
Lemma B_q a v : v \in B a -> B (q_ a v) = [set u in B a | T u v].
Proof.
move=> /(subsetP (B_subset a)) vN; apply/setP=> u; rewrite inE !mem_B nth_vector.
case uN: (u \in N) => //=; rewrite proper.1 // leq_min; congr (_ && _).
have uC : u \in C (colour u) by rewrite mem_C eqxx.
rewrite -in_take // -(prefix tour (@C_subset _) (@independent_C _) (ordered_C _) vN).
by rewrite mem_filter uC andbT.
Qed.

Lemma q_smaller a v : a \in states -> v \in B a -> sumn (q_ a v) < sumn a.
Proof.
move=> ok vB; rewrite -!card_B ?q_is_state // B_q //; apply/proper_card/properP.
split; first by apply/subsetP=> u /setIdP[].
by exists v; rewrite // inE vB tour.1 // (subsetP (B_subset a)).
Qed.

Local Open Scope ring_scope.
Definition heaviest a U := [/\ U \subset B a, transitive_set T U & weight w U = M a].

Lemma M_ge a U : U \subset B a -> transitive_set T U -> weight w U <= M a.
Proof. by move=> UB tr; apply: max_ge; rewrite UB. Qed.

Lemma M_attained a : exists U, heaviest a U.
Proof.
rewrite /heaviest /Statements.M.
case: (max_cases (fun U => (U \subset B a) && transitive_set T U) (weight w)) =>
  [->|[U /andP[? ?] ->]].
  by exists set0; rewrite sub0set transitive0 weight0.
by exists U.
Qed.

Lemma append a v U : v \in B a -> heaviest (q_ a v) U ->
  [/\ v |: U \subset B a, transitive_set T (v |: U) & weight w (v |: U) = w v + M (q_ a v)].
Proof.
move=> vB [UB tr <-]; have vN := subsetP (B_subset a) v vB.
have UN := subset_trans UB (B_subset _); rewrite B_q // in UB; move/subsetP: UB => UB; split.
- by apply/subsetP=> u /setU1P[->|/UB/setIdP[]].
- apply: (transitive_add tour) => //; left=> u uU; have /setIdP[_] := UB u uU.
  by apply: (asymmetric tour); rewrite // (subsetP UN).
by apply: big_setU1; apply: contra (tour.1 v vN) => /UB/setIdP[].
Qed.

Lemma recurrence a : M a = \big[Num.max/0]_(v in B a) (w v + M (q_ a v)).
Proof.
apply/le_anti/andP; split; last first.
  case: (max_cases (fun v => v \in B a) (fun v => w v + M (q_ a v))) => [->|[v vB ->]].
    exact: max_ge0.
  by have [U /(append vB)[UB tr <-]] := M_attained (q_ a v); apply: M_ge.
have [U [UB tr <-]] := M_attained a.
have [->|[u uU]] := set_0Vmem U; first by rewrite weight0 max_ge0.
have [v vU last] := last_node tour (subset_trans UB (B_subset a)) tr uU.
have vB := subsetP UB v vU; apply: le_trans (max_ge _ vB).
rewrite /weight (big_setD1 v) //= le_add2l; apply: M_ge;
  last exact: transitive_subset (subsetDl _ _) tr.
by rewrite B_q //; apply/subsetP=> x /setD1P[ne xU]; rewrite inE (subsetP UB) ?last.
Qed.

Lemma M_empty a : B a = set0 -> M a = 0.
Proof. by move=> none; rewrite recurrence big_pred0 // => v; rewrite none inE. Qed.

Variable repaired : bool.
Hypothesis safe : repaired \/ {in N, forall v, 0 < w v}.

(** An entry holds M(a), and a node that attains it unless B(a) is empty. *)
Definition right_entry a (e : rat * option V) :=
  e.1 = M a /\ if e.2 is Some v then v \in B a /\ M a = w v + M (q_ a v) else B a = set0.

Lemma entry_right old a :
  {in B a, forall v, (old (q_ a v)).1 = M (q_ a v)} -> right_entry a (entry repaired old a).
Proof.
move=> known; rewrite /Statements.entry; set step := fun best v => _.
pose value v := w v + M (q_ a v).
have scan s (e := foldl step (0, None) s) : {subset s <= B a} ->
    {in s, forall u, value u <= e.1} /\
    if e.2 is Some v then v \in B a /\ e.1 = value v else s = [::] /\ e.1 = 0.
  rewrite {}/e; elim/last_ind: s => // s v IH sB; rewrite foldl_rcons.
  have vB : v \in B a by apply: sB; rewrite mem_rcons mem_head.
  case: IH => [u us|]; first by apply: sB; rewrite mem_rcons inE us orbT.
  case: (foldl _ _ _) => best p /= top at_; rewrite /step /= known // -/(value v).
  case: p at_ => [p|[-> ->]] /=.
    rewrite andbF orbF; case: ltP => cmp; split=> // u;
      rewrite mem_rcons => /predU1P[->//|/top] //= le.
    exact: le_trans le (ltW cmp).
  rewrite ifT; first by split=> // u /[!inE]/eqP->.
  case: safe => [->|pos]; rewrite ?orbT // lt_raise_left ?max_ge0 ?pos //.
  exact: subsetP (B_subset a) v vB.
have [v|] := scan (enum (B a)); first by rewrite mem_enum.
case: (foldl _ _ _) => best [v|] /= top [at_ e]; last first.
  have none : B a = set0 by apply/setP=> v; rewrite -mem_enum at_ inE.
  by split; rewrite //= M_empty.
suff Mv : M a = value v by split; rewrite //= Mv.
rewrite recurrence; apply/le_anti; rewrite (max_ge value at_) andbT.
case: (max_cases (fun v => v \in B a) value) => [->|[u uB ->]]; last by rewrite -e top ?mem_enum.
by rewrite addr_ge0 ?max_ge0.
Qed.

Lemma table_right a : a \in states -> right_entry a (table repaired a).
Proof.
rewrite /Statements.table; set start := fun _ => (0, None); set step := (X in foldl X).
suff fill s rest : states = s ++ rest -> {in s, forall b, right_entry b (foldl step start s b)}.
  by apply: (fill _ [::]); rewrite cats0.
elim/last_ind: s rest => // s c IH rest; rewrite cat_rcons => split_ b.
rewrite foldl_rcons mem_rcons inE {1}/step; case: eqP => [-> _|_]; last exact: IH split_ b.
have ok : c \in states by rewrite split_ mem_cat mem_head orbT.
apply: entry_right => v vB; apply: (IH _ split_ _ _).1.
have : pairwise (fun a b => sumn a <= sumn b)%N states.
  rewrite -sorted_pairwise; last by move=> y x z; apply: leq_trans.
  by apply: sort_sorted => x y; apply: leq_total.
have := q_is_state v ok; have := q_smaller ok vB.
rewrite split_ mem_cat pairwise_cat ltnNge =>
  /negbTE less /orP[//|at_] /and3P[_ _ /andP[/allP later _]].
by case/predU1P: at_ less => [->|/later->]; rewrite ?leqnn.
Qed.

Lemma follow_right turns a U0 : a \in states -> (sumn a <= turns)%N ->
  exists2 U, heaviest a U & follow T N w t colour repaired turns a U0 = Some (N :\: (U :|: U0)).
Proof.
have done_ b : b \in states -> sumn b == 0%N -> heaviest b set0.
  move=> /card_B<- /[!cards_eq0] /eqP none.
  by split; rewrite ?sub0set ?transitive0 // M_empty // weight0.
elim: turns a U0 => [|turns IH] a U0 ok enough /=.
  by rewrite leqn0 in enough; exists set0; [apply: done_|rewrite enough set0U].
case: ifPn => zero; first by exists set0; [apply: done_|rewrite set0U].
case: (table_right ok) => _; case: (table _ _).2 => [v [vB Mv]|none]; last first.
  by rewrite -card_B // none cards0 in zero.
have [U best ->] := IH _ (v |: U0) (q_is_state v ok) (leq_trans (q_smaller ok vB) enough).
by exists (v |: U); [rewrite /heaviest Mv; apply: append|rewrite setUCA setUA].
Qed.

Lemma algorithm1_exact : algorithm1_succeeds T N w t colour repaired.
Proof.
split; last exact: few_states.
have [|U [] ] := @follow_right #|N| _ set0 full_is_state;
  first by rewrite -card_B ?full_is_state // B_full.
rewrite B_full setU0 => UN tr best out; exists (N :\: U) => //; split; first exact: fvs_complement.
move=> Z /(fvsP _ tour)/andP[ZN trZ]; rewrite -(setDDK ZN) !weight_complement ?subsetDl //.
by rewrite -(weight_complement w ZN) le_add2l le_opp2 best M_ge // B_full subsetDl.
Qed.
End Recurrence.
