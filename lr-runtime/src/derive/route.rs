//! Which forms a derivation may pass through: any, or those that lead to a word looked up.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::raw::cell::NONE;
use crate::raw::image::{Image, Section};
use crate::raw::spelling::{Analysis, WORD, affix_bit, normalize, read_bits};
use crate::{DelayedEntry, Entry};

/// Forms are numbered, so that words can be compared without their text.
pub(super) enum Route {
    Generation {
        forms: Vec<String>,
        numbers: FxHashMap<String, u32>,
        bytes: usize,
    },
    Analysis {
        analysis: Arc<Analysis>,
        stem: u32,
    },
}

pub(super) type Forms = SmallVec<[u32; 4]>;

impl Route {
    pub fn generation(entry: Entry<'_>) -> Self {
        let stem = normalize(entry.stem(), entry.lexicon.image.speller.fold_case).into_owned();
        Route::Generation {
            forms: vec![stem.clone()],
            numbers: FxHashMap::from_iter([(stem, 0)]),
            bytes: 0,
        }
    }

    pub fn analysis(entry: &DelayedEntry<'_>) -> Self {
        Route::Analysis {
            analysis: Arc::clone(&entry.analysis),
            stem: entry.stem,
        }
    }

    pub fn stem(&self) -> u32 {
        match self {
            Route::Generation { .. } => 0,
            Route::Analysis { stem, .. } => *stem,
        }
    }

    pub fn text(&self, form: u32) -> &str {
        match self {
            Route::Generation { forms, .. } => &forms[form as usize],
            Route::Analysis { analysis, .. } => analysis.form(form),
        }
    }

    /// The memory that generated forms take.
    pub fn bytes(&self) -> usize {
        match self {
            Route::Generation { bytes, .. } => *bytes,
            Route::Analysis { .. } => 0,
        }
    }

    /// Whether a word with this form is one of those asked for.
    pub fn is_goal(&self, form: u32) -> bool {
        form == WORD || matches!(self, Route::Generation { .. })
    }

    /// The affixes that can go on a form.
    pub fn affixes(&self, form: u32) -> u64 {
        match self {
            Route::Generation { .. } => u64::MAX,
            Route::Analysis { analysis, .. } => analysis
                .edges_from(form)
                .iter()
                .fold(0, |bits, edge| bits | affix_bit(edge.affix)),
        }
    }

    /// Whether a rule with this affix (or `NONE`) that leads to `state` is worth trying.
    #[inline]
    pub fn allows(&self, image: &Image, form: u32, affix: u32, state: u32) -> bool {
        match self {
            Route::Generation { .. } => true,
            Route::Analysis { analysis, .. } if affix == NONE => {
                is_hopeful(analysis, image, form, state)
            }
            Route::Analysis { analysis, .. } => {
                let mut edges = analysis.edges_from(form).iter();
                edges.any(|edge| {
                    edge.affix == affix && is_hopeful(analysis, image, edge.result, state)
                })
            }
        }
    }

    /// The forms that a rule with this affix (or `NONE`) makes of `form` on its way to `state`.
    pub fn next_forms(&mut self, image: &Image, form: u32, affix: u32, state: u32) -> Forms {
        match self {
            _ if affix == NONE => Forms::from_slice(&[form]),
            Route::Analysis { analysis, .. } => {
                let results = analysis
                    .edges_from(form)
                    .iter()
                    .filter(|edge| edge.affix == affix)
                    .map(|edge| edge.result);
                results
                    .filter(|&result| is_hopeful(analysis, image, result, state))
                    .collect()
            }
            Route::Generation {
                forms,
                numbers,
                bytes,
            } => {
                let made = image.speller.generate(affix, &forms[form as usize]);
                let number = |text: String| {
                    *numbers.entry(text).or_insert_with_key(|text| {
                        *bytes += 2 * text.len();
                        forms.push(text.clone());
                        forms.len() as u32 - 1
                    })
                };
                made.into_iter().map(number).collect()
            }
        }
    }
}

/// Whether `form` is the word, or `state` can go on to an affix that leads nearer to it.
#[inline]
fn is_hopeful(analysis: &Analysis, image: &Image, form: u32, state: u32) -> bool {
    form == WORD || {
        let possible = read_bits(image.section(Section::States).row(state));
        analysis
            .edges_from(form)
            .iter()
            .any(|edge| possible & affix_bit(edge.affix) != 0)
    }
}
