//! A bottom-up chart parser for any lexicon. Takes tokens or a scanner's lattice, gives trees.
//!
//! Phrase rules are the lexicon's instances with the status `rule`, and their daughters are the
//! list `ARGS`. Only the public interface of `lr-runtime` is used.

mod candidates;
mod chart;
mod grammar;
mod load;
mod outcome;
mod sentence;
mod settings;
mod tree;
mod unpack;

use lr_runtime::Lattice;

pub use grammar::Grammar;
pub use load::with_grammar;
pub use outcome::{Limit, Outcome};
use sentence::Sentence;
pub use settings::{Mode, Settings};
pub use tree::Tree;

pub fn parse<'l>(
    grammar: &Grammar<'l>,
    tokens: &[&str],
    mode: Mode,
    settings: Settings,
) -> Outcome<'l> {
    parse_sentence(
        grammar,
        &Sentence::of_tokens(grammar.lexicon, tokens),
        mode,
        settings,
    )
}

pub fn parse_lattice<'l>(
    grammar: &Grammar<'l>,
    lattice: &Lattice<'l>,
    mode: Mode,
    settings: Settings,
) -> Outcome<'l> {
    parse_sentence(grammar, &Sentence::of_lattice(lattice), mode, settings)
}

fn parse_sentence<'l>(
    grammar: &Grammar<'l>,
    sentence: &Sentence<'l>,
    mode: Mode,
    settings: Settings,
) -> Outcome<'l> {
    let mut modes = vec![mode; sentence.length];
    loop {
        let chart = chart::Chart::new(grammar, sentence, &modes, settings);
        // A lifted structure that says little fits every rule, and so would its phrases. Where they
        // begin to multiply, the tokens of that span take the advice. Each round adds one or more.
        match chart.multiplied {
            Some((start, end)) => modes[start..end].fill(Mode::Advised),
            None => return unpack::unpack(chart),
        }
    }
}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/parser.md")]
struct Manual;
