//! The stages from a line to its lattice, one after the other.

use std::fmt;

use super::admission::Admissions;
use super::attach::{Attached, Attacher};
use super::error::{ScanError, Scanned};
use super::expressions::Expressions;
use super::firing::Trace;
use super::index::Index;
use super::input::{self, InputToken};
use super::lattice::Lattice;
use super::mapping::Mapper;
use super::runs::Joining;
use super::{filtering, plain, repp, tokens, yy};
use crate::format::text::{Text, TextRules};
use crate::{Lexicon, limits};

/// Reads running text; see [`Lexicon::scanner`].
///
/// It keeps what it has worked out about the grammar's rules, within a fixed bound. So make one for
/// each thread, and use it for many sentences.
pub struct Scanner<'l> {
    lexicon: &'l Lexicon<'l>,
    /// `None` for an `.lr` grammar.
    delph_in: Option<Box<DelphIn<'l>>>,
    explains: bool,
}

struct DelphIn<'l> {
    /// Less the expressions.
    rules: TextRules,
    expressions: Expressions,
    index: Index<'l>,
    admissions: Admissions<'l>,
}

impl<'l> Lexicon<'l> {
    /// A scanner, which turns sentences into lattices of delayed entries.
    ///
    /// ```
    /// # mod english { lr_macros::lexicon!("doc/english.lr"); }
    /// # use english::LEXICON;
    /// let mut scanner = LEXICON.scanner()?;
    /// let lattice = scanner.scan("Then they looked up.")?;
    /// let found = lattice.entries().last().unwrap();
    /// assert_eq!(found.delayed().entry().name(), "look_up");
    /// assert_eq!((found.vertices(), found.characters()), (2..4, Some(10..19)));
    /// # Ok::<(), lr_runtime::ScanError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the tokenizer or the mapping rules of a DELPH-IN grammar are missing or faulty.
    pub fn scanner(&'l self) -> Result<Scanner<'l>, ScanError> {
        let delph_in = match Text::open(self.text) {
            None => None,
            Some(Text::Fault { message }) => return Err(ScanError::Grammar(message)),
            Some(Text::Rules { mut rules }) => Some(Box::new(DelphIn {
                expressions: Expressions::new(std::mem::take(&mut rules.expressions)),
                index: Index::new(self.signature(), &rules),
                admissions: Admissions::new(self, &rules),
                rules,
            })),
        };
        Ok(Scanner {
            lexicon: self,
            delph_in,
            explains: false,
        })
    }
}

impl<'l> Scanner<'l> {
    /// Has each lattice list the [rules that have fired](Lattice::firings).
    #[must_use]
    pub fn explaining(mut self) -> Self {
        self.explains = true;
        self
    }

    /// Whether the grammar has a tokenizer of its own: a DELPH-IN config's `preprocessor`.
    pub fn has_tokenizer(&self) -> bool {
        self.delph_in
            .as_ref()
            .is_some_and(|own| !own.rules.groups.is_empty())
    }

    /// Scans one sentence.
    ///
    /// # Errors
    ///
    /// If the sentence is too long, or one of the grammar's rules does not come to an end on it.
    pub fn scan(&mut self, sentence: &str) -> Result<Lattice<'l>, ScanError> {
        if sentence.len() > limits::LINE_BYTES {
            return Err(ScanError::too_many("bytes", limits::LINE_BYTES));
        }
        let mut trace = self.explains.then(Vec::new);
        let inputs = match &self.delph_in {
            Some(own) => repp::tokenize(&own.rules, &own.expressions, sentence, &mut trace)?,
            None => input::words_and_signs(sentence),
        };
        self.lattice(&inputs, Joining::AsWritten, trace)
    }

    /// Scans a sentence that the caller has split, and perhaps tagged.
    ///
    /// ```
    /// # mod english { lr_macros::lexicon!("doc/english.lr"); }
    /// # use lr_runtime::InputToken;
    /// let tokens = [InputToken::new("looked").tag("VBD", 1.0), InputToken::new("up")];
    /// let lattice = english::LEXICON.scanner()?.scan_tokens(&tokens)?;
    /// assert!(lattice.entries().iter().any(|entry| entry.vertices() == (0..2)));
    /// # Ok::<(), lr_runtime::ScanError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`scan`](Self::scan), and if the tokens' vertices lead round in a circle.
    pub fn scan_tokens(&mut self, tokens: &[InputToken]) -> Result<Lattice<'l>, ScanError> {
        if tokens.iter().map(InputToken::bytes).sum::<usize>() > limits::LINE_BYTES {
            let what = "bytes in its forms and tags";
            return Err(ScanError::too_many(what, limits::LINE_BYTES));
        }
        self.lattice(tokens, Joining::Spaced, self.explains.then(Vec::new))
    }

    /// Scans a line of DELPH-IN's YY tokens, such as
    /// `(1, 0, 1, <0:4>, 1, "dogs", 0, "null", "NNS" 1.0)`.
    ///
    /// # Errors
    ///
    /// As for [`scan_tokens`](Self::scan_tokens), and if the line is malformed.
    pub fn scan_yy(&mut self, line: &str) -> Result<Lattice<'l>, ScanError> {
        self.scan_tokens(&yy::read(line)?)
    }

    /// `joining` is that for an `.lr` grammar.
    fn lattice(
        &mut self,
        inputs: &[InputToken],
        joining: Joining,
        trace: Trace<'l>,
    ) -> Scanned<Lattice<'l>> {
        let mut lattice = match &mut self.delph_in {
            Some(own) => own.lattice(self.lexicon, inputs, trace)?,
            None => plain::lattice(self.lexicon, tokens::unmapped(inputs)?, joining),
        };
        let entries = &mut lattice.entries;
        if !entries.is_sorted_by_key(|it| (it.vertices.start, it.vertices.end)) {
            entries.sort_by_cached_key(|it| (it.vertices.start, it.vertices.end));
        }
        Ok(lattice)
    }
}

impl<'l> DelphIn<'l> {
    fn lattice(
        &mut self,
        lexicon: &'l Lexicon<'l>,
        inputs: &[InputToken],
        mut trace: Trace<'l>,
    ) -> Scanned<Lattice<'l>> {
        let (signature, rules, expressions) = (lexicon.signature(), &self.rules, &self.expressions);
        if self.index.is_full() || self.admissions.is_full() {
            self.index = Index::new(signature, rules);
            self.admissions = Admissions::new(lexicon, rules);
        }
        let tokens = match rules.token.ty {
            Some(ty) => {
                let mapper = Mapper::new(lexicon, rules, expressions, &mut self.index);
                tokens::mapped((lexicon, rules, ty), mapper, inputs, &mut trace)?
            }
            None => tokens::unmapped(inputs)?,
        };
        let attacher = Attacher {
            lexicon,
            rules,
            index: &self.index,
            admissions: &mut self.admissions,
            tokens: &tokens,
            all: Attached::default(),
        };
        let mut attached = attacher.attach()?;
        let filters = (&rules.filter_rules, expressions);
        filtering::filter(signature, filters, &tokens, &mut attached, &mut trace)?;
        Ok(Lattice {
            tokens,
            entries: attached.entries,
            firings: trace.unwrap_or_default(),
            truncated: attached.truncated,
        })
    }
}

impl fmt::Debug for Scanner<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scanner")
            .field("lexicon", self.lexicon)
            .finish_non_exhaustive()
    }
}
