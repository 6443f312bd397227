//! Takes an ACE config; gives its settings, and the environments that it holds itself.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::directive::{Directive, apply_remarks, directive};
use super::lexer::{at_statement, next_setting_token, next_token, unescape};
use crate::model::{ConfigValue, Name};
use crate::read::cursor::{Cursor, Kind, Token, line_end};
use crate::read::files::{File, identity};
use crate::read::reader::{Parsed, Reader, mistake};
use crate::source::Lint;

#[derive(Default)]
pub struct Config {
    /// The last value of each key, as in ACE: configs include one another to override settings.
    pub settings: BTreeMap<String, Vec<ConfigValue>>,
    /// The `:begin` of each outermost environment. They are read after `grammar-top`.
    pub environments: Vec<(Rc<File>, Token)>,
    included: FxHashSet<PathBuf>,
}

impl Config {
    pub fn read(&mut self, reader: &mut Reader<'_>, file: &Rc<File>) {
        let mut cursor = Cursor::over(file, next_token);
        while !cursor.at(Kind::End) && !reader.stopped() {
            apply_remarks(reader, &mut cursor);
            let start = cursor.token;
            let read = match start.kind {
                Kind::Dot => Ok(_ = cursor.advance()),
                Kind::Keyword => self.directive(reader, file, &mut cursor),
                _ => self.setting(reader, &mut cursor),
            };
            if let Err(failure) = read {
                reader.report(
                    failure
                        .named(Lint::SkippedText)
                        .note("this statement is skipped"),
                );
                cursor.token = start;
                cursor.token.end = line_end(&file.text, start.start).max(start.end);
                cursor.lexer = next_token;
                cursor.advance();
                while !cursor.at(Kind::End) && !at_statement(&cursor) {
                    cursor.advance();
                }
            }
        }
        apply_remarks(reader, &mut cursor);
    }

    fn directive(
        &mut self,
        reader: &mut Reader<'_>,
        file: &Rc<File>,
        cursor: &mut Cursor<'_>,
    ) -> Parsed<()> {
        let next = cursor.slice(cursor.peek());
        if cursor.at_word(":begin") && next.eq_ignore_ascii_case(":config") {
            // A config is in that environment from the start.
            cursor.advance();
            cursor.advance();
        } else if cursor.at_word(":begin") {
            self.environments.push((Rc::clone(file), cursor.advance()));
            let mut depth = 1;
            while !cursor.at(Kind::End) && (depth > 1 || !cursor.at_word(":end")) {
                depth += usize::from(cursor.at_word(":begin"));
                depth -= usize::from(cursor.at_word(":end"));
                cursor.advance();
            }
            cursor.remarks.clear();
        } else if let Directive::Include(path, span) = directive(reader, cursor)?
            && reader.enter(&path, span)
        {
            if self.included.insert(identity(&path))
                && let Some(file) = reader.load_if_present(&path, span, Lint::MissingFile)
            {
                self.read(reader, &Rc::new(file));
            }
            reader.leave();
        }
        Ok(())
    }

    fn setting(&mut self, reader: &mut Reader<'_>, cursor: &mut Cursor<'_>) -> Parsed<()> {
        let help = "write a setting like `orth-path := STEM.`";
        let key = cursor.expect(Kind::Name, "a setting", help)?;
        let key = cursor.slice(key).to_ascii_lowercase();
        let adds = cursor.at(Kind::Add);
        cursor.lexer = next_setting_token;
        if !cursor.eat(Kind::Add) {
            cursor.expect(Kind::Define, "`:=`", help)?;
        }
        reader.start_statement();
        let mut values: Vec<ConfigValue> = Vec::new();
        while !cursor.at(Kind::Dot) && !cursor.at(Kind::End) {
            let token = cursor.token;
            let span = cursor.span(token);
            reader.count_terms(1, span)?;
            let text = match token.kind {
                Kind::Text => unescape(cursor.inside(token)),
                Kind::Unclosed => return Err(cursor.expected("a value", help).into()),
                _ => cursor.slice(token).into(),
            };
            if token.kind == Kind::Name && cursor.peek().kind == Kind::Define {
                let lost = cursor.end_statement().map_err(|failure| {
                    failure
                        .named(Lint::SkippedText)
                        .note("the next setting is lost, as in ACE")
                });
                reader.accept(lost);
                while !cursor.at(Kind::Dot) && !cursor.at(Kind::End) {
                    cursor.advance();
                }
                break;
            }
            values.push(ConfigValue { text, span });
            cursor.advance();
        }
        cursor.lexer = next_token;
        let setting = self.settings.entry(key).or_default();
        if !adds {
            setting.clear();
        }
        setting.extend(values);
        Ok(())
    }

    pub fn values(&self, key: &str) -> &[ConfigValue] {
        self.settings.get(key).map_or(&[], Vec::as_slice)
    }

    pub fn is_on(&self, key: &str) -> bool {
        let is_yes = |value: &ConfigValue| {
            ["yes", "true", "on", "enabled"].contains(&&*value.text.to_lowercase())
        };
        self.values(key).first().is_some_and(is_yes)
    }

    /// The value of a key that takes one.
    pub fn value(&self, reader: &mut Reader<'_>, key: &str) -> Option<&ConfigValue> {
        let values = self.values(key);
        if let Some(second) = values.get(1) {
            let help = "remove this one, or put a value with spaces in quotes";
            let message = format!("`{key}` takes one value");
            reader.report(mistake(message, second.span, help).named(Lint::SkippedText));
        }
        values.first()
    }

    /// The value of a key that takes several names, or a path.
    pub fn names(&self, reader: &mut Reader<'_>, key: &str) -> Vec<Name> {
        let mut names = Vec::new();
        for value in self.values(key) {
            let parts = value.text.split(['.', ',', ' ']).filter(|p| !p.is_empty());
            names.extend(parts.map(|part| reader.name(part, value.span)));
        }
        names
    }
}
