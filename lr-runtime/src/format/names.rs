//! The names of what a grammar defines, and the way back from a name to its id.

use super::rows::{Column, Input, Rows, tables};
use crate::ids::{EntryId, FeatureId, Id, InstanceId, RuleId, TypeId};

tables! {
    AllNames, NameTables {
        types: Names<TypeId>,
        features: Names<FeatureId>,
        rules: Names<RuleId>,
        entries: Names<EntryId>,
        instances: Names<InstanceId>,
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Names<'a, I> {
    texts: Rows<'a, I>,
    /// The ids in the order of their names.
    sorted: Column<'a, usize, I>,
}

impl<'a, I: Id> Names<'a, I> {
    pub const fn read(input: &mut Input<'a>) -> Self {
        Names {
            texts: Rows::read(input),
            sorted: Column::read(input),
        }
    }

    pub fn ids(&self) -> impl ExactSizeIterator<Item = I> + use<I> {
        self.texts.ids()
    }

    pub fn get(&self, id: I) -> &'a str {
        self.texts.fields(id).text().as_str()
    }

    pub fn find(&self, name: &str) -> Option<I> {
        let compare = |&unit: &_| self.get(super::rows::unpack(unit)).cmp(name);
        let found = self.sorted.units().binary_search_by(compare).ok()?;
        Some(self.sorted.get(found))
    }
}

#[cfg(feature = "compiler")]
pub use writer::NameTable;

#[cfg(feature = "compiler")]
mod writer {
    use super::Names;
    use crate::format::write::{Row, Stored, Table, Values, Writer};
    use crate::ids::{Id, all_ids};

    #[derive(Clone, Debug, Default)]
    pub struct NameTable<I> {
        texts: Table<I>,
        sorted: Values<usize, I>,
    }

    impl<'n, I: Id> FromIterator<&'n str> for NameTable<I> {
        fn from_iter<Items: IntoIterator<Item = &'n str>>(names: Items) -> Self {
            let names = Vec::from_iter(names);
            let mut sorted: Vec<I> = all_ids(names.len()).collect();
            sorted.sort_by_key(|id| names[id.index()]);
            NameTable {
                texts: names.iter().map(|name| Row::default().text(name)).collect(),
                sorted: sorted.into_iter().collect(),
            }
        }
    }

    impl<I> Writer for NameTable<I> {
        type Reader<'a>
            = Names<'a, I>
        where
            I: 'a;

        fn reader(&self) -> Names<'_, I> {
            Names {
                texts: self.texts.reader(),
                sorted: self.sorted.reader(),
            }
        }
    }

    impl<I> Stored for Names<'_, I> {
        type Writer = NameTable<I>;

        fn write_to(&self, bytes: &mut Vec<u8>) {
            self.texts.write_to(bytes);
            self.sorted.write_to(bytes);
        }

        fn size(&self) -> usize {
            self.texts.size() + self.sorted.size()
        }
    }
}

/// A feature's name as it is shown. Letters such as `ß` stay, so that no two names become one.
pub fn feature_name(lower: &str) -> String {
    let raise = |letter: char| {
        let upper = letter.to_uppercase().next().unwrap_or(letter);
        if upper.to_lowercase().eq([letter]) && letter.to_uppercase().len() == 1 {
            upper
        } else {
            letter
        }
    };
    [lower.to_uppercase(), lower.chars().map(raise).collect()]
        .into_iter()
        .find(|upper| upper.to_lowercase() == lower)
        .unwrap_or_else(|| lower.to_owned())
}
