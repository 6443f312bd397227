//! The entries of a DELPH-IN grammar for a line's tokens: those of the lexicon and the generic
//! ones, wherever the tokens unify with them.

use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

use super::admission::{Admission, Admissions, ListId};
use super::error::{ScanError, Scanned};
use super::index::Index;
use super::lattice::{ScannedEntry, Token};
use super::runs::{Finder, Joining};
use crate::derive::Occurrence;
use crate::format::text::TextRules;
use crate::{DelayedEntry, Lexicon, Lookup, limits};

#[derive(Default)]
pub(super) struct Attached<'l> {
    pub entries: Vec<ScannedEntry<'l>>,
    /// That of each entry.
    pub admissions: Vec<Arc<Admission>>,
    pub truncated: bool,
}

pub(super) struct Attacher<'a, 'l> {
    pub lexicon: &'l Lexicon<'l>,
    pub rules: &'a TextRules,
    pub index: &'a Index<'l>,
    pub admissions: &'a mut Admissions<'l>,
    pub tokens: &'a [Token<'l>],
    pub all: Attached<'l>,
}

/// Some tokens that follow each other.
struct Place<'a> {
    chosen: SmallVec<[usize; 2]>,
    list: ListId,
    /// What fills the holes of their skeletons.
    texts: SmallVec<[&'a str; 16]>,
    /// Made when the first entry takes them.
    occurrence: Option<Arc<Occurrence>>,
}

impl<'a, 'l> Attacher<'a, 'l> {
    pub fn attach(mut self) -> Scanned<Attached<'l>> {
        let joining = Joining::Listed(&self.rules.inner_words);
        let mut finder = Finder::new(self.lexicon, self.tokens, joining);
        for first in 0..finder.alike.len() {
            finder.start_with(first, &mut finder.alike[first].form.to_string());
            for run in finder.runs.drain(..) {
                let choices = run.parts.iter().map(|&part| &finder.alike[part].tokens[..]);
                for chosen in combinations(choices, &mut self.all.truncated) {
                    self.add_natives(chosen, &run.entries)?;
                }
            }
            for &token in &finder.alike[first].tokens {
                self.add_generics(token)?;
            }
        }
        self.all.truncated |= finder.truncated;
        Ok(self.all)
    }

    fn place(&mut self, chosen: SmallVec<[usize; 2]>) -> Scanned<Option<Place<'a>>> {
        let (mut skeletons, mut texts) = (SmallVec::new(), SmallVec::new());
        for token in chosen.iter().map(|&number| &self.tokens[number]) {
            if let Some((id, structure)) = token.skeleton.zip(token.structure()) {
                skeletons.push(id);
                texts.extend(
                    self.index.skeletons[id]
                        .skeleton
                        .texts_in(structure.graph()),
                );
            }
        }
        Ok(self
            .admissions
            .list(self.index, skeletons)?
            .map(|list| Place {
                chosen,
                list,
                texts,
                occurrence: None,
            }))
    }

    fn add_natives(
        &mut self,
        chosen: SmallVec<[usize; 2]>,
        entries: &[DelayedEntry<'l>],
    ) -> Scanned {
        let Some(mut place) = self.place(chosen)? else {
            return Ok(());
        };
        for delayed in entries {
            let admission =
                self.admissions
                    .of_native(delayed.entry(), place.list, place.chosen.len())?;
            if let Some(admission) = admission.filter(|it| it.allows(&place.texts)) {
                self.add(&mut place, delayed, admission, false)?;
            }
        }
        Ok(())
    }

    fn add_generics(&mut self, token: usize) -> Scanned {
        let Some(mut place) = self.place(smallvec![token])? else {
            return Ok(());
        };
        let generics = self.admissions.of_generics(place.list)?.iter();
        let fitting = generics.filter(|(_, admission)| admission.allows(&place.texts));
        let fitting = SmallVec::<[_; 4]>::from_iter(fitting.cloned());
        if fitting.is_empty() {
            return Ok(());
        }
        let of_entry = |entry| fitting.iter().find(|it| it.0 == entry);
        let form = &self.tokens[token].form;
        let (guesses, truncated) = Lookup::guesses(self.lexicon, form, |it| of_entry(it).is_some());
        self.all.truncated |= truncated;
        for guess in guesses {
            if let Some((_, admission)) = of_entry(guess.entry().id) {
                self.add(
                    &mut place,
                    &guess,
                    Arc::clone(admission),
                    self.rules.respells_generics,
                )?;
            }
        }
        Ok(())
    }

    fn add(
        &mut self,
        place: &mut Place,
        delayed: &DelayedEntry<'l>,
        admission: Arc<Admission>,
        respells: bool,
    ) -> Scanned {
        if self.all.entries.len() == limits::LINE_ENTRIES {
            return Err(ScanError::too_many("entries", limits::LINE_ENTRIES));
        }
        let occurrence = place.occurrence.get_or_insert_with(|| {
            Arc::new(Occurrence {
                tokens: self.admissions.tokens(place.list, &place.texts),
                respells,
                removed: Vec::new(),
            })
        });
        let delayed = delayed.at(Arc::clone(occurrence));
        let entry = ScannedEntry::new(self.tokens, place.chosen.clone(), delayed);
        self.all.entries.push(entry);
        self.all.admissions.push(admission);
        Ok(())
    }
}

/// Each way to take one of each set.
fn combinations<'s>(
    sets: impl Iterator<Item = &'s [usize]>,
    truncated: &mut bool,
) -> Vec<SmallVec<[usize; 2]>> {
    let mut all = vec![smallvec![]];
    for set in sets {
        let longer = |start: &SmallVec<[usize; 2]>| {
            let start = start.clone();
            set.iter()
                .map(move |&next| start.iter().copied().chain([next]).collect())
        };
        *truncated |= all.len() * set.len() > limits::CHOICES_OF_TOKENS;
        all = all
            .iter()
            .flat_map(longer)
            .take(limits::CHOICES_OF_TOKENS)
            .collect();
    }
    all
}
