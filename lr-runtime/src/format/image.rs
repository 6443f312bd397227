//! A whole compiled lexicon: a header, and then each group of tables.

use super::automaton::Automaton;
use super::entries::Entries;
use super::keys::Keys;
use super::lifts::Lifts;
use super::names::AllNames;
use super::patches::Patches;
use super::phrases::Phrases;
use super::programs::Programs;
use super::rows::{Column, Input, Rows, Scalar, Text, tables};
use super::signature::Signature;
use super::spelling::Speller;
use crate::ids::{FeatureId, InstanceId, PatchId, TypeId};

const MAGIC: u32 = u32::from_le_bytes(*b"lrlx");
/// Changes with the layout of any table.
const VERSION: u32 = 5;

tables! {
    Image, ImageTables {
        signature: Signature,
        names: AllNames,
        speller: Speller,
        entries: Entries,
        keys: Keys,
        automaton: Automaton,
        programs: Programs,
        patches: Patches,
        lifts: Lifts,
        instances: Instances,
        phrases: Phrases,
        /// Where a structure holds its form; empty if nowhere.
        orth_path: Column<usize, FeatureId>,
        deleted_daughters: Column<usize, FeatureId>,
        /// Whether derivations of an entry with the same form and structure are one word.
        merge_duplicates: Scalar<bool>,
    }
}

tables! {
    Instances, InstanceTables {
        rows: Rows<InstanceId>,
        roots: Column<usize, InstanceId>,
        /// Pairs of a type and a patch: the structures of which a word has to unify with one. None
        /// if the grammar has no bound stems.
        word_tests: Column<usize, u32>,
    }
}

/// Why some bytes are no image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BadHeader {
    NoImage,
    OtherVersion,
}

impl<'a> Image<'a> {
    /// Cuts the bytes into tables. For a `static` that happens at compile time.
    pub const fn open(bytes: &'a [u8]) -> Result<Self, BadHeader> {
        match Image::split(bytes) {
            Ok((image, _)) => Ok(image),
            Err(error) => Err(error),
        }
    }

    /// Also gives what comes after them: the tables for running text, if there are any.
    pub const fn split(bytes: &'a [u8]) -> Result<(Self, &'a [u8]), BadHeader> {
        let mut input = Input(bytes);
        if bytes.len() < 8 || input.number() != MAGIC {
            return Err(BadHeader::NoImage);
        }
        if input.number() != VERSION {
            return Err(BadHeader::OtherVersion);
        }
        Ok((Image::read(&mut input), input.0))
    }
}

#[cfg(feature = "compiler")]
impl ImageTables {
    pub fn to_bytes(&self) -> Vec<u8> {
        use super::write::{Stored, Writer};
        let (header, image) = ([MAGIC, VERSION].map(u32::to_le_bytes), self.reader());
        let mut bytes = Vec::with_capacity(size_of_val(&header) + image.size());
        bytes.extend_from_slice(header.as_flattened());
        image.write_to(&mut bytes);
        bytes
    }
}

/// An instance's structure is the constraint of `ty`, patched.
pub struct InstanceRow<'a> {
    pub ty: TypeId,
    pub patch: PatchId,
    /// Empty for none.
    pub status: Text<'a>,
}

impl<'a> Instances<'a> {
    pub fn get(&self, instance: InstanceId) -> InstanceRow<'a> {
        let mut row = self.rows.fields(instance);
        InstanceRow {
            ty: row.value(),
            patch: row.value(),
            status: row.text(),
        }
    }
}

#[cfg(feature = "compiler")]
impl InstanceTables {
    pub fn push(&mut self, ty: TypeId, patch: PatchId, status: &str) {
        self.rows.push(
            &super::write::Row::default()
                .value(ty)
                .value(patch)
                .text(status),
        );
    }
}
