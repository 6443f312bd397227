//! What a scanner makes of a line.

use std::ops::Range;

use smallvec::SmallVec;

use super::firing::Firing;
use super::index::SkeletonId;
use crate::{DelayedEntry, Structure};

/// The tokens and entries of a sentence, with which a parser starts its chart.
///
/// They lie between vertices, which are numbered from 0 and from left to right. Two that share
/// their vertices are alternatives.
#[derive(Clone, Debug)]
pub struct Lattice<'l> {
    pub(super) tokens: Vec<Token<'l>>,
    pub(super) entries: Vec<ScannedEntry<'l>>,
    pub(super) firings: Vec<Firing<'l>>,
    pub(super) truncated: bool,
}

/// A token of a [`Lattice`], after token mapping.
#[derive(Clone, Debug)]
pub struct Token<'l> {
    pub(super) vertices: Range<usize>,
    pub(super) characters: Option<Range<usize>>,
    pub(super) form: String,
    pub(super) structure: Option<Structure<'l>>,
    pub(super) skeleton: Option<SkeletonId>,
}

/// A delayed entry with its place in a [`Lattice`].
#[derive(Clone, Debug)]
pub struct ScannedEntry<'l> {
    pub(super) vertices: Range<usize>,
    pub(super) characters: Option<Range<usize>>,
    pub(super) tokens: SmallVec<[usize; 2]>,
    pub(super) delayed: DelayedEntry<'l>,
}

impl<'l> Lattice<'l> {
    /// The tokens, in the order of their vertices.
    pub fn tokens(&self) -> &[Token<'l>] {
        &self.tokens
    }

    /// The entries, in the order of their vertices.
    pub fn entries(&self) -> &[ScannedEntry<'l>] {
        &self.entries
    }

    /// The last vertex. A parse of the whole sentence spans `0..end()`.
    pub fn end(&self) -> usize {
        let ends = self.tokens.iter().map(|token| token.vertices.end);
        ends.max().unwrap_or(0)
    }

    /// The rules that have fired, if the scanner is [explaining](crate::Scanner::explaining).
    pub fn firings(&self) -> &[Firing<'l>] {
        &self.firings
    }

    /// Whether a limit may have left entries out, or have kept filtering from seeing all words.
    pub fn truncated(&self) -> bool {
        self.truncated
    }
}

impl<'l> Token<'l> {
    /// The vertices between which it lies.
    pub fn vertices(&self) -> Range<usize> {
        self.vertices.clone()
    }

    /// Its place in the line, counted in `char`s; `None` if the input has not said.
    pub fn characters(&self) -> Option<Range<usize>> {
        self.characters.clone()
    }

    /// What is looked up for it.
    pub fn form(&self) -> &str {
        &self.form
    }

    /// Its structure, in a grammar with token mapping.
    pub fn structure(&self) -> Option<&Structure<'l>> {
        self.structure.as_ref()
    }
}

impl<'l> ScannedEntry<'l> {
    /// `own` are places in `all`, and are one or more.
    pub(super) fn new(all: &[Token], own: SmallVec<[usize; 2]>, delayed: DelayedEntry<'l>) -> Self {
        let (first, last) = (&all[own[0]], &all[own[own.len() - 1]]);
        let characters = first.characters().zip(last.characters());
        ScannedEntry {
            vertices: first.vertices.start..last.vertices.end,
            characters: characters.map(|(first, last)| first.start..last.end),
            tokens: own,
            delayed,
        }
    }

    /// The vertices between which it lies.
    pub fn vertices(&self) -> Range<usize> {
        self.vertices.clone()
    }

    /// From the first character of its tokens to the last.
    pub fn characters(&self) -> Option<Range<usize>> {
        self.characters.clone()
    }

    /// The places of its tokens in [`Lattice::tokens`].
    pub fn tokens(&self) -> &[usize] {
        &self.tokens
    }

    /// The entry. Its words have the tokens unified in, and are those that filtering has left.
    pub fn delayed(&self) -> &DelayedEntry<'l> {
        &self.delayed
    }
}
