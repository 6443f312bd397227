//! Takes a grammar's names, gives each a Rust constant's name of its own.
//!
//! The names are ASCII, since rustc warns of much else. A name's constant depends on other names
//! only where they would collide.

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

pub fn constants(names: &[&str]) -> Vec<String> {
    let mut constants: Vec<String> = names.iter().map(|name| spell(name, false)).collect();
    let mut counts = FxHashMap::<String, usize>::default();
    for constant in &constants {
        *counts.entry(constant.clone()).or_default() += 1;
    }
    let keeps = |index: &usize| {
        counts[&constants[*index]] == 1 || constants[*index].eq_ignore_ascii_case(names[*index])
    };
    let (kept, mut colliding): (Vec<usize>, Vec<usize>) = (0..names.len()).partition(keeps);
    let mut taken: FxHashSet<String> = kept
        .into_iter()
        .map(|index| constants[index].clone())
        .collect();
    colliding.sort_by_key(|&index| names[index]);
    for index in colliding {
        let exact = spell(names[index], true);
        let numbered = (2..).map(|number| format!("{exact}_{number}"));
        constants[index] = std::iter::once(exact.clone())
            .chain(numbered)
            .find(|each| taken.insert(each.clone()))
            .unwrap_or_default();
    }
    constants
}

/// Unless it is to be `exact`, accents go and a hyphen inside a name is an underscore.
fn spell(name: &str, exact: bool) -> String {
    let letters: Vec<char> = name.chars().collect();
    let mut constant = String::new();
    let mut after_word = false;
    for (index, &letter) in letters.iter().enumerate() {
        let is_inner = letters[..index]
            .last()
            .zip(letters.get(index + 1))
            .is_some_and(|(before, after)| before.is_alphanumeric() && after.is_alphanumeric());
        let plain = match letter {
            '-' if is_inner && !exact => Some('_'),
            _ if letter.is_ascii_alphanumeric() || letter == '_' => Some(letter),
            _ if exact || letter.is_ascii() || !letter.nfd().skip(1).all(is_combining_mark) => None,
            _ => letter.nfd().next().filter(char::is_ascii_alphabetic),
        };
        if !constant.is_empty()
            && (after_word || plain.is_none())
            && !constant.ends_with('_')
            && plain != Some('_')
        {
            constant.push('_');
        }
        match (plain, letter) {
            (Some(plain), _) => constant.push(plain.to_ascii_uppercase()),
            (None, '+') => constant += "PLUS",
            (None, '-') => constant += "MINUS",
            (None, '*') => constant += "STAR",
            (None, _) => constant += &format!("U{:04X}", u32::from(letter)),
        }
        after_word = plain.is_none();
    }
    if constant.is_empty() || constant == "_" {
        constant += "_UNDERSCORE";
    } else if constant.starts_with(|first: char| first.is_ascii_digit()) {
        constant.insert(0, '_');
    }
    constant
}

/// A name as it can stand between backticks in a doc comment, and be nothing but text there.
pub fn quoted(name: &str) -> String {
    let is_safe = |letter: char| letter.is_alphanumeric() || "_-+*".contains(letter);
    name.chars()
        .map(|letter| {
            if is_safe(letter) {
                letter.to_string()
            } else {
                letter.escape_unicode().to_string()
            }
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn odd_names_get_readable_constants() {
        let names = [
            "head-comp",
            "+",
            "-",
            "*top*",
            "3sg",
            "type",
            "ín",
            "+nv",
            "--key",
            "_",
            "ц",
            "na-or-+",
        ];
        let expected = [
            "HEAD_COMP",
            "PLUS",
            "MINUS",
            "STAR_TOP_STAR",
            "_3SG",
            "TYPE",
            "IN",
            "PLUS_NV",
            "MINUS_MINUS_KEY",
            "__UNDERSCORE",
            "U0446",
            "NA_OR_MINUS_PLUS",
        ];
        assert_eq!(constants(&names), expected);
    }

    #[test]
    fn colliding_names_are_spelled_out_whatever_their_order() {
        assert_eq!(
            constants(&["a-b", "a_b", "ín", "in"]),
            ["A_MINUS_B", "A_B", "U00ED_N", "IN"]
        );
        assert_eq!(constants(&["a_b", "a-b"]), ["A_B", "A_MINUS_B"]);
        assert_eq!(
            constants(&["+", "plus", "plus_2"]),
            ["PLUS_3", "PLUS", "PLUS_2"]
        );
        assert_eq!(constants(&["3sg", "_3sg"]), ["_3SG_2", "_3SG"]);
    }

    #[test]
    fn a_name_cannot_leave_its_doc_comment() {
        assert_eq!(quoted("a`<b"), "a\\u{60}\\u{3c}b");
    }
}
