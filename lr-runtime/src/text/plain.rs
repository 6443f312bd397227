//! The entries of an `.lr` grammar for a line's tokens.

use super::lattice::{Lattice, ScannedEntry, Token};
use super::runs::{Finder, Joining};
use crate::{DelayedEntry, Lexicon, Lookup};

pub(super) fn lattice<'l>(
    lexicon: &'l Lexicon<'l>,
    tokens: Vec<Token<'l>>,
    joining: Joining,
) -> Lattice<'l> {
    let mut finder = Finder::new(lexicon, &tokens, joining);
    let first_word = tokens
        .iter()
        .find(|it| it.form.contains(char::is_alphanumeric));
    let mut spellings = Vec::new();
    for (number, alike) in finder.alike.iter().enumerate() {
        spellings.push((number, alike.form.to_string()));
        if first_word.is_some_and(|first| first.vertices.start == alike.vertices.start) {
            spellings.extend(uncapitalized(&alike.form).map(|form| (number, form)));
        }
    }
    for (number, form) in &mut spellings {
        finder.start_with(*number, form);
    }
    let placed = |parts: &[usize], delayed| {
        let parts = parts.iter().map(|&part| finder.alike[part].tokens[0]);
        ScannedEntry::new(&tokens, parts.collect(), delayed)
    };
    let (mut entries, mut truncated) = (Vec::new(), finder.truncated);
    let mut is_known = vec![false; finder.alike.len()];
    let has_generics = !lexicon.image().entries.generics.is_empty();
    for run in &finder.runs {
        let is_news = has_generics && run.parts.iter().any(|&part| !is_known[part]);
        if is_news && run.entries.iter().any(may_have_words) {
            run.parts.iter().for_each(|&part| is_known[part] = true);
        }
        entries.extend(run.entries.iter().map(|it| placed(&run.parts, it.clone())));
    }
    for of_token in spellings.chunk_by(|one, next| one.0 == next.0) {
        let (number, mut guessed) = (of_token[0].0, Vec::new());
        for (_, form) in of_token
            .iter()
            .filter(|_| has_generics && !is_known[number])
        {
            // An entry that takes the token as it is written need not take it again.
            let (guesses, is_cut) = Lookup::guesses(lexicon, form, |it| !guessed.contains(&it));
            truncated |= is_cut;
            guessed.extend(guesses.iter().map(|guess| guess.entry().id));
            entries.extend(guesses.into_iter().map(|guess| placed(&[number], guess)));
        }
    }
    drop(finder);
    Lattice {
        tokens,
        entries,
        firings: Vec::new(),
        truncated,
    }
}

/// A sentence starts with a capital, whether or not its first word has one.
fn uncapitalized(form: &str) -> Option<String> {
    let mut letters = form.chars();
    let first = letters.next().filter(|first| first.is_uppercase())?;
    Some(first.to_lowercase().chain(letters).collect()).filter(|lower| lower != form)
}

fn may_have_words(entry: &DelayedEntry) -> bool {
    let mut words = entry.words();
    words.next().is_some() || words.truncated()
}
