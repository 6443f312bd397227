//! A base entry, and generation from it.

use std::fmt;
use std::hash::{Hash, Hasher};

use super::names::handle;
use crate::derive::{Recipe, Route};
use crate::ids::EntryId;
use crate::{Lexicon, Structure, Words};

handle! {
    /// A base entry, as the linguist wrote it.
    ///
    /// ```
    /// # mod english { lr_macros::lexicon!("doc/english.lr"); }
    /// # use english::LEXICON;
    /// let walk = LEXICON.entry("walk").unwrap();
    /// let forms: Vec<String> = walk.words().map(|word| word.form().to_owned()).collect();
    /// assert_eq!(forms, ["walk", "walked", "walked"]);
    /// ```
    Entry, EntryId, entries, lexicon: &'l Lexicon<'l>
}

impl<'l> Entry<'l> {
    /// Its form before any rule.
    pub fn stem(self) -> &'l str {
        self.lexicon.image().entries.get(self.id).stem.as_str()
    }

    /// Its structure before any rule: one, or one for each alternative of a disjunction.
    pub fn structures(self) -> impl ExactSizeIterator<Item = Structure<'l>> {
        let entries = &self.lexicon.image().entries;
        let (_, bases) = entries.shape(entries.summaries.get(self.id).shape);
        bases.map(move |base| Structure::of_recipe(self.lexicon, Recipe::of_base(base, self.id)))
    }

    /// All words that the rules derive from it, such as *walk*, *walks* and *walked*. The entry
    /// itself comes first, unless it is a bound stem, which is no word.
    pub fn words(self) -> Words<'l> {
        Words::new(
            self.lexicon,
            Route::generation(self.lexicon.image(), self.id),
        )
    }
}
