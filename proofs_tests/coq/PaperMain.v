(** The theorems about the Python of tfvs.paper, as PaperStatements.v states them. *)
From Coq Require Import ZArith QArith.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint rat ssrZ.
From Tfvs Require Import Statements Approximation Quasi Values Python PythonRules CollectionRules.
From Tfvs Require Import build.PaperSource PaperSets PaperGraphs PaperExact PaperLoops.
From Tfvs Require Import PaperStatements.
Local Close Scope Q_scope.

Definition by_value g := @Naming _ (fun v : node g => val v) val_inj.

Lemma itself g : represents (by_value g) g setT (D g).
Proof.
split=> //; have [z zg|l e] := @preimage _ _ (by_value g) (Digraph'nodes g).
  by exists (SeqSub zg).
by exists l => // v; rewrite inE -(mem_names (by_value g)) -e; apply: ssvalP.
Qed.

Lemma own_weights g weights : weighs (by_value g) setT weights (w weights).
Proof. by split=> v; rewrite ?inE // => _ q; rewrite /w /= => ->. Qed.

Lemma read_set {g s F} : denotes (by_value g) s F -> only_nodes g s /\ set_of g s = F.
Proof.
move=> sF; split; last exact: denotes_members sF.
by case: sF => l -> _ _ /mapP[v _ ->]; apply: ssvalP.
Qed.

Lemma read_run g weights modified k code run :
  approximator (by_value g) setT (D g) (w weights) modified k code -> code = Some run ->
  valid (line8_of modified (D g) (Z.to_nat k)) weights run /\
  approximate g weights (Z.to_nat k) run.
Proof.
move=> ok /ok[k1 w0 [F /read_set[inside e] run_ok]]; rewrite /valid /approximate e.
by split=> //; split=> //; apply: line8_ratio k1 w0 run_ok.
Qed.

Theorem constructors_sound : Constructors_sound.
Proof. by move=> fuel g; split=> [/(digraph_ok (itself g))|/(tournament_ok (itself g))]. Qed.

Theorem family_sound : Family_sound.
Proof.
move=> fuel g s tour /(denotes_subset (itself g).1) sS; split=> [k b|d].
  by move/(in_family_ok (itself g) tour sS (subsetT _)).
by move/(mfvs_ok (itself g) tour sS (subsetT _)).
Qed.

Theorem algorithm1_sound : Algorithm1_sound.
Proof.
move=> fuel g weights classes answer tour /(algorithm1_ok tour (itself g) (own_weights g weights)).
by case=> F /read_set[inside <-].
Qed.

Theorem colouring_sound : Colouring_sound.
Proof. by move=> fuel g found tour /(optimal_colouring_ok tour (itself g)). Qed.

Theorem corollary5_sound : Corollary5_sound.
Proof.
move=> fuel g weights run tour /(solve_exactly_ok tour (itself g) (own_weights g weights)).
by case=> F /read_set[inside <-].
Qed.

Theorem algorithm2_sound : Algorithm2_sound.
Proof.
move=> fuel g weights k run tour; apply: (read_run g weights false).
exact: (algorithm2_ok (itself g) tour (own_weights g weights)).
Qed.

Theorem epsilon_sound : Epsilon_sound.
Proof. exact: k_for_ok. Qed.

Theorem modified_sound : Modified_sound.
Proof.
move=> fuel g weights k large_first run tour; apply: (read_run g weights true).
exact: (modified_ok (itself g) tour (own_weights g weights)).
Qed.

Theorem completion_sound : Completion_sound.
Proof. by move=> fuel g full /(completion_ok (itself g)). Qed.

Theorem theorem2_sound : Theorem2_sound.
Proof.
move=> fuel g weights k modified large_first run loop algorithm.
case/(solve_quasi_ok (modified := modified) (itself g) loop (own_weights g weights)).
  move=> t R T d w' tT tour given; rewrite /algorithm; case: (modified).
    exact: (modified_ok tT tour given).
  exact: (algorithm2_ok tT tour given).
move=> ties [later [F [[k1 w0 qt] /read_set[inside e] recorded run_ok]]]; rewrite /approximate e.
by split; [exists ties, later|split=> //; apply: (quasi_run_ratio qt k1 w0 run_ok)].
Qed.
