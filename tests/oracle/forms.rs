//! How forms compare, and how they are shown where a grammar ignores letter case.

use unicode_normalization::UnicodeNormalization;

use super::grammar::Grammar;

#[derive(Clone, Copy)]
pub enum Side {
    Start,
    End,
}

pub fn fold(text: &str) -> String {
    text.to_lowercase().nfc().collect()
}

impl Grammar {
    /// Two forms are the same if this makes the same of them.
    pub fn compared(&self, form: &str) -> String {
        match self.ignores_case {
            true => fold(form),
            false => form.nfc().collect(),
        }
    }
}

/// What a pattern at `side` has made of `old`, as it is shown: the letters at the other side that
/// the two have in common keep their spelling. `new` is folded.
pub fn with_kept_case(side: Side, old: &str, new: &str) -> String {
    let turned = |mut letters: Vec<char>| {
        if let Side::Start = side {
            letters.reverse();
        }
        letters
    };
    let [old, mut new] = [old, new].map(|form| turned(form.nfd().collect()));
    for (old, new) in old.into_iter().zip(&mut new) {
        if !old.to_lowercase().eq([*new]) {
            break;
        }
        *new = old;
    }
    turned(new).into_iter().nfc().collect()
}
