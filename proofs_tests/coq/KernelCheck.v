(** Sections 2, 3 and 7 of docs/certificates.md are sound, and with them the whole check. *)
From Coq Require Import ZArith QArith.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint rat ssrZ zify.
From Tfvs Require Import Statements KernelData Kernel KernelTables KernelDeductions.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.Theory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** * The program's numbers and their values *)
Lemma integerD a b : integer (Z.add a b) = integer a + integer b.
Proof. by rewrite /integer -rmorphD; congr intmul; lia. Qed.

Lemma integerM a b : integer (Z.mul a b) = integer a * integer b.
Proof. by rewrite /integer -rmorphM; congr intmul; lia. Qed.

Lemma integer_le a b : (integer a <= integer b) = Z.leb a b.
Proof. by rewrite ler_int; lia. Qed.

Lemma integer_positive p : 0 < integer (Zpos p).
Proof. by rewrite ltr0z; lia. Qed.

Lemma rational_le a b : Qle_bool a b = (rational a <= rational b).
Proof.
rewrite ler_pdivr_mulr ?integer_positive // mulrAC ler_pdivl_mulr ?integer_positive //.
by rewrite -!integerM integer_le.
Qed.

Lemma rational_red q : rational (Qred q) = rational q.
Proof.
by apply/le_anti/andP; split; rewrite -rational_le; apply/Qle_bool_iff;
  setoid_rewrite Qred_correct; apply: Qle_refl.
Qed.

Lemma rational_integer z : rational (inject_Z z) = integer z.
Proof. exact: divr1. Qed.

Lemma rationalM a b : rational (Qmult a b) = rational a * rational b.
Proof. by rewrite /rational mulf_div -!integerM. Qed.

Lemma rationalD a b : rational (Qplus a b) = rational a + rational b.
Proof. by rewrite /rational addf_div ?lt0r_neq0 ?integer_positive // -!integerM -integerD. Qed.

Lemma plus_timesE a unit b : rational (plus_times a unit b) = rational a + rational unit * integer b.
Proof. by rewrite rational_red rationalD rationalM rational_integer. Qed.

Lemma rational_zero : rational zero = 0.
Proof. exact: rational_integer. Qed.

Opaque plus_times.

(** * Section 2 *)
Lemma peels_sound row walk turns order set :
  cycle (fun u v => holds (row u) v) walk -> all (holds set) walk -> peels turns row order set ->
  walk = [::].
Proof.
move=> closed; elim: turns order set => [|turns IH] order set inside /orP[/N.eqb_eq empty|] //;
  try by move: inside; rewrite empty; case: (walk).
case/andP=> _; apply: IH; apply: (foldl_invariant (P := fun s => all (holds s) walk)) inside.
move=> s v inside; case: ifP => // /andP[_ /N.eqb_eq sink].
apply/allP=> u member; rewrite holds_clearbit (allP inside) //; apply/eqP=> same.
have := N.land_spec (row v) s (next walk u).
by rewrite sink -same (next_cycle closed member) (allP inside) ?mem_next.
Qed.

(** * Section 3 *)
Section Parts.
Variables (g : seq N) (arc : rel N) (kept : pred N).
Hypothesis acyclic : ranked arc kept.
Definition paid (charged : dict Q) :=
  \sum_(v <- positions g) rational (get zero charged v) * integer (gone kept v).

Lemma paid_charge unit l charged : below (length g) (unzip1 l) ->
  paid (foldl (charge unit) charged l) = paid charged + rational unit * integer (value kept l).
Proof.
elim: l charged => [|[v a] l IH] charged /=; first by rewrite mulr0 addr0.
rewrite -mem_positions => /andP[member /IH->].
rewrite [value _ (_ :: _)]/value /= integerD mulrDr addrA; congr (_ + _).
rewrite /paid !(bigD1_seq v) ?positions_uniq //= addrAC; congr (_ + _).
  by rewrite {1}/get lookup_update eqxx plus_timesE integerM mulrDl mulrA.
by apply: eq_bigr => u /negbTE other; rewrite {1}/get lookup_update other.
Qed.

Lemma add_parts_sound l number charged proved charged' proved' :
  add_parts (length g) arc l number charged proved = inl (charged', proved') ->
  rational proved <= paid charged -> rational proved' <= paid charged'.
Proof.
elim: l number charged proved => [|[unit p] l IH] number charged proved /=; first by case=> <- <-.
rewrite rational_le rational_zero; case: ifP => // nonnegative.
case E: part_fact => [f|] // /IH later so_far; apply: later.
rewrite plus_timesE (paid_charge _ _ (part_fact_below E)) ler_add // ler_wpmul2l // integer_le.
exact/Z.leb_le/(part_fact_sound acyclic E).
Qed.
End Parts.

(** * An acyclic set has a rank: the number of nodes that reach a node within the set *)
Lemma acyclic_rank (V : finType) (D : rel V) (A : {set V}) : acyclic D A ->
  exists rank : V -> nat, {in A &, forall u v, D u v -> (rank u < rank v)%nat}.
Proof.
move=> no_cycle; pose inner := [rel u v | (v \in A) && D u v].
exists (fun v => #|[set z | connect inner z v]|) => u v uA vA uv.
have step : inner u v by rewrite /= vA.
apply/proper_card/properP; split.
  by apply/subsetP=> z; rewrite !inE => /connect_trans; apply; apply: connect1.
exists v; rewrite inE //; apply/connectP=> -[_ /shortenP[p walk distinct _] ends].
apply: (no_cycle (v :: p)).
  split=> //; rewrite /= rcons_path -ends uv andbT.
  by apply: sub_path walk => a b /andP[].
move=> z /predU1P[-> //|]; elim: p (v) walk {distinct ends} => //= b p IH a.
by case/andP=> /andP[bA _] /IH later /predU1P[->|].
Qed.

Section Check.
Variables (rows : seq N) (node_weights : seq Q).
Variables (D : rel 'I_(size rows)) (w : 'I_(size rows) -> rat).
Notation V := 'I_(size rows).
Hypothesis described : describes rows node_weights D w.
Let arc u v := holds (get N0 (array rows) u) v.
Let name (v : V) := N.of_nat v.

Lemma arcE u v : arc (name u) (name v) = D u v.
Proof. by case: described => _ -> _; rewrite /arc get_array Nnat.Nat2N.id. Qed.

Lemma weightE v : rational (get zero (array node_weights) (name v)) = w v.
Proof. by case: described => _ _ ->; rewrite get_array Nnat.Nat2N.id. Qed.

Lemma name_listed v : name v \in positions rows.
Proof. by rewrite positionsE mem_range Nnat.Nat2N.id. Qed.

Lemma sum_positions (P : pred N) (f : N -> rat) :
  \sum_(v <- positions rows | P v) f v = \sum_(v : V | P (name v)) f (name v).
Proof. by rewrite positionsE big_map -{1}(subn0 (size _)) big_mkord. Qed.

Lemma fvs_ranked other : fvs D setT other ->
  exists2 kept, ranked arc kept & forall v, kept (name v) = (v \notin other).
Proof.
case=> _ /acyclic_rank[rank rises].
exists (fun k => oapp (fun v : V => v \notin other) false (insub (N.to_nat k))); last first.
  by move=> v; rewrite Nnat.Nat2N.id valK.
exists (fun k => Z.of_nat (oapp rank 0%nat (insub (N.to_nat k)))) => a b.
case: insubP => //= u _ ua ku; case: insubP => //= v _ vb kv.
rewrite -(Nnat.N2Nat.id a) -(Nnat.N2Nat.id b) -ua -vb arcE => /rises.
by rewrite !inE ku kv => /(_ isT isT); lia.
Qed.

Lemma check_sound c reported : check rows node_weights c = Verified reported ->
  let F := [set v : V | name v \in solution c] in
  [/\ fvs D setT F, weight w F = rational reported,
      forall other, fvs D setT other -> rational (lower_bound c) <= weight w other
    & forall other, fvs D setT other -> weight w F <= rational (ratio c) * weight w other].
Proof.
move=> accepted F; move: accepted; rewrite /check; case: ifPn => // _.
case: ifPn => // /negbNE peeled; case parts_ok: add_parts => [[charged proved]|] //.
case: ifPn => // /negbNE/allP affordable; case: ifPn => // /negbNE.
set total := foldr _ _ _; rewrite !rational_le rationalM rational_integer => enough.
case: ifP => // /andP[ratio_ok within] [<-].
have weighs : weight w F = rational total.
  transitivity (\sum_(v <- positions rows | holds (set_of (solution c)) v)
                  rational (get zero (array node_weights) v)).
    by rewrite sum_positions; apply: eq_big => v; rewrite ?weightE // inE holds_set_of.
  rewrite -big_filter /total; elim: (filter _ _) => [|v l IH] /=.
    by rewrite big_nil rational_zero.
  by rewrite big_cons plus_timesE IH mulr1 addrC.
have lower other : fvs D setT other -> rational (lower_bound c) <= weight w other.
  case/fvs_ranked=> kept acyclic keptE; apply: le_trans enough _.
  apply: le_trans (add_parts_sound acyclic parts_ok _) _.
    by rewrite /paid big1 ?rational_zero // => v _; rewrite mul0r.
  rewrite /paid sum_positions /weight [X in _ <= X]big_mkcond; apply: ler_sum => v _.
  rewrite /gone keptE; case: (v \in other); last by rewrite mulr0.
  by rewrite mulr1 -weightE -rational_le affordable ?name_listed.
split=> // [|other /lower bound]; last first.
  by rewrite weighs (le_trans within) // ler_wpmul2l // (le_trans ler01).
split=> [|walk [nonempty _ closed] inside]; first exact: subsetT.
suff: map name walk = [::] by case: (walk) nonempty.
apply: peels_sound peeled.
  by rewrite cycle_map; apply: sub_cycle closed => u v; rewrite -arcE.
apply/allP=> _ /mapP[v /inside kept ->]; rewrite N.ldiff_spec !holds_set_of name_listed.
by move: kept; rewrite !inE andbT.
Qed.
End Check.

Lemma sound :
  Kernel_sound solution ratio lower_bound (fun rows ws c weight => check rows ws c = Verified weight).
Proof.
move=> n D w rows ws c reported described; have [same _ _] := described.
by move: D w described; rewrite -same => D w /check_sound; apply.
Qed.

Lemma described : Every_digraph_is_described.
Proof.
move=> n D w; pose name (v : 'I_n) := N.of_nat v.
pose pair (q : rat) := Qmake (Z_of_int (numq q)) (Z.to_pos (Z_of_int (denq q))).
exists [seq set_of (map name (enum (D u))) | u <- enum 'I_n], [seq pair (w v) | v <- enum 'I_n].
split=> [|u v|v] /=; first by rewrite size_map size_enum_ord.
  rewrite (nth_map u) ?size_enum_ord // nth_ord_enum holds_set_of (mem_map (f := name)) ?mem_enum //.
  by move=> a b /Nnat.Nat2N.inj/val_inj.
rewrite (nth_map v) ?size_enum_ord // nth_ord_enum /rational [Qnum _]/= [Qden _]/= Z2Pos.id.
  by rewrite /integer !Z_of_intK divq_num_den.
by have := denq_gt0 (w v); lia.
Qed.
