#!/bin/sh
# Fails unless the compiled development in this folder rests on no assumption.
# The arguments are the flags of coqc.
set -eu

# Print Assumptions sees only what a main theorem uses, so first search every file.
forbidden='Admitted|admit|give_up|Admit +Obligations|Axioms?|Parameters?|Conjectures?|bypass_check'
forbidden="$forbidden|(Guard|Positivity|Universe) +Checking|Definitional +UIP|Declare +(ML +)?Module"
if grep -nwE "$forbidden" $(find . -name '*.v') >&2; then
    echo "audit failed: the lines above assume something or switch a check off" >&2
    exit 1
fi

# The main theorems are all that the files *Main.v declare. Coq lists them in its .glob files.
theorems=$(for file in *Main.v; do
    awk -v file="${file%.v}" '$1 ~ /^(prf|thm|def|ax|inst)$/ {
        print file "." ($3 == "<>" ? "" : $3 ".") $4
    }' "${file%.v}.glob"
done)
if [ -z "$theorems" ]; then
    echo "audit failed: there is no main theorem" >&2
    exit 1
fi

# A statement is a definition in *Statements.v with a name like Theorem1. Each needs its theorem.
for file in $(find . -name '*Statements.v'); do
    for statement in $(awk '$1 == "def" && $4 ~ /^[A-Z][a-z]/ { print $4 }' "${file%.v}.glob"); do
        if ! grep -qE "^Theorem [a-z0-9_]+ : $statement\>" ./*Main.v; then
            echo "audit failed: no theorem proves the statement $statement" >&2
            exit 1
        fi
    done
done

flags="$*"

# Whether some theorems, taken together, rest on nothing. Otherwise build/Audit.out says on what.
closed() {
    {
        for each in "$@"; do echo "From Tfvs Require ${each%%.*}."; done
        echo "Definition together :="
        for each in "$@"; do echo "  let theorem := @Tfvs.$each in"; done
        echo "  tt."
        echo 'Redirect "build/Audit" Print Assumptions together.'
    } > build/Audit.v
    rm -f build/Audit.out
    coqc $flags build/Audit.v && [ "$(cat build/Audit.out)" = "Closed under the global context" ]
}

# Asking once for all is many times as fast. Only a failure needs to know which theorem it was.
if ! closed $theorems; then
    for theorem in $theorems; do
        closed "$theorem" || break
    done
    echo "audit failed: $theorem rests on" >&2
    cat build/Audit.out >&2
    exit 1
fi
for theorem in $theorems; do
    echo "no assumptions: $theorem"
done
