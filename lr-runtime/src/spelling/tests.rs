//! Single patterns in both directions.

use super::Effort;
use crate::format::forms::FormIndexBuilder;
use crate::format::patterns::{Piece, Side, Traits};
use crate::format::spelling::{Normal, SpellerTables};
use crate::format::write::{Value, Writer};
use crate::ids::{AffixId, EntryId};

const AFFIX: AffixId = AffixId::new(0);
const ENTRY: EntryId = EntryId::new(0);

fn speller(side: Side, from: &str, to: &str) -> SpellerTables {
    let mut tables = SpellerTables {
        forms: FormIndexBuilder::default().finish(),
        normal: Value(Normal::ComposedLower),
        ..SpellerTables::default()
    };
    let [from, to] = [from, to].map(|text| Vec::from_iter(text.chars().map(Piece::Exactly)));
    let pattern = [tables.patterns.add(
        side,
        Traits {
            may_merge: true,
            ..Traits::default()
        },
        &from,
        &to,
    )];
    match side {
        Side::Prefix => tables.push_affix(false, &pattern, &[]),
        Side::Suffix => tables.push_affix(false, &[], &pattern),
    }
    tables
}

#[test]
fn a_pattern_is_undone_where_its_letters_have_merged_with_the_stem() {
    for (side, from, to, stem, form) in [
        (Side::Suffix, "", "\u{11ab}다", "보", "본다"),
        (Side::Suffix, "", "\u{323}", "cô", "cộ"),
        (Side::Suffix, "", "\u{301}s", "ɛ\u{323}", "ɛ\u{323}\u{301}s"),
        (Side::Prefix, "ɔ", "o", "ɔ\u{300}b", "òb"),
    ] {
        let tables = speller(side, from, to);
        assert_eq!(
            tables
                .reader()
                .generate(AFFIX, stem, ENTRY, &Effort::default()),
            [form]
        );
        assert_eq!(tables.reader().pattern_stems(AFFIX, form), [stem]);
    }
}

#[test]
fn a_mark_under_another_of_its_class_is_not_the_suffix() {
    let tables = speller(Side::Suffix, "", "\u{302}");
    assert_eq!(tables.reader().pattern_stems(AFFIX, "ế"), [""; 0]);
}

#[test]
fn only_the_letters_of_the_stem_keep_their_case() {
    for (side, from, to, shown, form, wanted) in [
        (Side::Prefix, "", "ab", "Ab", "abab", "abAb"),
        (Side::Suffix, "y", "ies", "SKY", "skies", "SKies"),
        (Side::Suffix, "", "\u{323}", "CÔ", "cộ", "CỘ"),
        (Side::Suffix, "σ", "σι", "Φως", "φωσι", "Φωσι"),
        (Side::Suffix, "α", "εσ", "Ώρα", "ώρεσ", "Ώρες"),
    ] {
        assert_eq!(
            speller(side, from, to)
                .reader()
                .shown_after(AFFIX, ENTRY, shown, form),
            wanted
        );
    }
}
