//! Takes the string of a letter set or map; gives its letters.

use rustc_hash::FxHashMap;
use unicode_normalization::char::is_combining_mark;

use super::pattern::plain_space;
use crate::read::reader::{Parsed, mistake};
use crate::source::Span;

/// The letters of a text, each a base with its combining marks. A mark without a base is a letter.
pub fn letters_of(text: &str) -> Vec<String> {
    let mut letters: Vec<String> = Vec::new();
    for next in text.chars().map(plain_space) {
        let is_base = |first: char| first != ' ' && !is_combining_mark(first);
        match letters.last_mut() {
            Some(letter) if is_combining_mark(next) && letter.starts_with(is_base) => {
                letter.push(next)
            }
            _ => letters.push(next.into()),
        }
    }
    letters
}

/// The pairs of a `map` statement.
pub fn map_pairs((from, span): (String, Span), to: &str) -> Parsed<Vec<(String, String)>> {
    let (from, to) = (letters_of(&from), letters_of(to));
    if from.is_empty() || from.len() != to.len() {
        let message = format!(
            "the map has {} letters on the left and {} on the right",
            from.len(),
            to.len()
        );
        return Err(mistake(
            message,
            span,
            "give each letter on the left one image on the right",
        ));
    }
    let mut images = FxHashMap::default();
    for (letter, image) in from.iter().zip(&to) {
        if *images.entry(letter).or_insert(image) != image {
            return Err(mistake(
                format!("the map has two images for {letter:?}"),
                span,
                "list each letter once",
            ));
        }
    }
    Ok(from.into_iter().zip(to).collect())
}
