//! Takes a rule's spelling and a form, gives the forms that the rule makes of it.

use super::grammar::{Name, Spelling, VOWELS};
use super::tally::{note, note_if};

#[derive(Clone, Copy)]
enum Side {
    Start,
    End,
}

pub fn spell(spelling: &Spelling, stem: &str) -> Vec<String> {
    let irregular = irregular_forms(spelling, stem);
    if !irregular.is_empty() {
        note("irregular form");
        return irregular;
    }
    let form = regular_form(spelling, stem);
    note_if(form.is_none(), "no pattern matches");
    form.into_iter().collect()
}

/// Those of the whole stem, or else of the word in it that takes the affix.
fn irregular_forms(spelling: &Spelling, stem: &str) -> Vec<String> {
    let mut words: Vec<&str> = stem.split(' ').collect();
    let takes_prefix = !spelling.prefixes.is_empty() && spelling.suffixes.is_empty();
    let index = if takes_prefix { 0 } else { words.len() - 1 };
    let listed = |stem: &str| -> Vec<Name> {
        let rows = spelling.irregulars.iter().filter(|row| row.0 == stem);
        rows.map(|row| row.1).collect()
    };
    if !listed(stem).is_empty() {
        return listed(stem).into_iter().map(str::to_owned).collect();
    }
    let forms = listed(words[index]).into_iter().map(|form| {
        note("irregular word among several");
        words[index] = form;
        words.join(" ")
    });
    forms.collect()
}

/// The patterns that match the stem, the best first. A side without any changes nothing.
fn matching(side: Side, patterns: &[(Name, Name)], stem: &str) -> Vec<(Name, Name)> {
    if patterns.is_empty() {
        return vec![("", "")];
    }
    let mut matching = patterns.to_vec();
    matching.retain(|&pattern| rewrite(side, pattern, stem).is_some());
    matching.sort_by_key(|pattern| std::cmp::Reverse(pattern.0.chars().count()));
    let best = *matching.first().unwrap_or(&("", ""));
    note_if(matching.len() > 1, "patterns compete");
    note_if(best.0.contains('V'), "letter set");
    note_if(stem.contains(' '), "affix on several words");
    matching
}

/// The stem chooses both patterns; the prefix goes on first, and must leave the suffix its match.
fn regular_form(spelling: &Spelling, stem: &str) -> Option<String> {
    let (prefixes, suffixes) = (&spelling.prefixes, &spelling.suffixes);
    let ends = matching(Side::End, suffixes, stem);
    let form = matching(Side::Start, prefixes, stem)
        .into_iter()
        .filter_map(|prefix| rewrite(Side::Start, prefix, stem))
        .find_map(|form| ends.iter().find_map(|&end| rewrite(Side::End, end, &form)))?;
    let has_affix = !prefixes.is_empty() || !suffixes.is_empty();
    note_if(has_affix && form == stem, "affix changes nothing");
    note(match (prefixes.is_empty(), suffixes.is_empty()) {
        (true, true) => "no affix",
        (false, true) => "prefix",
        (true, false) => "suffix",
        (false, false) => "circumfix",
    });
    Some(form)
}

fn rewrite(side: Side, (from, to): (Name, Name), form: &str) -> Option<String> {
    VOWELS.chars().find_map(|vowel| {
        let [from, to] = [from, to].map(|text| text.replace('V', &vowel.to_string()));
        match side {
            Side::Start => Some(to + form.strip_prefix(&from)?),
            Side::End => Some(form.strip_suffix(&from)?.to_owned() + &to),
        }
    })
}
