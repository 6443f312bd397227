//! A bottom-up chart parser for any lexicon. Takes tokens, gives trees.
//!
//! Phrase rules are the lexicon's instances with the status `rule`, and their daughters are the
//! list `ARGS`. Only the public interface of `lr-runtime` is used.

mod chart;
mod grammar;
mod load;
mod outcome;
mod settings;
mod tree;
mod unpack;

pub use grammar::Grammar;
pub use load::with_grammar;
pub use outcome::{Limit, Outcome};
pub use settings::{Mode, Settings};
pub use tree::Tree;

/// The size of a chart at which delaying everything is given up. Only speed depends on it.
const DELAYED_EDGES_PER_SPAN: usize = 8;

pub fn parse<'l>(
    grammar: &Grammar<'l>,
    tokens: &[&str],
    mode: Mode,
    settings: Settings,
) -> Outcome<'l> {
    if mode == Mode::Delayed {
        // A lifted structure that says little fits every rule. If phrases multiply so, take the advice.
        let spans = tokens.len() * (tokens.len() + 1) / 2;
        let max_edges = settings.max_edges.min(spans * DELAYED_EDGES_PER_SPAN);
        let mut chart = chart::Chart::new(
            grammar,
            tokens,
            mode,
            Settings {
                max_edges,
                ..settings
            },
        );
        if chart.outcome.limits.contains(&Limit::Edges) {
            return parse(grammar, tokens, Mode::Advised, settings);
        }
        chart.settings = settings;
        return unpack::unpack(chart);
    }
    unpack::unpack(chart::Chart::new(grammar, tokens, mode, settings))
}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/parser.md")]
struct Manual;
