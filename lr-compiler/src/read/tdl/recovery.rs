//! Takes a TDL statement that could not be read; skips it, and gives what is needed to report it.

use super::lexer::at_statement;
use crate::model::Symbol;
use crate::read::cursor::{Cursor, Kind, Token};
use crate::read::reader::Reader;
use crate::source::{Lint, Problem};

/// Goes from `start` to the next statement. Gives the features that a type would have introduced.
pub fn skip_statement(
    reader: &mut Reader<'_>,
    cursor: &mut Cursor<'_>,
    start: Token,
) -> Vec<Symbol> {
    let (mut depth, mut features) = (0_usize, Vec::new());
    cursor.token = start;
    loop {
        let starts_path = matches!(cursor.previous.kind, Kind::OpenFeatures | Kind::Comma);
        let token = cursor.advance();
        match token.kind {
            Kind::OpenFeatures | Kind::OpenList | Kind::OpenDifference => depth += 1,
            Kind::CloseFeatures | Kind::CloseList | Kind::CloseDifference => {
                depth = depth.saturating_sub(1)
            }
            Kind::Name if depth == 1 && starts_path => {
                features.push(reader.symbols.intern(cursor.slice(token)))
            }
            _ => {}
        }
        if cursor.at(Kind::End) || at_statement(cursor) {
            return features;
        }
    }
}

/// The warning for text that defines nothing, from `start` to the cursor.
pub fn stray_text(cursor: &Cursor<'_>, start: Token) -> Problem {
    let text = &cursor.text[start.start..cursor.previous.end];
    let after_colon = text.split_once(": ").map(|(_, after)| after.trim_start());
    let help = if start.kind == Kind::Keyword {
        "the directives are `:begin`, `:end` and `:include`"
    } else if after_colon.is_some_and(|after| after.starts_with(['=', '+'])) {
        "write `:=` or `:+` with no space inside"
    } else {
        "write a definition like `name := type & [ FEATURE value ].`, or start a comment with `;`"
    };
    Problem::warning(
        Lint::SkippedText,
        "this text is no definition, and is skipped",
    )
    .at(cursor.span_from(start), "")
    .help(help)
}
