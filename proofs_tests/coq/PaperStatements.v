(** What is proved of the Python of tfvs.paper, in the words of Statements.v. PaperMain.v proves it.

    build/PaperSource.v is the translation. There, family'mfvs is the function `mfvs` of family.py,
    and [Run'charges r] is `r.charges`. [f fuel x = Some y] says that f(x) returns y. A frozenset is
    a list of its members, and a Tournament is a [Digraph']. No statement assumes that the weights
    or k are legal, or a digraph quasi-transitive: the code tests that. *)
From Coq Require Import ZArith QArith.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint rat ssrZ.
From Tfvs Require Import Statements Values Python build.PaperSource.
Set Implicit Arguments.
Unset Strict Implicit.
Local Close Scope Q_scope.

Section Reading.
Variable g : Digraph'.
(** A node v is a member [val v] of `g.nodes`, and [setT] is the set of them all. *)
Definition node := seq_sub (Digraph'nodes g).
Definition arcs_of (other : Digraph') : rel node :=
  fun u v => (val u, val v) \in Digraph'arcs other.
Definition D := arcs_of g.
Definition w (weights : seq (Z * Q)) (v : node) :=
  if lookup weights (val v) is Some q then rational q else 0%R.
Definition set_of (s : seq Z) := [set v : node | val v \in s].
Definition charges run :=
  [seq (set_of (Charge'nodes c), rational (Charge'delta c)) | c <- Run'charges run].

Definition only_nodes (s : seq Z) := {subset s <= Digraph'nodes g}.
Definition exact weights answer := let F := Optimum'feedback_set answer in
  only_nodes F /\ minimum_fvs D setT (w weights) (set_of F).
Definition approximate weights k run := let F := Run'feedback_set run in
  [/\ 1 <= k, only_nodes F & within_ratio D setT k (w weights) (set_of F)].
Definition valid line8 weights run :=
  valid_run D line8 setT (w weights) (charges run) (set_of (Run'feedback_set run)).
End Reading.
Arguments D : clear implicits.

(** The later hypotheses on [D g] hold of every Digraph, or of every Tournament. typed.py tests
    them for other arguments, and also [only_nodes]. *)
Definition Constructors_sound := forall fuel g,
  (digraph'Digraph'__post_init__ fuel g = Some tt -> loopless (D g) setT) /\
  (digraph'Tournament'__post_init__ fuel g = Some tt -> tournament (D g) setT).

Definition Family_sound := forall fuel g s, tournament (D g) setT -> only_nodes g s ->
  (forall k b, family'in_family fuel g s (Z.of_nat k) = Some b ->
     b <-> in_family (D g) k (set_of g s)) /\
  forall d, family'mfvs fuel g s = Some d -> exists2 F,
    minimum_fvs (D g) (set_of g s) (fun _ => 1%R) F & d = Z.of_nat #|F|.

(** Theorem 4. The colouring may be any that the code accepts. *)
Definition Algorithm1_sound := forall fuel g weights classes answer, tournament (D g) setT ->
  algorithm1'algorithm1 fuel g weights classes = Some answer -> exact g weights answer.

(** Proposition 6. The colour of a node is the number of its class. *)
Definition Colouring_sound := forall fuel g found, tournament (D g) setT ->
  proposition6'optimal_colouring fuel g = Some found ->
  let classes := Colouring'classes found in let nodes := set_of g (Colouring'clique found) in
  let colour (v : node g) := find (fun c : seq Z => val v \in c) classes in
  [/\ proper_colouring (H (D g) setT) setT (size classes) colour,
      clique (H (D g) setT) nodes & #|nodes| = size classes].

Definition Corollary5_sound := forall fuel g weights run, tournament (D g) setT ->
  corollary5'solve_exactly fuel g weights = Some run -> exact g weights (ExactRun'optimum run).

(** Theorem 1, and its choice of k. *)
Definition Algorithm2_sound := forall fuel g weights k run, tournament (D g) setT ->
  algorithm2'algorithm2 fuel g weights k = Some run -> let k := Z.to_nat k in
  valid (in_family (D g) k) weights run /\ approximate g weights k run.
Definition Epsilon_sound := forall fuel epsilon k, algorithm2'k_for fuel epsilon = Some k ->
  let k := Z.to_nat k in 1 <= k /\ (1 / k%:R <= rational epsilon)%R.

(** Proposition 10. *)
Definition Modified_sound := forall fuel g weights k large_first run, tournament (D g) setT ->
  proposition10'modified_algorithm2 fuel g weights k large_first = Some run ->
  let k := Z.to_nat k in
  valid (in_wider_family (D g) k) weights run /\ approximate g weights k run.

(** Theorem 2, with either algorithm. The charges on two-cycles come first. *)
Definition Completion_sound := forall fuel g full, theorem2'completion fuel g = Some full ->
  Digraph'nodes full = Digraph'nodes g /\ completion (D g) setT (arcs_of full).
Definition Theorem2_sound := forall fuel g weights k (modified : bool) large_first run,
  loopless (D g) setT ->
  let algorithm t w k :=
    if modified then proposition10'modified_algorithm2 fuel t w k large_first
    else algorithm2'algorithm2 fuel t w k in
  theorem2'solve_quasi_transitive fuel g weights k algorithm = Some run ->
  let k := Z.to_nat k in let F := set_of g (Run'feedback_set run) in
  (exists ties later, charges g run = ties ++ later /\
                      valid_quasi_run (D g) modified k setT (w weights) ties later F) /\
  approximate g weights k run.
