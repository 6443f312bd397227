//! An entry in one form, with its rules still to run (section 4 of the paper).

use std::borrow::Cow;
use std::fmt;
use std::sync::{Arc, OnceLock};

use crate::derive::{Body, Built, Route, Stem};
#[cfg(feature = "text")]
use crate::derive::{InSentence, Occurrence};
use crate::format::lifts::Advice;
use crate::graph::{Failure, Graph, Outcome, generalize};
use crate::limits;
use crate::{Entry, Lexicon, Structure, Words};

/// A base entry together with one spelling, such as *walk* spelled *walked*. It stands for all
/// words of the entry that are spelled so. Their rules have not run yet.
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
    lexicon: &'l Lexicon<'l>,
    stem: Stem,
    /// All that `constrain` has been given, unless that grew too large.
    wanted: Option<Arc<Outcome<Structure<'l>>>>,
    /// The lifted structure, where finding it has taken work. `None` if there is no word.
    computed: OnceLock<Option<Arc<Built>>>,
}

impl<'l> DelayedEntry<'l> {
    #[inline]
    pub(crate) fn new(lexicon: &'l Lexicon<'l>, stem: Stem) -> Self {
        DelayedEntry {
            lexicon,
            stem,
            wanted: None,
            computed: OnceLock::new(),
        }
    }

    /// The entry at a place in a sentence.
    #[cfg(feature = "text")]
    pub(crate) fn at(&self, occurrence: Arc<Occurrence>) -> Self {
        let mut stem = self.stem.clone();
        stem.sentence = InSentence::at(occurrence);
        DelayedEntry::new(self.lexicon, stem)
    }

    /// The entry less the words that have these rules.
    #[cfg(feature = "text")]
    pub(crate) fn without(&self, mut removed: Vec<Vec<crate::ids::RuleId>>) -> Self {
        removed.sort_unstable();
        let occurrence = self.stem.sentence.get().cloned().unwrap_or_default();
        self.at(Arc::new(Occurrence {
            removed,
            ..occurrence
        }))
    }

    /// The base entry.
    #[inline]
    pub fn entry(&self) -> Entry<'l> {
        Entry::new(self.lexicon, self.stem.entry)
    }

    /// The spelling of its words. For an `.lr` grammar it is in Unicode's composed form (NFC); a
    /// DELPH-IN grammar keeps the code points that it wrote.
    ///
    /// If the grammar ignores case, this is the grammar's spelling and not the query's: *BERLINS*
    /// gives *Berlins* for the entry *Berlin*. Affixes are in lower case, and an irregular form is
    /// as its table has it.
    pub fn form(&self) -> Cow<'_, str> {
        self.stem.shown_word(self.lexicon.image())
    }

    /// The *lifted structure*: what all its words have in common, together with its constraints.
    /// For *walked* it says that this is a verb, but not whether it is past or passive.
    ///
    /// It comes from the compiled tables. For a form that the compiler did not reach, the first call
    /// derives the words to get it.
    #[inline]
    pub fn structure(&self) -> Structure<'l> {
        self.lifted().map_or_else(
            || self.lexicon.top(),
            |body| Structure::with_body(self.lexicon, body).finished(),
        )
    }

    /// Narrows the entry to the words that unify with `wanted`, and adds `wanted` to each of them.
    /// Gives `None` if the lifted structure already shows that no word fits.
    ///
    /// Entries that are [pending](Structure::pending) in `wanted` are ignored.
    #[must_use]
    pub fn constrain(&self, wanted: &Structure<'l>) -> Option<Self> {
        let (wanted, lifted) = (
            wanted.without_pending(),
            Structure::with_body(self.lexicon, self.lifted()?),
        );
        let lifted = match lifted.unified_at(&[], &wanted) {
            Ok(constrained) => constrained,
            Err(Failure::Clash) => return None,
            // It says less than it might, and the words will tell.
            Err(Failure::Limit) => lifted,
        };
        let wanted = match self.wanted.as_deref() {
            None => Ok(wanted),
            Some(Ok(earlier)) => earlier.unified_at(&[], &wanted),
            Some(&Err(failure)) => Err(failure),
        };
        (wanted.as_ref().err() != Some(&Failure::Clash)).then(|| DelayedEntry {
            wanted: Some(Arc::new(wanted)),
            computed: OnceLock::from(Some(Arc::clone(lifted.built()))),
            ..DelayedEntry::new(self.lexicon, self.stem.clone())
        })
    }

    /// Runs the rules, one word at a time.
    #[inline]
    pub fn words(&self) -> Words<'l> {
        let mut words = self.unconstrained_words();
        match self.wanted.as_deref() {
            None => {}
            Some(Ok(wanted)) => words = words.matching(wanted),
            Some(&Err(failure)) => words.give_up(failure),
        }
        words
    }

    #[inline]
    fn unconstrained_words(&self) -> Words<'l> {
        Words::new(self.lexicon, Route::Analysis(self.stem.clone()))
    }

    /// The lifted structure, with a note that this entry's rules have yet to run: the entry is
    /// *pending*. Use it in place of a word when you build a phrase. [`Structure::resolve`] later
    /// finds the words that fit that phrase.
    pub fn delay(&self) -> Structure<'l> {
        let mut graph = self.structure().graph().clone();
        // The word brings its own appends, and those that would not merge with them would double.
        graph.keep_identifiable_appends(self.lexicon.signature());
        graph.anchors.push(graph.root);
        let mut structure = Structure::new(self.lexicon, graph);
        structure.pending.push(self.clone());
        structure
    }

    /// Whether the compiler advises a parser to [`delay`](Self::delay) this entry and not to derive
    /// its [`words`](Self::words) now. It does so if there may be infinitely many words, or if
    /// there are several and their lifted structure builds no other kinds of phrase than they do.
    pub fn should_delay(&self) -> bool {
        self.advice() != Advice::Derive
    }

    /// Whether it may have infinitely many words, because some rules can apply again and again. If
    /// so, [`words`](Self::words) may never end unless you [`constrain`](Self::constrain) the entry
    /// or set [`Words::max_rules`].
    pub fn may_be_endless(&self) -> bool {
        self.advice() == Advice::Endless
    }

    fn advice(&self) -> Advice {
        let image = self.lexicon.image();
        // Most entries are settled without a search for the form's affixes.
        let mut all = image
            .lifts
            .all(image.entries.summaries.get(self.stem.entry).shape);
        let stored = all
            .any(|lift| lift.advice != Advice::Derive)
            .then(|| self.stem.stored_lifts(image));
        match stored
            .flatten()
            .as_ref()
            .map(|stored| stored.lifts.as_slice())
        {
            Some([only]) => only.advice,
            Some(several) if several.iter().any(|lift| lift.advice == Advice::Endless) => {
                Advice::Endless
            }
            _ => Advice::Derive,
        }
    }

    /// `None` if it has no word.
    #[inline]
    fn lifted(&self) -> Option<Body> {
        if let Some(computed) = self.computed.get() {
            return computed.clone().map(Body::built);
        }
        let engine = &self.lexicon.engine;
        let sentence = &self.stem.sentence;
        if let Some(stored) = self.stem.stored_lifts(&engine.image)
            && sentence
                .get()
                .is_none_or(|it| stored.hold_at(&engine.image, it))
        {
            let mut parts = stored.recipes(engine, &self.stem).map(Body::lazy);
            let first = parts.next()?;
            if let Some(tokens) = sentence.tokens() {
                let lift = self.generalized(first, parts);
                return match tokens.added_to(self.lexicon.signature(), lift.clone()) {
                    Err(Failure::Clash) => None,
                    with_tokens => self.remember(|| with_tokens.unwrap_or(lift)),
                };
            }
            return if stored.lifts.len() == 1 {
                Some(first)
            } else {
                self.remember(|| self.generalized(first, parts))
            };
        }
        // A form's only word is its lifted structure, so the compiler stores none.
        let mut words = self.unconstrained_words();
        let first = words.next().map(|word| word.into_body());
        let second = first.as_ref().and_then(|_| words.next());
        match first.as_ref().zip(second) {
            None if words.truncated() => self.remember(Graph::top),
            None => first,
            Some((first, second)) => {
                self.remember(|| self.derived_lift(first.clone(), second.into_body(), words))
            }
        }
    }

    fn remember(&self, lift: impl FnOnce() -> Graph) -> Option<Body> {
        self.computed
            .get_or_init(|| Some(Built::new(lift())))
            .clone()
            .map(Body::built)
    }

    fn generalized(&self, first: Body, others: impl Iterator<Item = Body>) -> Graph {
        let engine = &self.lexicon.engine;
        others.fold(first.get(engine).graph.clone(), |all, other| {
            generalize(self.lexicon.signature(), &all, &other.get(engine).graph)
        })
    }

    /// What two words and all the others share, or nothing if there are too many to tell.
    fn derived_lift(&self, first: Body, second: Body, mut others: Words<'l>) -> Graph {
        let mut bodies = vec![second];
        // Taken as one step, so that the limit on work between two words holds for all together.
        let excess = others.next_accepted(|word| {
            let graph = word.structure().graph();
            bodies.push(word.structure().clone().into_body());
            let is_too_much = bodies.len() >= limits::WORDS_TO_LIFT
                || graph.appends.len() > limits::APPENDS_TO_LIFT
                || graph.cells.len() > limits::CELLS_TO_LIFT;
            if is_too_much {
                Ok(())
            } else {
                Err(Failure::Clash)
            }
        });
        if excess.is_some() || others.truncated() {
            return Graph::top();
        }
        self.generalized(first, bodies.into_iter())
    }
}

impl fmt::Debug for DelayedEntry<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DelayedEntry")
            .field("entry", &self.entry())
            .field("form", &self.form())
            .finish_non_exhaustive()
    }
}
