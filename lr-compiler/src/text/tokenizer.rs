//! Takes a tokenizer as it is written, gives its checked steps.

use lr_runtime::internal::format::text::{Action, Piece, Step, TextRules};

use super::expression::{Expressions, Extent};
use crate::model::ConfigValue;
use crate::read::repp::{Line, Operation, Tokenizer};
use crate::source::Problem;

pub fn add(
    tokenizer: &Tokenizer,
    rules: &mut TextRules,
    expressions: &mut Expressions,
    problems: &mut Vec<Problem>,
) {
    for group in &tokenizer.groups {
        let steps = group.iter().map(|line| step(line, expressions));
        let steps = steps.filter_map(|step| step.map_err(|fault| problems.push(fault)).ok());
        rules.groups.add(steps.collect());
    }
    if let Some(ConfigValue { text, span }) = &tokenizer.separator {
        match expressions.add(text, Extent::Anywhere, *span) {
            Ok(checked) => rules.separator = Some(checked.id),
            Err(problem) => problems.push(problem),
        }
    }
}

fn step(line: &Line, expressions: &mut Expressions) -> Result<Step, Problem> {
    let mut check =
        |value: &ConfigValue| expressions.add(&value.text, Extent::Anywhere, value.span);
    let action = match line.operation {
        Operation::Rewrite(ref pattern, ref replacement) => {
            let pattern = check(pattern)?;
            Action::Rewrite {
                pattern: pattern.id,
                replacement: pieces(replacement, pattern.groups)?,
            }
        }
        Operation::Mask(ref pattern) => Action::Mask {
            pattern: check(pattern)?.id,
        },
        Operation::Call(group) => Action::Call { group },
        Operation::Repeat(group) => Action::Repeat { group },
    };
    Ok(Step {
        name: line.name.clone(),
        action,
    })
}

fn pieces(replacement: &ConfigValue, groups: usize) -> Result<Vec<Piece>, Problem> {
    let (mut pieces, mut letters) = (Vec::new(), replacement.text.chars());
    while let Some(mut letter) = letters.next() {
        if letter == '\\' {
            letter = letters.next().unwrap_or(letter);
            match letter.to_digit(10).map(|number| number as usize) {
                Some(number) if number > groups => {
                    return Err(Problem::error(format!("the pattern has no group {number}"))
                        .at(replacement.span, "in this replacement")
                        .help("groups are counted by their `(`, but for those with `(?`"));
                }
                Some(number) => {
                    pieces.push(Piece::Group { number });
                    continue;
                }
                None if letter == 't' => letter = '\t',
                None => {}
            }
        }
        match pieces.last_mut() {
            Some(Piece::Text { text }) => text.push(letter),
            _ => pieces.push(Piece::Text {
                text: letter.to_string(),
            }),
        }
    }
    Ok(pieces)
}
