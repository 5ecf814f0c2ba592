(** The values of an int and of a Fraction, for the statements about Python. *)
From Coq Require Import ZArith QArith.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint rat ssrZ.
Local Open Scope ring_scope.

Definition integer (z : Z) : rat := (int_of_Z z)%:~R.
Definition rational (q : Q) : rat := integer (Qnum q) / integer (Zpos (Qden q)).
