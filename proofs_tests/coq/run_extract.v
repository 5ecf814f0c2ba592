(** Extraction of the test of a valid run. Numbers stay as Coq defines them. *)
From Coq Require Import ExtrOcamlBasic.
From Tfvs Require Import RunTest.
(** There is no program unless the theorem is proved. *)
From Tfvs Require RunMain.

Set Warnings "-extraction-opaque-accessed".
Extraction "build/run.ml" test_run.
