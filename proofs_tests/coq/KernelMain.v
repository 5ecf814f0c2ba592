(** The theorems about the checker's Python, as KernelStatements.v states them. They would be true
    of code that always raises, so Coq also runs that code on a certificate of each kind. *)
From Coq Require Import ZArith QArith.
From mathcomp Require Import all_ssreflect ssrZ.
From Tfvs Require Import Python build.Source KernelStatements KernelCheck KernelClasses.
Local Open Scope Z_scope.

Theorem establish_sound : Establish_sound.
Proof. exact: establish_ok. Qed.

Theorem kernel_sound : Kernel_sound.
Proof. by move=> fuel instance certificate weight bound sizes /(verify_ok sizes). Qed.

Theorem steps_sound : Steps_sound.
Proof.
move=> fuel instance sizes; split=> [names positions|solution|certificate|F weight bound ratio].
- by case/positions_ok.
- exact: feasible_weight_ok.
- exact: lower_bound_ok.
by move=> returned ok lower; apply: (require_ratio_ok ok lower returned).
Qed.

(** A loop is a cycle of one node. *)
Theorem feasible_sets_remove_every_loop instance F weight (v : nodes instance) :
  feasible F weight -> D v v -> v \in F.
Proof.
move=> [[_ no_cycle] _] loop; apply/negPn/negP => kept.
apply: (no_cycle [:: v]); first by split=> //=; rewrite loop.
by move=> u; rewrite !inE => /eqP->; rewrite kept.
Qed.

(** The name of node v is the one character with the code v. *)
Definition names (nodes : seq Z) : seq str := [seq [:: v] | v <- nodes].
Definition instance_of out weights :=
  let nodes := range (len out) in
  new'Instance out weights [::] [::] (names nodes) (zip (names nodes) nodes).
Definition claim solution bound parts classes :=
  new'Certificate (names solution) 1 bound parts (inr tt) (inr tt) classes.

(** 0 → 1 → 2 → 0. Removing node 0 is optimal, and so is removing node 1. *)
Definition triangle := instance_of [:: 2; 4; 1] [:: 1 # 2; 1 # 2; 2 # 1].
Definition table unit lemmas complete reversed : Part' + Deduction' :=
  inl (new'Part (names [:: 0; 1; 2]) unit [:: 1; 1; 1] lemmas complete reversed).
Definition by_hints : seq (Lemma' + Reach') := [:: inl (new'Lemma 7 2 [:: 0; 0; 0])].
Definition by_reaches : seq (Lemma' + Reach') :=
  [:: inl (new'Lemma 2 1 [:: 0]); inr (new'Reach 2 1); inl (new'Lemma 7 2 [:: 0; 0])].
Definition deduction nodes first : Part' + Deduction' :=
  let absurd := new'Sum [::] [::] 1 [:: 0; 1] [:: 1; 1] in
  inr (new'Deduction (names nodes) (1 # 2) (repeat 1 (len nodes)) 1 [:: inl first; inr absurd]).

Example every_kind_of_part_is_verified :
  let block := new'Block [:: 0; 1; 2] [:: 1; 1; 1] by_hints false false in
  let parts := [:: table (1 # 2) by_hints false false; table (1 # 2) by_hints true false;
                   table (1 # 2) by_hints false true; table (1 # 2) by_reaches false false;
                   deduction [:: 0; 1; 2] (inl (new'Cycle [:: 0; 1; 2]));
                   deduction [:: 0; 1; 2] (inr block)] in
  let outcome solution part :=
    kernel'verify 9 triangle (claim solution (1 # 2) [:: part] (inr tt)) in
  [/\ one_weight_each triangle,
      map (outcome [:: 0]) parts = nseq 6 (Some (1 # 2, 1 # 2)),
      map (outcome [:: 2]) parts = nseq 6 None
    & map (outcome [::]) parts = nseq 6 None].
Proof. by vm_compute. Qed.

Example a_loop_is_verified :
  let part := deduction [:: 0] (inl (new'Cycle [:: 0])) in
  kernel'verify 9 (instance_of [:: 1] [:: 1 # 2]) (claim [:: 0] (1 # 2) [:: part] (inr tt))
  = Some (1 # 2, 1 # 2).
Proof. by vm_compute. Qed.

(** The triangle, and a node 3 with a loop. Node 3 is always removed, node 2 never. *)
Example classes_are_verified :
  let instance := instance_of [:: 2; 4; 1; 8] [:: 1 # 2; 1 # 2; 2 # 1; 1 # 2] in
  let loop := deduction [:: 3] (inl (new'Cycle [:: 0])) in
  let parts := [:: table (1 # 2) by_hints false false; loop] in
  let classes := new'Classes (names [:: 3]) (names [:: 0; 1]) (names [:: 2]) [::]
    [:: names [:: 0; 1]] (names [:: 3]) (names [:: 2]) (1 # 2) (loop :: parts) (inr tt) in
  claim'establish 9 instance (claim [:: 0; 3] 1 parts (inl classes)) [:: 0; 3] 1
  = Some (new'Established 1 1 true).
Proof. by vm_compute. Qed.
