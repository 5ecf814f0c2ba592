(** Every definition and statement of Ghorbani and Mnich, "A deterministic (2+ε)-approximation for
    directed feedback vertex sets in tournaments" (2026), in the order of its Sections 2 to 6.
    Main.v proves each of them. To audit what is proved, read that file and this one.

    A digraph is a set N of nodes with a relation [arc], so D[S] is S with the same relation.
    #|S| is the size of S, [:\:] is set difference, [v |: S] adds v, and [~~] is "not".
    Lists are numbered from 0, and [rat] is ℚ. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint rat.
Set Implicit Arguments.
Unset Strict Implicit.

(** * Section 2: digraphs, feedback vertex sets and the triangle digraph *)
Section Digraphs.
Variables (V : finType) (arc : rel V).
Implicit Types (N S F Z Q : {set V}) (w : V -> rat).

(** Distinct nodes, each with an arc to the next, and the last with an arc to the first. *)
Definition directed_cycle (c : seq V) := [/\ c <> [::], uniq c & cycle arc c].
Definition acyclic S := forall c, directed_cycle c -> ~ {subset c <= S}.
(** F is a feedback vertex set of D[N]. *)
Definition fvs N F := F \subset N /\ acyclic (N :\: F).
Definition nonnegative w := forall v, (0 <= w v)%R.
Definition weight w S : rat := (\sum_(v in S) w v)%R.
Definition minimum_fvs N w F := fvs N F /\ forall Z, fvs N Z -> (weight w F <= weight w Z)%R.

Definition adjacent u v := arc u v || arc v u.
Definition loopless N := {in N, forall v, ~~ arc v v}.
Definition tournament N := loopless N /\ {in N &, forall u v, u != v -> arc u v = ~~ arc v u}.
Definition transitive_set S :=
  [forall u in S, forall v in S, forall z in S, arc u v ==> arc v z ==> arc u z].
(** T[S] ∈ 𝒯(2k+1), and T[N] is 𝒯(2k+1)-free. *)
Definition in_family k S := #|S| = 2 * k + 1 /\ forall F, fvs S F -> k <= #|F|.
Definition family_free k N := forall S, S \subset N -> ~ in_family k S.
(** The arcs of the triangle digraph H(D[N]). *)
Definition H N : rel V := fun u v =>
  [&& u \in N, v \in N, arc u v & [exists z in N, arc v z && arc z u]].
Definition clique Q := {in Q &, forall u v, u != v -> adjacent u v}.
Definition proper_colouring N t (colour : V -> nat) :=
  {in N, forall v, colour v < t} /\ {in N &, forall u v, adjacent u v -> colour u != colour v}.
End Digraphs.

(** H(T) is perfect: each induced subdigraph has a colouring with as few colours as a clique. *)
Definition Proposition6 := forall (V : finType) (T : rel V) (N S : {set V}),
  tournament T N -> S \subset N -> exists (Q : {set V}) colour,
  [/\ Q \subset S, clique (H T N) Q & proper_colouring (H T N) S #|Q| colour].

(** H(T) contains the transitive tournament on r nodes. *)
Definition H_contains_TT (V : finType) (T : rel V) (N : {set V}) r := exists Q : {set V},
  [/\ Q \subset N, #|Q| = r, transitive_set T Q & clique (H T N) Q].
Definition Proposition7 := forall (V : finType) (T : rel V) N k,
  1 <= k -> tournament T N -> H_contains_TT T N (2 ^ (k - 1) + 1) ->
  exists2 S : {set V}, S \subset N & in_family T k S.

Definition t_ k := 2 ^ (2 ^ (k - 1)) - 1.
Definition Theorem3 := forall (V : finType) (T : rel V) N k,
  1 <= k -> tournament T N -> family_free T k N ->
  exists colour, proper_colouring (H T N) N (t_ k) colour.

(** * Section 3: the dynamic program *)
(** [pairwise T c] says that c is in transitive order, and [take p c] is its first p nodes. *)
Definition Lemma8 := forall (V : finType) (T : rel V) (N : {set V}) (c : seq V) v,
  tournament T N -> {subset c <= N} -> {in c &, forall x y, ~~ H T N x y} -> pairwise T c ->
  v \in N -> v \notin c -> exists2 p, p <= size c & [seq x <- c | T x v] = take p c.

Section Algorithm1.
Variables (V : finType) (T : rel V) (N : {set V}) (w : V -> rat) (t : nat) (colour : V -> nat).
Definition C i := sort (fun u v => ~~ T v u) [seq v <- enum N | colour v == i].   (* line 2 *)
Definition p_ i v := find (fun c => ~~ T c v) (C i).                             (* line 4 *)
Definition full_state := [seq size (C i) | i <- iota 0 t].                       (* m *)
Fixpoint vectors_upto (m : seq nat) : seq (seq nat) :=
  if m is top :: m' then [seq x :: a | x <- iota 0 top.+1, a <- vectors_upto m'] else [:: [::]].
Definition states := sort (fun a b => sumn a <= sumn b) (vectors_upto full_state). (* lines 8, 9 *)
Definition B a := \bigcup_(i < t) [set v in take (nth 0 a i) (C i)].             (* line 11 *)
Definition q_ a v := [seq minn (nth 0 a i) (p_ i v) | i <- iota 0 t].            (* line 13 *)
(** The greatest weight of a transitive subtournament of T[B(a)]. *)
Definition M a :=
  \big[Num.max/0%R]_(U : {set V} | (U \subset B a) && transitive_set T U) weight w U.

(** An entry of the table is M(a) with pred(a). The repair also accepts the first node tried. *)
Variable repaired : bool.
Definition entry (table : seq nat -> rat * option V) a :=                        (* lines 10-19 *)
  foldl (fun best v => let value := (w v + (table (q_ a v)).1)%R in
           if (best.1 < value)%R || repaired && (best.2 == None) then (value, Some v) else best)
        (0%R, None) (enum (B a)).
Definition table :=                                                              (* lines 7-21 *)
  foldl (fun old a b => if b == a then entry old a else old b) (fun _ => (0%R, None)) states.
(** None if a pointer is missing, or if the loop makes more than [turns] turns. *)
Fixpoint follow turns a (U : {set V}) :=                                         (* lines 24-30 *)
  if sumn a == 0 then Some (N :\: U) else
  if (turns, (table a).2) is (S turns', Some v) then follow turns' (q_ a v) (v |: U) else None.
Definition algorithm1 := follow #|N| full_state set0.
(** The cost is the number of states. Each tries at most n nodes, at t operations a node. *)
Definition algorithm1_succeeds :=
  (exists2 F, algorithm1 = Some F & minimum_fvs T N w F) /\ size states <= #|N| ^ t + 1.
End Algorithm1.

Definition Lemma9 := forall (V : finType) (T : rel V) N w t colour a,
  tournament T N -> nonnegative w -> proper_colouring (H T N) N t colour ->
  a \in states T N t colour -> let M := M T N w t colour in
  M a = \big[Num.max/0%R]_(v in B T N t colour a) (w v + M (q_ T N t colour a v))%R.

(** Repaired, Algorithm 1 takes zero weights. As printed, it is right on positive weights... *)
Definition Theorem4 := forall (V : finType) (T : rel V) N w t colour (repaired : bool),
  tournament T N -> nonnegative w -> proper_colouring (H T N) N t colour ->
  repaired \/ {in N, forall v, 0 < w v}%R -> algorithm1_succeeds T N w t colour repaired.
(** ... and meets a missing pointer on every tournament whose weights are all zero. *)
Definition Theorem4_fails_as_printed := forall (V : finType) (T : rel V) N t colour,
  N != set0 -> proper_colouring (H T N) N t colour ->
  algorithm1 T N (fun _ => 0%R) t colour false = None.

(** H(T) has a proper t-colouring, and Algorithm 1 succeeds with any such colouring. *)
Definition solved_exactly (V : finType) (T : rel V) N w t :=
  (exists colour, proper_colouring (H T N) N t colour) /\
  forall colour, proper_colouring (H T N) N t colour -> algorithm1_succeeds T N w t colour true.
Definition Corollary5 := forall (V : finType) (T : rel V) N w k,
  1 <= k -> tournament T N -> nonnegative w -> family_free T k N -> solved_exactly T N w (t_ k).

(** * Section 4: the local-ratio algorithm *)
Section Algorithm2.
(** [line8 S] is the test of line 8. A charge is one turn of the loop: a set S with its δ. *)
Variables (V : finType) (D : rel V) (line8 : {set V} -> Prop) (N : {set V}).
Implicit Types (w : V -> rat) (charges : seq ({set V} * rat)) (S F : {set V}).
Definition remaining w := [set v in N | w v != 0%R].                      (* R: lines 4-7, 13-16 *)
Definition subtract w (c : {set V} * rat) v := if v \in c.1 then (w v - c.2)%R else w v.
Definition reduced w charges := foldl subtract w charges.                 (* w̃: lines 10-12 *)
Fixpoint legal w charges : Prop :=
  if charges is (X, delta) :: later then
    [/\ X \subset remaining w, line8 X,                                   (* line 8 *)
        exists2 v, v \in X & w v = delta, {in X, forall v, delta <= w v}%R (* line 9 *)
      & legal (subtract w (X, delta)) later]
  else True.
Definition whole_loop w charges :=
  legal w charges /\ forall S, S \subset remaining (reduced w charges) -> ~ line8 S.
Definition valid_run w charges F := let R := remaining (reduced w charges) in
  whole_loop w charges /\
  exists2 F', minimum_fvs D R (reduced w charges) F' & F = (N :\: R) :|: F'. (* lines 18-21 *)

(** Whatever it chooses, the loop makes at most n turns and can go on to a valid run. One pass
    through any list of the candidates for line 8 makes a valid run too. *)
Definition always_ends w :=
  (forall charges, legal w charges ->
     size charges <= #|N| /\ exists later F, valid_run w (charges ++ later) F) /\
  forall candidates : seq {set V}, (forall S, S \subset N -> line8 S -> S \in candidates) ->
    exists charges F, valid_run w charges F /\ subseq (unzip1 charges) candidates.
Definition within_ratio k w F :=
  fvs D N F /\ forall Z, fvs D N Z -> (weight w F <= (2%:R + 1 / k%:R) * weight w Z)%R.
(** The loop ends, Algorithm 1 solves the residual with t colours, and the output is good. *)
Definition approximates k t w :=
  [/\ always_ends w,
      forall charges, whole_loop w charges -> let w' := reduced w charges in
        family_free D k (remaining w') /\ solved_exactly D (remaining w') w' t
    & forall charges F, valid_run w charges F -> within_ratio k w F].
End Algorithm2.

(** The cost is that of Corollary 5, and one pass through at most n^(2k+1) sets. *)
Definition Theorem1 := forall (V : finType) (T : rel V) N w k,
  1 <= k -> tournament T N -> nonnegative w -> approximates T (in_family T k) N k (t_ k) w /\
  #|[set S : {set V} | S \subset N & #|S| == 2 * k + 1]| <= #|N| ^ (2 * k + 1).
Definition Every_epsilon := forall e : rat, (0 < e)%R -> exists2 k, 1 <= k & (1 / k%:R <= e)%R.

(** Line 8 of Section 5: |S| is 2k+1 or 2^k, and mfvs(T[S]) / |S| ≥ k / (2k+1). *)
Definition in_wider_family (V : finType) (T : rel V) k (S : {set V}) :=
  #|S| \in [:: 2 * k + 1; 2 ^ k] /\ forall F, fvs T S F -> k * #|S| <= (2 * k + 1) * #|F|.
Definition line8_of (V : finType) (modified : bool) (T : rel V) :=
  if modified then in_wider_family T else in_family T.

Section QuasiTransitive.
Variables (V : finType) (D : rel V).
Definition quasi_transitive (N : {set V}) :=
  loopless D N /\ {in N & &, forall u v z, u != z -> D u v -> D v z -> adjacent D u z}.
Definition two_cycle (S : {set V}) := exists u v, [/\ S = [set u; v], D u v & D v u].
Definition completion N T := [/\ tournament T N, {in N &, subrel D T} & H T N =2 H D N].
(** The repair: run the loop on the two-cycles, then Algorithm 2 on a completion of the rest. *)
Definition valid_quasi_run modified k N w ties charges F :=
  let w' := reduced w ties in let R := remaining N w' in
  whole_loop two_cycle N w ties /\ exists T F',
  [/\ completion R T, valid_run T (line8_of modified T k) R w' charges F' & F = (N :\: R) :|: F'].
End QuasiTransitive.

(** The completion is a tournament, so Theorem 1 and Proposition 10 give the cost. *)
Definition Theorem2 := forall (V : finType) (D : rel V) N w k modified,
  1 <= k -> quasi_transitive D N -> nonnegative w ->
  [/\ forall ties, legal (two_cycle D) N w ties -> size ties <= #|N|,
      forall ties, whole_loop (two_cycle D) N w ties ->
        exists T, completion D (remaining N (reduced w ties)) T,
      exists ties charges F, valid_quasi_run D modified k N w ties charges F
    & forall ties charges F,
        valid_quasi_run D modified k N w ties charges F -> within_ratio D N k w F].
(** The printed proof holds without two-cycles... *)
Definition Completion := forall (V : finType) (D : rel V) N,
  quasi_transitive D N -> {in N &, forall u v, D u v -> ~~ D v u} ->
  (exists T, completion D N T) /\ forall T F, completion D N T -> fvs D N F <-> fvs T N F.
(** ... but a two-cycle is quasi-transitive, has no completion, and is a cycle with no triangle. *)
Definition Theorem2_proof_fails_as_printed := let D : rel bool := fun u v => u != v in
  [/\ quasi_transitive D setT, forall T, ~ completion D setT T,
      forall u v, ~~ H D setT u v & ~ fvs D setT set0].

(** * Section 5: the modified algorithm *)
(** Algorithm 1 has at most n^(2^k − 1) + 1 states, and line 8 has a search within n^(2^k):
    from k = 3 on, one pass through the sets of both sizes; at k = 2, a look at the triples in
    each turn; at k = 1, a look at the consecutive pairs of a transitive order for each new node. *)
Definition Proposition10 := forall (V : finType) (T : rel V) N w k,
  1 <= k -> tournament T N -> nonnegative w ->
  [/\ approximates T (in_wider_family T k) N k (2 ^ k - 1) w,
      3 <= k -> #|[set S : {set V} | S \subset N & #|S| \in [:: 2 * k + 1; 2 ^ k]]|
                <= 2 * #|N| ^ (2 ^ k),
      (exists2 S : {set V}, S \subset N & in_wider_family T 2 S) <-> H_contains_TT T N 3
    & forall c v, N = v |: [set x in c] -> v \notin c -> pairwise T c ->
        (forall S : {set V}, S \subset N -> ~ in_wider_family T 1 S) <->
        sorted (fun x y => ~~ (T v x && T y v)) c].

(** * Section 6: the regular cyclic tournament on the n = 2m+1 nodes 0, ..., 2m *)
Definition R_ m : rel 'I_(2 * m + 1) := fun i j => 1 <= (j + (2 * m + 1) - i) %% (2 * m + 1) <= m.
Arguments R_ : clear implicits.
Definition acyclic_colouring (V : finType) (T : rel V) t (colour : V -> nat) :=
  (forall v, colour v < t) /\ forall i, acyclic T [set v | colour v == i].
Definition dichromatic_number (V : finType) (T : rel V) t :=
  (exists colour, acyclic_colouring T t colour) /\
  forall s colour, acyclic_colouring T s colour -> t <= s.
Definition Proposition11 := forall m,
  [/\ tournament (R_ m) setT, H (R_ m) setT =2 R_ m, 1 <= m -> dichromatic_number (R_ m) 2
    & forall S, S != set0 -> exists2 F, fvs (R_ m) S F & 2 * #|F| < #|S|].
(** Part (ii) fails at n = 1, and part (iii) on the subtournament of no nodes. *)
Definition Proposition11_fails_as_printed :=
  ~ dichromatic_number (R_ 0) 2 /\
  forall m S F, S = set0 -> fvs (R_ m) S F -> #|S| <= 2 * #|F|.

(** On R_(2k+1) with unit weights, every valid run removes 2k+1 nodes where k are enough. *)
Definition Ratio_attained := forall k, 1 <= k -> let w := fun _ => 1%R in
  exists2 Z, minimum_fvs (R_ k) setT w Z /\ #|Z| = k &
  forall charges F, valid_run (R_ k) (in_family (R_ k) k) setT w charges F ->
    weight w F = ((2%:R + 1 / k%:R) * weight w Z)%R.
