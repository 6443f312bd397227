//! The normal form in which forms compare.

use std::borrow::Cow;

use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc, is_nfc_quick};

#[inline]
pub fn normalize(form: &str, fold_case: bool) -> Cow<'_, str> {
    if form.is_ascii() {
        let folds = fold_case && form.bytes().any(|byte| byte.is_ascii_uppercase());
        return if folds {
            form.to_ascii_lowercase().into()
        } else {
            form.into()
        };
    }
    match fold_case {
        true => form.nfc().map(fold).nfc().collect::<String>().into(),
        false if is_nfc(form) => form.into(),
        false => form.nfc().collect::<String>().into(),
    }
}

/// One letter for one, whatever stands around it, so that affixes and stems fold apart.
pub fn fold(letter: char) -> char {
    match letter {
        'ς' => 'σ',
        _ => letter.to_lowercase().next().unwrap_or(letter),
    }
}

/// Whether NFC may compose a letter with the one before it, or move it past that one.
pub fn is_joining(letter: char) -> bool {
    !letter.is_ascii()
        && (canonical_combining_class(letter) != 0
            || is_nfc_quick(std::iter::once(letter)) != IsNormalized::Yes)
}
