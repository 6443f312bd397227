//! A base entry, and generation from it.

use std::fmt;
use std::hash::{Hash, Hasher};

use crate::names::handle;
use crate::raw::image::Section;
use crate::raw::table::numbers;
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
    Entry, Entries, lexicon: &'l Lexicon<'l>
}

impl<'l> Entry<'l> {
    /// Its form before any rule.
    pub fn stem(self) -> &'l str {
        self.lexicon.image.entry(self.id).stem()
    }

    /// Its structure before any rule: one, or one for each alternative of a disjunction.
    pub fn structures(self) -> impl ExactSizeIterator<Item = Structure<'l>> {
        let (lexicon, row) = (self.lexicon, self.lexicon.image.entry(self.id));
        numbers(row.bases)
            .map(move |base| Structure::new(lexicon, lexicon.image.structure(base, row.strings)))
    }

    /// All its words in all their forms, the entry itself first.
    pub fn words(self) -> Words<'l> {
        Words::generated(self)
    }
}
