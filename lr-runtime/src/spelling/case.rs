//! How a form is shown where the grammar ignores letter case.
//!
//! Letters that come from the stem keep their case, an irregular form is spelled as its row has it,
//! and what a pattern adds is in lower case. So `Ant` gives `anti-Ant`, and `I` gives `mine`.

use unicode_normalization::UnicodeNormalization;

use super::matcher::Effort;
use crate::format::patterns::Side;
use crate::format::spelling::{Normal, Speller};
use crate::ids::{AffixId, EntryId};

impl Speller<'_> {
    /// How to show `form`, which `affix` has made of the stem that is shown as `shown`.
    pub fn shown_after(&self, affix: AffixId, entry: EntryId, shown: &str, form: &str) -> String {
        let normal = self.normal.get();
        let stem = normal.compared(shown);
        let listed = self.listed(affix, &stem, Some(entry));
        let word = form
            .strip_prefix(listed.before)
            .and_then(|rest| rest.strip_suffix(listed.after));
        if let Some(row) = listed
            .rows
            .iter()
            .find(|row| Some(self.forms.text(row.other).as_str()) == word)
        {
            let written = self.forms.text(row.written.unwrap_or(row.other)).as_str();
            if listed.before.is_empty() && listed.after.is_empty() {
                return written.to_owned();
            }
            let [before, _, after] = self.affixed_word(affix, shown);
            return [before, written, after].concat();
        }
        let patterns = self.affix(affix);
        if patterns.prefixes.is_empty() {
            return with_changed(normal, Side::Suffix, shown, form);
        }
        if patterns.suffixes.is_empty() {
            return with_changed(normal, Side::Prefix, shown, form);
        }
        let mut made = self
            .circumfixed(patterns, &stem, &Effort::default())
            .into_iter();
        let half = made.find(|(_, whole)| whole == form).map(|(half, _)| half);
        with_changed(
            normal,
            Side::Suffix,
            &with_changed(
                normal,
                Side::Prefix,
                shown,
                half.as_deref().unwrap_or(&stem),
            ),
            form,
        )
    }
}

/// `form`, with as much of `shown` as it still has at the end that was not changed.
fn with_changed(normal: Normal, side: Side, shown: &str, form: &str) -> String {
    // All is turned so that the unchanged end comes last.
    let turned = |mut letters: Vec<char>| {
        if side == Side::Suffix {
            letters.reverse();
        }
        letters
    };
    let parts = |text: &str| match normal.composes() {
        true => turned(text.nfd().collect()),
        false => turned(text.chars().collect()),
    };
    let (mut new, mut kept) = (parts(form), Vec::new());
    for letter in turned(shown.chars().collect()).into_iter().rev() {
        if letter.is_ascii() {
            match new.pop_if(|last| *last == letter.to_ascii_lowercase()) {
                Some(_) => kept.push(letter),
                None => break,
            }
            continue;
        }
        let folded = parts(&String::from_iter(normal.lower(letter)));
        if new.ends_with(&folded) {
            new.truncate(new.len() - folded.len());
            kept.push(letter);
            continue;
        }
        // A new accent may have come between a letter and its old one.
        let still_there =
            |part: &char| new.pop_if(|last| normal.lower(*part).eq([*last])).is_some();
        kept.extend(
            parts(&letter.to_string())
                .into_iter()
                .rev()
                .take_while(still_there),
        );
        break;
    }
    let added = new.len();
    let mut letters = turned(new.into_iter().chain(kept.into_iter().rev()).collect());
    let changed = match side {
        // The stem's last letter may no longer be the word's last.
        Side::Suffix if added > 0 => (letters.len() - added).saturating_sub(1)..letters.len(),
        Side::Suffix => 0..0,
        Side::Prefix => 0..added,
    };
    for at in changed {
        if matches!(letters[at], 'σ' | 'ς') {
            let is_final = !letters.get(at + 1).is_some_and(|next| next.is_alphabetic());
            letters[at] = if is_final { 'ς' } else { 'σ' };
        }
    }
    normal.kept(&String::from_iter(letters)).into_owned()
}
