//! Takes a suffix pattern, gives its *cases*: one for each choice of the letters that it changes.
//!
//! `"{C}{V}" -> "{C}{V}s{high(V)}"` has a case for each vowel. That for *a* adds *sı* after `{C}a`.

use lr_runtime::internal::ids::{LetterSetId, VariableId};

use crate::model::pattern::{is_run, uses};
use crate::model::{Pattern, Piece};
use crate::rules::Affixes;
use crate::source::limits;

/// A part of what a case asks of a stem.
#[derive(Clone, Copy, Debug)]
pub enum Slot {
    Letter(char),
    OneOf(LetterSetId),
    RunOf(LetterSetId),
}

pub struct Case {
    /// From the stem's last letter on.
    pub slots: Vec<Slot>,
    pub dropped: String,
    pub added: String,
}

/// A letter that each case fixes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Choice {
    Variable(VariableId),
    /// A wild card, by its place among the pieces of both sides.
    Wild(usize),
}

/// `None` if the pattern has too many cases, or needs more memory than an automaton has.
pub fn cases(affixes: &Affixes, pattern: &Pattern) -> Option<Vec<Case>> {
    let is_kept = |(from, to): &(&Piece, &Piece)| from == to && !matches!(from, Piece::Wild(_));
    let kept = pattern.from.iter().zip(&pattern.to).take_while(is_kept);
    let kept = kept.count();
    if !is_plain(affixes, pattern, kept) {
        return None;
    }
    let mut choices: Vec<Vec<(Choice, String)>> = vec![Vec::new()];
    for (at, piece) in pattern.pieces().enumerate() {
        let Some(choice) = choice_for(pattern, kept, at, piece) else {
            continue;
        };
        if choices.first()?.iter().any(|(made, _)| *made == choice) {
            continue;
        }
        let letters = affixes.letters(piece);
        if choices.len() * letters.len() > limits::ENDING_CASES {
            return None;
        }
        let extend = |made: &Vec<_>| {
            let with = |letter: &String| [&made[..], &[(choice, letter.clone())]].concat();
            Vec::from_iter(letters.iter().map(with))
        };
        choices = choices.iter().flat_map(extend).collect();
    }
    let case = |chosen: &Vec<_>| case(affixes, pattern, kept, chosen);
    choices.iter().map(case).collect()
}

/// Whether each letter is one character, and the only run is of a set and stays where it is. Such
/// a pattern has at most one match of each length.
fn is_plain(affixes: &Affixes, pattern: &Pattern, kept: usize) -> bool {
    let mut changed = pattern.from[kept..].iter().chain(&pattern.to[kept..]);
    let mut letters = pattern.pieces().flat_map(|piece| affixes.letters(piece));
    pattern.from.iter().filter(|piece| is_run(piece)).count() <= 1
        && !changed.any(is_run)
        && letters.all(|letter| letter.chars().count() == 1)
}

/// `None` for a piece that is fixed already, or whose letter makes no difference.
fn choice_for(pattern: &Pattern, kept: usize, at: usize, piece: Piece) -> Option<Choice> {
    match piece {
        Piece::Wild(_) => Some(Choice::Wild(at)),
        Piece::Variable(variable, _) => {
            let is_image = |other| matches!(other, Piece::Image(of, _) if of == variable);
            let is_only_context = pattern.from[..kept].contains(&piece)
                && uses(&pattern.from, &piece) + uses(&pattern.to, &piece) == 2
                && !pattern.pieces().any(is_image);
            (!is_only_context).then_some(Choice::Variable(variable))
        }
        Piece::Exactly(_) | Piece::Run(..) | Piece::Image(..) => None,
    }
}

fn case(
    affixes: &Affixes,
    pattern: &Pattern,
    kept: usize,
    chosen: &[(Choice, String)],
) -> Option<Case> {
    let chosen = |choice| Some(&chosen.iter().find(|each| each.0 == choice)?.1);
    let letter = |(at, piece): (usize, Piece)| match piece {
        Piece::Exactly(letter) => Some(letter),
        Piece::Variable(variable, _) => chosen(Choice::Variable(variable))?.chars().next(),
        Piece::Wild(_) => chosen(Choice::Wild(at))?.chars().next(),
        Piece::Image(variable, map) => {
            let source = chosen(Choice::Variable(variable))?;
            let mut pairs = affixes.letter_maps[map].iter();
            pairs.find(|pair| pair.0 == *source)?.1.chars().next()
        }
        Piece::Run(..) => None,
    };
    let slot = |(at, piece)| match piece {
        Piece::Run(_, set) => set.map(Slot::RunOf),
        Piece::Variable(_, set) if letter((at, piece)).is_none() => Some(Slot::OneOf(set)),
        _ => letter((at, piece)).map(Slot::Letter),
    };
    let pieces = Vec::from_iter(pattern.pieces().enumerate());
    let (from, to) = pieces.split_at(pattern.from.len());
    let text = |side: &[_]| side.iter().copied().map(letter).collect::<Option<_>>();
    Some(Case {
        slots: from
            .iter()
            .copied()
            .rev()
            .map(slot)
            .collect::<Option<_>>()?,
        dropped: text(&from[kept..])?,
        added: text(&to[kept..])?,
    })
}
