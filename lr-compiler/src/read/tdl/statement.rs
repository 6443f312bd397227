//! Takes TDL files; hands each definition on with its environment, and skips those that are
//! faulty.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::definitions::{Definition, Definitions};
use super::directive::{Directive, Environment, apply_remarks, directive};
use super::lexer::{at_statement, defined_name_end, next_token};
use super::spelling::{self, LetterSets};
use super::term::{Notation, TermParser};
use crate::model::TagScope;
use crate::read::cursor::{Cursor, Kind, Token};
use crate::read::decode::Content;
use crate::read::files::{File, identity};
use crate::read::reader::{Parsed, Reader, mistake};
use crate::source::Span;

pub struct Statements<'s, 'r> {
    reader: &'s mut Reader<'r>,
    notation: Notation,
    environments: Vec<Environment>,
    included: FxHashSet<(PathBuf, Option<Environment>)>,
    pub definitions: Definitions,
    pub letter_sets: LetterSets,
    pub mapping_gaps: Vec<Span>,
}

impl<'s, 'r> Statements<'s, 'r> {
    pub fn new(reader: &'s mut Reader<'r>, notation: Notation) -> Self {
        Statements {
            reader,
            notation,
            environments: Vec::new(),
            included: FxHashSet::default(),
            definitions: Definitions::default(),
            letter_sets: LetterSets::default(),
            mapping_gaps: Vec::new(),
        }
    }

    pub fn include(&mut self, path: &Path, span: Span) {
        let is_mapping = matches!(self.environments.last(), Some(Environment::Mapping(_)));
        if (is_mapping || self.environments.last() == Some(&Environment::Skipped)) && !path.exists()
        {
            self.mapping_gaps.extend(is_mapping.then_some(span));
            return self.reader.sources.absent.push(path.to_owned());
        }
        if !self.reader.enter(path, span) {
            return;
        }
        let environment = self.environments.last().copied();
        if self.included.insert((identity(path), environment))
            && let Some(file) = self.reader.load(path, span, Content::Grammar)
        {
            let mut cursor = Cursor::over(&file, next_token);
            while self.next_statement(&mut cursor) {}
            apply_remarks(self.reader, &mut cursor);
        }
        self.reader.leave();
    }

    /// Reads the environment of a config that starts at `begin`.
    pub fn environment(&mut self, file: &File, begin: Token) {
        let mut cursor = Cursor::over(file, next_token);
        cursor.token = begin;
        cursor.remarks.clear();
        self.environments.clear();
        while self.next_statement(&mut cursor) && !self.environments.is_empty() {}
    }

    /// False where there is none.
    fn next_statement(&mut self, cursor: &mut Cursor<'_>) -> bool {
        if cursor.at(Kind::End) || self.reader.stopped() {
            return false;
        }
        apply_remarks(self.reader, cursor);
        let start = cursor.token;
        let read = match start.kind {
            Kind::Dot => Ok(_ = cursor.advance()),
            Kind::Keyword => self.directive(cursor),
            Kind::LetterSet => self.letter_sets.define(self.reader, cursor),
            _ => self.definition(cursor),
        };
        if self.reader.accept(read).is_none() {
            self.skip_statement(cursor, start);
        }
        true
    }

    fn directive(&mut self, cursor: &mut Cursor<'_>) -> Parsed<()> {
        let is_begin = cursor.at_word(":begin");
        match directive(self.reader, cursor) {
            Ok(Directive::Begin(environment)) => self.environments.push(environment),
            Ok(Directive::End) => _ = self.environments.pop(),
            Ok(Directive::Include(path, span)) => self.include(&path, span),
            Err(failure) => {
                // Whatever it should have brought in is missing now.
                self.reader.incomplete = true;
                self.environments
                    .extend(is_begin.then_some(Environment::Skipped));
                return Err(failure);
            }
        }
        Ok(())
    }

    fn definition(&mut self, cursor: &mut Cursor<'_>) -> Parsed<()> {
        let help = "write a definition like `name := type & [ FEATURE value ].`";
        if self.environments.last() != Some(&Environment::Types)
            && let Some(end) = defined_name_end(cursor.text, cursor.token.start)
        {
            (cursor.token.kind, cursor.token.end) = (Kind::Name, end);
        }
        let name = cursor.name(self.reader, "a definition", help)?;
        let adds = cursor.eat(Kind::Add);
        if !adds {
            cursor.expect(Kind::Define, "`:=` or `:+`", help)?;
        }
        let Some(&environment) = self.environments.last() else {
            self.environments.push(Environment::Skipped);
            self.reader.incomplete = true;
            let message = "this definition stands outside `:begin` and `:end`";
            let help = "put it, or the `:include` of its file, after `:begin :type.` \
                        or `:begin :instance.`";
            return Err(mistake(message, name.span, help));
        };
        let affix_token = cursor.token;
        let affix = spelling::affix(cursor)?;
        if affix.is_some()
            && !matches!(
                environment,
                Environment::Rules | Environment::Mapping(_) | Environment::Skipped
            )
        {
            let message = "only a lexical rule can have affix patterns";
            let help = "define it after `:begin :instance :status lex-rule.`";
            return Err(cursor.refuse(affix_token, message, help));
        }
        let own_scope = match adds {
            true => self.definitions.free_scope(environment, name),
            false => TagScope::STATEMENT,
        };
        self.reader.start_statement();
        let mut parser = TermParser {
            reader: self.reader,
            cursor,
            notation: self.notation,
            own_scope,
            keeps_regexes: matches!(environment, Environment::Mapping(_) | Environment::Skipped),
            last_scope: own_scope,
        };
        // An addendum may be nothing but a docstring.
        let is_empty = adds && parser.cursor.at(Kind::Dot);
        let parts = if is_empty { Vec::new() } else { parser.body()? };
        let definition = Definition {
            name,
            environment,
            affix,
            statements: vec![parts],
            last_scope: parser.last_scope,
        };
        cursor.end_statement()?;
        if environment != Environment::Skipped {
            self.definitions.add(self.reader, definition, adds);
        }
        Ok(())
    }

    /// Goes over a faulty statement again, from `start` to the next one.
    fn skip_statement(&mut self, cursor: &mut Cursor<'_>, start: Token) {
        let is_type = self.environments.last() == Some(&Environment::Types);
        let mut depth = 0_usize;
        self.letter_sets.has_unread |= cursor.slice(start).starts_with('%');
        cursor.token = start;
        while !self.reader.stopped() {
            let starts_path = matches!(cursor.previous.kind, Kind::OpenFeatures | Kind::Comma);
            let token = cursor.advance();
            // The features that a type would have introduced are lost with it.
            let is_lost = token.start == start.start || (is_type && depth == 1 && starts_path);
            match token.kind {
                Kind::OpenFeatures | Kind::OpenList | Kind::OpenDifference => depth += 1,
                Kind::CloseFeatures | Kind::CloseList | Kind::CloseDifference => {
                    depth = depth.saturating_sub(1);
                }
                Kind::Name if is_lost => {
                    let symbol = self.reader.symbols.intern(cursor.slice(token));
                    self.reader.broken.insert(symbol);
                }
                _ => {}
            }
            if cursor.at(Kind::End) || at_statement(cursor) {
                break;
            }
        }
    }
}
