(** Lemmas that have one name in MathComp 1.15, and another in MathComp 2. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum rat.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.Theory GRing.Theory Num.Theory.
Local Open Scope ring_scope.
Implicit Types a b c d : rat.

Lemma le_add a b c d : a <= b -> c <= d -> a + c <= b + d.
Proof. first [exact: lerD | exact: ler_add]. Qed.

Lemma le_add2l a b c : (a + b <= a + c) = (b <= c).
Proof. first [exact: lerD2l | exact: ler_add2l]. Qed.

Lemma le_scale a b c : 0 <= a -> b <= c -> a * b <= a * c.
Proof. by move=> ? ?; first [exact: ler_wpM2l | exact: ler_wpmul2l]. Qed.

Lemma le_mul2r a b c : 0 < a -> (b * a <= c * a) = (b <= c).
Proof. by move=> ?; first [exact: ler_pM2r | exact: ler_pmul2r]. Qed.
