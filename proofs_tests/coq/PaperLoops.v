(** algorithm2.py, proposition10.py and theorem2.py. *)
From Coq Require Import ZArith QArith Qround.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint rat ssrZ zify.
From Tfvs Require Import Statements Renamed Basics LocalRatio Quasi Values Numbers.
From Tfvs Require Import Python PythonRules CollectionRules build.PaperSource.
From Tfvs Require Import PaperSets PaperGraphs PaperExact.
Set Implicit Arguments.
Unset Strict Implicit.
Local Close Scope Q_scope.
Import Order.TTheory GRing.Theory Num.Theory.

Lemma k_for_ok fuel epsilon : ensures (algorithm2'k_for fuel epsilon)
  (fun k => 1 <= Z.to_nat k /\ (1 / (Z.to_nat k)%:R <= rational epsilon)%R).
Proof.
rewrite /algorithm2'k_for /ceiling_of_inverse; check; rewrite rational_le rational0 -ltNge => e0.
case: ifPn => // /negP nonzero; done_with; have /Qle_bool_iff := Qle_ceiling (Qinv epsilon).
move: (Qceiling _) => k; rewrite rational_le rational_integer => above.
have inverse : (rational epsilon * rational (Qinv epsilon) = 1)%R.
  by rewrite -rationalM (rational_eq (Qred_correct _)) (rational_eq (Qmult_inv_r _ _)) //
    => /Qeq_bool_iff.
have {above inverse} enough : (1 <= rational epsilon * integer k)%R by rewrite -inverse le_mul2l.
have : (0 < integer k)%R by rewrite -(pmulr_rgt0 _ e0) (lt_le_trans ltr01).
rewrite ltr0z => positive; have k1 : 1 <= Z.to_nat k by lia.
split=> //; rewrite -(@le_mul2r (Z.to_nat k)%:R) ?divfK ?pnatr_eq0 ?ltr0n -?lt0n //.
by rewrite pmulrn (_ : Posz _ = int_of_Z k) //; lia.
Qed.

Section Loops.
Variables (V : finType) (name : naming V).
Implicit Types (N R S F : {set V}) (T D : rel V) (w : V -> rat) (d : seq (Z * Q)).
Local Notation denotes := (denotes name).
Local Notation weighs := (weighs name).
Local Notation represents := (represents name).

Definition recorded charges :=
  [seq (members name (Charge'nodes c), rational (Charge'delta c)) | c <- charges].

(** * The lines that both loops have *)
Lemma copy_ok N R s d w : denotes s R -> R \subset N -> nonnegative w -> weighs N d w ->
  ensures (each (sort Z.leb (undup s)) (fun v => let* q := lookup d v in Some (v, q)))
    (fun copy => weighs R (dict_of copy) w).
Proof.
move=> /denotes_sorted sR /subsetP RN w0 [given _].
apply: weaken (dict_nodes sR (P := fun v q => rational q = w v) _) _ => [v /RN/given known|copy ok].
  by call known => q ?; done_with.
by split=> v _; [apply: ok|apply: w0].
Qed.

Lemma zero_test N d w v : weighs N d w -> v \in N ->
  ensures (let* q := lookup d (name v) in Some (Qeq_bool q (inject_Z Z0))) (eq^~ (w v == 0%R)).
Proof.
by move=> [given _] /given known; call known => q <-; done_with; rewrite rational_eqb rational0.
Qed.

Definition least w S delta :=
  (exists2 v, v \in S & w v = delta) /\ {in S, forall v, delta <= w v}%R.

Lemma least_ok N S s d w : denotes s S -> S \subset N -> weighs N d w ->
  ensures (each s (fun v => let* q := lookup d v in Some q))
    (fun values => ensures (first_by Qle_bool values) (fun q => least w S (rational q))).
Proof.
move=> [l -> lS] /subsetP SN [given _].
apply: weaken (each_keyed (stands := id) (P := predT) (key := rational) (own := w) _) _.
  by move=> v; rewrite lS => /SN/given known; call known => q ?; done_with; exists q.
move=> _ [qs [-> _ same]]; rewrite map_id; apply: weaken (first_by_rule _ _) _ => [a b|b a c|q].
- by rewrite !rational_le le_total.
- by rewrite !rational_le; apply: le_trans.
case=> lowest /(_ (fun q => rational q \in map w l)) among; split=> [|v].
  have /among/mapP[v] : all (fun q => rational q \in map w l) qs.
    by have := allss (map rational qs); rewrite all_map same.
  by rewrite lS; exists v.
rewrite -lS => /(map_f w); rewrite -same; apply/(@allP _ (fun x => rational q <= x)%R).
by rewrite all_map; apply: sub_all lowest => r; rewrite rational_le.
Qed.

Lemma subtract_ok N S s d w delta : denotes s S -> S \subset N -> weighs N d w ->
  ensures (for_ (sort Z.leb (undup s)) d (fun d v =>
             let* q := lookup d v in
             let* d := set_key d v (fraction_add q (Qopp delta)) in Some d))
    (fun d => weighs N d (subtract w (S, rational delta))).
Proof.
move=> /sorted_list[l [-> ul lS]] /subsetP SN [given outside].
pose I (seen : seq V) d := {in N, forall v, ensures (lookup d (name v))
  (fun q => rational q = if v \in seen then (w v - rational delta)%R else w v)}.
apply: weaken (for_on (I := I) _ _) _ => [//|seen v e + /(_ ul)/negbTE new old|e ok].
  rewrite lS => /SN vN; call (old v vN) => q; rewrite new => wv; done_with => u uN.
  rewrite lookup_updated eq_names mem_rcons inE eq_sym; case: eqP => [->|_]; last exact: old.
  by done_with; rewrite rationalD rationalN wv.
split=> v vN; rewrite /subtract /=; first by rewrite -lS; apply: ok.
by rewrite (contraNF (SN v) vN) outside.
Qed.

Lemma one_more_charge line8 N w charges s S delta (w' := reduced w (recorded charges)) :
  legal line8 N w (recorded charges) -> denotes s S -> S \subset remaining N w' -> line8 S ->
  least w' S (rational delta) ->
  let more := recorded (rcons charges (new'Charge s delta)) in
  let R := remaining N (subtract w' (S, rational delta)) in
  [/\ legal line8 N w more, reduced w more = subtract w' (S, rational delta),
      R \subset remaining N w' & ~~ (S \subset R)].
Proof.
move=> ok sS SR S8 [attained lowest] /=; rewrite /recorded -cats1 map_cat /= (denotes_members sS).
have [v vS e] := attained; have /subsetD1P[] := subtract_shrinks SR vS; rewrite e => shrinks gone.
by split; rewrite ?reduced_cat //; [apply: legal_cat|apply/subsetPn; exists v].
Qed.

(** * Algorithm 2 *)
Definition makes_run T line8 N w run := exists2 F,
  denotes (Run'feedback_set run) F & valid_run T line8 N w (recorded (Run'charges run)) F.

Lemma drop_zeros N R w rest removed zeros : remaining N w \subset R -> R \subset N ->
  denotes rest R -> denotes removed (N :\: R) -> denotes zeros [set v in R | w v == 0%R] ->
  denotes (without rest zeros) (remaining N w) /\ denotes (removed ++ zeros) (N :\: remaining N w).
Proof.
move=> /subsetP lower /subsetP upper restR removedR zerosR.
split; [apply: denotes_same (denotes_without restR zerosR) _
       |apply: denotes_same (denotes_cat removedR zerosR) _] => v;
  move: (introT implyP (lower v)) (introT implyP (upper v)); rewrite !inE;
  by case: (v \in N) (v \in R) (_ == _) => [] [] [].
Qed.

Section Algorithm2.
Variables (g : Digraph') (N : {set V}) (T : rel V) (weights : seq (Z * Q)) (w : V -> rat).
Hypotheses (gT : represents g N T) (tour : tournament T N) (given : weighs N weights w).

Definition with_remaining line8 R (state : seq Charge' * seq Z * seq Z * seq (Z * Q) * seq Z) :=
  let '(charges, rest, removed, residual, _) := state in let w' := reduced w (recorded charges) in
  [/\ R = remaining N w', legal line8 N w (recorded charges), weighs N residual w',
      denotes rest R & denotes removed (N :\: R)].

Lemma local_ratio_ok (line8 : {set V} -> Prop) fuel k sizes test :
  (1 <= Z.to_nat k -> forall S, S \subset N -> line8 S -> Z.of_nat #|S| \in sizes) ->
  (1 <= Z.to_nat k -> forall s S, denotes s S -> S \subset N -> Z.of_nat #|S| \in sizes ->
     ensures (test g s k) (fun b : bool => b <-> line8 S)) ->
  ensures (algorithm2'local_ratio fuel g weights k sizes test)
    (fun run => [/\ 1 <= Z.to_nat k, nonnegative w & makes_run T line8 N w run]).
Proof.
move=> sized tests; rewrite /algorithm2'local_ratio; check => large.
have k1 : 1 <= Z.to_nat k by move: large; clear; lia.
move/(_ k1) in sized; move/(_ k1) in tests; call (require_weights_ok gT given) => _ w0.
call (copy_ok gT.1 (subxx N) w0 given) => copy start; have nodes := denotes_undup gT.1.
call (those_nodes nodes (fun v => zero_test (v := v) start)) => zeros zerosN.
call each_same => _ ->.
have none : denotes [::] (N :\: N) by rewrite setDv; apply: denotes_nil.
have [first removed_first] := drop_zeros (remaining_subset N w) (subxx N) nodes none zerosN.
call those_pure => _ ->; call each_same => _ ->; rewrite (denotes_len first).
set tried := filter _ sizes; pose at_ := with_remaining line8.
pose I (seen : seq Z) state := exists R, [/\ at_ R state, R \subset remaining N w
  & forall S, S \subset R -> Z.of_nat #|S| \in seen -> ~ line8 S].
promise (I tried) =>
  [|[[[[charges rest] removed] residual] ?] [R [[e ok now restR removedR] small ended]]].
  rewrite -[tried in for_ tried]map_id; apply: for_on => [|seen n state].
    by exists (remaining N w).
  rewrite mem_filter => /andP[_ listed] _ [R1 [at1 small ended]].
  case: state at1 => [[[[charges rest] removed] residual] z] at1; tidy.
  have [e1 _ _ /sorted_list[l [-> ul lR]] _] := at1.
  have R1N : R1 \subset N by rewrite e1 remaining_subset.
  rewrite /combinations; case: ifPn => // n0; cbn [bind]; rewrite choices_map.
  pose J (done : seq (seq V)) state := exists R, [/\ at_ R state, R \subset R1
    & {in done, forall c, [set v in c] \subset R -> ~ line8 [set v in c]}].
  call (for_on (I := J)) => [|done c state|[[[[? ?] ?] ?] ?] [R [at2 RR1 cleared]]].
  - by exists R1.
  - case/choices_subseq=> /subseq_uniq/(_ ul)/card_uniqP; rewrite -cardsE => <- card _.
    move=> [R [+ RR1 cleared]].
    have cS := denotes_list name c; set S := [set v in c] in cS card.
    case: state => {charges rest removed residual z at1 e1}
      [[[[charges rest] removed] residual] z] at2.
    have [e ok now restR removedR] := at2; have RN := subset_trans RR1 R1N.
    promise (fun b : bool => b <-> S \subset R /\ line8 S) => [|b found].
      rewrite (denotes_included cS restR); branch => [SR|/negP out];
        last by done_with; split=> // -[].
      call (tests _ _ cS (subset_trans SR RN)) => [|b [found finds]].
        by rewrite card Z2Nat.id //; apply/Z.ltb_ge/negbTE.
      by done_with; split=> [/found|[_ /finds]].
    branch => [/found[SR S8]|/negP no]; last first.
      done_with; exists R; split=> // x; rewrite mem_rcons => /predU1P[-> SR S8|/cleared//].
      exact/no/found.
    have SN := subset_trans SR RN; call (least_ok cS SN now) => values lowest.
    call lowest => delta {values lowest}; rewrite e in SR => /(one_more_charge ok cS SR S8).
    case=> more e' + gone; rewrite -e => shrinks; call (subtract_ok cS SN now) => d later.
    call (those_nodes restR (fun v vR => zero_test later (subsetP RN v vR))) => zs zsR.
    call each_same => _ ->; done_with; have [? ?] := drop_zeros shrinks RN restR removedR zsR.
    eexists; split; [|exact: subset_trans shrinks RR1|]; first by split; rewrite ?e'.
    move=> x; rewrite mem_rcons => /predU1P[->|/cleared old /subset_trans/(_ shrinks)//].
    by rewrite (negbTE gone).
  done_with; exists R; split=> // [|S SR]; first exact: subset_trans RR1 small.
  rewrite mem_rcons => /predU1P[card|]; last exact/ended/(subset_trans SR).
  have same : [set v in [seq v <- l | v \in S]] = S.
    by apply/setP=> v; rewrite inE mem_filter lR; apply/andb_idr/subsetP/(subset_trans SR).
  rewrite -same; apply: cleared; rewrite ?same // -card Nat2Z.id -{2}same cardsE.
  by rewrite (card_uniqP _) ?filter_uniq // size_filter choices_filter.
have RN : R \subset N by rewrite e remaining_subset.
call (arcs_inside_ok gT restR RN) => arcs induced; skip.
call (copy_ok restR RN (reduced_nonnegative w0 ok) now) => left_over weighed.
call (solve_exactly_ok (tournament_subset RN tour) induced weighed) => exact [F outF best].
done_with; split=> //; exists (N :\: R :|: F); first exact: denotes_cat.
rewrite /valid_run /whole_loop /= -e; split; last by exists F.
split=> // S SR S8; apply: (ended S SR _ S8); rewrite mem_filter sized ?(subset_trans SR) // andbT.
by move: #|S| #|remaining N w| (subset_leq_card (subset_trans SR small)); clear; lia.
Qed.

Definition approximator modified k (code : option Run') := ensures code (fun run =>
  [/\ 1 <= Z.to_nat k, nonnegative w & makes_run T (line8_of modified T (Z.to_nat k)) N w run]).

Lemma algorithm2_ok fuel k : approximator false k (algorithm2'algorithm2 fuel g weights k).
Proof.
rewrite /approximator /algorithm2'algorithm2.
call (@local_ratio_ok (in_family T (Z.to_nat k))) => [k1 S _ [-> _]|k1 s S sS SN _|run ?].
- by rewrite inE; move: k1; clear; lia.
- rewrite -[k in family'in_family _ _ _ k]Z2Nat.id; last by move: k1; clear; lia.
  exact: (in_family_ok gT tour sS SN).
by done_with.
Qed.

Lemma share_ok fuel k s S : 1 <= Z.to_nat k -> denotes s S -> S \subset N ->
  ensures (proposition10'_needs_its_share fuel g s k) (fun b : bool =>
    b <-> forall F, fvs T S F -> Z.to_nat k * #|S| <= (2 * Z.to_nat k + 1) * #|F|).
Proof.
move=> k1 sS SN; rewrite /proposition10'_needs_its_share /floor_divide (denotes_len sS).
case: ifP => // _; cbn [bind]; set share := Z.div _ _.
have rounded m : Z.le share (Z.of_nat m) <-> Z.to_nat k * #|S| <= (2 * Z.to_nat k + 1) * m.
  rewrite /share; move: #|S| k1; clear => n k1; set top := Z.add _ _; set bottom := Z.add _ _.
  have positive : Z.lt Z0 bottom by rewrite /bottom; lia.
  have := Z.div_mod top bottom; have := Z.mod_pos_bound top bottom positive.
  by move: (Z.div _ _) (Z.modulo _ _) => q r; rewrite /top /bottom; split; nia.
call (needs_deletions_ok gT tour sS SN) => b same; done_with; apply: iff_trans same _.
by split=> each F /each/rounded.
Qed.

Lemma modified_ok fuel k large_first :
  approximator true k (proposition10'modified_algorithm2 fuel g weights k large_first).
Proof.
rewrite /approximator /proposition10'modified_algorithm2; tidy; set n := Z.to_nat k.
have with_sizes sizes : (1 <= n -> forall m, m <= #|N| ->
    (Z.of_nat m \in sizes) = (m \in [:: 2 * n + 1; 2 ^ n])) ->
  approximator true k (let* run := algorithm2'local_ratio fuel g weights k sizes
                         (proposition10'_needs_its_share fuel) in Some run).
  move=> listed; rewrite /approximator; call (@local_ratio_ok (in_wider_family T n));
    last by move=> *; done_with.
    by move=> k1 S /subset_leq_card/(listed k1)-> [].
  move=> k1 s S sS SN; rewrite (listed k1) ?subset_leq_card // => sized.
  apply: weaken (share_ok k1 sS SN) _ => b same; apply: iff_trans same _.
  by split=> [|[]].
have power : 1 <= n -> Z.pow (Zpos 2) k = Z.of_nat (2 ^ n).
  by move=> k1; rewrite -[k]Z2Nat.id -/n; move: k1; rewrite /n; clear; lia.
rewrite (denotes_len gT.1); branch => [_|few].
  rewrite /shift_left Z.shiftl_1_l; case: large_first; case: (Z.ltb k Z0) => //; cbn [bind];
    apply: with_sizes => k1 m _; rewrite !inE power //; move: (2 ^ n) k1; rewrite /n; clear; lia.
apply: with_sizes => k1 m; have : #|N| < 2 ^ n.
  suff : Z.lt (Z.of_nat #|N|) (Z.of_nat (2 ^ n)) by move: #|N| (2 ^ n); clear; lia.
  rewrite -power //; move: #|N| few k1; rewrite /n /bit_length; clear.
  move=> size; case: ifP => [/Z.eqb_eq-> _ k1|some]; first by apply: Z.pow_pos_nonneg; lia.
  by rewrite Z.abs_eq => [few k1|]; [apply/Z.log2_lt_pow2|]; lia.
by rewrite !inE; move: #|N| (2 ^ n) k1; rewrite /n; clear; lia.
Qed.
End Algorithm2.

(** * Theorem 2 *)
Lemma completion_by_triangles D T N : tournament T N -> {in N &, subrel D T} ->
  subrel (H T N) D -> completion D N T.
Proof.
move=> tour sub old; split=> // u v; apply/HP/HP=> -[z [uN vN zN [uv vz zu]]]; exists z.
  by split=> //; split; apply: old;
    [apply: H_triangle vz zu|apply: H_triangle zu uv|apply: H_triangle uv vz].
by split=> //; split; apply: sub.
Qed.

Lemma completion_subset D T N R : R \subset N -> completion D N T -> completion D R T.
Proof.
move=> RN [tour sub same]; have inN := subsetP RN.
apply: completion_by_triangles (tournament_subset RN tour) (sub_in2 inN sub) _.
move=> u v /HP[z [/inN uN /inN vN /inN zN [uv vz zu]]].
by apply: (@H_arc _ _ N); rewrite -same (H_triangle uN vN zN).
Qed.

(** The model sets all nodes of weight zero aside before it completes the rest. The code leaves
    some of them to lines 4 to 7. *)
Lemma run_without_zeros T line8 N w charges F (R := remaining N w) :
  valid_run T line8 N w charges F ->
  exists2 F', valid_run T line8 R w charges F' & F = N :\: R :|: F'.
Proof.
have same w' : remaining N w' \subset R -> remaining R w' = remaining N w'.
  move=> /subsetP sub; apply/setP=> v; apply/setIdP/idP=> [[/setIdP[vN _] nz]|vR].
    by rewrite inE vN.
  by split; [apply: sub|case/setIdP: vR].
have still w' : remaining N w' \subset R -> legal line8 N w' charges -> legal line8 R w' charges.
  elim: charges w' => // -[S delta] later IH w' sub [SR S8 [v vS <-] lowest ok].
  split; rewrite ?same //; first by exists v.
  exact: IH (subset_trans (subtract_shrinks SR vS) (subset_trans (subsetDl _ _) sub)) ok.
case=> -[ok ended] [rest best ->]; have sub := reduced_shrinks ok.
exists (R :\: remaining N (reduced w charges) :|: rest).
  by rewrite /valid_run /whole_loop same //; split; [split=> //; apply: still|exists rest].
rewrite setUA; congr (_ :|: _); apply/setP=> v; have /implyP := subsetP sub v.
by rewrite !inE; case: (v \in N) (w v == _) (reduced _ _ _ == _) => [] [] [].
Qed.

Definition arcs_in g : rel V := fun u v => member (name u, name v) (Digraph'arcs g).

Lemma completion_ok fuel g N D : represents g N D -> ensures (theorem2'completion fuel g)
  (fun full => Digraph'nodes full = Digraph'nodes g /\ completion D N (arcs_in full)).
Proof.
move=> gD; rewrite /theorem2'completion; do 4!skip; set full := new'Digraph _ _.
have fullT : represents full N (arcs_in full) by split=> //; apply: gD.1.
call (tournament_ok fullT) => _ tour; call (triangle_digraph_ok fullT) => h [_ hH].
check => /negbNE/allP old; done_with; split=> //; apply: completion_by_triangles => // u v.
  by move=> uN vN; rewrite -gD.2 // /arcs_in /member mem_cat => ->.
move=> uv; have /and4P[uN vN _ _] := uv; rewrite -gD.2 //.
by apply: old; rewrite -[_ \in _]/(member _ _) hH.
Qed.

Lemma require_quasi_ok fuel g N D : represents g N D -> loopless D N ->
  ensures (theorem2'_require_quasi_transitive fuel g) (fun _ => quasi_transitive D N).
Proof.
move=> gD loop; have nodes := denotes_sorted gD.1; rewrite /theorem2'_require_quasi_transitive.
pose P u z := {in N, forall v, u != z -> D u v -> D v z -> adjacent D u z}.
call (for_all_nodes nodes (P := fun u => {in N, forall z, P u z})) => [u uN|[] each]; last first.
  by done_with; split=> // u v z uN vN zN; apply: each.
call (for_all_nodes nodes (P := P u)) => [z zN|[] ?]; last by done_with.
promise (eq^~ ((u != z) && ~~ adjacent D u z)) => [|_ ->].
  rewrite -[Z.eqb _ _]/(name u == name z) eq_names; case: (u == z) => /=; done_with => //.
  by rewrite !gD.2.
branch => [_|fine]; last by done_with => v _ ne _ _; move: fine; rewrite ne negbK.
call (in_neighbours_ok gD) => d ins; call (ins z) => s /denotes_sorted earlier.
call (for_all_nodes earlier (P := fun v => ~~ D u v)) => [v /setIdP[vN _]|[] none].
  by check; rewrite gD.2 // => ?; done_with.
by done_with => v vN _ uv vz; have := none v; rewrite inE vN vz uv => /(_ isT).
Qed.

Lemma solve_quasi_ok fuel g N D weights w k modified algorithm :
  represents g N D -> loopless D N -> weighs N weights w ->
  (forall t R T d w', represents t R T -> tournament T R -> weighs R d w' ->
     approximator R T w' modified k (algorithm t d k)) ->
  ensures (theorem2'solve_quasi_transitive fuel g weights k algorithm) (fun run =>
    exists ties later F,
    [/\ [/\ 1 <= Z.to_nat k, nonnegative w & quasi_transitive D N],
        denotes (Run'feedback_set run) F, recorded (Run'charges run) = ties ++ later
      & valid_quasi_run D modified (Z.to_nat k) N w ties later F]).
Proof.
move=> gD loop given approximates; rewrite /theorem2'solve_quasi_transitive.
call (require_weights_ok gD given) => _ w0; call (require_quasi_ok gD loop) => _ qt.
have [l [e _ lN]] := sorted_list gD.1; rewrite [in pairs _]e pairs_map.
call (those_on (p := fun e => D e.1 e.2 && D e.2 e.1)) => [[u v] /pairs_subset[]|_ ->].
  by rewrite !lN => uN vN; done_with; rewrite !gD.2.
set found := filter _ _; pose both (e : V * V) := [:: e.1; e.2]; pose nodes e := [set v in both e].
have nodesE u v : nodes (u, v) = [set u; v] by apply/setP=> x; rewrite !inE.
have real p : p \in found -> nodes p \subset N /\ two_cycle D (nodes p).
  case: p => u v; rewrite mem_filter nodesE => /andP[/andP[uv vu] /pairs_subset[]].
  by rewrite !lN subUset !sub1set => -> ->; split=> //; exists u, v.
have listed S : S \subset N -> two_cycle D S -> exists2 p, p \in found & S = nodes p.
  move=> + [u [v [eS uv vu]]]; rewrite eS subUset !sub1set => /andP[uN vN].
  have ne : u != v by apply: contraTneq uv => <-; apply: loop.
  rewrite -!lN in uN vN; case/orP: (pairs_cover uN vN ne) => pair; [exists (u, v)|exists (v, u)];
    by rewrite ?mem_filter /= ?uv ?vu // nodesE // setUC.
call (each_on (g := fun p => map name (both p))) => [p _|_ ->]; first by done_with.
call (copy_ok gD.1 (subxx N) w0 given) => copy start.
pose I (seen : seq (V * V)) state := let w' := reduced w (recorded state.1) in
  [/\ legal (two_cycle D) N w (recorded state.1), weighs N state.2 w'
    & {in seen, forall p, ~~ (nodes p \subset remaining N w')}].
call (for_on (I := I)) => [//|seen p [charges residual] /real[SN S8] _|[charges residual]].
  case=> + + +; cbn [fst snd] => ok now cleared; have pS := denotes_list name (both p).
  call (least_ok pS SN now) => values lowest; call lowest => delta {values} {}lowest.
  rewrite rational_le rational0 -ltNge; branch => [positive|zero].
    have SR : nodes p \subset remaining N (reduced w (recorded charges)).
      apply/subsetP=> v vS; rewrite inE (subsetP SN) // lt0r_neq0 //.
      exact: lt_le_trans positive (lowest.2 v vS).
    have [more same shrinks gone] := one_more_charge ok pS SR S8 lowest.
    call (subtract_ok pS SN now) => d later; done_with; split; cbn [fst snd]; rewrite ?same // => x.
    by rewrite mem_rcons => /predU1P[->//|/cleared]; apply: contra => /subset_trans; apply.
  done_with; split=> // x; rewrite mem_rcons => /predU1P[->|/cleared//].
  have [[v vS wv] _] := lowest; apply/subsetPn; exists v => //; apply: contra zero => /setIdP[_].
  by rewrite lt0r -wv => ->; apply: (reduced_nonnegative w0 ok).
case=> + + +; cbn [fst snd]; set w' := reduced w _ => ok now cleared.
have w'0 : nonnegative w' := reduced_nonnegative w0 ok.
pose zeros p := [seq v <- both p | w' v == 0%R].
call (each_on (g := fun p => map name (zeros p))) => [p /real[/subsetP pN _]|_ ->].
  call (those_on (p := fun v => w' v == 0%R)) => [v vp|_ ->];
    last by call each_same => _ ->; done_with.
  by apply: (zero_test now); apply: pN; rewrite inE.
rewrite (map_comp (map name) zeros) -map_flatten.
have removed := denotes_list name (flatten (map zeros found)); set X := [set v in _] in removed.
have restR := denotes_without gD.1 removed; have RN := subsetDl N X.
have inX v : (v \in X) ==> (v \in N) && (w' v == 0%R).
  apply/implyP; rewrite inE => /flatten_mapP[p /real[/subsetP pN _]].
  by rewrite mem_filter => /andP[-> vp]; rewrite pN // inE.
call (arcs_inside_ok gD restR RN) => arcs induced; skip.
call (completion_ok induced) => t [same full]; have [tour _ _] := full.
have tT : represents t (N :\: X) (arcs_in t) by split; rewrite ?same.
call (copy_ok restR RN w'0 now) => d weighed.
call (approximates _ _ _ _ _ tT tour weighed) => run [k1 _ [F outF /run_without_zeros[F']]].
have alike : remaining (N :\: X) w' = remaining N w'.
  apply/setP=> v; rewrite ![v \in remaining _ _]inE in_setD.
  by case: (v \in X) (v \in N) (w' v == 0%R) (inX v) => [] [] [].
rewrite alike => valid eF; done_with.
exists (recorded charges), (recorded (Run'charges run)), (X :|: F).
split=> //; [exact: denotes_cat|exact: map_cat|split].
  split=> // S SR /(listed S (subset_trans SR (remaining_subset _ _)))[p /cleared + eS].
  by rewrite -eS SR.
exists (arcs_in t), F'; split=> //.
  by apply: completion_subset full; rewrite -/w' -alike remaining_subset.
rewrite eF setUA -/w'; congr (_ :|: _); apply/setP=> v.
rewrite !(in_setU, in_setD) [v \in remaining _ _]inE.
by case: (v \in X) (v \in N) (w' v == 0%R) (inX v) => [] [] [].
Qed.
End Loops.
