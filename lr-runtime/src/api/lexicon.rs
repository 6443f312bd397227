//! A compiled lexicon, and the ways to reach what is in it.

use std::fmt;

use unicode_normalization::UnicodeNormalization;

use crate::derive::{Engine, Generated};
use crate::format::image::{BadHeader, Image};
use crate::format::names::{Names, feature_name};
use crate::format::signature::Signature;
use crate::graph::Graph;
use crate::ids::{Id, all_ids};
use crate::spelling::composed;
use crate::{Entry, Feature, Instance, Lookup, Rule, Structure, TokenLookup, Type};

/// Entries, rules and types, compiled. The `LEXICON` that `lexicon!` writes is a `static` of this
/// type: nothing is parsed, decoded or allocated to make it, and threads can share it.
///
/// Structures of two different lexicons never unify.
///
/// ```
/// # mod english { lr_macros::lexicon!("doc/english.lr"); }
/// # use english::LEXICON;
/// let entries: Vec<_> = LEXICON.lookup("walked").collect();
/// assert_eq!(entries[0].entry().name(), "walk");
/// assert_eq!(LEXICON.lookup("walkeded").count(), 0);
/// ```
pub struct Lexicon<'l> {
    pub(crate) engine: Engine<'l>,
    #[cfg(feature = "text")]
    pub(crate) text: &'l [u8],
}

impl<'l> Lexicon<'l> {
    pub(crate) const fn new(tables: &'l [u8], generated: &'l Generated) -> Self {
        let parts = match Image::split(tables) {
            Ok(parts) => parts,
            Err(BadHeader::NoImage) => panic!("these bytes are no compiled lexicon"),
            Err(BadHeader::OtherVersion) => {
                panic!("this lexicon was compiled for another version of lr-runtime")
            }
        };
        Lexicon {
            engine: Engine {
                image: parts.0,
                generated,
            },
            #[cfg(feature = "text")]
            text: parts.1,
        }
    }

    #[inline(always)]
    pub(crate) fn image(&self) -> &Image<'l> {
        &self.engine.image
    }

    #[inline(always)]
    pub(crate) fn signature(&self) -> &Signature<'l> {
        &self.engine.image.signature
    }

    /// Finds the entries that may have a word with this spelling. No rule runs yet, so an entry may
    /// turn out to have no such word: [`DelayedEntry::words`](crate::DelayedEntry::words) gives the
    /// exact answer.
    ///
    /// Write a form of several words with single spaces, as in `"looked up"`.
    pub fn lookup(&'l self, form: &str) -> Lookup<'l> {
        Lookup::new(self, form)
    }

    /// Looks up the first token, then the first two, and so on. Each entry comes with the number of
    /// tokens that it covers.
    ///
    /// ```
    /// # mod english { lr_macros::lexicon!("doc/english.lr"); }
    /// # use english::LEXICON;
    /// let sentence = ["they", "looked", "up", "again"];
    /// let (length, entry) = LEXICON.lookup_tokens(&sentence[1..]).next().unwrap();
    /// assert_eq!((length, entry.entry().name()), (2, "look_up"));
    /// ```
    pub fn lookup_tokens(&'l self, tokens: &[impl AsRef<str>]) -> TokenLookup<'l> {
        TokenLookup::new(self, tokens)
    }

    /// The empty structure, which unifies with every other. Start from it to build your own.
    pub fn top(&'l self) -> Structure<'l> {
        Structure::new(self, Graph::top())
    }

    /// All base entries but the generic ones, in the order of the grammar.
    pub fn entries(&'l self) -> impl ExactSizeIterator<Item = Entry<'l>> {
        all_ids(self.image().entries.listed()).map(|id| Entry::new(self, id))
    }

    /// All lexical rules, in the order of the grammar.
    pub fn rules(&'l self) -> impl ExactSizeIterator<Item = Rule<'l>> {
        self.image().names.rules.ids().map(|id| Rule::new(self, id))
    }

    /// All named structures, in the order of the grammar.
    pub fn instances(&'l self) -> impl ExactSizeIterator<Item = Instance<'l>> {
        self.image()
            .names
            .instances
            .ids()
            .map(|id| Instance::new(self, id))
    }

    /// All types, each after its supertypes. That includes the common subtypes which the compiler
    /// adds so that any two types have at most one greatest.
    pub fn types(&'l self) -> impl ExactSizeIterator<Item = Type<'l>> {
        self.image().names.types.ids().map(|id| Type::new(self, id))
    }

    /// All features, in the order of their names.
    pub fn features(&'l self) -> impl ExactSizeIterator<Item = Feature<'l>> {
        self.image()
            .names
            .features
            .ids()
            .map(|id| Feature::new(self, id))
    }

    /// The structures for a whole sentence. A parse has to unify with one of them.
    pub fn roots(&'l self) -> impl ExactSizeIterator<Item = Instance<'l>> {
        self.image()
            .instances
            .roots
            .iter()
            .map(|id| Instance::new(self, id))
    }

    /// The features that a parser deletes from a finished phrase.
    pub fn deleted_daughters(&'l self) -> impl ExactSizeIterator<Item = Feature<'l>> {
        self.image()
            .deleted_daughters
            .iter()
            .map(|id| Feature::new(self, id))
    }

    /// The features that a parser may leave out while it packs its chart, with
    /// [`Structure::restricted`]: a DELPH-IN config's `parsing-packing-restrictor`.
    pub fn packing_restrictor(&'l self) -> impl ExactSizeIterator<Item = Feature<'l>> {
        self.image()
            .phrases
            .restrictor
            .iter()
            .map(|id| Feature::new(self, id))
    }

    /// The entry of this name. Here and below, letter case does not matter in a name.
    pub fn entry(&'l self, name: &str) -> Option<Entry<'l>> {
        let id = find(self.image().names.entries, &name.to_lowercase())?;
        (id.index() < self.image().entries.listed()).then(|| Entry::new(self, id))
    }

    /// The lexical rule of this name.
    pub fn rule(&'l self, name: &str) -> Option<Rule<'l>> {
        let id = find(self.image().names.rules, &name.to_lowercase())?;
        Some(Rule::new(self, id))
    }

    /// The instance of this name.
    pub fn instance(&'l self, name: &str) -> Option<Instance<'l>> {
        let id = find(self.image().names.instances, &name.to_lowercase())?;
        Some(Instance::new(self, id))
    }

    /// The type of this name.
    pub fn type_named(&'l self, name: &str) -> Option<Type<'l>> {
        let id = find(self.image().names.types, &name.to_lowercase())?;
        Some(Type::new(self, id))
    }

    /// The feature of this name.
    pub fn feature(&'l self, name: &str) -> Option<Feature<'l>> {
        let name = feature_name(&name.to_lowercase());
        let id = find(self.image().names.features, &name)?;
        Some(Feature::new(self, id))
    }

    /// Two values may be views of the same bytes, and are then the same lexicon.
    #[inline(always)]
    pub(crate) fn is(&self, other: &Lexicon<'_>) -> bool {
        self.signature()
            .constraints
            .is(&other.signature().constraints)
    }
}

/// A DELPH-IN grammar's names keep their code points, so the name is tried in both normal forms too.
fn find<I: Id>(names: Names<I>, name: &str) -> Option<I> {
    names
        .find(name)
        .or_else(|| names.find(&composed(name)))
        .or_else(|| names.find(&String::from_iter(name.nfd())))
}

impl fmt::Debug for Lexicon<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexicon")
            .field("entries", &self.image().entries.listed())
            .field("rules", &self.image().names.rules.ids().len())
            .finish_non_exhaustive()
    }
}
