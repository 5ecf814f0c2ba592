(** The meaning of the subset of Python that proofs_tests/translator accepts. It is trusted.
    translator/primitives.py says which piece of Python each definition stands for.

    Code that can raise has a type [option A], and any exception is [None]. An int is a [Z], on
    which Coq's bit operations are Python's: two's complement, with no limit on the width. *)
From Coq Require Import ZArith QArith Qround.
From mathcomp Require Import all_ssreflect ssrZ.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope Z_scope.

(** * Control *)
Definition bind A B (first : option A) (rest : A -> option B) :=
  if first is Some a then rest a else None.
Notation "'let*' x ':=' first 'in' rest" := (bind first (fun x => rest))
  (at level 200, x pattern, first at level 200, rest at level 200).

(** The state of a loop is the tuple of the variables that it writes. *)
Fixpoint for_ A S (items : seq A) (state : S) (body : S -> A -> option S) :=
  if items is a :: later then let* next := body state a in for_ later next body else Some state.

(** [fuel] limits the turns. A theorem holds for all fuel, and so for every run that ends. *)
Fixpoint while_ S (fuel : nat) (state : S) (test : S -> option bool) (body : S -> option S) :=
  if fuel is less.+1 then
    let* again := test state in
    if again then let* next := body state in while_ less next test body else Some state
  else None.

(** [f(a) for a in items] *)
Fixpoint each A B (items : seq A) (f : A -> option B) :=
  if items is a :: later then let* b := f a in let* rest := each later f in Some (b :: rest)
  else Some [::].

(** [a for a in items if test(a)] *)
Definition those A (items : seq A) (test : A -> option bool) :=
  let* truths := each items test in Some (mask truths items).

(** Does a turn return True? If one does, Python may stop before it reaches one that raises. *)
Definition search A (items : seq A) (turn : A -> option bool) :=
  if has (fun a => turn a == Some true) items then Some true
  else let* _ := each items turn in Some false.

(** * Integers *)
(** Coq's division rounds down, as Python's does. *)
Definition floor_divide a b := if b =? 0 then None else Some (a / b).
Definition shift_left a b := if b <? 0 then None else Some (Z.shiftl a b).
Definition shift_right a b := if b <? 0 then None else Some (Z.shiftr a b).

(** Both ignore the sign. *)
Definition bit_length a := if a =? 0 then 0 else Z.log2 (Z.abs a) + 1.
Fixpoint ones (p : positive) := match p with xH => 1 | xO p => ones p | xI p => ones p + 1 end.
Definition bit_count a := match a with Z0 => 0 | Zpos p | Zneg p => ones p end.

(** * Fractions. [Qred] brings one to lowest terms. *)
Definition fraction_add p q := Qred (Qplus p q).
Definition fraction_multiply p q := Qred (Qmult p q).
Definition ceiling_of_inverse p := if Qeq_bool p 0 then None else Some (Qceiling (Qinv p)).
Definition numerator p := Qnum (Qred p).
Definition denominator p := Zpos (Qden (Qred p)).

(** * Lists and tuples *)
Section Lists.
Variable A : Type.
Implicit Type l : seq A.

Definition len l := Z.of_nat (size l).
(** [Z.to_nat] makes a negative number 0. *)
Definition repeat (a : A) count := nseq (Z.to_nat count) a.
Definition range stop := map Z.of_nat (iota 0 (Z.to_nat stop)).
Definition enumerate l := zip (range (len l)) l.

(** A negative index counts from the end. *)
Definition from_start l i := if i <? 0 then i + len l else i.
Definition position l i :=
  let j := from_start l i in if (0 <=? j) && (j <? len l) then Some (Z.to_nat j) else None.
Definition item l i := let* j := position l i in ohead (drop j l).
Definition set_item l i a := let* j := position l i in Some (set_nth a l j a).
Definition pop l := if nilp l then None else Some (take (size l).-1 l).

(** The ends of a slice are moved into the list, and never raise. *)
Definition clamped l i := Z.to_nat (Z.min i (len l)).
Definition slice l i j := drop (clamped l (from_start l i)) (take (clamped l (from_start l j)) l).

(** Skip [wait] items, take one, and from then on skip [gap] between two that are taken. *)
Fixpoint spaced (wait gap : nat) l :=
  if l is a :: later then
    if wait is less.+1 then spaced less gap later else a :: spaced gap gap later
  else [::].
(** l[i::step] *)
Definition stride l i step :=
  let gap := Z.to_nat (Z.abs step - 1) in
  if step =? 0 then None
  else if 0 <? step then Some (spaced (clamped l (from_start l i)) gap l)
  else Some (spaced 0 gap (rev (take (clamped l (from_start l i + 1)) l))).

(** min and max *)
Definition first_by (before : rel A) l := ohead (sort before l).

Fixpoint pairs l := if l is a :: later then map (pair a) later ++ pairs later else [::].
Fixpoint choices (count : nat) l :=
  if count is less.+1 then
    if l is a :: later then map (cons a) (choices less later) ++ choices count later else [::]
  else [:: [::]].
Definition combinations l count := if count <? 0 then None else Some (choices (Z.to_nat count) l).
Definition product := foldr (fun l rest => [seq a :: r | a <- l, r <- rest]) [:: [::]].
End Lists.

(** Python raises only on reaching the end of one list. No loop through a zip stops before that. *)
Definition zip_strict A B (l : seq A) (m : seq B) :=
  if size l == size m then Some (zip l m) else None.

Definition sum := foldr Z.add 0.
Definition minima l m := [seq Z.min both.1 both.2 | both <- zip l m].
(** MathComp's [sort] is stable, as Python's is. *)
Definition by_sum := sort (fun l m => sum l <=? sum m).
Definition count_of (l : seq Z) a := Z.of_nat (count_mem a l).
Definition index_of (l : seq Z) a := if a \in l then Some (Z.of_nat (index a l)) else None.

(** The very search of the module bisect, so the list need not be sorted. *)
Fixpoint halving (turns : nat) (l : seq Z) a (low high : nat) :=
  if turns is less.+1 then
    if (low < high)%nat then
      let middle := (low + high)./2 in
      if a <? nth 0 l middle then halving less l a low middle else halving less l a middle.+1 high
    else low
  else low.
Definition bisect_right l a := Z.of_nat (halving (size l) l a 0 (size l)).

(** * Frozen sets: lists of their members, whose order and repetitions never show *)
Definition member (A : eqType) a (s : seq A) := a \in s.
Definition common (A : eqType) (s t : seq A) := [seq a <- s | a \in t].
Definition without (A : eqType) (s t : seq A) := [seq a <- s | a \notin t].
Definition included (A : eqType) (s t : seq A) := all (fun a => a \in t) s.

(** * Dictionaries: pairs of a key and a value, in the order in which the keys first came *)
Section Dictionaries.
Variables (K : eqType) (V : Type).

Fixpoint lookup (d : seq (K * V)) key :=
  if d is (k, v) :: later then if k == key then Some v else lookup later key else None.
Fixpoint updated (d : seq (K * V)) key value :=
  if d is (k, v) :: later then
    if k == key then (k, value) :: later else (k, v) :: updated later key value
  else [:: (key, value)].
Definition set_key d key value := Some (updated d key value).
Definition dict_of := foldl (fun d entry => updated d entry.1 entry.2) [::].
End Dictionaries.

(** * Text *)
(** A string is its code points. *)
Definition str := seq Z.

(** What is cut from binary numerals has no other characters than these. *)
Inductive digit := Zero | One | Minus.
Fixpoint digits (p : positive) (after : seq digit) :=
  match p with
  | xH => One :: after
  | xO p => digits p (Zero :: after)
  | xI p => digits p (One :: after)
  end.
Definition binary a :=
  match a with Z0 => [:: Zero] | Zpos p => digits p [::] | Zneg p => Minus :: digits p [::] end.

Definition unsigned (text : seq digit) :=
  if nilp text then None
  else for_ text 0 (fun a d => match d with Zero => Some (2 * a) | One => Some (2 * a + 1)
                                          | Minus => None end).
Definition from_binary text :=
  if text is Minus :: rest then let* a := unsigned rest in Some (- a) else unsigned text.
