//! Matches one pattern by trying everything.
//!
//! `V` and `W` are two letters of `VOWELS`, and `M` is the other vowel than `V`. `R` is a run of
//! `CONSONANTS`, and `X` and `Y` are runs of any letters. `?` is TDL's wild card for a vowel.

use std::cmp::Reverse;

use unicode_normalization::char::is_combining_mark;

use super::forms::Side;
use super::tally::note_if;

pub const VOWELS: &str = "aä";
pub const CONSONANTS: &str = "bc";
pub const SIGNS: &str = "VWMRXY?";

/// What each sign has matched, from left to right.
type Bound = Vec<(char, String)>;

pub struct Match {
    pub start: usize,
    pub end: usize,
    bound: Bound,
}

/// The match with the most letters, in which earlier runs have taken as many as they can.
/// `whole_letters` keeps a letter of a set or run together with its marks.
pub fn best(side: Side, from: &str, form: &str, whole_letters: bool) -> Option<Match> {
    let mut all = Vec::new();
    for start in (0..=form.len()).filter(|&at| form.is_char_boundary(at)) {
        extend(
            from,
            form,
            Match {
                start,
                end: start,
                bound: Vec::new(),
            },
            whole_letters,
            &mut all,
        );
    }
    all.retain(|found| match side {
        Side::End => found.end == form.len(),
        Side::Start => {
            let splits = from.ends_with(|sign| SIGNS.contains(sign))
                && found.end > 0
                && form[found.end..].starts_with(is_combining_mark);
            note_if(
                found.start == 0 && splits && whole_letters,
                "a mark keeps its letter from a set",
            );
            found.start == 0 && !(splits && whole_letters)
        }
    });
    note_if(all.len() > 1, "runs compete");
    let rank = |found: &Match| {
        Reverse((
            found.end - found.start,
            Vec::from_iter(found.bound.iter().map(|each| each.1.len())),
        ))
    };
    all.into_iter().min_by_key(rank)
}

fn extend(from: &str, form: &str, so_far: Match, whole_letters: bool, all: &mut Vec<Match>) {
    let Some(sign) = from.chars().next() else {
        return all.push(so_far);
    };
    let rest = &form[so_far.end..];
    let known = so_far
        .bound
        .iter()
        .find(|each| each.0 == sign && sign != '?');
    for text in (0..=rest.len()).filter_map(|length| rest.get(..length)) {
        let fits = match (sign, known) {
            (_, Some((_, known))) => text == known,
            ('V' | 'W' | '?', _) => text.chars().count() == 1 && VOWELS.contains(text),
            ('R', _) => text.chars().all(|letter| CONSONANTS.contains(letter)),
            ('X' | 'Y', _) => {
                !(whole_letters && so_far.end > 0 && text.starts_with(is_combining_mark))
            }
            _ => text == sign.to_string(),
        };
        if fits {
            let mut bound = so_far.bound.clone();
            bound
                .extend((SIGNS.contains(sign) && known.is_none()).then(|| (sign, text.to_owned())));
            extend(
                &from[sign.len_utf8()..],
                form,
                Match {
                    end: so_far.end + text.len(),
                    bound,
                    ..so_far
                },
                whole_letters,
                all,
            );
        }
    }
}

impl Match {
    /// The texts that `to` stands for; several if the match has left a letter open.
    pub fn spelled(&self, to: &str) -> Vec<String> {
        let Some(sign) = to.chars().next() else {
            return vec![String::new()];
        };
        let known = |sign| {
            self.bound
                .iter()
                .find(|each| each.0 == sign && sign != '?')
                .map(|each| each.1.clone())
        };
        let options = match (sign, known(sign)) {
            (_, Some(text)) => vec![text],
            ('M', _) => vec![VOWELS.replace(&known('V').unwrap(), "")],
            ('V' | 'W' | '?', _) => VOWELS.chars().map(String::from).collect(),
            _ => vec![sign.to_string()],
        };
        note_if(sign == 'M', "map");
        note_if("RXY".contains(sign) && options[0].len() > 1, "run");
        note_if(options.len() > 1, "letter left open");
        let go_on = |text: String| {
            let bound = [self.bound.clone(), vec![(sign, text.clone())]].concat();
            let rests = Match { bound, ..*self }.spelled(&to[sign.len_utf8()..]);
            rests.into_iter().map(move |rest| text.clone() + &rest)
        };
        options.into_iter().flat_map(go_on).collect()
    }
}
