(** Sections 4 and 5 of docs/certificates.md are sound: a table proves its fact. *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect zify.
From Tfvs Require Import KernelData Kernel.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope Z_scope.

(** The kept nodes are acyclic, in the form that the proofs use: every arc raises a rank. *)
Definition ranked (arc : rel N) (kept : pred N) :=
  exists rank : N -> Z, forall u v, kept u -> kept v -> arc u v -> rank u < rank v.
(** r(v), the left side of a fact, and its truth. *)
Definition gone (kept : pred N) v := if kept v then 0 else 1.
Definition value kept (l : seq (N * Z)) := sum (fun term => term.2 * gone kept term.1) l.
Definition true_of kept f := least f <= value kept (terms f).

Lemma ranked_renumbered arc kept node :
  ranked arc kept -> ranked (renumbered arc node) (kept \o get N0 node).
Proof. by case=> rank rises; exists (rank \o get N0 node) => u v; apply: rises. Qed.

Lemma ranked_reversed arc kept : ranked arc kept -> ranked (fun u v => arc v u) kept.
Proof. by case=> rank rises; exists (fun v => - rank v) => u v ku kv /(rises _ _ kv ku); lia. Qed.

Lemma highest (f : N -> Z) (P : pred N) l :
  has P l -> exists v, [/\ v \in l, P v & forall u, u \in l -> P u -> f u <= f v].
Proof.
suff top s : s != [::] -> exists2 v, v \in s & forall u, u \in s -> f u <= f v.
  rewrite has_filter => /top[v]; rewrite mem_filter => /andP[Pv vl] best.
  by exists v; split=> // u ul Pu; apply: best; rewrite mem_filter Pu.
elim: s => // a s IH _; case: (s =P [::]) => [->|/eqP/IH[v vs best]].
  by exists a => [|u]; rewrite inE // => /eqP->; lia.
case: (Z.le_ge_cases (f a) (f v)) => order; [exists v | exists a];
  rewrite ?inE ?vs ?eqxx ?orbT // => u /predU1P[->|/best]; lia.
Qed.

Lemma has_sink arc kept (P : pred N) l : ranked arc kept -> all kept l -> has P l ->
  exists v, [/\ v \in l, P v & forall u, u \in l -> P u -> ~~ arc v u].
Proof.
case=> rank rises /allP keeps /(highest rank)[v [vl Pv best]]; exists v; split=> // u ul Pu.
by apply/negP => /(rises _ _ (keeps _ vl) (keeps _ ul)); have := best _ ul Pu; lia.
Qed.

(** * Section 5, for any sets [before] and [covers] *)
Section Steps.
Variables (size everything : N) (turns : nat) (x : N -> Z) (unweighted : bool).
Variables (before covers : N -> N).
Hypothesis x_nonnegative : forall v, 0 <= x v.
Hypothesis x_unit : unweighted -> forall v, x v <= 1.
Hypothesis before_irreflexive : forall v, ~~ holds (before v) v.
Hypothesis covers_spec :
  forall u v, holds (covers u) v -> holds (before u) v /\ included (before v) (before u).

(** An acyclic set is written as a list in which each node is last among those that follow. *)
Definition ordered := pairwise (fun v u => holds (before v) u).
Definition bounds state U := forall l, ordered l -> all (holds state) l -> sum x l <= U.
Definition reach_bounds within set U := forall v l,
  holds set v -> ordered (v :: l) -> all (holds within) l -> sum x (v :: l) <= U.

Lemma ordered_uniq l : ordered l -> uniq l.
Proof. by apply: pairwise_uniq => v; apply/negbTE. Qed.

Lemma fits_sound n set room : fits x n set room -> bounds set room.
Proof.
move=> fit l /ordered_uniq; elim: n set room l fit => [|n IH] set room l /= /andP[/Z.leb_le ?].
  by rewrite orbF => /N.eqb_eq->; case: l.
case/orP=> [/N.eqb_eq->|]; first by case: l.
move: (N.log2 set) => v /IH fit distinct /allP inside.
have: sum x (rem v l) <= room - x v.
  apply: fit; first exact: rem_uniq.
  by apply/allP=> u; rewrite mem_rem_uniq // holds_clearbit => /andP[-> /inside->].
have := @x_nonnegative v.
by case: (boolP (v \in l)) => [/(sum_rem x)|/rem_id->]; lia.
Qed.

Lemma recurrence_sound known rest room :
  every bounds known -> recurrence turns x unweighted known rest room -> bounds rest room.
Proof.
move=> sound /orP[].
  by case E: lookup => [U|] // le l order /(sound _ _ E _ order); lia.
case: ifP => [/x_unit unit le l /ordered_uniq distinct|_ /fits_sound //].
move=> /(cardinal_bound distinct); suff: sum x l <= Z.of_nat (seq.size l) by lia.
by elim: (l) => // v s; rewrite [sum _ (_ :: _)]/= [seq.size (_ :: _)]/=; have := @unit v; lia.
Qed.

Lemma closes_sound n known state U pending v l :
  every bounds known -> closes turns x unweighted before covers n known state U pending ->
  holds pending v -> ordered (v :: l) -> all (holds state) (v :: l) -> sum x (v :: l) <= U.
Proof.
move=> sound closed member order inside.
elim: n pending member closed => [|n IH] pending member /orP[/N.eqb_eq E|] //;
  try by rewrite E in member.
move: (N.log2 pending) => u /andP[/(recurrence_sound sound) tested later].
have within s : ordered s -> all (holds state) s -> all (holds (before u)) s -> sum x s <= U - x u.
  move=> os /allP a /allP b; apply: tested => //.
  by apply/allP=> z zs; rewrite N.land_spec a ?b.
case/andP: (order) => earlier order'; case/andP: (inside) => _ inside'.
case: (v =P u) => [same|/eqP differ].
  by have := within l order' inside'; rewrite -same => /(_ earlier) /=; lia.
case: (boolP (holds (covers u) v)) => [/covers_spec[vu /includedP sub]|uncovered].
  suff: sum x (v :: l) <= U - x u by have := @x_nonnegative u; lia.
  by apply: within; rewrite //= vu; apply: sub_all earlier.
by apply: IH later; rewrite holds_clearbit N.ldiff_spec member uncovered.
Qed.

Section Within.
Variable within : N.
Fixpoint sound_reaches known :=
  if known is Reach bound set _ next ahead
  then [/\ reach_bounds within set bound, sound_reaches next & sound_reaches ahead] else True.

Lemma push_sound bound set next :
  reach_bounds within set bound -> sound_reaches next -> sound_reaches (push bound set next).
Proof.
move=> head rest; case: next rest => [|? ? ? ? [|? ? ? ? far]] // rest.
by rewrite /push; case: ifP => _ //; split=> //; case: rest => _ _ [].
Qed.

Lemma note_reach_sound v U known : bounds (N.land within (before v)) U ->
  sound_reaches known -> sound_reaches (note_reach v (x v + U) known).
Proof.
move=> new.
have join set a b :
    reach_bounds within set a -> a <= b -> x v + U <= b -> reach_bounds within (N.setbit set v) b.
  move=> old ? ? u l; rewrite holds_setbit.
  case/predU1P=> [-> /andP[/allP earlier order] /allP inside|member order inside]; last first.
    by have := old u l member order inside; lia.
  suff /(new l order) : all (holds (N.land within (before v))) l.
    by rewrite [sum x (v :: l)]/=; lia.
  by apply/allP=> z zl; rewrite N.land_spec inside ?earlier.
elim: known => [_|other set span next IH ahead _ all_sound]; cbn [note_reach].
  by apply: push_sound => //; apply: (join _ (x v + U)) => //; lia.
have [head /IH rest _] := all_sound.
by case: Z.ltb_spec => ?; apply: push_sound => //; apply: join head _ _; lia.
Qed.

Lemma reached_sound U known : sound_reaches known -> reach_bounds within (reached U known) U.
Proof.
elim: known => //= bound set _ next IHnext ahead IHahead [head /IHnext ? /IHahead ?].
by case: Z.leb_spec => [? v l member order /(head v l member order)|_]; [lia | case: ifP].
Qed.
End Within.

Lemma narrowed_sound a b known : sound_reaches a known -> sound_reaches (N.land a b) known.
Proof.
elim: known => //= bound set _ next IHnext ahead IHahead [head /IHnext ? /IHahead ?].
split=> // v l member order inside; apply: head => //.
by apply: sub_all inside => z; rewrite N.land_spec => /andP[].
Qed.

Definition sound_scope s := sound_reaches (top s) (reach s).

Lemma after_closing_sound s state U :
  bounds state U -> sound_scope s -> sound_scope (after_closing x before s state U).
Proof.
rewrite /after_closing => new ok; case: ifP => //; case: (stack s) => [|? [|? ?]] // /N.eqb_eq same.
by apply: note_reach_sound; rewrite -?same.
Qed.

Lemma follow_sound words known s outer U :
  every bounds known -> sound_scope s -> foldr (and \o sound_scope) True outer ->
  follow size everything turns x unweighted before covers words known s outer = Some U ->
  bounds everything U.
Proof.
elim: words known s outer => // word later IH known s outer table_ok scope_ok outer_ok.
case: word => [i opens|bound] /=; case: (stack s) => [|state lower] //.
  by case: ifP => // _; case: opens; apply: IH => //; apply: narrowed_sound.
case: ifP => // /andP[/includedP sub closed].
have new : bounds state (Z.of_N bound).
  case=> [_ _ /=|v l order inside]; first by lia.
  case: (boolP (holds (reached (Z.of_N bound) (reach s)) v)) => [|pending].
    by move/(reached_sound scope_ok); apply=> //; case/andP: inside => _; apply: sub_all.
  apply: closes_sound table_ok closed _ order (inside).
  by rewrite N.ldiff_spec pending; case/andP: inside => ->.
have {}table_ok := every_store table_ok new.
case: lower => [|? ?]; last by apply: IH => //; apply: after_closing_sound.
case: outer outer_ok => [_|around rest [? ?]]; last by apply: IH => //; apply: after_closing_sound.
by case: ifP => // /andP[_ /N.eqb_eq <-] [<-].
Qed.
End Steps.

(** * Section 4: every acyclic set can be ordered *)
Section Relation.
Variables (arc : rel N) (kept : pred N) (completed : bool) (all_nodes : seq N).
Variable before : N -> N.
Hypothesis acyclic : ranked arc kept.
Hypothesis beforeE : {in all_nodes &, forall v u,
  holds (before v) u = ~~ [|| u == v, arc v u | added arc completed v u]}.
Hypothesis completion : {in all_nodes &, forall u v,
  added arc completed u v -> included (before u) (before v)}.

(** Take the sink v with the highest position. Were there added arcs from v, a sink among their
    heads would be a higher sink of the whole set. *)
Lemma has_last l : {subset l <= all_nodes} -> all kept l -> l != [::] ->
  exists2 v, v \in l & forall u, u \in l -> u != v -> holds (before v) u.
Proof.
move=> inside keeps nonempty; pose sink v := all (fun u => ~~ arc v u) l.
have /(highest Z.of_N)[v [vl /allP v_sink best]] : has sink l.
  have /(has_sink acyclic keeps)[v [vl _ none]] : has predT l by case: (l) nonempty.
  by apply/hasP; exists v => //; apply/allP=> u /none; apply.
exists v => // u ul differ; rewrite beforeE ?inside // (negbTE differ) (negbTE (v_sink _ ul)) /=.
apply/negP=> new_arc.
have /(has_sink acyclic keeps)[t [tl vt none]] : has (added arc completed v) l.
  by apply/hasP; exists u.
have /and4P[_ higher _ no_arc] := vt.
suff /(best _ tl) : sink t by lia.
apply/allP=> z zl; case: (boolP (added arc completed v z)) => [|old]; first exact: none.
case: (z =P v) => [-> //|/eqP other].
have: holds (before v) z by rewrite beforeE ?inside // !negb_or other v_sink.
move/(includedP (completion (inside _ vl) (inside _ tl) vt)).
by rewrite beforeE ?inside // !negb_or => /and3P[].
Qed.

Lemma has_order x l : uniq l -> {subset l <= all_nodes} -> all kept l ->
  exists s, [/\ ordered before s, {subset s <= l} & sum x s = sum x l].
Proof.
have [n] := ubnP (size l); elim: n l => // n IH l small distinct inside keeps.
case: (l =P [::]) => [->|/eqP nonempty]; first by exists [::]; split.
have [v vl is_last] := has_last inside keeps nonempty.
have [||||s [order sub same]] := IH (rem v l).
- by move: small; rewrite (perm_size (perm_to_rem vl)).
- exact: rem_uniq.
- by move=> u /mem_rem/inside.
- by apply/allP=> u /mem_rem/(allP keeps).
exists (v :: s); split; last by rewrite (sum_rem x vl) /= same.
  apply/andP; split=> //; apply/allP=> u /sub.
  by rewrite mem_rem_uniq // => /andP[? ?]; apply: is_last.
by move=> u /predU1P[->|/sub/mem_rem].
Qed.
End Relation.

Lemma acyclic_bound_sound arc kept t U :
  ranked arc kept -> all (Z.leb 0) (weights t) -> acyclic_bound arc t = Some U ->
  sum (get 0 (array (weights t))) (filter kept (positions (weights t))) <= U.
Proof.
rewrite /acyclic_bound => acyclic nonnegative.
set all_nodes := positions _; set x := get 0 _.
set before := get N0 (array (map (before_set _ _ _) _)); set covers := get N0 (array _).
have x_all (P : pred Z) v : all P (weights t) -> x v = 0 \/ P (x v).
  rewrite /x get_array => /(all_nthP 0) each.
  by case: (ltnP (N.to_nat v) (size (weights t))) => [/each|/(nth_default 0)]; auto.
have beforeE v u : holds (before v) u =
    [&& v \in all_nodes, ~~ [|| u == v, arc v u | added arc (complete t) v u] & u \in all_nodes].
  by rewrite /before get_tabulated; case: ifP; rewrite // holds_set_of mem_filter.
have covers_spec u v : holds (covers u) v -> holds (before u) v /\ included (before v) (before u).
  rewrite /covers get_tabulated; case: ifP => // _.
  by rewrite holds_set_of mem_filter => /andP[/and3P[]].
case: ifP => // /allP completion /follow_sound proved.
have [|||||s [order sub <-]] :=
  @has_order arc kept (complete t) all_nodes before acyclic _ _ x (filter kept all_nodes).
- by move=> v u vin uin; rewrite beforeE vin uin andbT.
- by move=> u v uin /completion/allP/(_ _ uin) /[swap] -> /covers_spec[].
- exact/filter_uniq/positions_uniq.
- by move=> v; rewrite mem_filter => /andP[].
- exact: filter_all.
apply: proved => //.
- by move=> v; case: (x_all _ v nonnegative); lia.
- by move=> unit v; case: (x_all _ v unit); lia.
- by move=> v; rewrite beforeE eqxx andbF.
by apply/allP=> v /sub; rewrite holds_set_of mem_filter => /andP[].
Qed.

(** * From a part's numbering back to the nodes that it lists *)
Lemma zip_positions (l : seq N) (ws : seq Z) : length l = length ws ->
  zip l ws = [seq (get N0 (array l) v, get 0 (array ws) v) | v <- positions ws].
Proof.
rewrite !lengthE => /Nnat.Nat2N.inj same.
rewrite -[LHS](mkseq_nth (N0, 0)) size_zip same minnn positionsE -map_comp.
by apply: eq_map => i /=; rewrite nth_zip // !get_array Nnat.Nat2N.id.
Qed.

Lemma tabulated (ws : seq Z) : map (get 0 (array ws)) (positions ws) = ws.
Proof.
rewrite -[RHS](mkseq_nth 0) positionsE -map_comp.
by apply: eq_map => i /=; rewrite get_array Nnat.Nat2N.id.
Qed.

Lemma value_renumbered kept l ws : length l = length ws ->
  value kept (zip l ws) = value (kept \o get N0 (array l)) (zip (positions ws) ws).
Proof.
move/zip_positions->; rewrite -[X in zip _ X]tabulated -[X in zip X _]map_id zip_map.
by rewrite /value !sum_map.
Qed.

Lemma table_fact_sound size arc kept t f :
  ranked arc kept -> table_fact size arc t = Some f -> true_of kept f.
Proof.
rewrite /table_fact => acyclic; case: ifP => // /and3P[_ /N.eqb_eq same nonnegative].
set directed := if reversed t then _ else _.
have /(ranked_renumbered (array (nodes t))) inner : ranked directed kept.
  by rewrite /directed; case: ifP => // _; apply: ranked_reversed.
case E: acyclic_bound => [U|] // [<-]; have := acyclic_bound_sound inner nonnegative E.
rewrite /true_of /= zip_positions // -[X in sum id X]tabulated /value !sum_map.
elim: (positions _) U {E} => [|v l IH] U /=; first by lia.
rewrite {1}/gone; case: ifP => _ /=; last by move/IH; lia.
by have := IH (U - get 0 (array (weights t)) v); lia.
Qed.
