//! Which forms a derivation may pass through: any, or those that lead to a word looked up.

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::occurrence::{InSentence, Occurrence, TokenList};
use crate::format::automaton::affix_set;
use crate::format::image::Image;
use crate::ids::{AffixId, EntryId, FormId, Id, IdVec, OrderId, StateId};
use crate::spelling::{Analysis, Edge, Effort};

/// An entry's stem within the analysis of a word.
#[derive(Clone, Debug)]
pub struct Stem {
    pub entry: EntryId,
    pub analysis: Arc<Analysis>,
    pub form: FormId,
    /// The entry's first state in the automaton of affixes.
    pub order: OrderId,
    pub sentence: InSentence,
}

/// The forms that generation has made. The first is the stem.
#[derive(Default)]
pub struct Generation {
    forms: IdVec<FormId, String>,
    ids: FxHashMap<String, FormId>,
    bytes: usize,
    /// Whether a limit has left forms out.
    truncated: bool,
}

impl Generation {
    fn intern(&mut self, form: String) -> FormId {
        *self.ids.entry(form).or_insert_with_key(|form| {
            self.bytes += 2 * form.len();
            self.forms.add(form.clone())
        })
    }
}

/// Forms are numbered, so that words can be compared without their text.
pub enum Route {
    Generation(EntryId, Box<Generation>),
    Analysis(Stem),
}

pub(super) type Forms = SmallVec<[FormId; 4]>;
pub(super) type Affixes = SmallVec<[u32; 4]>;

impl Route {
    pub fn generation(image: &Image, entry: EntryId) -> Self {
        let [_, stem, _] = image.entries.parts(entry);
        let mut generation = Generation::default();
        generation.intern(image.speller.normal.get().compared(stem).into_owned());
        Route::Generation(entry, Box::new(generation))
    }

    #[inline]
    pub fn entry(&self) -> EntryId {
        match self {
            Route::Generation(entry, _) => *entry,
            Route::Analysis(stem) => stem.entry,
        }
    }

    #[inline(always)]
    pub(super) fn occurrence(&self) -> Option<&Occurrence> {
        match self {
            Route::Generation(..) => None,
            Route::Analysis(stem) => stem.sentence.get(),
        }
    }

    #[inline(always)]
    pub(super) fn tokens(&self) -> Option<&TokenList> {
        self.occurrence()?.tokens.as_ref()
    }

    #[inline]
    pub(super) fn stem(&self) -> FormId {
        match self {
            Route::Generation(..) => FormId::default(),
            Route::Analysis(stem) => stem.form,
        }
    }

    #[inline]
    pub(super) fn text(&self, form: FormId) -> &str {
        match self {
            Route::Generation(_, generation) => &generation.forms[form],
            Route::Analysis(stem) => stem.analysis.form(form),
        }
    }

    /// The part of the stem that takes the affixes, as it is shown. That of a generic entry is guessed.
    pub(super) fn shown_stem<'a>(&'a self, image: &Image<'a>) -> &'a str {
        match self {
            Route::Generation(entry, _) => image.entries.parts(*entry)[1],
            Route::Analysis(stem) => stem.shown_stem(image),
        }
    }

    /// Whether some forms may be shown otherwise than they compare.
    #[inline]
    pub(super) fn needs_case(&self, image: &Image) -> bool {
        match self {
            Route::Generation(..) => image.speller.normal.get().folds_case(),
            Route::Analysis(stem) => stem.needs_case(image),
        }
    }

    /// Whether a limit has left forms out.
    pub(super) fn is_truncated(&self) -> bool {
        match self {
            Route::Generation(_, generation) => generation.truncated,
            Route::Analysis(stem) => stem.analysis.truncated,
        }
    }

    /// The memory that generated forms take.
    #[inline]
    pub(super) fn bytes(&self) -> usize {
        match self {
            Route::Generation(_, generation) => generation.bytes,
            Route::Analysis(_) => 0,
        }
    }

    /// Whether a word with this form is one of those asked for.
    #[inline]
    pub(super) fn is_goal(&self, form: FormId) -> bool {
        form == FormId::WORD || matches!(self, Route::Generation(..))
    }

    /// The set of affixes that can go on a form; empty if none can.
    #[inline]
    pub(super) fn affixes(&self, image: &Image, form: FormId) -> Affixes {
        let width = affix_set::width(image.speller.affixes.count());
        let Route::Analysis(stem) = self else {
            return Affixes::from_elem(u32::MAX, width);
        };
        let edges = stem.analysis.edges_from(form);
        if edges.is_empty() {
            return Affixes::new();
        }
        let mut set = Affixes::from_elem(0, width);
        edges
            .iter()
            .for_each(|edge| affix_set::insert(&mut set, edge.affix));
        set
    }

    /// The forms worth following that a rule with this affix makes of `form` on its way to `state`.
    #[inline]
    pub(super) fn next_forms(
        &mut self,
        image: &Image,
        form: FormId,
        affix: Option<AffixId>,
        state: StateId,
    ) -> Forms {
        let mut forms = Forms::new();
        match (self, affix) {
            (Route::Generation(..), None) => forms.push(form),
            (Route::Generation(entry, generation), Some(affix)) => {
                let effort = Effort::default();
                let mut made =
                    image
                        .speller
                        .generate(affix, &generation.forms[form], *entry, &effort);
                // A pattern that was not tried to the end might have won.
                if effort.is_spent() {
                    generation.truncated = true;
                    made.clear();
                }
                forms.extend(made.into_iter().map(|text| generation.intern(text)));
            }
            (Route::Analysis(stem), None) => {
                if stem.can_reach_word(image, form, state) {
                    forms.push(form);
                }
            }
            (Route::Analysis(stem), Some(affix)) => {
                for edge in stem.analysis.edges_from(form) {
                    if edge.affix == affix && stem.can_reach_word(image, edge.result, state) {
                        forms.push(edge.result);
                    }
                }
            }
        }
        forms
    }
}

impl Stem {
    #[inline]
    pub fn new(entry: EntryId, analysis: Arc<Analysis>, form: FormId, order: OrderId) -> Self {
        Stem {
            entry,
            analysis,
            form,
            order,
            sentence: InSentence::default(),
        }
    }

    /// Whether `form` is the word, or `state` can go on to an affix that leads nearer to it.
    #[inline]
    fn can_reach_word(&self, image: &Image, form: FormId, state: StateId) -> bool {
        form == FormId::WORD
            || self
                .analysis
                .edges_from(form)
                .iter()
                .any(|edge| image.automaton.can_take(state, edge.affix))
    }

    #[inline]
    pub(super) fn needs_case(&self, image: &Image) -> bool {
        image.speller.normal.get().folds_case()
            && (self.analysis.needs_case || image.entries.summaries.get(self.entry).has_capitals)
    }

    fn shown_stem<'a>(&'a self, image: &Image<'a>) -> &'a str {
        match self.entry.index() < image.entries.listed() {
            true => image.entries.parts(self.entry)[1],
            false => self.analysis.form(self.form),
        }
    }

    /// The word as the shortest sequence of affixes spells it.
    #[inline]
    pub fn shown_word(&self, image: &Image) -> Cow<'_, str> {
        let (speller, word) = (&image.speller, self.analysis.form(FormId::WORD));
        let way = self
            .needs_case(image)
            .then(|| self.analysis.shortest_way(speller, self.form, self.order));
        let step = |shown: String, edge: &Edge| {
            speller.shown_after(
                edge.affix,
                self.entry,
                &shown,
                self.analysis.form(edge.result),
            )
        };
        let shown = |way: SmallVec<_>| {
            way.iter()
                .fold(self.shown_stem(image).to_owned(), step)
                .into()
        };
        in_stem(image, self.entry, way.flatten().map_or(word.into(), shown))
    }
}

/// A form of an entry's head word, with the stem's other words around it.
#[inline]
pub fn in_stem<'f>(image: &Image, entry: EntryId, form: Cow<'f, str>) -> Cow<'f, str> {
    if image.entries.heads.is_empty() {
        return form;
    }
    match image.entries.parts(entry) {
        ["", _, ""] => form,
        [before, _, after] => [before, &form, after].concat().into(),
    }
}
