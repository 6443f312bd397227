//! Takes `.lr` tokens; gives statements as they are written, and skips those that are faulty.

use super::description::{Description, Parser};
use super::letters::map_pairs;
use super::lexer::is_name;
use super::pattern::WrittenPattern;
use crate::model::{Name, Symbol};
use crate::read::cursor::{COMMENT_HELP, Kind, Token};
use crate::read::reader::{self, Parsed, mistake};
use crate::source::{Level, Lint, Span, closest};

pub enum Statement {
    Include(String, Span),
    Type {
        name: Name,
        features: Option<Description>,
        subtypes: Vec<Name>,
    },
    Constraint(Name, Description),
    Template(Name, Vec<Parameter>, Description),
    Entry {
        name: Name,
        stem: Box<str>,
        head: Option<usize>,
        body: Description,
    },
    Generic(Name, WrittenPattern, Description),
    Entries {
        path: String,
        span: Span,
        template: Name,
    },
    Rule(Box<Rule>),
    Letters(Name, String),
    Map(Name, Vec<(String, String)>),
    Irregular(Name, Vec<IrregularRow>),
    Irregulars(String, Span),
    Instance {
        name: Name,
        status: Option<Name>,
        body: Description,
    },
    Lints(Level, Vec<Lint>),
    Set(Name, Setting),
    /// A faulty statement, with the names that it may have been meant to define.
    Unread(Vec<Symbol>),
}

pub struct Parameter {
    pub name: Name,
    /// Written in quotes: its cell in a word list is a plain string.
    pub is_text: bool,
}

pub struct Rule {
    pub name: Name,
    pub input: Description,
    pub output: Description,
    pub prefixes: Vec<WrittenPattern>,
    pub suffixes: Vec<WrittenPattern>,
}

pub struct IrregularRow {
    pub of: Stem,
    pub form: Box<str>,
    pub span: Span,
}

/// What an irregular form is a form of.
pub enum Stem {
    Text(Box<str>),
    Entry(Name),
}

pub enum Setting {
    Words(Description),
    Index(Vec<Name>),
    FoldCase(bool),
    Roots(Vec<Name>),
    DeletedDaughters(Vec<Name>),
}

/// Each keyword with an example, which is the help for a mistake in such a statement.
const STATEMENTS: [(&str, &str); 17] = [
    ("include", r#"include "verbs.lr"."#),
    ("type", "type head [ PRD bool ] > noun, verb."),
    ("constraint", "constraint aux := [ HEAD.AUX + ]."),
    ("template", "template np(#case) := [ HEAD.CASE #case ]."),
    ("entry", r#"entry give_v "give" := verb."#),
    ("entries", r#"entries "verbs.tsv" := @verb."#),
    ("generic", r#"generic verb_guess "{...}ify" := verb."#),
    ("map", r#"map soft := "pt" -> "bd"."#),
    ("rule", "rule past := [ FORM base ] => [ FORM past ]."),
    ("letters", r#"letters V := "aeiou"."#),
    ("irregular", r#"irregular past "give" -> "gave"."#),
    ("irregulars", r#"irregulars "forms.tsv"."#),
    ("instance", "instance root := phrase."),
    ("allow", "allow unused-rule."),
    ("warn", "warn unused-rule."),
    ("deny", "deny unused-rule."),
    ("set", "set roots := root."),
];

/// The place, from 0, of the word of a stem that has this number, from 1.
pub fn head_word(stem: &str, number: &str, span: Span) -> Parsed<usize> {
    let words = stem.split(' ').count();
    let place = number
        .parse::<usize>()
        .ok()
        .and_then(|number| number.checked_sub(1));
    place.filter(|&place| place < words).ok_or_else(|| {
        let help = format!("give the number of the word that takes the affixes, from 1 to {words}");
        mistake(format!("{stem:?} has no word `{number}`"), span, help)
    })
}

impl Parser<'_, '_, '_> {
    pub fn next_statement(&mut self) -> Option<Statement> {
        if self.cursor.at(Kind::End) || self.reader.stopped() {
            return None;
        }
        let start = self.cursor.token;
        self.reader.start_statement();
        let statement = self.statement();
        let statement = self.reader.accept(statement);
        Some(statement.unwrap_or_else(|| self.skip_statement(start)))
    }

    fn keyword(&self) -> Option<(&'static str, &'static str)> {
        let mut known = STATEMENTS.into_iter();
        known.find(|(keyword, _)| self.cursor.at_word(keyword))
    }

    fn statement(&mut self) -> Parsed<Statement> {
        let Some((keyword, example)) = self.keyword() else {
            let keywords = STATEMENTS.map(|(keyword, _)| keyword);
            let is_affix = self.cursor.at_word("prefix") || self.cursor.at_word("suffix");
            let word = self.cursor.slice(self.cursor.token);
            let help = match closest(word, keywords) {
                _ if self.cursor.at(Kind::Tag) => COMMENT_HELP.to_owned(),
                _ if self.cursor.peek().kind == Kind::Define => format!(
                    r#"say what it defines: `entry {word} "{word}" := …`, `rule {word} := …`, or `type {word}.` with a `constraint`"#
                ),
                _ if is_affix => "a rule's patterns go before its period".to_owned(),
                Some(keyword) => format!("did you mean `{keyword}`?"),
                None => format!("a statement starts with one of: {}", keywords.join(", ")),
            };
            return Err(self.cursor.expected("a statement", &help).into());
        };
        self.cursor.advance();
        let statement = self.after_keyword(keyword, &format!("write it like `{example}`"))?;
        self.cursor.end_statement()?;
        Ok(statement)
    }

    fn after_keyword(&mut self, keyword: &str, help: &str) -> Parsed<Statement> {
        if let Some(level) = reader::level(keyword) {
            let lints = self.several(|parser| {
                let name = parser.name("the name of a warning", help)?;
                reader::lint(parser.reader.text(name), name.span)
            })?;
            return Ok(Statement::Lints(level, lints));
        }
        if matches!(keyword, "include" | "irregulars" | "entries") {
            return self.file_statement(keyword, help);
        }
        let name = self.name("a name", help)?;
        Ok(match keyword {
            "type" => self.type_statement(name, help)?,
            "constraint" => Statement::Constraint(name, self.definition(help)?),
            "template" => Statement::Template(name, self.parameters(help)?, self.definition(help)?),
            "entry" => self.entry(name, help)?,
            "generic" => Statement::Generic(name, self.stem_pattern()?, self.definition(help)?),
            "map" => {
                self.cursor.expect(Kind::Define, "`:=`", help)?;
                let from = self.string("letters in quotes", help)?;
                self.becomes()?;
                Statement::Map(
                    name,
                    map_pairs(from, &self.string("letters in quotes", help)?.0)?,
                )
            }
            "rule" => Statement::Rule(Box::new(self.rule(name, help)?)),
            "letters" => {
                self.cursor.expect(Kind::Define, "`:=`", help)?;
                let (letters, span) = self.string("letters in quotes", help)?;
                if letters.is_empty() {
                    return Err(mistake("a letter set is empty", span, help));
                }
                Statement::Letters(name, letters)
            }
            "irregular" => {
                Statement::Irregular(name, self.several(|parser| parser.irregular_row(help))?)
            }
            "instance" => {
                let has_status = self.cursor.eat(Kind::Colon);
                let status = has_status.then(|| self.name("a status", help));
                let status = status.transpose()?;
                let body = self.definition(help)?;
                Statement::Instance { name, status, body }
            }
            _ => Statement::Set(name, self.setting(name)?),
        })
    }

    fn file_statement(&mut self, keyword: &str, help: &str) -> Parsed<Statement> {
        let (path, span) = self.string("a path in quotes", help)?;
        match keyword {
            "include" => return Ok(Statement::Include(path, span)),
            "irregulars" => return Ok(Statement::Irregulars(path, span)),
            _ => self.cursor.expect(Kind::Define, "`:=`", help)?,
        };
        if !self.cursor.at(Kind::Call) {
            return Err(self.cursor.expected("a template", help).into());
        }
        let template = self.cursor.marked_name(self.reader);
        if self.cursor.at(Kind::OpenGroup) {
            let help = "the columns of the table give the arguments; name only the template";
            return Err(self.cursor.expected("`.`", help).into());
        }
        Ok(Statement::Entries {
            path,
            span,
            template,
        })
    }

    fn definition(&mut self, help: &str) -> Parsed<Description> {
        self.cursor.expect(Kind::Define, "`:=`", help)?;
        self.description()
    }

    fn entry(&mut self, name: Name, help: &str) -> Parsed<Statement> {
        let (stem, mut head) = (self.word("a stem", help)?, None);
        if self.cursor.eat_word("head") {
            let help = r#"write it like `entry give_up "give up" head 1 := verb.`"#;
            let number = self
                .cursor
                .expect(Kind::Name, "the number of a word", help)?;
            head = Some(head_word(
                &stem,
                self.cursor.slice(number),
                self.cursor.span(number),
            )?);
        }
        Ok(Statement::Entry {
            name,
            stem,
            head,
            body: self.definition(help)?,
        })
    }

    fn irregular_row(&mut self, help: &str) -> Parsed<IrregularRow> {
        let start = self.cursor.token;
        let of = match start.kind {
            Kind::Name => Stem::Entry(self.name("an entry", help)?),
            _ => Stem::Text(self.word("a stem", help)?),
        };
        self.becomes()?;
        let form = self.word("a form", help)?;
        Ok(IrregularRow {
            of,
            form,
            span: self.cursor.span_from(start),
        })
    }

    fn word(&mut self, what: &str, help: &str) -> Parsed<Box<str>> {
        let (text, span) = self.string(&format!("{what} in quotes"), help)?;
        reader::word(&text, span)
    }

    fn type_statement(&mut self, name: Name, help: &str) -> Parsed<Statement> {
        let has_features = self.cursor.at(Kind::OpenFeatures);
        let features = has_features.then(|| self.features(1)).transpose()?;
        let mut subtypes = Vec::new();
        if self.cursor.eat(Kind::CloseList) {
            subtypes = self.several(|parser| parser.name("a subtype", help))?;
        } else if self.cursor.at(Kind::Define) {
            return Err(self.cursor.expected("`[`, `>` or `.`", help).into());
        }
        let mut names = std::iter::once(&name).chain(&subtypes);
        if let Some(name) = names.find(|name| self.reader.text(**name) == "new") {
            let help = "`new` is reserved in descriptions; choose another name";
            return Err(mistake("a type cannot be named `new`", name.span, help));
        }
        Ok(Statement::Type {
            name,
            features,
            subtypes,
        })
    }

    fn parameters(&mut self, help: &str) -> Parsed<Vec<Parameter>> {
        let open = self.cursor.token;
        if !self.cursor.eat(Kind::OpenGroup) || self.cursor.eat(Kind::CloseGroup) {
            return Ok(Vec::new());
        }
        let parameters = self.several(|parser| {
            let token = parser.cursor.token;
            let is_text = token.kind == Kind::Text;
            let written = parser.cursor.slice(token).trim_matches('"');
            let name = written.strip_prefix('#');
            let Some(name) = name.filter(|name| token.kind != Kind::Unclosed && is_name(name))
            else {
                return Err(parser.cursor.expected("a `#parameter`", help).into());
            };
            parser.cursor.advance();
            let name = parser.reader.name(name, parser.cursor.span(token));
            Ok(Parameter { name, is_text })
        })?;
        self.cursor.close(Kind::CloseGroup, ")", open)?;
        Ok(parameters)
    }

    fn rule(&mut self, name: Name, help: &str) -> Parsed<Rule> {
        let input = self.definition(help)?;
        if self.cursor.at(Kind::Comma)
            || self.cursor.at_word("+")
            || self.cursor.at(Kind::OpenFeatures)
        {
            let help = "a lexical rule takes one word, so compounds are outside the method: list them as entries, or build them with a phrase rule; `&` joins two descriptions of one word";
            return Err(self
                .cursor
                .refuse(self.cursor.token, "the rule has a second input", help));
        }
        self.cursor.expect(Kind::Derives, "`=>`", help)?;
        let mut rule = Rule {
            name,
            input,
            output: self.description()?,
            prefixes: Vec::new(),
            suffixes: Vec::new(),
        };
        loop {
            let keyword = self.cursor.token;
            let patterns = if self.cursor.eat_word("prefix") {
                &mut rule.prefixes
            } else if self.cursor.eat_word("suffix") {
                &mut rule.suffixes
            } else {
                return Ok(rule);
            };
            if !patterns.is_empty() {
                let message = format!("the rule has `{}` twice", self.cursor.slice(keyword));
                let help = "write the keyword once, and commas between the patterns";
                return Err(self.cursor.refuse(keyword, &message, help));
            }
            *patterns = self.several(Self::pattern)?;
            if self.cursor.at(Kind::Text) {
                let help = "write commas between the patterns";
                return Err(self.cursor.expected("`,` or `.`", help).into());
            }
        }
    }

    fn setting(&mut self, name: Name) -> Parsed<Setting> {
        const SETTINGS: [&str; 5] = ["case", "words", "index", "roots", "deleted-daughters"];
        match self.reader.text(name) {
            "case" if self.cursor.eat_word("insensitive") => Ok(Setting::FoldCase(true)),
            "case" if self.cursor.eat_word("sensitive") => Ok(Setting::FoldCase(false)),
            "case" => {
                let wanted = "`sensitive` or `insensitive`";
                let help = "write it like `set case insensitive.`";
                Err(self.cursor.expected(wanted, help).into())
            }
            "words" => self
                .definition("write it like `set words := word.`")
                .map(Setting::Words),
            "index" => {
                self.cursor.expect(
                    Kind::Define,
                    "`:=`",
                    "write it like `set index := SEM.PRED.`",
                )?;
                self.path(true).map(Setting::Index)
            }
            "roots" => self.setting_names().map(Setting::Roots),
            "deleted-daughters" => self.setting_names().map(Setting::DeletedDaughters),
            _ => {
                let known = SETTINGS.map(|setting| self.reader.symbols.intern(setting));
                let help = format!("the settings are {}", SETTINGS.join(", "));
                Err(self.reader.unknown("setting", name, known, &help).into())
            }
        }
    }

    fn setting_names(&mut self) -> Parsed<Vec<Name>> {
        let help = "write `:=` and then names with commas between them";
        self.cursor.expect(Kind::Define, "`:=`", help)?;
        self.several(|parser| parser.name("a name", help))
    }

    /// Goes over a faulty statement again, from `start` to where the next one seems to begin.
    fn skip_statement(&mut self, start: Token) -> Statement {
        self.cursor.token = start;
        let declares_several = self.keyword().is_none_or(|(keyword, _)| keyword == "type");
        self.reader.incomplete |= self.cursor.at_word("include");
        let mut names = Vec::new();
        let mut depth = 0_usize;
        self.cursor.advance();
        while !self.reader.stopped() && !self.cursor.at(Kind::End) && !self.at_statement(depth) {
            let before = self.cursor.previous;
            let token = self.cursor.advance();
            // A type statement also declares its subtypes and its own features.
            let is_listed = matches!(
                before.kind,
                Kind::OpenFeatures | Kind::Comma | Kind::CloseList
            );
            let is_declared = before.start == start.start || (declares_several && is_listed);
            match token.kind {
                Kind::OpenFeatures | Kind::OpenList => depth += 1,
                Kind::CloseFeatures | Kind::CloseList => depth = depth.saturating_sub(1),
                Kind::Name if is_declared && depth <= 1 => {
                    names.push(self.reader.symbols.intern(self.cursor.slice(token)));
                }
                _ => {}
            }
        }
        Statement::Unread(names)
    }

    fn at_statement(&self, depth: usize) -> bool {
        let Self { cursor, .. } = self;
        let follows_period =
            cursor.previous.kind == Kind::Dot && cursor.previous.end < cursor.token.start;
        let starts_line = cursor.starts_line(cursor.token);
        let is_like_statement = cursor.at(Kind::Name)
            && (follows_period || starts_line)
            && matches!(cursor.peek().kind, Kind::Name | Kind::Text);
        is_like_statement && (self.keyword().is_some() || (follows_period && depth == 0))
    }
}
