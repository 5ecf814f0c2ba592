(** Python's ints and Fractions, and their values. *)
From Coq Require Import ZArith QArith.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint rat ssrZ zify.
From Tfvs Require Import Renamed Python PythonRules Values.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.Theory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Lemma integerD a b : integer (Z.add a b) = integer a + integer b.
Proof. by rewrite /integer -intrD; congr intmul; lia. Qed.

Lemma integerM a b : integer (Z.mul a b) = integer a * integer b.
Proof. by rewrite /integer -intrM; congr intmul; lia. Qed.

Lemma integer_le a b : (integer a <= integer b) = Z.leb a b.
Proof. by rewrite ler_int; lia. Qed.

Lemma integer_positive a : Z.lt Z0 a -> 0 < integer a.
Proof. by rewrite ltr0z; lia. Qed.

Lemma integer_total n f : integer (total n f) = \sum_(v < n) integer (f v).
Proof. by elim: n => [|n IH]; rewrite ?big_ord0 // big_ord_recr /= integerD IH. Qed.

Lemma rational_le a b : Qle_bool a b = (rational a <= rational b).
Proof.
have positive p := @integer_positive (Zpos p) erefl.
rewrite -(le_mul2r _ _ (positive (Qden a))) divfK ?lt0r_neq0 // mulrAC.
by rewrite -(le_mul2r _ _ (positive (Qden b))) divfK ?lt0r_neq0 // -!integerM integer_le.
Qed.

Lemma rational_eq a b : Qeq a b -> rational a = rational b.
Proof.
by move=> same; apply/le_anti/andP; split; rewrite -rational_le; apply/Qle_bool_iff;
  setoid_rewrite same; apply: Qle_refl.
Qed.

Lemma rational_integer z : rational (inject_Z z) = integer z.
Proof. exact: divr1. Qed.

Lemma rationalM a b : rational (fraction_multiply a b) = rational a * rational b.
Proof. by rewrite (rational_eq (Qred_correct _)) /rational mulf_div -!integerM. Qed.

Lemma rationalD a b : rational (fraction_add a b) = rational a + rational b.
Proof.
rewrite (rational_eq (Qred_correct _)) /rational.
by rewrite addf_div ?lt0r_neq0 ?integer_positive // -!integerM -integerD.
Qed.

Lemma rational_nonnegative a : Z.leb Z0 (numerator a) -> 0 <= rational a.
Proof.
rewrite -(rational_eq (Qred_correct a)) -integer_le => ?.
by rewrite divr_ge0 // ltW // integer_positive.
Qed.

Lemma rationalN a : rational (Qopp a) = - rational a.
Proof. by rewrite /rational /integer /= -mulNr -mulrNz; congr (intmul _ _ / _); lia. Qed.

Lemma rational0 : rational (inject_Z Z0) = 0.
Proof. exact: mul0r. Qed.

Lemma rational_eqb a b : Qeq_bool a b = (rational a == rational b).
Proof.
apply/idP/eqP=> [/Qeq_bool_iff/rational_eq //|same].
by apply/Qeq_bool_iff/Qle_antisym; apply/Qle_bool_iff; rewrite rational_le same lexx.
Qed.
