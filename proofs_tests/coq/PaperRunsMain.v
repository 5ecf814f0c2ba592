(** The theorems of PaperMain.v would be true of code that always raises. So Coq runs that code. *)
From Coq Require Import ZArith QArith.
From mathcomp Require Import all_ssreflect ssrZ.
From Tfvs Require Import Python build.PaperSource.
Local Open Scope Z_scope.

(** Node u beats those in row u. *)
Definition of_rows (rows : seq (seq Z)) :=
  new'Digraph (range (len rows)) [seq (row.1, v) | row <- enumerate rows, v <- row.2].
(** The charges and F_out of a run. *)
Definition summary (result : option Run') :=
  let sorted s := sort Z.leb (undup s) in
  let* run := result in
  Some ([seq (sorted (Charge'nodes c), Charge'delta c) | c <- Run'charges run],
        sorted (Run'feedback_set run)).

(** examples/league.csv at k = 2. Its nodes are Ash, Birch, Cedar, Fir, Gum, Damson and Elm. *)
Example the_run_of_the_readme :
  let league := of_rows [:: [:: 1; 2; 3; 4]; [:: 2; 3; 4; 5]; [:: 3; 5; 6]; [:: 4]; [:: 2];
                            [:: 0; 3; 4; 6]; [:: 0; 1; 3; 4]] in
  let weights := enumerate (repeat (1 # 1) 7) in
  digraph'Tournament'__post_init__ 20 league = Some tt /\
  summary (theorem2'solve_quasi_transitive 20 league weights 2 (algorithm2'algorithm2 20))
  = Some ([:: ([:: 0; 1; 2; 5; 6], 1 # 1)], [:: 0; 1; 2; 5; 6]).
Proof. by vm_compute. Qed.

(** R_9 at k = 3. Node 8 weighs nothing, the charge empties node 1, and Algorithm 1 removes two. *)
Example a_weighted_run :
  let cyclic := of_rows [seq [seq (u + step + 1) mod 9 | step <- range 4] | u <- range 9] in
  let weights := enumerate [:: 3 # 1; 1 # 2; 2 # 1; 5 # 3; 4 # 1; 1 # 1; 7 # 2; 2 # 1; 0 # 1] in
  let expected := Some ([:: ([:: 0; 1; 2; 3; 5; 6; 7], 1 # 2)], [:: 0; 1; 7; 8]) in
  [/\ digraph'Tournament'__post_init__ 20 cyclic = Some tt,
      summary (algorithm2'algorithm2 20 cyclic weights 3) = expected
    & summary (proposition10'modified_algorithm2 20 cyclic weights 3 false) = expected].
Proof. by vm_compute. Qed.

(** 0 and 1 are a two-cycle, and 2 and 3 have no arc, so one is added. *)
Example a_run_with_a_two_cycle :
  let digraph := of_rows [:: [:: 1; 2; 3]; [:: 0; 2; 3]; [::]; [::]] in
  let weights := enumerate [:: 2 # 1; 1 # 3; 1 # 1; 1 # 1] in
  digraph'Digraph'__post_init__ 20 digraph = Some tt /\
  summary (theorem2'solve_quasi_transitive 20 digraph weights 1 (algorithm2'algorithm2 20))
  = Some ([:: ([:: 0; 1], 1 # 3)], [:: 1]).
Proof. by vm_compute. Qed.
