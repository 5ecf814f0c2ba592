(* The driver of the test of a valid run. It reads one run, as decimal integers of at least 0:

     run     = n modified k set{n} weight{n} charges charges set
     charges = count (set delta){count}
     set     = bit{n}

   The n sets are the nodes' out-neighbours, the first charges are those on two-cycles, and the
   last set is the output. It prints the verdict, and exits 0 if the run is valid, 1 if it is not,
   and 2 if the input is not a run. *)

let refuse reason =
  prerr_endline ("error: " ^ reason);
  exit 2

let number () =
  match Scanf.scanf " %[0-9]" Fun.id with
  | "" -> refuse "expected a number"
  | digits -> Z.of_string digits

let at_most limit what =
  let value = number () in
  if Z.gt value (Z.of_int limit) then refuse (Printf.sprintf "%s must be at most %d" what limit);
  Z.to_int value

let bit () = at_most 1 "a bit" = 1

let rec repeat count read =
  if count = 0 then [] else
  let first = read () in
  first :: repeat (count - 1) read

let rec unary n = if n = 0 then Run.O else Run.S (unary (n - 1))

let rec positive z =
  if Z.equal z Z.one then Run.XH else
  let rest = positive (Z.shift_right z 1) in
  if Z.is_odd z then Run.XI rest else Run.XO rest

let weight () =
  let z = number () in
  if Z.sign z = 0 then Run.Z0 else Run.Zpos (positive z)

let () =
  (* The test tries all 2^n subsets, and holds 2^k in unary. *)
  let n = at_most 20 "the number of nodes" in
  let modified = bit () in
  let k = at_most 10 "k" in
  let set () = repeat n bit in
  let charge () = let nodes = set () in (nodes, weight ()) in
  let charges () = repeat (at_most 1000 "the number of charges") charge in
  let out = repeat n set in
  let weights = repeat n weight in
  let ties = charges () in
  let others = charges () in
  let output = set () in
  if Scanf.scanf " %s" Fun.id <> "" then refuse "there is text after the run";
  let verdict = Run.test_run (unary n) out weights modified (unary k) ties others output in
  print_endline (match verdict with
    | Run.Valid -> "valid"
    | Run.BadInstance -> "bad instance"
    | Run.BadTies -> "bad ties"
    | Run.BadCharges -> "bad charges"
    | Run.BadOutput -> "bad output");
  exit (if verdict = Run.Valid then 0 else 1)
