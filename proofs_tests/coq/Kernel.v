(** The kernel as a Coq program: docs/certificates.md, section by section, for tables and deductions.
    The end of Statements.v says what an acceptance proves. Coq has checked that, so an auditor
    needs only the types at the top of this file. *)
From Coq Require Import ZArith QArith.
From mathcomp Require Import all_ssreflect.
From Tfvs Require Import KernelData.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope Z_scope.

Inductive step := Enter (position : N) (opens_scope : bool) | Close (bound : N).
Record table := Table {
  nodes : seq N; weights : seq Z; complete : bool; reversed : bool; steps : seq step }.
(** The inequality Σ a·r(v) ≥ [least], with one pair (v, a) in [terms] for each summand. *)
Record fact := Fact { terms : seq (N * Z); least : Z }.
Inductive entry :=
| ByCycle (walk : seq N)
| ByTable (t : table)
| BySum (stated : fact) (multipliers : seq (N * Z)).
Inductive part :=
| TablePart (t : table)
| DeductionPart (nodes : seq N) (weights : seq Z) (loss : Z) (entries : seq entry).
(** Each part comes with its unit. *)
Record certificate := Certificate {
  solution : seq N; ratio : Q; lower_bound : Q; parts : seq (Q * part) }.

Inductive verdict :=
| Verified (weight : Q)
| BadSolution | Cyclic | BadPart (number : N) | Overcharged | BoundTooHigh | RatioNotMet.

(** * Section 1: nodes *)
Definition below (size : N) (l : seq N) := all (fun v => N.ltb v size) l.
Definition distinct_below size l := below size l && (cardinal (set_of l) =? Z.of_N (length l)).
Definition well_weighted size nodes (weights : seq Z) :=
  [&& distinct_below size nodes, N.eqb (length nodes) (length weights) & all (Z.leb 0) weights].

(** The digraph [arc] on a list of its nodes, numbered by their positions in the list. *)
Definition renumbered (arc : rel N) (node : dict N) : rel N :=
  fun u v => arc (get N0 node u) (get N0 node v).

(** * Section 2: feasibility. A node with no arc into a set is on no cycle within it. *)
Definition drop_sinks (row : N -> N) (order : seq N) (set : N) :=
  foldl (fun s v => if holds s v && N.eqb (N.land (row v) s) 0 then N.clearbit s v else s) set order.

Fixpoint peels (turns : nat) row order set :=
  N.eqb set 0 ||
  if turns is S turns' then
    let rest := drop_sinks row order set in ~~ N.eqb rest set && peels turns' row (rev order) rest
  else false.

(** * Section 4: the relation *)
Section Relation.
Variables (arc : rel N) (completed : bool) (all_nodes : seq N).
Definition added u v := [&& completed, N.ltb u v, ~~ arc u v & ~~ arc v u].
Definition before_set v := set_of [seq u <- all_nodes | ~~ [|| N.eqb u v, arc v u | added v u]].
Definition covers_set (before : N -> N) u :=
  let mine := before u in
  set_of [seq v <- all_nodes | [&& N.ltb v u, holds mine v & included (before v) mine]].
Definition completes (covers : N -> N) :=
  all (fun v => all (fun u => ~~ added u v || holds (covers v) u) all_nodes) all_nodes.
End Relation.

(** * Section 5: steps *)
(** The map reach, as a list that falls: each bound comes with the nodes whose reach is at most
    that bound. A cell also points [span] cells ahead, which makes the search logarithmic. *)
Inductive reaches := NoReach | Reach (bound : Z) (set span : N) (next ahead : reaches).

Definition push bound set next :=
  if next is Reach _ _ span _ (Reach _ _ span' _ far) then
    if N.eqb span span' then Reach bound set (N.succ (N.add span span')) next far
    else Reach bound set (N.succ 0) next next
  else Reach bound set (N.succ 0) next next.

Fixpoint note_reach v bound known :=
  if known is Reach other set _ next _ then
    if bound <? other then push other (N.setbit set v) (note_reach v bound next)
    else push bound (N.setbit set v) known
  else push bound (N.setbit 0 v) NoReach.

Definition starts_above U known := if known is Reach bound _ _ _ _ then U <? bound else false.
Fixpoint reached U known :=
  if known is Reach bound set _ next ahead then
    if bound <=? U then set else if starts_above U ahead then reached U ahead else reached U next
  else N0.

(** A scope's state, its reaches, and its part of the stack, which left it through [first]. *)
Record scope := Scope { top : N; reach : reaches; first : N; stack : seq N }.

Section Steps.
(** [turns] is the number of nodes. Each loop below drops a node in each turn. *)
Variables (size everything : N) (turns : nat) (x : N -> Z) (unweighted : bool).
Variables (before covers : N -> N).

Fixpoint fits (turns : nat) set room :=
  (0 <=? room) &&
  (N.eqb set 0 ||
   if turns is S turns' then let v := N.log2 set in fits turns' (N.clearbit set v) (room - x v)
   else false).

Definition recurrence (known : dict Z) rest room :=
  (if lookup known rest is Some bound then bound <=? room else false) ||
  if unweighted then cardinal rest <=? room else fits turns rest room.

Fixpoint closes (turns : nat) known state U pending :=
  N.eqb pending 0 ||
  if turns is S turns' then
    let v := N.log2 pending in
    recurrence known (N.land state (before v)) (U - x v) &&
    closes turns' known state U (N.clearbit (N.ldiff pending (covers v)) v)
  else false.

(** The tests of [state] against [everything], [top] and [before] never fail. They spare the proof
    an invariant on the stack. *)
Definition after_closing s state U :=
  if if stack s is [:: _] then N.eqb state (N.land (top s) (before (first s))) else false
  then Scope (top s) (note_reach (first s) (x (first s) + U) (reach s)) (first s) (stack s)
  else s.

Fixpoint follow (words : seq step) known s (outer : seq scope) : option Z :=
  match words, stack s with
  | Enter i opens :: later, state :: lower =>
    let next := N.land state (before i) in
    let holding := Scope (top s) (reach s) (if lower is [::] then i else first s) in
    if N.ltb i size then
      if opens
      then follow later known (Scope (N.land (top s) next) (reach s) N0 [:: next])
             (holding (stack s) :: outer)
      else follow later known (holding (next :: stack s)) outer
    else None
  | Close bound :: later, state :: lower =>
    let U := Z.of_N bound in
    if included state (top s) && closes turns known state U (N.ldiff state (reached U (reach s))) then
      match lower, outer with
      | [::], [::] => if nilp later && N.eqb state everything then Some U else None
      | [::], around :: rest => follow later (store known state U) (after_closing around state U) rest
      | _, _ =>
        follow later (store known state U)
          (after_closing (Scope (top s) (reach s) (first s) lower) state U) outer
      end
    else None
  | _, _ => None
  end.
End Steps.

(** Sections 4 and 5 together: the bound U of a table on the digraph [arc], if it is proved. *)
Definition acyclic_bound (arc : rel N) (t : table) :=
  let all_nodes := positions (weights t) in
  let x := array (weights t) in
  let before := array (map (before_set arc (complete t) all_nodes) all_nodes) in
  let covers := array (map (covers_set all_nodes (get N0 before)) all_nodes) in
  if completes arc (complete t) all_nodes (get N0 covers) then
    let everything := set_of all_nodes in
    follow (length (weights t)) everything (size (weights t)) (get 0 x)
      (all (Z.eqb 1) (weights t)) (get N0 before) (get N0 covers)
      (steps t) Empty (Scope everything NoReach N0 [:: everything]) [::]
  else None.

Definition table_fact size (arc : rel N) t :=
  if well_weighted size (nodes t) (weights t) then
    let node := array (nodes t) in
    let directed := if reversed t then fun u v => arc v u else arc in
    if acyclic_bound (renumbered directed node) t is Some U
    then Some (Fact (zip (nodes t) (weights t)) (sum id (weights t) - U)) else None
  else None.

(** * Section 6: deductions *)
Definition opposite f := Fact [seq (term.1, - term.2) | term <- terms f] (1 - least f).

(** A sum of facts: the coefficient of each position, and the right side. *)
Definition add_term m (totals : dict Z) (term : N * Z) :=
  let a := m * term.2 in update totals term.1 (fun old => if old is Some b then b + a else a).
Definition add_fact m f (totals : dict Z * Z) :=
  (foldl (add_term m) totals.1 (terms f), totals.2 + m * least f).
Definition impossible (totals : dict Z * Z) := sum_dict (fun _ a => Z.max a 0) totals.1 <? totals.2.

Fixpoint contradicts (facts : dict fact) (multipliers : seq (N * Z)) totals :=
  if multipliers is (number, m) :: rest then
    if lookup facts number is Some f then (0 <=? m) && contradicts facts rest (add_fact m f totals)
    else false
  else impossible totals.

Definition entry_fact size (arc : rel N) facts number e :=
  match e with
  | ByCycle walk =>
    if [&& N.ltb 0 (length walk), below size walk & cycle arc walk]
    then Some (Fact [seq (v, 1) | v <- walk] 1) else None
  | ByTable t => table_fact size arc t
  | BySum f multipliers =>
    if below size (unzip1 (terms f)) &&
       contradicts (store facts number (opposite f)) multipliers (Empty, 0)
    then Some f else None
  end.

(** [last] is the fact with this [number], and [facts] holds those before it. *)
Fixpoint refutes size arc facts number last entries :=
  if entries is e :: later then
    let facts := store facts number last in let number := N.succ number in
    if entry_fact size arc facts number e is Some f then refutes size arc facts number f later
    else false
  else impossible (add_fact 1 last (Empty, 0)).

(** * Section 3: parts. Each proves a fact on the nodes of the instance. *)
Definition part_fact size arc p :=
  match p with
  | TablePart t => table_fact size arc t
  | DeductionPart nodes weights loss entries =>
    let node := array nodes in
    let goal := Fact (zip (positions weights) weights) loss in
    if well_weighted size nodes weights &&
       refutes (length nodes) (renumbered arc node) Empty N0 (opposite goal) entries
    then Some (Fact (zip nodes weights) loss) else None
  end.

Definition zero := inject_Z 0.
Definition plus_times (a unit : Q) (b : Z) := Qred (Qplus a (Qmult unit (inject_Z b))).
Definition charge unit (charged : dict Q) (term : N * Z) :=
  store charged term.1 (plus_times (get zero charged term.1) unit term.2).

(** The charge on each node and the bound that the parts prove, or the number of a faulty part. *)
Fixpoint add_parts size arc (l : seq (Q * part)) number charged proved : dict Q * Q + N :=
  if l is (unit, p) :: later then
    if (Qle_bool zero unit, part_fact size arc p) is (true, Some f) then
      add_parts size arc later (N.succ number)
        (foldl (charge unit) charged (terms f)) (plus_times proved unit (least f))
    else inr number
  else inl (charged, proved).

(** * The whole check, with section 7. Bit v of row u is set if there is an arc u → v. *)
Definition check (rows : seq N) (node_weights : seq Q) (c : certificate) : verdict :=
  let n := length rows in let all_nodes := positions rows in
  let row := array rows in let w := array node_weights in
  if ~~ distinct_below n (solution c) then BadSolution else
  let removed := set_of (solution c) in
  let kept := N.ldiff (set_of all_nodes) removed in
  if ~~ peels (size all_nodes) (get N0 row) all_nodes kept then Cyclic else
  match add_parts n (fun u v => holds (get N0 row u) v) (parts c) (N.succ 0) Empty zero with
  | inr number => BadPart number
  | inl (charged, proved) =>
    let weight :=
      foldr (fun v total => plus_times total (get zero w v) 1) zero (filter (holds removed) all_nodes) in
    if ~~ all (fun v => Qle_bool (get zero charged v) (get zero w v)) all_nodes then Overcharged else
    if ~~ Qle_bool (lower_bound c) proved then BoundTooHigh else
    if Qle_bool (inject_Z 1) (ratio c) && Qle_bool weight (Qmult (ratio c) (lower_bound c))
    then Verified weight else RatioNotMet
  end.
