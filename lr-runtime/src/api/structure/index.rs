//! A set of structures that is searched by subsumption, as a parser needs for each span.

use smallvec::SmallVec;

use crate::graph::{self, Comparison, Fact, Outline};
use crate::{Lexicon, Structure};

/// A collection of structures, each with a value, in which to find those that are more general or
/// more specific than a given one. A parser keeps one for each span of the sentence.
///
/// The answers are those of [`Structure::subsumes`], but come faster. When a comparison fails, the
/// index remembers the reason, such as "`CASE` is `acc`", and gives each member a bit for it. A search
/// looks at the bits of every member, and compares in full only those whose bits fit.
///
/// ```
/// # mod english { lr_macros::lexicon!("doc/english.lr"); }
/// # use english::types;
/// let mut index = lr_runtime::SubsumptionIndex::new();
/// index.insert(types::NOUN.structure(), "noun");
/// index.insert(types::VERB.structure(), "verb");
/// assert_eq!(index.find_subsuming(&types::VERB.structure()), Some(&"verb"));
///
/// let top = english::LEXICON.top();
/// assert_eq!(index.find_subsuming(&top), None);
/// assert_eq!(index.remove_subsumed(&top, |&name| name != "verb"), ["noun"]);
/// ```
#[derive(Clone, Debug)]
pub struct SubsumptionIndex<'l, T> {
    members: Vec<(Described<'l>, T)>,
    facts: Vec<Learnt<'l>>,
}

/// A fact, and the lexicon whose features and types it names.
type Learnt<'l> = (&'l Lexicon<'l>, Fact);

impl<T> Default for SubsumptionIndex<'_, T> {
    fn default() -> Self {
        SubsumptionIndex {
            members: Vec::new(),
            facts: Vec::new(),
        }
    }
}

impl<'l, T> SubsumptionIndex<'l, T> {
    /// An index with no members.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a member. It is not compared with the others.
    pub fn insert(&mut self, structure: Structure<'l>, value: T) {
        self.members.push((Described::new(structure), value));
    }

    /// The value of the oldest member that subsumes `structure`.
    pub fn find_subsuming(&mut self, structure: &Structure<'l>) -> Option<&T> {
        let mut specific = Described::new(structure.clone());
        self.members.iter_mut().find_map(|(member, value)| {
            member
                .subsumes(&mut specific, &mut self.facts)
                .then_some(&*value)
        })
    }

    /// Removes the members that `structure` subsumes and for whose value `may_go` is true. Gives
    /// their values, the oldest first.
    pub fn remove_subsumed(
        &mut self,
        structure: &Structure<'l>,
        mut may_go: impl FnMut(&T) -> bool,
    ) -> Vec<T> {
        let mut general = Described::new(structure.clone());
        let subsumed = self.members.extract_if(.., |(member, value)| {
            may_go(value) && general.subsumes(member, &mut self.facts)
        });
        subsumed.map(|(_, value)| value).collect()
    }
}

/// A structure, and how the first `known` facts of an index stand in it.
#[derive(Clone, Debug)]
struct Described<'l> {
    outline: Outline,
    known: usize,
    bits: SmallVec<[FactBits; 1]>,
    structure: Structure<'l>,
}

/// A bit for each of 64 facts.
#[derive(Clone, Copy, Debug, Default)]
struct FactBits {
    spelled_out: u64,
    may_hold: u64,
}

impl<'l> Described<'l> {
    fn new(structure: Structure<'l>) -> Self {
        Described {
            outline: *structure.outline(),
            known: 0,
            bits: SmallVec::new(),
            structure,
        }
    }

    #[inline]
    fn catch_up(&mut self, facts: &[Learnt<'l>]) {
        if self.known < facts.len() {
            self.look_for(facts);
        }
    }

    fn look_for(&mut self, facts: &[Learnt<'l>]) {
        const BITS: usize = u64::BITS as usize;
        let (own, graph) = (self.structure.lexicon, self.structure.graph());
        self.bits
            .resize(facts.len().div_ceil(BITS), FactBits::default());
        for (index, (lexicon, fact)) in facts.iter().enumerate().skip(self.known) {
            if own.is(lexicon) {
                let standing = fact.standing_in(own.signature(), graph);
                let bits = &mut self.bits[index / BITS];
                bits.spelled_out |= u64::from(standing.is_spelled_out) << (index % BITS);
                bits.may_hold |= u64::from(standing.may_hold) << (index % BITS);
            }
        }
        self.known = facts.len();
    }

    /// By the facts, once both have caught up.
    #[inline]
    fn may_subsume(&self, specific: &Self) -> bool {
        let mut pairs = self.bits.iter().zip(&specific.bits);
        pairs.all(|(general, specific)| general.spelled_out & !specific.may_hold == 0)
    }

    #[inline]
    fn subsumes(&mut self, specific: &mut Self, facts: &mut Vec<Learnt<'l>>) -> bool {
        if !self.outline.may_subsume(&specific.outline) {
            return false;
        }
        self.catch_up(facts);
        specific.catch_up(facts);
        self.may_subsume(specific) && compare(&self.structure, &specific.structure, facts)
    }
}

/// Compares two structures in full, and learns from a failure.
fn compare<'l>(
    general: &Structure<'l>,
    specific: &Structure<'l>,
    facts: &mut Vec<Learnt<'l>>,
) -> bool {
    let lexicon = general.lexicon;
    if !lexicon.is(specific.lexicon) {
        return false;
    }
    match graph::compare(lexicon.signature(), general.graph(), specific.graph()) {
        Comparison::Subsumes => true,
        Comparison::Lacks(fact) => {
            // A reentrancy below leaves may seem to hold, and so may fail again.
            if !facts.iter().any(|known| known.1 == fact) {
                facts.push((lexicon, fact));
            }
            false
        }
        Comparison::OtherAppends => false,
    }
}
