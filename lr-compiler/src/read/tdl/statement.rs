//! Takes TDL files; hands each definition on with its environment, and skips those that are
//! faulty.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::definitions::{Definition, Definitions};
use super::directive::{Directive, Environment, apply_remarks, directive};
use super::lexer::{at_statement, defined_name_end, next_token};
use super::recovery::{skip_statement, stray_text};
use super::spelling::{self, Affix, LetterSets};
use super::term::{Notation, TermParser};
use crate::model::{Name, TagScope};
use crate::read::cursor::{Cursor, Kind, Token};
use crate::read::decode::Content;
use crate::read::files::{File, identity};
use crate::read::reader::{Failure, Parsed, Reader};
use crate::source::{FileId, Lint, Problem, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Need {
    Required,
    /// The error for its absence can be allowed.
    Wanted,
}

const REST_SKIPPED: &str = "all from there to the end of the file is skipped, as in ACE";

pub struct Statements<'s, 'r> {
    reader: &'s mut Reader<'r>,
    notation: Notation,
    environments: Vec<Environment>,
    included: FxHashSet<(PathBuf, Option<Environment>)>,
    /// Those that stand before the next definition, which takes them.
    affixes: Vec<Affix>,
    loose_strings: Vec<Span>,
    /// Files with a definition outside all environments. One warning does for each.
    told_outside: FxHashSet<FileId>,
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
            affixes: Vec::new(),
            loose_strings: Vec::new(),
            told_outside: FxHashSet::default(),
            definitions: Definitions::default(),
            letter_sets: LetterSets::default(),
            mapping_gaps: Vec::new(),
        }
    }

    pub fn include(&mut self, path: &Path, span: Span, need: Need) {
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
            && let Some(file) = self.load(path, span, need)
        {
            let mut cursor = Cursor::over(&file, next_token);
            while self.next_statement(&mut cursor) {}
            apply_remarks(self.reader, &mut cursor);
        }
        self.reader.leave();
    }

    fn load(&mut self, path: &Path, span: Span, need: Need) -> Option<File> {
        match need {
            Need::Required => self.reader.load(path, span, Content::Grammar),
            Need::Wanted => self.reader.load_if_present(path, span, Lint::MissingFile),
        }
    }

    /// Reads the environment of a config that starts at `begin`.
    pub fn environment(&mut self, file: &File, begin: Token) {
        let mut cursor = Cursor::over(file, next_token);
        cursor.token = begin;
        cursor.remarks.clear();
        self.environments.clear();
        while self.next_statement(&mut cursor) && !self.environments.is_empty() {}
    }

    /// They are a habit where they occur, so all get one warning.
    pub fn report_loose_strings(&mut self) {
        if let [first, others @ ..] = &self.loose_strings[..] {
            let problem = Problem::warning(
                Lint::SkippedText,
                "a string outside all brackets says nothing",
            )
            .at(*first, "taken as a comment")
            .help("write a docstring as `\"\"\"text\"\"\"`, with no `&`");
            self.reader.report(problem.repeated(others.len()));
        }
    }

    /// False where there is none.
    fn next_statement(&mut self, cursor: &mut Cursor<'_>) -> bool {
        if cursor.at(Kind::End) || self.reader.stopped() {
            return false;
        }
        apply_remarks(self.reader, cursor);
        if let Some(end) = defined_name_end(cursor.text, cursor.token.start) {
            (cursor.token.kind, cursor.token.end) = (Kind::Name, end);
        }
        let start = cursor.token;
        let read = match start.kind {
            Kind::Dot => Ok(_ = cursor.advance()),
            Kind::Keyword if at_statement(cursor) => self.directive(cursor),
            Kind::LetterSet => self.letter_sets.define(self.reader, cursor),
            Kind::Affix => spelling::affix(cursor).map(|affix| self.affixes.extend(affix)),
            Kind::Name if at_statement(cursor) => {
                self.definition(cursor);
                Ok(())
            }
            Kind::Unclosed if cursor.slice(start).starts_with('%') => {
                Err(cursor.expected("a definition", "").into())
            }
            Kind::Unclosed if start.end == cursor.text.len() => {
                let failure = Failure::from(cursor.expected("a definition", ""));
                Err(failure.named(Lint::SkippedText).note(REST_SKIPPED))
            }
            _ => {
                skip_statement(self.reader, cursor, start);
                self.reader.report(stray_text(cursor, start));
                Ok(())
            }
        };
        if self.reader.accept(read).is_none() {
            self.letter_sets.has_unread |= cursor.slice(start).starts_with('%');
            skip_statement(self.reader, cursor, start);
        }
        true
    }

    fn directive(&mut self, cursor: &mut Cursor<'_>) -> Parsed<()> {
        let is_begin = cursor.at_word(":begin");
        match directive(self.reader, cursor) {
            Ok(Directive::Begin(environment)) => self.environments.push(environment),
            Ok(Directive::End) => _ = self.environments.pop(),
            Ok(Directive::Include(path, span)) => self.include(&path, span, Need::Wanted),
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

    fn definition(&mut self, cursor: &mut Cursor<'_>) {
        let start = cursor.advance();
        let name = self.reader.name(cursor.slice(start), cursor.span(start));
        let affixes = std::mem::take(&mut self.affixes);
        let Some(&environment) = self.environments.last() else {
            skip_statement(self.reader, cursor, start);
            return self.report_outside(name);
        };
        let Err(failure) = self.define(cursor, name, environment, affixes) else {
            return;
        };
        let features = skip_statement(self.reader, cursor, start);
        if matches!(environment, Environment::Mapping(_)) {
            self.mapping_gaps.push(name.span);
        }
        if cursor.at(Kind::End) && cursor.previous.kind != Kind::Dot {
            let note = format!(
                "the file ends before this definition does, so `{}` is left out, as in ACE",
                self.reader.text(name)
            );
            self.reader
                .report(failure.named(Lint::SkippedText).note(&note));
        } else if environment == Environment::Types {
            self.reader
                .broken
                .extend(features.into_iter().chain([name.symbol]));
            self.reader.report(failure);
        } else {
            self.reader.faulty_entries.insert(name.symbol);
            self.reader
                .report(failure.named(Lint::UnreadableDefinition));
        }
    }

    fn report_outside(&mut self, name: Name) {
        if self.told_outside.insert(name.span.file) {
            let problem = Problem::warning(Lint::SkippedText, "this definition stands outside `:begin` and `:end`")
.at(name.span, "skipped, with all others of the kind in this file")
.help("put it, or the `:include` of its file, after `:begin :type.` or `:begin :instance.`");
            self.reader.report(problem);
        }
    }

    /// Reads from the `:=` or `:+` on.
    fn define(
        &mut self,
        cursor: &mut Cursor<'_>,
        name: Name,
        environment: Environment,
        affixes: Vec<Affix>,
    ) -> Parsed<()> {
        let adds = cursor.advance().kind == Kind::Add;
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
            last_scope: own_scope,
            is_type: environment == Environment::Types,
            keeps_regexes: matches!(environment, Environment::Mapping(_) | Environment::Skipped),
            affixes,
            loose_strings: Vec::new(),
        };
        // An addendum may be nothing but a docstring.
        let is_empty = adds && parser.cursor.at(Kind::Dot);
        let parts = if is_empty { Vec::new() } else { parser.body()? };
        let TermParser {
            last_scope,
            affixes,
            loose_strings,
            ..
        } = parser;
        cursor.end_statement()?;
        if environment != Environment::Skipped {
            self.loose_strings.extend(loose_strings);
            let definition = Definition {
                name,
                environment,
                affix: self.affix_that_counts(affixes, environment),
                statements: vec![parts],
                last_scope,
            };
            self.definitions.add(self.reader, definition, adds);
        }
        Ok(())
    }

    /// As in ACE, that is the last one of a lexical rule.
    fn affix_that_counts(
        &mut self,
        mut affixes: Vec<Affix>,
        environment: Environment,
    ) -> Option<Affix> {
        let kept = affixes.pop_if(|_| environment == Environment::Rules);
        if let Some(ignored) = affixes.first() {
            let (message, help) = match kept {
                Some(_) => (
                    "the rule has two affixes, and only the last counts",
                    "list all patterns after one keyword; a circumfix takes two rules",
                ),
                None => (
                    "only a lexical rule can have affix patterns",
                    "define it after `:begin :instance :status lex-rule.`",
                ),
            };
            let problem = Problem::warning(Lint::IgnoredAffix, message).at(ignored.span, "ignored");
            self.reader.report(problem.help(help));
        }
        kept
    }
}
