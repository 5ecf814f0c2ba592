#!/bin/sh
# Solve a small league, check the certificate, and watch two wrong answers being refuted.
set -eu
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp "$(dirname "$0")"/*.csv "$work"
cd "$work"

expect() {
    code=$1
    shift
    printf '\n$ %s\n' "$*"
    status=0
    "$@" || status=$?
    test "$status" = "$code"
}

expect 0 tfvs solve league.csv --weights weights.csv --certificate proof.json
expect 0 tfvs check league.csv --weights weights.csv --certificate proof.json
printf 'Cedar\n' > too-few.txt
expect 1 tfvs check league.csv too-few.txt --weights weights.csv
printf 'Damson\nElm\nGum\n' > too-heavy.txt
expect 1 tfvs check league.csv too-heavy.txt --weights weights.csv --exact
