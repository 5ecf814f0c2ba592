(* The driver of the extracted kernel. It reads an instance and a certificate from standard input,
   as check.py writes them, and prints the verdict of Kernel.check. This file is trusted.

   The input is integers in hexadecimal, each followed by a space. A list is its length and then
   its items. The functions below are the grammar. *)

exception Malformed of string

let word = Buffer.create 64

let integer () =
  Buffer.clear word;
  let rec scan () =
    match input_char stdin with
    | ' ' -> ()
    | ('0' .. '9' | 'a' .. 'f') as digit -> Buffer.add_char word digit; scan ()
    | '-' when Buffer.length word = 0 -> Buffer.add_char word '-'; scan ()
    | _ -> raise (Malformed "it has a character that is no digit")
    | exception End_of_file -> raise (Malformed "it ends early")
  in
  scan ();
  match Buffer.contents word with
  | "" | "-" -> raise (Malformed "a number has no digits")
  | digits -> Z.of_string_base 16 digits

(* Coq's types N and positive are both Z.t here, so their ranges must be checked. *)
let at_least least =
  let n = integer () in
  if Z.lt n least then raise (Malformed "a number is too small") else n

let natural () = at_least Z.zero

let flag () =
  let n = natural () in
  if Z.gt n Z.one then raise (Malformed "a flag is neither 0 nor 1") else Z.equal n Z.one

let list item () =
  let rec more left items =
    if Z.sign left = 0 then List.rev items else more (Z.pred left) (item () :: items)
  in
  more (natural ()) []

(* OCaml fixes no order for the arguments of a constructor, so each is read by a [let]. *)
let pair first second () = let a = first () in let b = second () in (a, b)

let fraction () =
  let qnum = integer () in
  let qden = at_least Z.one in
  { Kernel.qnum; qden }

(* Entering through i is 2i, or 2i + 1 if that opens a scope. Closing with U is -1 - U.
   A table has millions of steps but few that differ, so equal steps share their memory. *)
let seen = Hashtbl.create 64

let step () =
  let n = integer () in
  if not (Hashtbl.mem seen n) then
    Hashtbl.add seen n
      (if Z.sign n >= 0 then Kernel.Enter (Z.shift_right n 1, Z.is_odd n)
       else Kernel.Close (Z.lognot n));
  Hashtbl.find seen n

let table () =
  let nodes = list natural () in
  let weights = list integer () in
  let complete = flag () in
  let reversed = flag () in
  let steps = list step () in
  { Kernel.nodes; weights; complete; reversed; steps }

let entry () =
  if flag () then
    let terms = list (pair natural integer) () in
    let least = integer () in
    Kernel.BySum ({ terms; least }, list (pair natural integer) ())
  else if flag () then Kernel.ByTable (table ())
  else Kernel.ByCycle (list natural ())

let part () =
  if flag () then
    let nodes = list natural () in
    let weights = list integer () in
    let loss = integer () in
    Kernel.DeductionPart (nodes, weights, loss, list entry ())
  else Kernel.TablePart (table ())

let text { Kernel.qnum; qden } = Q.to_string (Q.make qnum qden)

let judge () =
  let rows, weights = List.split (list (pair natural fraction) ()) in
  let solution = list natural () in
  let ratio = fraction () in
  let lower_bound = fraction () in
  let parts = list (pair fraction part) () in
  if input stdin (Bytes.create 1) 0 1 > 0 then raise (Malformed "it goes on after the last part");
  match Kernel.check rows weights { solution; ratio; lower_bound; parts } with
  | Verified weight ->
      0, Printf.sprintf "verified: weight %s is at most %s times the lower bound %s"
           (text weight) (text ratio) (text lower_bound)
  | Cyclic -> 1, "refuted: a cycle survives"
  | BadSolution -> 1, "rejected: the solution names an unknown node, or one node twice"
  | BadPart number -> 1, "rejected: part " ^ Z.to_string number ^ " fails its checks"
  | Overcharged -> 1, "rejected: a node is charged past its weight"
  | BoundTooHigh -> 1, "rejected: the parts do not prove the lower bound"
  | RatioNotMet -> 1, "rejected: the ratio is below 1, or the weight is not within it"

let () =
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 22; space_overhead = 100 };
  let code, report =
    if not Kernel.directives_agree then 3, "undecided: this build computes otherwise than Coq"
    else
      try judge () with
      | Malformed cause -> 2, "error: the input is malformed: " ^ cause
      | Out_of_memory | Stack_overflow -> 3, "undecided: out of memory"
  in
  print_endline report;
  exit code
