//! The hash table in which entries are found by their value at the grammar's index path.

use super::rows::{Column, Pairs, Rows, Scalar, stable_hash, tables, unpack};
use crate::ids::{EntryId, FeatureId};

tables! {
    Keys, KeyTables {
        is_set: Scalar<bool>,
        path: Column<usize, FeatureId>,
        /// Pairs of a key's hash and an entry, sorted.
        buckets: Rows<usize>,
    }
}

/// Keys that differ only in letter case share a hash.
fn hash(key: &str) -> u32 {
    stable_hash(key.to_lowercase().as_bytes())
}

impl<'a> Keys<'a> {
    /// The entries that have this key, in the grammar's order, and seldom some others.
    pub fn candidates(&self, key: &str) -> impl Iterator<Item = EntryId> + use<'a> {
        let hash = hash(key);
        let bucket = (hash as usize).checked_rem(self.buckets.count());
        let (pairs, _) = bucket
            .map_or(&[][..], |bucket| self.buckets.row(bucket))
            .as_chunks::<2>();
        let start = pairs.partition_point(|pair| unpack::<u32>(pair[0]) < hash);
        Pairs::<u32, EntryId>::of(pairs[start..].as_flattened())
            .map_while(move |(other, entry)| (other == hash).then_some(entry))
    }
}

#[cfg(feature = "compiler")]
impl KeyTables {
    pub fn new(path: &[FeatureId], keys: &[(&str, EntryId)]) -> Self {
        use super::write::{Row, Value};
        const KEYS_OF_A_BUCKET: usize = 16;
        let mut pairs: Vec<_> = keys
            .iter()
            .map(|&(key, entry)| (hash(key), entry))
            .collect();
        pairs.sort_unstable();
        pairs.dedup();
        let count = pairs.len().div_ceil(KEYS_OF_A_BUCKET);
        let mut buckets = vec![Vec::new(); count];
        for pair in pairs {
            buckets[pair.0 as usize % count].push(pair);
        }
        KeyTables {
            is_set: Value(true),
            path: path.iter().copied().collect(),
            buckets: buckets.into_iter().map(Row::of_pairs).collect(),
        }
    }
}
