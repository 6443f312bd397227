//! What the compiler has stored about all the words that one entry has with one form.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::engine::Engine;
use super::occurrence::Occurrence;
use super::recipe::{Recipe, Step};
use super::route::Stem;
use crate::format::image::Image;
use crate::format::lifts::{Lift, Spelling};

/// Lifts that together cover all the words of a form.
pub struct StoredLifts {
    pub lifts: SmallVec<[Lift; 2]>,
    /// Whether the words may show the form in different letter cases.
    may_differ_in_case: bool,
}

impl Stem {
    /// The lift for this very set of affix sequences, or else one for each of them.
    #[inline]
    pub fn stored_lifts(&self, image: &Image) -> Option<StoredLifts> {
        let shape = image.entries.summaries.get(self.entry).shape;
        // With stems missing, the sequences found need not be all.
        if self.analysis.truncated || image.lifts.by_shape.length(shape) == 0 {
            return None;
        }
        let sequences = self
            .analysis
            .sequences(&image.speller, self.form, self.order)?;
        let find = |sequences: &[_]| image.lifts.find(shape, &Spelling::of(sequences));
        let lifts = match find(&sequences) {
            Some(lift) => SmallVec::from_slice(&[lift]),
            None if sequences.len() > 1 => sequences.chunks(1).map(find).collect::<Option<_>>()?,
            None => return None,
        };
        let has_one_way = matches!(&sequences[..], [only] if only.len() <= 1);
        Some(StoredLifts {
            lifts,
            may_differ_in_case: !has_one_way && self.needs_case(image),
        })
    }
}

impl StoredLifts {
    /// Whether they hold for the entry's words at a place in a sentence, once its tokens are added.
    pub fn hold_at(&self, image: &Image, occurrence: &Occurrence) -> bool {
        let Some(tokens) = occurrence.tokens.as_ref().filter(|_| !occurrence.respells) else {
            return !occurrence.respells;
        };
        let mut waiting = Vec::from_iter(self.lifts.iter().map(|lift| lift.first_branch));
        let mut seen = FxHashSet::default();
        while let Some(branch) = waiting.pop() {
            let arcs = image.lifts.branch(branch).arcs;
            for (rule, next) in arcs.filter(|arc| !tokens.excluded.contains(&arc.0)) {
                if !tokens.roles.are_kept[rule] {
                    return false;
                }
                waiting.extend(seen.insert(next).then_some(next));
            }
        }
        true
    }

    /// The lifted structure of each.
    #[inline]
    pub fn recipes(&self, engine: &Engine, stem: &Stem) -> impl Iterator<Item = Recipe> {
        let image = &engine.image;
        let (_, mut bases) = image
            .entries
            .shape(image.entries.summaries.get(stem.entry).shape);
        let base = bases.next().expect("an entry has a structure");
        self.lifts.iter().map(move |lift| {
            let mut recipe = Recipe::of_base(base, stem.entry);
            recipe.steps.push(Step::new(None, Some(lift.patch), true));
            recipe.hides_form = image.orth_path.is_empty() || self.may_differ_in_case;
            if !recipe.hides_form {
                recipe.push_form(&stem.shown_word(image));
            }
            recipe
        })
    }
}
