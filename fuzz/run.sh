#!/usr/bin/env bash
# Usage: fuzz/run.sh lr|tdl|repp|lookup|scan [SECONDS]. Needs nightly Rust and cargo-fuzz.
# The test grammars are the first inputs.
set -euo pipefail
cd "$(dirname "$0")"
target=${1:?name a target: lr, tdl, repp, lookup or scan}
corpus=corpus/$target
mkdir -p "$corpus"

joined() {
    for file in "$@"; do
        tr -d / <"$file"
        printf '\f'
    done
}

grammars=../tests/grammars
case $target in
lr)
    joined $grammars/full/{main.lr,types.lr,verbs.csv,irregulars.tsv} >"$corpus/full"
    cp $grammars/*.lr ../tests/messages/*.lr "$corpus"
    ;;
tdl) joined $grammars/delphin/{config.tdl,top.tdl,types.tdl,irregs.tab} >"$corpus/delphin" ;;
repp) joined $grammars/text/{main.rpp,quotes.rpp,lines.txt} >"$corpus/text" ;;
scan) split -l 1 $grammars/text/lines.txt "$corpus/line-" ;;
lookup)
    for word in cafés cried went "getouché upt" "antitea cups" Mice; do
        printf %s "$word" >"$corpus/$word"
    done
    ;;
esac

# There is no unsafe code for a sanitizer to watch.
RAYON_NUM_THREADS=1 cargo +nightly fuzz run --fuzz-dir . --sanitizer none --codegen-units 16 \
    "$target" -- -max_total_time="${2:-180}" -timeout=30 -max_len=4096
