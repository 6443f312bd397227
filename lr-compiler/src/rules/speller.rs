//! Takes the affixes, gives the tables by which the runtime applies and undoes them.

use std::collections::BTreeSet;

use lr_runtime::internal::format::forms::FormIndexBuilder;
use lr_runtime::internal::format::patterns::{Side, Traits};
use lr_runtime::internal::format::spelling::{Normal, SpellerTables};
use lr_runtime::internal::format::write::{Row, Value, Writer};
use lr_runtime::internal::ids::{AffixId, Id, IdVec, PatternId};
use lr_runtime::internal::spelling::is_joining;
use unicode_normalization::UnicodeNormalization;

use super::affixes::Affixes;
use super::endings::{Rivals, endings};
use crate::model::pattern::{is_run, uses};
use crate::model::{Pattern, Piece, Settings};

/// Enough to generate forms. What analysis needs of the entries and the automaton is added later.
pub fn speller<'a, 's>(
    affixes: &'a Affixes,
    settings: &Settings,
    stems: impl Iterator<Item = &'s str>,
) -> SpellerTables {
    let mut tables = SpellerTables {
        rule_affixes: affixes.of_rule.iter().copied().collect(),
        forms: affixes.irregular_index().finish(),
        normal: Value(settings.normal),
        every_pattern_counts: Value(settings.every_pattern_counts),
        most_rules: Value(settings.max_spelling_rules),
        ..SpellerTables::default()
    };
    for letters in &affixes.letter_sets {
        tables.patterns.add_letter_set(letters);
    }
    for pairs in &affixes.letter_maps {
        tables.patterns.push_letter_map(pairs);
    }
    let alphabet = alphabet(affixes, stems);
    for (in_query, letter) in respellings(settings.normal, &alphabet) {
        tables.push_respelling(letter, &in_query);
    }
    let has_joining_letters = alphabet.iter().copied().any(is_joining);
    let (mut patterns, mut rivals) = (IdVec::default(), Rivals::new());
    let mut matched = Rivals::new();
    for (id, affix) in affixes.affixes.with_ids() {
        let mut add = |side, pattern: &'a Pattern| -> PatternId {
            let traits = traits(affixes, side, pattern, has_joining_letters);
            let stored = tables
                .patterns
                .add(side, traits, &pattern.from, &pattern.to);
            if stored.index() == patterns.len() {
                patterns.add(pattern);
            }
            stored
        };
        let prefixes: Vec<_> = affix
            .prefixes
            .iter()
            .map(|each| add(Side::Prefix, each))
            .collect();
        let suffixes: Vec<_> = affix
            .suffixes
            .iter()
            .map(|each| add(Side::Suffix, each))
            .collect();
        tables.push_affix(!affix.irregulars.is_empty(), &prefixes, &suffixes);
        if affixes.is_listed(id) {
            continue;
        }
        // A circumfix is undone from its suffix.
        let outer = if suffixes.is_empty() {
            &prefixes
        } else {
            &suffixes
        };
        let competing = if settings.every_pattern_counts {
            1
        } else {
            outer.len()
        };
        for ids in outer.chunks(competing) {
            let may_merge = |&id: &PatternId| tables.patterns.reader().get(id).traits.may_merge;
            let undone = if prefixes.is_empty() && !ids.iter().any(may_merge) {
                &mut rivals
            } else {
                &mut matched
            };
            undone.entry(ids.to_vec()).or_default().insert(id);
        }
    }
    tables.endings = endings(affixes, &patterns, &mut rivals);
    add_buckets(
        &mut tables,
        affixes,
        &patterns,
        rivals.iter().chain(&matched),
    );
    let rows = affixes.affixes.iter().flat_map(|affix| &affix.irregulars);
    tables.most_irregular_words = Value(
        rows.map(|row| row.form.split(' ').count())
            .max()
            .unwrap_or(0),
    );
    tables
}

/// Lets lookup find the patterns that it has to match.
fn add_buckets<'m>(
    tables: &mut SpellerTables,
    affixes: &Affixes,
    patterns: &IdVec<PatternId, &Pattern>,
    matched: impl Iterator<Item = (&'m Vec<PatternId>, &'m BTreeSet<AffixId>)>,
) {
    let mut users = IdVec::<PatternId, _>::filled(BTreeSet::<AffixId>::new(), patterns.len());
    let mut buckets = vec![BTreeSet::new(); Side::BUCKETS];
    for (ids, its_users) in matched {
        for &id in ids {
            users[id].extend(its_users);
            let stored = tables.patterns.reader().get(id);
            for byte in outer_bytes(affixes, stored.side, patterns[id], stored.traits.may_merge) {
                buckets[stored.side.bucket(byte)].insert(id);
            }
        }
    }
    tables.pattern_users = users.into_vec().into_iter().map(Row::of).collect();
    tables.buckets = buckets.into_iter().map(Row::of).collect();
}

impl Affixes {
    /// An index of forms that has the irregular ones, and no entry yet.
    pub fn irregular_index(&self) -> FormIndexBuilder {
        let mut index = FormIndexBuilder::default();
        for (id, affix) in self.affixes.with_ids() {
            for row in &affix.irregulars {
                index.add_irregular(id, &row.stem, &row.form, &row.written, row.owner);
            }
        }
        index
    }
}

/// The characters beyond ASCII that a form can have, as forms compare.
fn alphabet<'s>(affixes: &Affixes, stems: impl Iterator<Item = &'s str>) -> BTreeSet<char> {
    let mut alphabet = BTreeSet::new();
    let mut add = |text: &str| {
        if !text.is_ascii() {
            alphabet.extend(
                affixes
                    .normal
                    .compared(text)
                    .chars()
                    .filter(|letter| !letter.is_ascii()),
            );
        }
    };
    stems.for_each(&mut add);
    for affix in &affixes.affixes {
        affix.irregulars.iter().for_each(|row| add(&row.form));
        let pieces = affix.patterns().flat_map(Pattern::pieces);
        pieces
            .flat_map(|piece| affixes.letters(piece))
            .for_each(|letter| add(&letter));
    }
    alphabet
}

/// The letters that a query may write otherwise, each after what it then is.
fn respellings(normal: Normal, alphabet: &BTreeSet<char>) -> BTreeSet<(Vec<char>, char)> {
    let pair = |letter: char| (normal.in_query(&letter.to_string()), letter);
    let is_changed = |(in_query, letter): &(Vec<char>, char)| *in_query != [*letter];
    let letters = alphabet.iter().copied();
    match normal {
        Normal::ComposedLower => letters.nfd().map(pair).filter(is_changed).collect(),
        // Without a joining letter every form is in NFC, and so has one spelling.
        Normal::WrittenLower if letters.clone().any(is_joining) => letters
            .map(pair)
            .filter(|pair| is_changed(pair) || is_joining(pair.1))
            .collect(),
        Normal::Composed | Normal::WrittenLower => BTreeSet::new(),
    }
}

fn traits(affixes: &Affixes, side: Side, pattern: &Pattern, has_joining_letters: bool) -> Traits {
    // A run that a side has once, at its inner end.
    let inner_run = |pieces: &[Piece]| {
        let inner = if side == Side::Suffix {
            pieces.first()
        } else {
            pieces.last()
        };
        inner
            .copied()
            .filter(|piece| is_run(piece) && uses(pieces, piece) == 1)
    };
    let is_free_run = |piece| matches!(piece, Piece::Run(_, None));
    // The letter after a prefix, and the first of a run, may be any.
    let meets_any_letter = side == Side::Prefix || pattern.pieces().any(is_free_run);
    Traits {
        may_merge: affixes.normal.composes()
            && (affixes.has_letter(pattern, is_joining) || meets_any_letter && has_joining_letters),
        shortens: pattern.shortens(),
        is_whole: inner_run(&pattern.from).is_some_and(is_free_run),
        keeps_inner_run: inner_run(&pattern.from)
            .is_some_and(|run| inner_run(&pattern.to) == Some(run)),
        is_lossy: affixes.is_lossy(pattern),
    }
}

/// The bytes that a form made by this pattern can have at the pattern's end of it.
fn outer_bytes(affixes: &Affixes, side: Side, pattern: &Pattern, may_merge: bool) -> Vec<u8> {
    let outer = match side {
        Side::Suffix => pattern.to.last(),
        Side::Prefix => pattern.to.first(),
    };
    let Some(&outer) = outer.filter(|piece| !is_run(piece)) else {
        return (0..=u8::MAX).collect();
    };
    let outer_byte = |letter: String| match side {
        Side::Suffix => letter.bytes().next_back(),
        Side::Prefix => letter.bytes().next(),
    };
    // What NFC has merged is never ASCII.
    let merged = (0x80..=u8::MAX).filter(|_| may_merge);
    affixes
        .letters(outer)
        .into_iter()
        .filter_map(outer_byte)
        .chain(merged)
        .collect()
}
