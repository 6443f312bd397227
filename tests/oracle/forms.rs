//! How forms compare, and how they are shown where a grammar ignores letter case.

use unicode_normalization::UnicodeNormalization;

use super::grammar::{Grammar, Language};

#[derive(Clone, Copy)]
pub enum Side {
    Start,
    End,
}

pub fn fold(text: &str) -> String {
    text.to_lowercase().replace('ς', "σ")
}

impl Grammar {
    /// TDL keeps the code points that it is given.
    pub fn kept(&self, form: &str) -> String {
        match self.language {
            Language::Lr => form.nfc().collect(),
            Language::Tdl => form.to_owned(),
        }
    }

    /// What patterns see of a form.
    pub fn compared(&self, form: &str) -> String {
        match self.ignores_case {
            true => self.kept(&fold(form)),
            false => self.kept(form),
        }
    }

    /// A query finds a form if this makes the same of both.
    pub fn in_query(&self, form: &str) -> String {
        let composed: String = self.compared(form).nfc().collect();
        match self.ignores_case && self.language == Language::Lr {
            true => composed.replace('ß', "ss"),
            false => composed,
        }
    }

    /// What a pattern at `side` has made of `old`, as it is shown: the letters at the other side that
    /// the two have in common keep their spelling. `new` is folded.
    pub fn with_kept_case(&self, side: Side, old: &str, new: &str) -> String {
        let turned = |mut letters: Vec<char>| {
            if let Side::Start = side {
                letters.reverse();
            }
            letters
        };
        let parts = |form: &str| match self.language {
            Language::Lr => form.nfd().collect(),
            Language::Tdl => form.chars().collect(),
        };
        let [old, mut new] = [old, new].map(|form| turned(parts(form)));
        let mut kept = 0;
        for (old, new) in old.into_iter().zip(&mut new) {
            if fold(&old.to_string()) != new.to_string() {
                break;
            }
            (*new, kept) = (old, kept + 1);
        }
        let (added, mut letters) = (new.len() - kept, turned(new));
        // A sigma that is new, or that something has been put after, takes its shape from its place.
        let changed = match side {
            Side::End if added > 0 => kept.saturating_sub(1)..letters.len(),
            Side::End => 0..0,
            Side::Start => 0..added,
        };
        for at in changed
            .filter(|&at| "σς".contains(letters[at]))
            .collect::<Vec<_>>()
        {
            let is_inner = letters.get(at + 1).is_some_and(|next| next.is_alphabetic());
            letters[at] = if is_inner { 'σ' } else { 'ς' };
        }
        self.kept(&String::from_iter(letters))
    }
}
