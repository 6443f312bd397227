//! Seeded property tests. `LR_SEEDS=100..5000` runs other seeds than the usual ones.

mod algebra;
mod bridge;
mod endings;
mod generated;
mod spelling;
mod trial;
mod words;

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use lr_compiler::{Compiled, Error, Options};

use crate::folder::Folder;
use crate::oracle::grammar::Grammar;
use crate::oracle::random::Kind;

pub fn seeds(usual: u64) -> Range<u64> {
    let Ok(text) = std::env::var("LR_SEEDS") else {
        return 0..usual;
    };
    let (start, end) = text.split_once("..").expect("LR_SEEDS is a range");
    start.parse().unwrap()..end.parse().unwrap()
}

/// Goes on after a failure, and shows the grammars of the first few.
fn for_each_grammar(usual: u64, kind: Kind, check: impl Fn(u64, &Grammar)) {
    const MOST_FAILURES: usize = 5;
    let fails = |&seed: &u64| {
        let grammar = kind.grammar(seed);
        // Shown with a failure, and with `--nocapture` for a seed that hangs.
        eprintln!("seed {seed}");
        let outcome = catch_unwind(AssertUnwindSafe(|| check(seed, &grammar)));
        let show = |(name, text)| eprintln!("; {name}\n{text}");
        outcome
            .inspect_err(|_| grammar.files().into_iter().for_each(show))
            .is_err()
    };
    let failed: Vec<u64> = seeds(usual).filter(fails).take(MOST_FAILURES).collect();
    assert!(failed.is_empty(), "{kind:?} failed on the seeds {failed:?}");
}

fn compile(grammar: &Grammar, options: &Options) -> Result<Compiled, Error> {
    Folder::with(&grammar.files()).compile(options)
}
