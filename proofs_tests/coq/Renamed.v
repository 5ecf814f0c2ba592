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

Lemma le_mul2l a b c : 0 < a -> (a * b <= a * c) = (b <= c).
Proof. by move=> ?; rewrite ![a * _]mulrC le_mul2r. Qed.

Lemma le_opp2 a b : (- a <= - b) = (b <= a).
Proof. first [exact: lerN2 | exact: ler_opp2]. Qed.

Lemma le_maximum a b c : (a <= Num.max b c) = (a <= b) || (a <= c).
Proof. first [exact: le_max | exact: le_maxr]. Qed.

Lemma le_grow_right a b c : 0 <= c -> a <= b -> a <= b + c.
Proof. first [exact: ler_wpDr | exact: ler_paddr]. Qed.

Lemma lt_grow_left a b c : 0 <= c -> a < b -> a < c + b.
Proof. first [exact: ltr_wpDl | exact: ltr_paddl]. Qed.

Lemma lt_raise_left a b c : 0 < c -> a <= b -> a < c + b.
Proof. first [exact: ltr_pwDl | exact: ltr_spaddl]. Qed.

Lemma le_multiple a b : 0 <= b -> 1 <= a -> b <= a * b.
Proof. first [exact: ler_peMl | exact: ler_pemull]. Qed.
