(** Dilworth's theorem, by Perles's induction: a finite order whose antichains have at most m
    elements splits into m chains. *)
From mathcomp Require Import all_ssreflect zify.
From Tfvs Require Import Basics.
Set Implicit Arguments.
Unset Strict Implicit.

Section Dilworth.
Variables (V : finType) (le : rel V) (height : V -> nat).
Hypotheses (refl : reflexive le) (trans : transitive le).
Hypothesis rises : forall u v, le u v -> height v <= height u -> u = v.
Implicit Types S A : {set V}.

Definition antichain A := [forall u in A, forall v in A, le u v ==> (u == v)].
Definition width_at_most S m := forall A, A \subset S -> antichain A -> #|A| <= m.
Definition chains S m (c : V -> nat) :=
  {in S, forall v, c v < m} /\ {in S &, forall u v, c u = c v -> le u v || le v u}.

Lemma antichainP A : reflect {in A &, forall u v, le u v -> u = v} (antichain A).
Proof.
apply: (iffP forall_inP) => [anti u v uA vA uv|anti u uA].
  by have /forall_inP/(_ v vA) := anti u uA; rewrite uv => /eqP.
by apply/forall_inP=> v vA; apply/implyP=> /anti->.
Qed.

Lemma chains_injective S A m c :
  chains S m c -> A \subset S -> antichain A -> {in A &, injective c}.
Proof.
move=> [_ ch] /subsetP AS /antichainP anti u v uA vA /ch.
by case/(_ (AS u uA) (AS v vA))/orP=> /anti->.
Qed.

Lemma chains_meet S A c v : chains S #|A| c -> A \subset S -> antichain A -> v \in S ->
  exists2 a, a \in A & c v = c a.
Proof.
move=> ch AS anti vS; have inj := chains_injective ch AS anti.
have un : uniq [seq c a | a in A].
  by rewrite map_inj_in_uniq ?enum_uniq // => a b; rewrite !mem_enum; apply: inj.
have [||_ same] := @uniq_min_size _ _ (iota 0 #|A|) un.
- by move=> _ /imageP[a /(subsetP AS)/ch.1 lt ->]; rewrite mem_iota.
- by rewrite size_iota size_image.
by apply/imageP; rewrite same mem_iota; apply: ch.1.
Qed.

Definition above S A := [set v in S | [exists a in A, le a v]].
Definition below S A := [set v in S | [exists a in A, le v a]].

Lemma above_or_below S A v : A \subset S -> antichain A -> width_at_most S #|A| ->
  v \in S -> v \notin above S A -> v \in below S A.
Proof.
move=> AS /antichainP anti wide vS; rewrite !inE vS /= => /exists_inPn up.
apply: contraT => /exists_inPn down.
have vA : v \notin A by apply: contraL (refl v); apply: up.
have := wide (v |: A); rewrite cardsU1 vA ltnn subUset sub1set vS; apply=> //.
apply/antichainP=> x y /setU1P[->|xA] /setU1P[->|yA] //; last exact: anti.
  by rewrite (negbTE (down y yA)).
by rewrite (negbTE (up x xA)).
Qed.

(** Chains above and below a widest antichain join at its elements. *)
Lemma join_chains S A up down : A \subset S -> antichain A -> width_at_most S #|A| ->
  chains (above S A) #|A| up -> chains (below S A) #|A| down -> exists c, chains S #|A| c.
Proof.
move=> AS anti wide chU chD; have /antichainP eqA := anti.
have [AU AD] : A \subset above S A /\ A \subset below S A.
  by split; apply/subsetP=> a aA; rewrite inE (subsetP AS) //; apply/exists_inP; exists a.
pose top v := odflt v [pick a in A | down v == down a].
have topP v :
  v \in S -> v \notin above S A -> [/\ top v \in A, down v = down (top v) & le v (top v)].
  move=> vS /(above_or_below AS anti wide vS) vD; rewrite /top.
  case: pickP => [a /andP[aA /eqP e]|none] /=; last first.
    by have [a aA e] := chains_meet chD AD anti vD; have := none a; rewrite aA e eqxx.
  split=> //; case/orP: (chD.2 v a vD (subsetP AD a aA) e) => // av.
  by case/setIdP: vD => _ /exists_inP[b bA vb]; rewrite (eqA a b aA bA (trans av vb)).
have across u v : u \in above S A -> v \in S -> v \notin above S A -> up u = up (top v) -> le v u.
  move=> uU vS /(topP v vS)[aA _ va] /(chU.2 _ _ uU (subsetP AU _ aA))/orP[ua|]; last exact: trans.
  case/setIdP: uU => _ /exists_inP[b bA bu].
  by apply: trans va _; rewrite -(eqA b _ bA aA (trans bu ua)).
exists (fun v => if v \in above S A then up v else up (top v)); split=> [v vS|u v uS vS].
  by case: ifPn => [|/(topP v vS)[/(subsetP AU) + _ _]] => /chU.1.
case: ifPn => uU; case: ifPn => vU e; first exact: chU.2.
- by rewrite (across u v) ?orbT.
- by rewrite (across v u).
have [[aA eu _] [bA ev _]] := (topP u uS uU, topP v vS vU).
apply: chD.2; try exact: above_or_below.
by rewrite eu ev (chains_injective chU AU anti aA bA e).
Qed.

Theorem dilworth S m : width_at_most S m -> exists c, chains S m c.
Proof.
elim/set_induction: S m => S IH m wide.
have narrower S' : S' \proper S -> exists c, chains S' m c.
  by move=> sub; apply: IH => // A /subset_trans/(_ (proper_sub sub)); apply: wide.
have [->|[x0 x0S]] := set_0Vmem S; first by exists height; split=> v; rewrite inE.
have [x xS lowest] := @arg_minnP _ x0 (fun v => v \in S) height x0S.
have [|y /andP[yS xy] highest] := @arg_maxnP _ x (fun v => (v \in S) && le x v) height.
  by rewrite xS refl.
pose S' := S :\: [set x; y]; have S'S : S' \subset S := subsetDl _ _.
have [/existsP[A /and3P[AS' anti big]]|/existsPn small] :=
  boolP [exists A : {set V}, [&& A \subset S', antichain A & m <= #|A|]].
  have AS := subset_trans AS' S'S.
  have e : m = #|A| by apply/eqP; rewrite eqn_leq big wide.
  have [|up] := narrower (above S A).
    apply/properP; split; first by apply/subsetP=> v /setIdP[].
    exists x; rewrite // inE xS; apply/exists_inP=> -[a aA ax].
    by have := subsetP AS' a aA; rewrite (rises ax) ?lowest ?(subsetP AS) // !inE eqxx.
  have [|down] := narrower (below S A).
    apply/properP; split; first by apply/subsetP=> v /setIdP[].
    exists y; rewrite // inE yS; apply/exists_inP=> -[a aA ya].
    have := subsetP AS' a aA; rewrite -(rises ya) ?inE ?eqxx ?orbT //.
    by apply: highest; rewrite (subsetP AS) // (trans xy).
  by rewrite e in wide * => chD chU; apply: join_chains chU chD.
have m0 : 0 < m.
  rewrite -(cards1 x); apply: wide; rewrite ?sub1set //.
  by apply/antichainP=> u v /set1P-> /set1P->.
have [||c [few ch]] := IH S' _ m.-1.
- by apply/properP; split=> //; exists x; rewrite // !inE eqxx.
- by move=> A AS' anti; have := small A; rewrite AS' anti /= -ltnNge -{1}(prednK m0).
exists (fun v => if v \in [set x; y] then 0 else (c v).+1); split=> [v vS|u v uS vS].
  by case: ifPn => // out; rewrite -ltn_predRL few // inE out.
case: ifPn => uC; case: ifPn => vC //.
  by case/set2P: uC => ->; case/set2P: vC => ->; rewrite ?refl ?xy ?orbT.
by case; apply: ch; rewrite inE ?uC ?vC.
Qed.
End Dilworth.
