(** What is proved of the checker's Python, in the words of Statements.v. KernelMain.v proves it.

    build/Source.v is the translation. There, kernel'verify is the function `verify` of kernel.py,
    and [Instance'out i] is `i.out`. [f fuel x = Some y] says that f(x) returns y. *)
From Coq Require Import ZArith QArith.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint rat ssrZ.
From Tfvs Require Import Statements Values Python build.Source.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Instance.
Variable instance : Instance'.
(** The constructor of an Instance insists on this. *)
Definition one_weight_each := size (Instance'weights instance) = size (Instance'out instance).

(** The nodes are 0, ..., n − 1. Bit v of row u is set if there is an arc u → v, also if u = v. *)
Definition nodes := 'I_(size (Instance'out instance)).
Definition D : rel nodes := fun u v => Z.testbit (nth Z0 (Instance'out instance) u) (Z.of_nat v).
Definition w (v : nodes) := rational (nth (inject_Z Z0) (Instance'weights instance) v).

Definition at_positions (positions : seq Z) := [set v : nodes | Z.of_nat v \in positions].
Definition named (names : seq str) :=
  [set v : nodes | Some (Z.of_nat v) \in map (lookup (Instance'index instance)) names].

Definition feasible F (reported : Q) := fvs D setT F /\ weight w F = rational reported.
Definition lower_bound (bound : Q) :=
  forall other, fvs D setT other -> rational bound <= weight w other.
Definition within (ratio : Q) F :=
  forall other, fvs D setT other -> weight w F <= rational ratio * weight w other.

Definition optimal F := minimum_fvs D setT w F.
Definition classes_hold classes :=
  [/\ forall F, optimal F -> named (Classes'always classes) \subset F,
      forall F, optimal F -> [disjoint named (Classes'never classes) & F]
    & forall v, v \in named (Classes'sometimes classes) ->
        (exists2 F, optimal F & v \in F) /\ (exists2 F, optimal F & v \notin F)].
End Instance.

(** `establish`, from which every verdict on a certificate comes. *)
Definition Establish_sound := forall fuel instance certificate solution ratio found,
  one_weight_each instance ->
  claim'establish fuel instance certificate solution ratio = Some found ->
  let F := at_positions instance solution in
  [/\ feasible F (Established'weight found),
      lower_bound instance (Established'bound found),
      Established'within_ratio found -> within ratio F
    & forall classes, Certificate'classes certificate = inl classes ->
        classes_hold instance classes].

(** `verify`, which takes the certificate's own solution and ratio, and leaves its classes aside. *)
Definition Kernel_sound := forall fuel instance certificate weight bound,
  one_weight_each instance -> kernel'verify fuel instance certificate = Some (weight, bound) ->
  let F := named instance (Certificate'solution certificate) in
  [/\ feasible F weight, lower_bound instance bound & within (Certificate'ratio certificate) F].

(** The steps that other code also calls by themselves. *)
Definition Steps_sound := forall fuel instance, one_weight_each instance ->
  [/\ forall names positions, kernel'positions fuel instance names = Some positions ->
        at_positions instance positions = named instance names,
      forall solution weight, kernel'feasible_weight fuel instance solution = Some weight ->
        feasible (at_positions instance solution) weight,
      forall certificate bound, kernel'lower_bound fuel instance certificate = Some bound ->
        lower_bound instance bound
    & forall F weight bound ratio, kernel'require_ratio fuel weight bound ratio = Some tt ->
        feasible F weight -> lower_bound instance bound -> @within instance ratio F].
