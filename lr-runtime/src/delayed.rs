//! An entry in one form, with its rules still to run (section 4 of the paper).

use std::borrow::Cow;
use std::fmt;
use std::sync::{Arc, OnceLock};

use crate::raw::graph::{Graph, generalize};
use crate::raw::image::{Advice, LiftRow, Single};
use crate::raw::rule::{lacks_form, write_form};
use crate::raw::spelling::{Analysis, WORD, restore_case};
use crate::{Entry, Structure, Words};

/// Steps of the search for the affix sequences that give an entry its form.
const MOST_SEQUENCE_STEPS: usize = 256;
/// Words that are derived to find what they share, where the compiler has not stored that.
const MOST_WORDS_TO_LIFT: usize = 256;
/// A word with more waiting appends or cells than this is a sign of endless, ever dearer words.
const MOST_APPENDS_TO_LIFT: usize = 32;
const MOST_CELLS_TO_LIFT: usize = 1 << 18;

/// The words that one entry has with one form, not yet derived.
///
/// ```
/// # mod english { lr_macros::lexicon!("doc/english.lr"); }
/// # use english::{LEXICON, features, instances, rules, types};
/// let walked = LEXICON.lookup("walked").next().unwrap();
/// // Past or passive, it is a verb.
/// assert_eq!(walked.structure().get(&[features::HEAD]).unwrap().ty(), types::VERB);
///
/// let intransitive = walked.constrain(&instances::INTRANSITIVE.structure()).unwrap();
/// let words: Vec<_> = intransitive.words().map(|word| word.rules()).collect();
/// assert_eq!(words, [[rules::PASSIVE]]);
/// ```
#[derive(Clone)]
pub struct DelayedEntry<'l> {
    pub(crate) entry: Entry<'l>,
    pub(crate) analysis: Arc<Analysis>,
    pub(crate) stem: u32,
    /// Its first state in the affix automaton.
    order: u32,
    /// All that `constrain` has been given.
    pub(crate) wanted: Option<Arc<Structure<'l>>>,
    /// Holds a bare graph, so that the type stays covariant in `'l`. `None` if there is no word.
    lifted: OnceLock<Option<Arc<Graph>>>,
}

impl<'l> DelayedEntry<'l> {
    pub(crate) fn new(entry: Entry<'l>, analysis: Arc<Analysis>, stem: u32, order: u32) -> Self {
        DelayedEntry {
            entry,
            analysis,
            stem,
            order,
            wanted: None,
            lifted: OnceLock::new(),
        }
    }

    /// The base entry.
    pub fn entry(&self) -> Entry<'l> {
        self.entry
    }

    /// The form of its words, in NFC. Where the grammar ignores case, the stem is spelled as in
    /// the entry and the rest in lower case.
    pub fn form(&self) -> Cow<'_, str> {
        let form = self.analysis.form(WORD);
        if self.entry.lexicon.image.speller.fold_case {
            restore_case(form, self.entry.stem())
        } else {
            form.into()
        }
    }

    /// The lifted structure: what all its words share, and all that it has been constrained with.
    ///
    /// It is read from the compiled tables where delay can pay. For a form with a single word,
    /// and for one that the compiler did not reach, the first call derives the words to get it.
    pub fn structure(&self) -> Structure<'l> {
        Structure::new(
            self.entry.lexicon,
            self.lifted().map_or_else(Graph::top, Graph::clone),
        )
    }

    /// The entry with only those words that unify with `wanted`, each with `wanted` unified in.
    /// `None` if the lifted structure already shows that there are none.
    ///
    /// Only the structure of `wanted` counts, not any entries that are pending in it.
    #[must_use]
    pub fn constrain(&self, wanted: &Structure<'l>) -> Option<Self> {
        let wanted = wanted.without_pending();
        let lifted = Structure::new(self.entry.lexicon, self.lifted()?.clone()).unify(&wanted)?;
        let wanted = match &self.wanted {
            Some(earlier) => earlier.unify(&wanted)?,
            None => wanted,
        };
        let lifted = OnceLock::from(Some(Arc::new(lifted.graph)));
        Some(DelayedEntry {
            wanted: Some(Arc::new(wanted)),
            lifted,
            ..self.clone()
        })
    }

    /// Runs the rules, one word at a time.
    pub fn words(&self) -> Words<'l> {
        let words = Words::analysed(self);
        match &self.wanted {
            Some(wanted) => words.matching(wanted),
            None => words,
        }
    }

    /// The lifted structure with this entry pending at its root. It can be unified into larger
    /// structures, and [`Structure::resolve`] later finds the words that fit.
    pub fn delay(&self) -> Structure<'l> {
        let mut structure = self.structure();
        // The word brings its own appends, and those that would not merge with them would double.
        let signature = &self.entry.lexicon.image.signature;
        structure.graph.keep_identifiable_appends(signature);
        structure.graph.anchors.push(structure.graph.root);
        structure.pending.push(self.clone());
        structure
    }

    /// The compiler's advice: whether a parser does better with [`delay`](Self::delay) than with
    /// [`words`](Self::words). It is true where the words may be endless. Otherwise they must
    /// agree on which of the lists that phrase rules look into are empty, and be so many, or take
    /// so many rules, that trying the lifted structure in the phrase rules is the smaller work.
    pub fn should_delay(&self) -> bool {
        // Most entries are settled without a search for the form's affixes.
        let row = self.entry.lexicon.image.entry(self.entry.id);
        row.is_ever_delayed()
            && self.lifts().is_some_and(|lifts| {
                lifts.iter().any(|lift| lift.advice == Advice::Endless)
                    || matches!(lifts[..], [only] if only.advice == Advice::Delay)
            })
    }

    /// What the compiler stored for each way of spelling this form, if it stored all of them.
    pub(crate) fn lifts(&self) -> Option<Vec<LiftRow>> {
        let image = &self.entry.lexicon.image;
        let sequences =
            self.analysis
                .sequences(&image.speller, self.stem, self.order, MOST_SEQUENCE_STEPS)?;
        let row = image.entry(self.entry.id);
        if let [first, _, ..] = &sequences[..] {
            let families = |affixes: &[u32]| -> Vec<u32> {
                affixes
                    .iter()
                    .map(|&affix| image.speller.family_of(affix))
                    .collect()
            };
            let shared = families(first);
            if sequences.iter().all(|affixes| families(affixes) == shared)
                && let Some(joint) = row.lift(sequences.len(), &shared)
            {
                return Some(vec![joint]);
            }
        }
        sequences
            .iter()
            .map(|affixes| row.lift(1, affixes))
            .collect()
    }

    fn lifted(&self) -> Option<&Graph> {
        let lift = || {
            self.stored_lift()
                .or_else(|| self.derived_lift())
                .map(Arc::new)
        };
        self.lifted.get_or_init(lift).as_deref()
    }

    fn stored_lift(&self) -> Option<Graph> {
        let image = &self.entry.lexicon.image;
        let strings = image.entry(self.entry.id).strings;
        let lifts = self.lifts()?;
        let parts = lifts
            .iter()
            .map(|lift| image.structure(lift.structure, strings));
        let mut lifted = parts.reduce(|one, other| generalize(&image.signature, &one, &other))?;
        // The compiler leaves the form open after a spelling rule, since entries share a shape.
        let path = image.single(Single::OrthPath);
        if self.stem != WORD && lacks_form(&image.signature, &lifted, path, false) {
            write_form(
                &image.signature,
                &mut lifted,
                path,
                self.form().split(' ').map(Some),
                true,
            );
        }
        Some(lifted)
    }

    fn derived_lift(&self) -> Option<Graph> {
        let signature = &self.entry.lexicon.image.signature;
        let mut words = Words::analysed(self);
        let mut graphs = Vec::new();
        // Taken as one step, so that the limit on work between two words holds for all together.
        let excess = words.next_accepted(|word| {
            let graph = &word.structure().graph;
            graphs.push(graph.clone());
            let is_too_much = graphs.len() > MOST_WORDS_TO_LIFT
                || graph.appends.len() > MOST_APPENDS_TO_LIFT
                || graph.cells.len() > MOST_CELLS_TO_LIFT;
            is_too_much.then_some(())
        });
        if excess.is_some() || words.truncated() {
            return Some(Graph::top());
        }
        graphs
            .into_iter()
            .reduce(|one, other| generalize(signature, &one, &other))
    }
}

impl fmt::Debug for DelayedEntry<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DelayedEntry")
            .field("entry", &self.entry)
            .field("form", &self.form())
            .finish_non_exhaustive()
    }
}
