(** Extraction of the kernel to OCaml. Every directive in this file is trusted: it replaces a
    definition of Coq by Zarith's function of the same meaning. [Big] is Zarith's module Z. *)
From Coq Require Import ZArith ExtrOcamlBasic.
From mathcomp Require Import seq.
From Tfvs Require Import KernelData Kernel.
(** There is no program unless the theorem is proved. *)
From Tfvs Require KernelMain.

Extract Inductive positive => "Big.t"
  ["(fun p -> Big.succ (Big.add p p))" "(fun p -> Big.add p p)" "Big.one"]
  "(fun odd even one p -> if Big.equal p Big.one then one () else
      (if Big.is_odd p then odd else even) (Big.shift_right p 1))".
Extract Inductive N => "Big.t" ["Big.zero" ""]
  "(fun zero positive n -> if Big.sign n = 0 then zero () else positive n)".
Extract Inductive Z => "Big.t" ["Big.zero" "" "Big.neg"]
  "(fun zero positive negative z ->
      match Big.sign z with 0 -> zero () | 1 -> positive z | _ -> negative (Big.neg z))".

Extract Inlined Constant Pos.mul => "Big.mul".
Extract Inlined Constant N.succ => "Big.succ".
Extract Inlined Constant N.add => "Big.add".
Extract Inlined Constant N.eqb => "Big.equal".
Extract Inlined Constant N.ltb => "Big.lt".
Extract Inlined Constant N.odd => "Big.is_odd".
Extract Inlined Constant N.land => "Big.logand".
Extract Constant N.div2 => "fun n -> Big.shift_right n 1".
Extract Constant N.modulo => "fun a b -> if Big.sign b = 0 then a else Big.rem a b".
Extract Constant N.log2 => "fun n -> Big.of_int (Int.max 0 (Big.numbits n - 1))".
Extract Constant N.ldiff => "fun a b -> Big.logxor a (Big.logand a b)".
Extract Constant N.testbit => "fun s v -> Big.testbit s (Big.to_int v)".
Extract Constant N.setbit => "fun s v -> Big.logor s (Big.shift_left Big.one (Big.to_int v))".
Extract Constant N.clearbit => "fun s v -> let v = Big.to_int v in
  if Big.testbit s v then Big.logxor s (Big.shift_left Big.one v) else s".
Extract Constant cardinal => "fun s -> Big.of_int (Big.popcount s)".
Extract Inlined Constant Z.add => "Big.add".
Extract Inlined Constant Z.sub => "Big.sub".
Extract Inlined Constant Z.mul => "Big.mul".
Extract Inlined Constant Z.max => "Big.max".
Extract Inlined Constant Z.eqb => "Big.equal".
Extract Inlined Constant Z.leb => "Big.leq".
Extract Inlined Constant Z.ltb => "Big.lt".
Extract Constant Z.ggcd => "fun a b -> let g = Big.gcd a b in
  if Big.sign g = 0 then (g, (g, g)) else (g, (Big.divexact a g, Big.divexact b g))".

(** A test of the directives. Coq computes a digest of each function's values on numbers around
    the size of a machine word, and the program stops unless it gets the same digest. *)
Definition values (_ : unit) : seq Z :=
  let naturals := [:: 0; 1; 2; 6; 15; 2 ^ 62 - 1; 2 ^ 62; 2 ^ 64 + 6; 3 ^ 90]%N in
  let integers := map Z.of_N naturals ++ map (fun n => Z.opp (Z.of_N n)) naturals in
  let pairs A B (f : A -> B -> seq Z) l m := flatten (allpairs f l m) in
  pairs _ _ (fun a b =>
    map Z.of_N [:: N.succ a; N.add a b; N.land a b; N.div2 a; N.modulo a b; N.log2 a; N.ldiff a b;
                   Npos (Pos.mul (N.succ_pos a) (N.succ_pos b))] ++
    cardinal a :: map Z.b2z [:: N.eqb a b; N.ltb a b; N.odd a]) naturals naturals ++
  pairs _ _ (fun s v => [:: Z.b2z (N.testbit s v); Z.of_N (N.setbit s v); Z.of_N (N.clearbit s v)])
    naturals [:: 0; 1; 61; 62; 63; 64; 200]%N ++
  pairs _ _ (fun a b => let '(g, (p, q)) := Z.ggcd a b in
    [:: Z.add a b; Z.sub a b; Z.mul a b; Z.max a b; g; p; q] ++
    map Z.b2z [:: Z.eqb a b; Z.leb a b; Z.ltb a b]) integers integers.
Definition digest := foldl (fun h z => N.modulo (Z.abs_N (Z.of_N h * 1000003 + z)) modulus) 1%N.
Definition expected := Eval vm_compute in digest (values tt).
Definition directives_agree := N.eqb (digest (values tt)) expected.

Extraction "build/kernel.ml" check directives_agree.
