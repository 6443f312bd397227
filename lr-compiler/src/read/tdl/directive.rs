//! Takes `:begin`, `:end`, `:include` and the comments that set lint levels; gives what they ask.

use std::path::PathBuf;

use super::lexer::{at_statement, remark, unescape};
use crate::model::{MappingStage, Symbol};
use crate::read::cursor::{Cursor, Kind, line_end};
use crate::read::files::has_extension;
use crate::read::reader::{self, Parsed, Reader};
use crate::source::{Lint, Problem, Span, closest};

/// What the definitions between `:begin` and `:end` are.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Environment {
    Types,
    Entries,
    Rules,
    Instances(Option<Symbol>),
    Mapping(MappingStage),
    /// The rules of a generator, or an environment that ACE does not know.
    Skipped,
}

pub enum Directive {
    Begin(Environment),
    End,
    Include(PathBuf, Span),
}

pub fn directive(reader: &mut Reader<'_>, cursor: &mut Cursor<'_>) -> Parsed<Directive> {
    let directive = if cursor.eat_word(":begin") {
        Directive::Begin(environment(reader, cursor)?)
    } else if cursor.eat_word(":end") {
        // ACE does not mind what is said to end.
        while cursor.at(Kind::Keyword) && !at_statement(cursor) {
            cursor.advance();
            if cursor.at(Kind::Name) && cursor.peek().kind == Kind::Dot {
                cursor.advance();
            }
        }
        Directive::End
    } else if cursor.eat_word(":include") {
        let help = r#"write it like `:include "lexicon".`"#;
        let token = cursor.expect(Kind::Text, "a path in quotes", help)?;
        let span = cursor.span(token);
        let path = tdl_path(reader, &unescape(cursor.inside(token)), span);
        Directive::Include(path, span)
    } else {
        let help = "the directives are `:begin`, `:end` and `:include`";
        return Err(cursor.expected("a definition", help).into());
    };
    // What a directive asks is clear even without its period.
    if !cursor.at(Kind::End) && !at_statement(cursor) {
        let ended = cursor.end_statement();
        reader.accept(ended.map_err(|failure| failure.named(Lint::SkippedText)));
    }
    Ok(directive)
}

/// The file that is named at `span`; `.tdl` may be left out.
pub fn tdl_path(reader: &mut Reader<'_>, written: &str, span: Span) -> PathBuf {
    let path = reader.path_at(span, written);
    let extended = reader.path_at(span, &format!("{written}.tdl"));
    if has_extension(&path, "tdl") {
        path
    } else if path.is_file() && !extended.is_file() {
        reader.sources.absent.push(extended);
        path
    } else {
        if !path.exists() && !extended.exists() {
            reader.sources.absent.push(path);
        }
        extended
    }
}

fn environment(reader: &mut Reader<'_>, cursor: &mut Cursor<'_>) -> Parsed<Environment> {
    let help = "write `:begin :type.` or `:begin :instance :status lex-entry.`";
    if cursor.eat_word(":type") {
        return Ok(Environment::Types);
    }
    if !cursor.eat_word(":instance") {
        let problem = cursor.expected("`:type` or `:instance`", help);
        reader.report(
            problem
                .named(Lint::SkippedText)
                .note("all up to its `:end` is skipped"),
        );
        while !cursor.at(Kind::Dot) && !cursor.at(Kind::End) && !at_statement(cursor) {
            cursor.advance();
        }
        return Ok(Environment::Skipped);
    }
    if !cursor.eat_word(":status") {
        return Ok(Environment::Instances(None));
    }
    let status = cursor.name(reader, "a status", help)?;
    Ok(match reader.text(status) {
        "lex-entry" => Environment::Entries,
        "lex-rule" => Environment::Rules,
        "token-mapping-rule" => Environment::Mapping(MappingStage::Tokens),
        "lexical-filtering-rule" => Environment::Mapping(MappingStage::Words),
        "post-generation-mapping-rule" => Environment::Skipped,
        // Any status is allowed, but a slip in one of these two would lose words in silence.
        other => {
            let meant = closest(other, ["lex-entry", "lex-rule"]);
            if let Some(meant) = meant.filter(|meant| strsim::osa_distance(other, meant) <= 2) {
                let problem =
                    Problem::warning(Lint::SkippedText, format!("unknown status `{other}`"))
                        .at(status.span, "its definitions give no words")
                        .help(format!("did you mean `{meant}`?"));
                reader.report(problem);
            }
            Environment::Instances(Some(status.symbol))
        }
    })
}

/// Applies the comments like `; lr: allow unused-rule` that the cursor has passed.
pub fn apply_remarks(reader: &mut Reader<'_>, cursor: &mut Cursor<'_>) {
    for start in std::mem::take(&mut cursor.remarks) {
        let text = cursor.text;
        let end = line_end(text, start);
        let before = text[..start].trim_end_matches(|c: char| c != '\n' && c.is_whitespace());
        let mut words = remark(&text[start..end])
            .unwrap_or_default()
            .split(|letter: char| letter.is_whitespace() || matches!(letter, ',' | '.'))
            .filter(|word| !word.is_empty());
        let level = words.next().and_then(reader::level);
        let Some(level) = level.filter(|_| before.is_empty() || before.ends_with('\n')) else {
            continue;
        };
        for word in words {
            let lint = reader.accept(reader::lint(word, cursor.span_between(start, end)));
            reader.lint_levels.extend(lint.map(|lint| (lint, level)));
        }
    }
}
