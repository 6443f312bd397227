//! The ways to an entry for a program that starts from a lemma or from a meaning.

use crate::{Entry, Feature, Lexicon, Structure};

impl<'l> Lexicon<'l> {
    /// The entries with this stem, in the order of the grammar. Stems compare as forms do in
    /// [`lookup`](Self::lookup). The time does not grow with the lexicon.
    ///
    /// ```
    /// # mod english { lr_macros::lexicon!("doc/english.lr"); }
    /// # use english::{LEXICON, features::{FORM, HEAD}, types};
    /// let past = LEXICON.top().with(&[HEAD, FORM], types::PAST).unwrap();
    /// let walk = LEXICON.entries_with_stem("walk").next().unwrap();
    /// let word = walk.words().matching(&past).next().unwrap();
    /// assert_eq!(word.form(), "walked");
    /// ```
    pub fn entries_with_stem(&'l self, stem: &str) -> impl Iterator<Item = Entry<'l>> + use<'l> {
        let (image, mut found) = (self.image(), Vec::new());
        for (head, frame) in image.speller.readings(stem).0 {
            let entries = image
                .speller
                .forms
                .record_of(&head)
                .entries
                .map(|(entry, _)| entry);
            found
                .extend(entries.filter(|&entry| frame.fits(&image.speller, &image.entries, entry)));
        }
        found.sort_unstable();
        found.into_iter().map(|id| Entry::new(self, id))
    }

    /// The path by whose value [`entries_with_key`](Self::entries_with_key) finds entries: that of
    /// `set index`, or a DELPH-IN config's `lex-pred-path`. `None` if the grammar names none.
    pub fn index_path(&'l self) -> Option<Vec<Feature<'l>>> {
        let keys = &self.image().keys;
        keys.is_set
            .get()
            .then(|| keys.path.iter().map(|id| Feature::new(self, id)).collect())
    }

    /// The entries whose value at the [index path](Self::index_path) is `key`, in the order of the
    /// grammar. The value may be a string, such as `"_dog_n_1_rel"`, or a type. Letter case is
    /// ignored in a type's name, and also in a string if the grammar ignores case. The time does
    /// not grow with the lexicon.
    pub fn entries_with_key(&'l self, key: &str) -> impl Iterator<Item = Entry<'l>> + use<'l> {
        let (image, path) = (self.image(), self.index_path().unwrap_or_default());
        let key = image.speller.kept(key).into_owned();
        let (candidates, lower) = (image.keys.candidates(&key), key.to_lowercase());
        let has_key = move |base: &Structure| {
            base.get(&path).is_some_and(|value| match value.text() {
                Some(text) if image.speller.normal.get().folds_case() => {
                    text.to_lowercase() == lower
                }
                Some(text) => text == key,
                None => value.ty().name() == lower,
            })
        };
        let entries = candidates.map(|id| Entry::new(self, id));
        entries.filter(move |entry| entry.structures().any(|base| has_key(&base)))
    }
}
