//! Reads a mapping rule's `+POSITION`, such as `"I1<I2, O1@I1, O1@I2"`.

use lr_runtime::internal::format::text::{Operand, Position, Relation};

/// How many inputs, contexts and outputs a rule has.
#[derive(Clone, Copy)]
pub struct Counts {
    pub inputs: usize,
    pub contexts: usize,
    pub outputs: usize,
}

/// Each sign with its relation, and whether it has its operands the other way round.
const SIGNS: [(&str, Relation, bool); 5] = [
    ("<<", Relation::Precedes, false),
    (">>", Relation::Precedes, true),
    ("<", Relation::Meets, false),
    (">", Relation::Meets, true),
    ("@", Relation::Covers, false),
];

impl Counts {
    /// Takes a name such as `I1` from the start of a text.
    pub fn operand(self, text: &mut &str) -> Result<Operand, String> {
        let mut letters = text.trim_start().chars();
        let kind = letters.next().map(|kind| kind.to_ascii_uppercase());
        let after = letters.as_str();
        let rest = after.trim_start_matches(|letter: char| letter.is_ascii_digit());
        let digits = &after[..after.len() - rest.len()];
        let index = |count: usize, what: &str| match digits.parse::<usize>() {
            Ok(number) if (1..=count).contains(&number) => Ok(number - 1),
            _ => Err(format!("the rule has no {what} `{digits}`")),
        };
        let operand = match kind {
            Some('^') => Operand::Start,
            Some('$') => Operand::End,
            Some('I') => Operand::Spot {
                number: index(self.inputs, "input")?,
            },
            Some('C') => Operand::Spot {
                number: self.inputs + index(self.contexts, "context")?,
            },
            Some('O') => Operand::Output {
                number: index(self.outputs, "output")?,
            },
            _ => return Err("a name such as `I1`, `C1` or `O1` is missing".to_owned()),
        };
        *text = rest.trim_start();
        Ok(operand)
    }
}

/// The error says what is wrong.
pub fn read(text: &str, counts: Counts) -> Result<Vec<Position>, String> {
    let mut positions = Vec::new();
    for mut chain in text.split(',').filter(|chain| !chain.trim().is_empty()) {
        let mut before = counts.operand(&mut chain)?;
        while !chain.is_empty() {
            let sign = SIGNS.into_iter().find(|sign| chain.starts_with(sign.0));
            let (sign, relation, is_turned) =
                sign.ok_or_else(|| format!("`<`, `<<` or `@` is missing before `{chain}`"))?;
            chain = &chain[sign.len()..];
            let after = counts.operand(&mut chain)?;
            let (mut left, mut right) = (before, after.clone());
            if is_turned {
                (left, right) = (right, left);
            }
            positions.push(Position {
                left,
                relation,
                right,
            });
            before = after;
        }
    }
    for number in 0..counts.outputs {
        if !is_placed(&Operand::Output { number }, &positions) {
            return Err(format!(
                "nothing says where `O{}` starts and ends",
                number + 1
            ));
        }
    }
    Ok(positions)
}

fn is_placed(output: &Operand, positions: &[Position]) -> bool {
    let is_output = |operand: &Operand| matches!(operand, Operand::Output { .. });
    let (mut has_start, mut has_end) = (false, false);
    for position in positions {
        let (is_left, is_right) = (position.left == *output, position.right == *output);
        let is_whole = position.relation == Relation::Covers
            && (is_left || is_right)
            && is_output(&position.left) != is_output(&position.right);
        has_start |= is_whole || is_right && position.relation == Relation::Meets;
        has_end |= is_whole || is_left && position.relation == Relation::Meets;
    }
    has_start && has_end
}
