//! Irregular forms whose stem no word has that their rule takes.

use lr_runtime::internal::format::spelling::Speller;
use lr_runtime::internal::ids::{AffixId, EntryId};
use lr_runtime::internal::spelling::Analysis;
use rustc_hash::FxHashSet;

use crate::emit::Compilation;
use crate::model::Irregular;
use crate::source::{Lint, Problem, closest, limits};

pub fn warnings(compilation: &Compilation) -> Vec<Problem> {
    let (speller, grammar, affixes) = (
        compilation.image().speller,
        &compilation.grammar,
        &compilation.rules.affixes,
    );
    let normal = grammar.settings.normal;
    // Lookup does not find one word of several by itself, so a row for such a word counts as used.
    let forms = grammar.irregulars.iter().map(|row| &*row.form);
    let phrases = compilation
        .shapes
        .entries
        .iter()
        .map(|entry| &*entry.stem)
        .chain(forms)
        .filter(|stem| stem.contains(' '));
    let words: FxHashSet<_> = phrases
        .flat_map(|stem| stem.split(' ').chain([stem]))
        .map(|word| normal.compared(word))
        .collect();
    let adds_words = affixes
        .affixes
        .iter()
        .flat_map(|affix| affix.patterns())
        .any(|pattern| affixes.has_letter(pattern, |letter| letter == ' '));
    let mut problems = Vec::new();
    for row in &grammar.irregulars {
        let (stem, Some(affix)) = (normal.compared(&row.stem), speller.affix_of(row.rule)) else {
            continue;
        };
        if row.owner.is_none() && words.contains(&stem)
            || is_taken(&speller, &stem, affix, row.owner)
        {
            continue;
        }
        let is_stem = |text: &str| speller.forms.record_of(text).entries.next().is_some();
        let (is_swapped, rule) = (
            is_stem(&normal.compared(&row.form)),
            compilation.rule_name(row.rule),
        );
        let warning = Problem::warning(
            Lint::UnusedIrregular,
            format!("the irregular form {:?} is never used", row.form),
        );
        problems.push(if is_stem(&stem) {
            warning
                .at(
                    row.span,
                    format!("`{rule}` does not apply to {:?}", row.stem),
                )
                .help("`lr why-not` tells why; correct the rule's name, or remove the row")
        } else if is_swapped {
            warning
                .at(row.span, format!("no entry has the stem {:?}", row.stem))
                .help(format!(
                    "{:?} is a stem: are the two sides swapped?",
                    row.form
                ))
        } else if adds_words && !row.stem.contains(' ') && is_in_a_pattern(compilation, &stem) {
            continue;
        } else {
            with_nearest_stem(compilation, row, warning, problems.len())
        });
    }
    problems
}

/// Whether some entry can have the form `stem` and then take the affix.
fn is_taken(speller: &Speller, stem: &str, affix: AffixId, owner: Option<EntryId>) -> bool {
    let mut analysis = Analysis::default();
    speller.analyse(stem, &mut analysis);
    let mut starts = analysis.forms().flat_map(|form| {
        speller
            .forms
            .record(analysis.record(form))
            .entries
            .map(move |entry| (form, entry))
    });
    analysis.truncated
        || starts.any(|(form, (entry, order))| {
            let takes_affix = |last| speller.after(last, affix).is_some();
            owner.is_none_or(|owner| owner == entry)
                && analysis
                    .for_entry(speller, entry)
                    .shortest_way_to(speller, form, order, takes_affix)
                    .is_some()
        })
}

/// Whether a pattern adds this word to a form.
fn is_in_a_pattern(compilation: &Compilation, word: &str) -> bool {
    let affixes = &compilation.rules.affixes;
    affixes
        .affixes
        .iter()
        .flat_map(|affix| affix.patterns())
        .any(|pattern| {
            let added: String = pattern
                .to
                .iter()
                .flat_map(|&piece| affixes.letters(piece))
                .collect();
            added.split(' ').any(|other| other == word)
        })
}

/// `earlier` is the number of such warnings so far. Those that will not be shown need no search.
fn with_nearest_stem(
    compilation: &Compilation,
    row: &Irregular,
    warning: Problem,
    earlier: usize,
) -> Problem {
    let stems = compilation
        .shapes
        .entries
        .iter()
        .map(|entry| entry.inflected());
    let nearest = (earlier < limits::WARNINGS_OF_A_KIND).then(|| closest(&row.stem, stems));
    warning
        .at(row.span, format!("no entry has the stem {:?}", row.stem))
        .help(match nearest.flatten() {
            Some(stem) => format!("did you mean {stem:?}?"),
            None => "add the entry, or remove the row".to_owned(),
        })
}
