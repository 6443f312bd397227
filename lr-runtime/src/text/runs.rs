//! Finds the entries for each token, and for each run of tokens that spells a stem of several words.

use std::borrow::Cow;
use std::ops::Range;

use smallvec::{SmallVec, smallvec};

use super::lattice::Token;
use crate::{DelayedEntry, Lexicon, limits};

/// Tokens that lie between the same vertices and are looked up alike.
pub(super) struct Alike<'t> {
    pub vertices: Range<usize>,
    pub form: Cow<'t, str>,
    /// Their places among all tokens.
    pub tokens: SmallVec<[usize; 4]>,
}

/// How the tokens of a stem hang together.
#[derive(Clone, Copy)]
pub(super) enum Joining<'a> {
    /// Each is a word. Those between the first and the last spell one of these, or its start.
    Listed(&'a [String]),
    /// Each is a word.
    Spaced,
    /// As in the line, where `e-mail` is three tokens and one word.
    AsWritten,
}

/// The entries for a run of tokens.
pub(super) struct Run<'l> {
    /// Places among the `Alike`.
    pub parts: SmallVec<[usize; 2]>,
    pub entries: Vec<DelayedEntry<'l>>,
}

pub(super) struct Finder<'a, 'l> {
    lexicon: &'l Lexicon<'l>,
    tokens: &'a [Token<'l>],
    pub alike: Vec<Alike<'a>>,
    joining: Joining<'a>,
    pub runs: Vec<Run<'l>>,
    pub truncated: bool,
    /// The lookups that may still be made for runs that start with the present token.
    lookups: usize,
}

impl<'a, 'l> Finder<'a, 'l> {
    /// `tokens` are in the order of their vertices.
    pub fn new(lexicon: &'l Lexicon<'l>, tokens: &'a [Token<'l>], joining: Joining<'a>) -> Self {
        let normal = lexicon.image().speller.normal.get();
        let mut alike: Vec<Alike> = Vec::new();
        for (number, token) in tokens.iter().enumerate() {
            let form = normal.compared(&token.form);
            let beside = alike.iter_mut().rev();
            let mut beside = beside.take_while(|other| other.vertices == token.vertices);
            match beside.find(|other| other.form == form) {
                Some(other) => other.tokens.push(number),
                None => alike.push(Alike {
                    vertices: token.vertices.clone(),
                    form,
                    tokens: smallvec![number],
                }),
            }
        }
        Finder {
            lexicon,
            tokens,
            alike,
            joining,
            runs: Vec::new(),
            truncated: false,
            lookups: 0,
        }
    }

    /// Adds the runs that start with one of the `Alike`, as if that were spelled `form`.
    pub fn start_with(&mut self, first: usize, form: &mut String) {
        self.lookups = limits::RUNS_FROM_A_TOKEN;
        let first_word = form.len();
        self.extend(&mut smallvec![first], form, first_word);
    }

    fn extend(&mut self, run: &mut SmallVec<[usize; 2]>, form: &mut String, first_word: usize) {
        if self.lookups == 0 {
            self.truncated = true;
            return;
        }
        self.lookups -= 1;
        let lookup = self.lexicon.lookup(form);
        self.truncated |= lookup.truncated();
        let entries = Vec::from_iter(lookup);
        if !entries.is_empty() {
            let parts = run.clone();
            self.runs.push(Run { parts, entries });
        }
        let is_long = run.len() == limits::TOKENS_OF_A_STEM;
        if is_long || !self.may_go_on(form.get(first_word + 1..)) {
            return;
        }
        let (last, length) = (run[run.len() - 1], form.len());
        let end = self.alike[last].vertices.end;
        let mut next = self.alike.partition_point(|it| it.vertices.start < end);
        while self
            .alike
            .get(next)
            .is_some_and(|it| it.vertices.start == end)
        {
            if self.touch(last, next) || self.add_space(form) {
                form.push_str(&self.alike[next].form);
                run.push(next);
                self.extend(run, form, first_word);
                run.pop();
            }
            form.truncate(length);
            next += 1;
        }
    }

    /// `inner` is what has come after the first word.
    fn may_go_on(&self, inner: Option<&str>) -> bool {
        let (Joining::Listed(listed), Some(inner)) = (self.joining, inner) else {
            return true;
        };
        listed.binary_search_by(|it| it.as_str().cmp(inner)).is_ok()
    }

    fn touch(&self, one: usize, next: usize) -> bool {
        let characters = |alike: usize| self.tokens[self.alike[alike].tokens[0]].characters();
        let places = || characters(one).zip(characters(next));
        matches!(self.joining, Joining::AsWritten)
            && places().is_some_and(|(one, next)| one.end == next.start)
    }

    /// False if no form has that many words.
    fn add_space(&self, form: &mut String) -> bool {
        form.push(' ');
        let most = self.lexicon.image().speller.most_words.get();
        most.is_none_or(|most| form.bytes().filter(|&byte| byte == b' ').count() < most)
    }
}
