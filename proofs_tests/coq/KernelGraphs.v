(** The kernel's helpers: sets of nodes, the search for a cycle, and digraphs on some nodes. *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssrZ zify.
From Tfvs Require Import Python PythonRules build.Source.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope Z_scope.

Definition row (rows : seq Z) v := holds (nth 0 rows v).
Definition node (nodes : seq Z) i := Z.to_nat (nth 0 nodes i).
Definition below (n : nat) := all (fun v => (0 <=? v) && (v <? Z.of_nat n)).

(** The kept nodes are acyclic, in the form that the proofs use: every arc raises a rank. *)
Definition ranked n (arc : rel nat) (kept : pred nat) := exists rank : nat -> Z,
  forall u v, (u < n)%nat -> (v < n)%nat -> kept u -> kept v -> arc u v -> rank u < rank v.

Lemma below_node n nodes i : below n nodes -> (i < size nodes)%nat ->
  (node nodes i < n)%nat /\ nth 0 nodes i = Z.of_nat (node nodes i).
Proof. by move=> /(all_nthP 0) each /each; rewrite /node; lia. Qed.

Lemma ranked_renumbered n arc kept nodes (inner : rel nat) :
  ranked n arc kept -> below n nodes ->
  (forall i j, (i < size nodes)%nat -> (j < size nodes)%nat ->
     inner i j = arc (node nodes i) (node nodes j)) ->
  ranked (size nodes) inner (kept \o node nodes).
Proof.
move=> [rank rises] /below_node valid same; exists (rank \o node nodes) => i j ii jj.
by rewrite same //; apply: rises; [case: (valid i ii)|case: (valid j jj)].
Qed.

Lemma ranked_reversed n arc kept : ranked n arc kept -> ranked n (fun u v => arc v u) kept.
Proof.
case=> rank rises; exists (fun v => - rank v) => u v un vn ku kv /(rises _ _ vn un kv ku).
by lia.
Qed.

Section Helpers.
Variable fuel : nat.

Lemma require_positions_ok nodes n :
  ensures (kernel'require_positions fuel nodes (Z.of_nat n)) (fun _ => below n nodes).
Proof.
rewrite /kernel'require_positions; promise (fun _ : unit => below n nodes).
  by apply: for_all => v; check => /negbNE ?; done_with.
by move=> [] ?; done_with.
Qed.

Lemma require_weights_ok weights n : ensures (kernel'require_weights fuel weights (Z.of_nat n))
  (fun _ => size weights = n /\ forall v, 0 <= nth 0 weights v).
Proof.
rewrite /kernel'require_weights /len; check => same; call (for_all (Z.leb 0)).
  by move=> weight; check => ?; done_with; lia.
move=> [] /(all_nthP 0) each; done_with; split=> [|v]; first by lia.
by case: (ltnP v (size weights)) => [/each|/(nth_default 0)->]; lia.
Qed.

Lemma first_nodes_ok n :
  ensures (kernel'first_nodes fuel (Z.of_nat n)) (fun set => forall v, holds set v = (v < n)%nat).
Proof.
rewrite /kernel'first_nodes /shift_left; case: ifP => // _; apply: return_rule => v.
by rewrite /holds Z.sub_1_r -/(Z.ones _) Z.testbit_ones_nonneg; lia.
Qed.

Lemma bitset_ok nodes :
  ensures (kernel'bitset fuel nodes) (fun set => forall v, holds set v = (Z.of_nat v \in nodes)).
Proof.
rewrite /kernel'bitset.
call (for_rule (fun (seen : seq Z) set => forall v, holds set v = (Z.of_nat v \in seen))).
- exact: holds_0.
- move=> seen u _ set _ known; call bit_rule => bit [? bitE]; done_with => v.
  by rewrite holdsE known bitE mem_rcons inE orbC; congr orb; apply/eqP/eqP; lia.
by move=> set ?; done_with.
Qed.

(** No cycle is found only if there is none: no nodes such that each has an arc to one of them. *)
Lemma find_cycle_ok out nodes (walk : pred nat) :
  (forall v, walk v -> holds nodes v) -> (forall v, walk v -> exists2 u, walk u & row out v u) ->
  ensures (kernel'find_cycle fuel out nodes) (fun found => nilp found -> forall v, ~~ walk v).
Proof.
move=> among closed; rewrite /kernel'find_cycle.
pose leads (alive onward : Z) (path : seq Z) :=
  ~~ nilp path -> 0 <= last 0 path -> onward = Z.land (nth 0 out (Z.to_nat (last 0 path))) alive.
have look alive path : ensures
    (if ~~ nilp path then let* v := item path (- 1) in let* r := item out v in Some (Z.land r alive)
     else Some alive) (leads alive ^~ path).
  branch => [_|/negP empty]; last by done_with.
  call (item_last 0) => _ [_ ->]; call (item_rule 0) => _ [_ ->].
  by done_with => _ /place_nonnegative->.
call (while_rule (fun '(alive, _, onward, path) =>
  (forall v, walk v -> holds alive v) /\ leads alive onward path)).
- by split.
- move=> [[[alive on_path] onward] path] [inside led] _; branch => [_|/negbNE sink].
    by skip; skip; call look => next ?; done_with.
  call (item_last 0) => _ [some ->]; call bit_rule => bit [positive bitE].
  skip; call look => next ?; done_with; split=> // v on_walk.
  rewrite holdsE inside // bitE; apply/eqP=> same; have [u /inside kept] := closed v on_walk.
  by have := holds_none sink u; rewrite led // holdsE -same kept andbT /row => ->.
move=> [[[alive on_path] onward] path] [[inside _] _]; branch => [/negbNE none|_].
  by done_with => _ v; apply/negP=> /inside; rewrite holds_none.
rewrite /index_of; case: ifP => //; rewrite -index_mem => found; apply: return_rule.
by rewrite slice_from /nilp size_drop subn_eq0 leqNgt found.
Qed.

Lemma column_ok m leading everything A (set_of : A -> Z) rows v :
  (forall v, holds leading v = (v == m)) -> (forall v, holds everything v = (v < m)%nat) ->
  (v < m)%nat ->
  let text := flatten [seq binary (Z.lor leading (Z.land (set_of a) everything)) | a <- rows] in
  ensures (stride text (Z.of_nat m - Z.of_nat v) (Z.of_nat m + 1))
    (eq^~ [seq digit_of (holds (set_of a) v) | a <- rows]).
Proof.
move=> leadingE everythingE small; pose padded a := Z.lor leading (Z.land (set_of a) everything).
rewrite (@eq_map _ _ _ (fun a => rev (mkseq (fun u => digit_of (holds (padded a) u)) m.+1))).
  rewrite -Nat2Z.inj_sub; last by lia.
  eapply weaken; first by apply: stride_rule => [|a]; rewrite ?size_rev ?size_mkseq //; lia.
  move=> _ ->; apply: eq_map => a; rewrite nth_rev size_mkseq ?nth_mkseq; try lia.
  by congr digit_of; rewrite (_ : (_ - _)%nat = v) ?holdsE ?leadingE ?everythingE; lia.
by move=> a; apply: binaryE => [|u]; rewrite !holdsE leadingE everythingE; lia.
Qed.

Lemma columns_ok rows m wanted : below m wanted ->
  ensures (kernel'columns fuel rows (Z.of_nat m) wanted) (fun found => size found = size wanted /\
    forall j i, (j < size wanted)%nat -> row found j i = row rows i (node wanted j)).
Proof.
move=> valid; rewrite /kernel'columns; call first_nodes_ok => everything everythingE.
call bit_nat => leading leadingE.
call (while_rule (fun '(found, start) => exists k, [/\ start = Z.of_nat k,
  size found = size wanted & forall j i, (j < size wanted)%nat ->
    row found j i = (i < k)%nat && row rows i (node wanted j)])).
- exists 0%nat; rewrite repeat_nat size_nseq; split=> // j i _.
  by rewrite /row nth_nseq if_same holds_0.
- move=> [found _] [k [-> sizes known]] _; tidy.
  set next_start := Z.of_nat k + _; have [band ->] : exists band, next_start = Z.of_nat (k + band).
    by exists (Z.to_nat next_start - k)%nat; lia.
  rewrite slice_nat; call each_pure => _ ->; call zip_rule => _ [_ ->].
  call (each_counted (0, 0) 0 (fun j set =>
    forall i, holds set i = (i < k + band)%nat && row rows i (node wanted j))).
    move=> j; rewrite size_zip sizes minnn nth_zip // => listed.
    have [small ->] :=
      below_node valid listed; move: (known j) small; move: (node _ _) => v old small.
    call (@column_ok _ _ _ _ id _ _ leadingE everythingE small) => _ ->.
    rewrite (map_comp digit_of (holds^~ v)); call from_binary_rule => column columnE;
      call shift_rule => moved movedE.
    done_with => i; rewrite holdsE [holds _ _]old // movedE columnE map_rev revK.
    case: (ltnP i k) => [early|late] /=; first by lia.
    rewrite map_drop map_take nth_drop subnKC //.
    case: ltnP => [within|?]; last by rewrite nth_default // size_take; case: ifP; lia.
    rewrite nth_take // /row; case: (ltnP i (size rows)) => ?; first by rewrite (nth_map 0).
    by rewrite !nth_default ?size_map ?holds_0.
  move=> next; rewrite size_zip sizes minnn => -[? new]; done_with.
  by exists (k + band)%nat; split=> // j i /new; apply.
move=> [found _] [[k [-> sizes known]] [ended]]; done_with; split=> // j i /known->.
by case: ltnP => // ?; rewrite /row nth_default ?holds_0 //; move: ended; rewrite /len; lia.
Qed.

Lemma reverse_ok out : ensures (kernel'reverse fuel out)
  (fun into => size into = size out /\ forall u v, (u < size out)%nat ->
    row into u v = row out v u).
Proof.
rewrite /kernel'reverse range_nat; call columns_ok.
  by apply/(all_nthP 0) => v; rewrite size_mkseq => ?; rewrite nth_mkseq //; lia.
move=> into; rewrite size_mkseq => -[? intoE]; done_with; split=> // u v ?.
by rewrite intoE // /node nth_mkseq // Nat2Z.id.
Qed.

(** [rows] is the digraph [arc] on some nodes, numbered in their order. *)
Definition renumbers (arc : rel nat) nodes rows := size rows = size nodes /\ forall i j,
  (i < size nodes)%nat -> (j < size nodes)%nat -> row rows i j = arc (node nodes i) (node nodes j).

Lemma induced_reverse_ok out nodes : below (size out) nodes ->
  ensures (kernel'induced_reverse fuel out nodes) (renumbers (fun u v => row out v u) nodes).
Proof.
move=> valid; rewrite /kernel'induced_reverse.
call (each_counted 0 0 (fun i set => set = nth 0 out (node nodes i))).
  by move=> i /(below_node valid)[_ ->]; call (item_nat 0) => _ [_ ->]; done_with.
move=> rows [_ rowsE]; call (columns_ok valid) => into [? intoE]; done_with; split=> // i j ? ?.
by rewrite intoE // /row rowsE.
Qed.

Lemma induced_ok out nodes : below (size out) nodes ->
  ensures (kernel'induced fuel out nodes) (renumbers (row out) nodes).
Proof.
move=> valid; rewrite /kernel'induced; call first_nodes_ok => everything everythingE.
call bit_nat => leading leadingE.
pose right_so_far rows := forall i j, (i < size rows)%nat -> (j < size nodes)%nat ->
  row rows i j = row out (node nodes i) (node nodes j).
call (while_rule (fun rows => (size rows <= size nodes)%nat /\ right_so_far rows)) => //;
  last first.
  move=> rows [[few known] [ended]]; have same : size rows = size nodes by move: ended;
    rewrite /len; lia.
  by done_with; split=> // i j; rewrite -{1}same; apply: known.
move=> rows [few known] _; tidy; set k := size rows in few.
set stop := len rows + _; have [more ->] : exists more, stop = Z.of_nat (k + more).
  by exists (Z.to_nat stop - k)%nat; rewrite /stop /len; lia.
rewrite slice_nat -/k; set band := drop _ _; pose set_of v := nth 0 out (place (size out) v).
have fits : (k + size band <= size nodes)%nat by rewrite size_drop size_take; case: ifP; lia.
call (each_map (fun v => binary (Z.lor leading (Z.land (set_of v) everything))) (all_predT band)).
  by move=> v _; call (item_rule 0) => _ [_ ->]; done_with.
move=> _ ->; have listed : below (size out) (rev nodes) by rewrite /below all_rev.
call (each_map (fun u => [seq digit_of (holds (set_of v) (Z.to_nat u)) | v <- band]) listed).
  move=> u /= ?; rewrite -{1}(Z2Nat.id u); last by lia.
  by call (column_ok leadingE everythingE) => [|_ ->]; [lia|done_with].
move=> _ ->; rewrite range_nat.
call (for_counted 0 (fun i next => size next = (k + i)%nat /\ right_so_far next)).
- by rewrite addn0.
- move=> i next; rewrite size_mkseq => early [sizes so_far]; rewrite nth_mkseq //.
  rewrite (_ : len band = Z.of_nat (size band).-1 + 1); last by rewrite /len; lia.
  call stride_rule => [|u|_ ->]; rewrite ?size_map; try lia.
  have [|_ position] := @below_node _ _ (k + i) valid; first by lia.
  rewrite (@eq_map _ _ _ (digit_of \o fun u => row out (node nodes (k + i)) (Z.to_nat u))) => [|u].
    rewrite map_comp; call from_binary_rule => new newE; done_with.
    split=> [|a j]; rewrite size_rcons sizes ?addnS // ltnS leq_eqVlt {1}/row nth_rcons sizes.
    case/predU1P=> [-> ?|old]; last by rewrite old; apply: so_far; rewrite sizes.
    by rewrite ltnn eqxx newE map_rev revK (nth_map 0).
  rewrite (nth_map 0) // nth_drop nth_take; first by rewrite /set_of position place_nat.
  by move: early; rewrite size_drop size_take; case: ifP; lia.
by move=> next; rewrite size_mkseq => -[sizes ?]; done_with; rewrite sizes.
Qed.
End Helpers.
