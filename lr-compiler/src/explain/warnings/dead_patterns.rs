//! Patterns that no word is spelled by.

use lr_runtime::internal::format::patterns::Side;
use lr_runtime::internal::format::rows::List;
use lr_runtime::internal::ids::{PatternId, RuleId};

use crate::emit::Compilation;
use crate::model::pattern::is_run;
use crate::model::{Pattern, Piece};
use crate::source::{Lint, Problem, Span, limits};

/// A letter that no grammar names.
const FOREIGN: &str = "\u{10ffff}";
const REGEX_SIGNS: &str = r"[]()|*+?^$.\";

/// The patterns of one end of one rule.
struct Rivals<'c> {
    compilation: &'c Compilation,
    rule: RuleId,
    patterns: &'c [Pattern],
    ids: List<'c, PatternId>,
    places: &'c [Span],
}

pub fn warnings(compilation: &Compilation) -> Vec<Problem> {
    let (speller, mut problems) = (compilation.image().speller, Vec::new());
    for (rule, written) in compilation.grammar.rules.with_ids() {
        let Some(id) = speller
            .affix_of(rule)
            .filter(|_| !written.pattern_places.is_empty())
        else {
            continue;
        };
        let (affix, stored) = (&compilation.rules.affixes.affixes[id], speller.affix(id));
        let (prefix_places, suffix_places) =
            written.pattern_places.split_at(written.prefixes.len());
        for (side, patterns, ids, places) in [
            (
                Side::Prefix,
                &affix.prefixes,
                stored.prefixes,
                prefix_places,
            ),
            (
                Side::Suffix,
                &affix.suffixes,
                stored.suffixes,
                suffix_places,
            ),
        ] {
            let rivals = Rivals {
                compilation,
                rule,
                patterns,
                ids,
                places,
            };
            // A circumfix falls back on a prefix that has lost, where the winner leaves no suffix a match.
            let may_lose = side == Side::Suffix || affix.suffixes.is_empty();
            for index in 0..places.len() {
                problems.extend(
                    rivals
                        .like_a_regex(index)
                        .or_else(|| may_lose.then(|| rivals.beaten(index))?),
                );
            }
        }
    }
    problems
}

impl Rivals<'_> {
    fn warning(&self, index: usize, label: &str) -> Problem {
        let message = format!(
            "a pattern of the rule `{}` is never used",
            self.compilation.rule_name(self.rule)
        );
        Problem::warning(Lint::DeadPattern, message).at(self.places[index], label)
    }

    /// If a pattern wins on any stem, it does on one that has no more letters than it matches.
    fn beaten(&self, index: usize) -> Option<Problem> {
        let (speller, from) = (self.compilation.image().speller, &self.patterns[index].from);
        let mut variables: Vec<Piece> = Vec::new();
        for &piece in from
            .iter()
            .filter(|piece| !matches!(piece, Piece::Exactly(_)))
        {
            variables.extend((!variables.contains(&piece)).then_some(piece));
        }
        let options: Vec<Vec<String>> = variables.iter().map(|&piece| self.texts(piece)).collect();
        let count = options.iter().map(Vec::len).fold(1, usize::saturating_mul);
        let mut winners = Vec::new();
        for trial in (count <= limits::PATTERN_TRIALS).then_some(0..count)? {
            let text = |&piece: &Piece| match (
                piece,
                variables.iter().position(|&other| other == piece),
            ) {
                (_, Some(place)) => {
                    let before: usize = options[..place].iter().map(Vec::len).product();
                    options[place][trial / before % options[place].len()].clone()
                }
                (piece, None) => self.compilation.rules.affixes.letters(piece).concat(),
            };
            let stem: String = from.iter().map(text).collect();
            let winner = speller.winner(self.ids, if stem.is_empty() { FOREIGN } else { &stem });
            winners.push(winner.filter(|&winner| winner != index)?);
        }
        winners.sort_unstable();
        winners.dedup();
        let warning = self.warning(index, "wherever it matches, another one wins");
        let warning = winners.into_iter().fold(warning, |warning, winner| {
            warning.at(self.places[winner], "this one")
        });
        Some(warning.help("the pattern that matches the most letters wins, and in a tie the first: put the more special one first"))
    }

    /// What a letter or run is tried as. One run is longer than any pattern without one.
    fn texts(&self, piece: Piece) -> Vec<String> {
        let mut letters = self.compilation.rules.affixes.letters(piece);
        if !is_run(&piece) {
            return letters;
        }
        letters.extend(letters.is_empty().then(|| FOREIGN.to_owned()));
        let longest = self
            .patterns
            .iter()
            .map(|pattern| pattern.from.len())
            .max()
            .unwrap_or(0);
        let lengths = 1..=longest + 1;
        let runs =
            lengths.flat_map(|length| letters.iter().map(move |letter| letter.repeat(length)));
        runs.chain([String::new(), letters.concat()]).collect()
    }

    fn like_a_regex(&self, index: usize) -> Option<Problem> {
        let (speller, affixes) = (
            self.compilation.image().speller,
            &self.compilation.rules.affixes,
        );
        let mut signs = REGEX_SIGNS
            .chars()
            .filter(|&sign| self.patterns[index].from.contains(&Piece::Exactly(sign)));
        // Another rule may have put such a sign into a form, as a boundary.
        let is_added = |sign: char| {
            let adds = |pattern: &Pattern| {
                pattern.to.contains(&Piece::Exactly(sign))
                    && !pattern.from.contains(&Piece::Exactly(sign))
            };
            affixes.affixes.iter().any(|affix| {
                affix.patterns().any(adds)
                    || affix.irregulars.iter().any(|row| row.form.contains(sign))
            })
        };
        let sign = signs.find(|&sign| !is_added(sign))?;
        let only = List::of(&self.ids.units()[index..=index]);
        let mut stems = self
            .compilation
            .shapes
            .entries
            .iter()
            .map(|entry| affixes.normal.compared(entry.inflected()));
        (!stems.any(|stem| speller.winner(only, &stem).is_some())).then(|| {
self.warning(index, &format!("it matches no stem, since `{sign}` stands for itself"))
.help(r#"a pattern is no regular expression: write `{V}` with `letters V := "aeiou".` for one of several letters, and `{...}` for any letters"#)
})
    }
}
