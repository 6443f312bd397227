//! Takes a file or a part of it, gives its semantic tokens.

use lr_compiler::editor::{Class, Extent, Mark, NameKind, Position, Role, Text};
use lsp_types::{
    SemanticToken, SemanticTokenModifier, SemanticTokenType as Type, SemanticTokens,
    SemanticTokensLegend, SemanticTokensParams, SemanticTokensRangeParams,
};

use super::view::{View, WholeFile};
use crate::lsp::convert;

static TYPES: [Type; 10] = [
    Type::TYPE,
    Type::PROPERTY,
    Type::MACRO,
    Type::FUNCTION,
    Type::VARIABLE,
    Type::ENUM,
    Type::KEYWORD,
    Type::PARAMETER,
    Type::STRING,
    Type::COMMENT,
];

pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.to_vec(),
        token_modifiers: vec![SemanticTokenModifier::DEFINITION],
    }
}

/// An index into `TYPES`.
fn token_type(class: Class) -> u32 {
    match class {
        Class::Name(NameKind::Type, _) => 0,
        Class::Name(NameKind::Feature, _) => 1,
        Class::Name(NameKind::Template, _) => 2,
        Class::Name(NameKind::Rule, _) => 3,
        Class::Name(NameKind::Entry | NameKind::Instance, _) => 4,
        Class::Name(NameKind::Letters | NameKind::Map, _) => 5,
        Class::Keyword => 6,
        Class::Tag => 7,
        Class::Text => 8,
        Class::Comment => 9,
    }
}

pub fn of_file(file: &WholeFile, _: SemanticTokensParams) -> SemanticTokens {
    tokens(&file.document.text, file.document.marks())
}

pub fn of_range(view: View, params: SemanticTokensRangeParams) -> SemanticTokens {
    let text = &view.document.text;
    let marks = view
        .document
        .marks_in(convert::extent_in(text, params.range));
    tokens(text, marks)
}

fn tokens(text: &Text, marks: &[Mark]) -> SemanticTokens {
    let mut data = Vec::with_capacity(marks.len());
    let (mut last, mut last_end) = (Position::default(), 0);
    for mark in marks {
        for part in lines_of(text, mark.extent) {
            // In a word list, one cell may stand for several names.
            if part.start() < last_end {
                continue;
            }
            let range = text.positions(part.range());
            let is_on_same_line = range.start.line == last.line;
            let is_definition = matches!(mark.class, Class::Name(_, Role::Defines));
            data.push(SemanticToken {
                delta_line: range.start.line - last.line,
                delta_start: range.start.column - if is_on_same_line { last.column } else { 0 },
                length: range.end.column - range.start.column,
                token_type: token_type(mark.class),
                token_modifiers_bitset: is_definition.into(),
            });
            (last, last_end) = (range.start, part.end());
        }
    }
    let result_id = None;
    SemanticTokens { result_id, data }
}

/// Not every editor takes a token of several lines.
fn lines_of(text: &Text, extent: Extent) -> impl Iterator<Item = Extent> {
    let lines = text.line_of(extent.start())..=text.line_of(extent.end());
    lines.filter_map(move |line| {
        let line = text.line(line);
        let (start, end) = (line.start.max(extent.start()), line.end.min(extent.end()));
        (start < end).then(|| Extent::new(start, end))
    })
}
