//! Finds the ways in which one side of a pattern matches the end of a form.

use std::cell::Cell;

use smallvec::SmallVec;
use unicode_normalization::char::is_combining_mark;

use crate::format::patterns::{Pattern, Patterns, Piece, Side};
use crate::ids::{Id, LetterSetId, VariableId};
use crate::limits;

/// The text that each variable stands for.
pub(super) type Bindings<'t> = SmallVec<[Option<&'t str>; 4]>;

/// Counts the lengths that runs have tried.
#[derive(Debug, Default)]
pub struct Effort(Cell<usize>);

impl Effort {
    /// False once there have been too many.
    #[inline]
    pub(super) fn spend(&self, steps: usize) -> bool {
        self.0.set(self.0.get() + steps);
        !self.is_spent()
    }

    /// Whether matches may have been missed.
    #[inline]
    pub fn is_spent(&self) -> bool {
        self.0.get() > limits::RUN_STEPS
    }
}

impl Side {
    /// The `length` bytes at this end of a text, and the rest.
    #[inline(always)]
    fn cut(self, text: &str, length: usize) -> (&str, &str) {
        match self {
            Side::Prefix => text.split_at(length),
            Side::Suffix => {
                let (rest, end) = text.split_at(text.len() - length);
                (end, rest)
            }
        }
    }

    #[inline(always)]
    fn outermost(self, text: &str) -> Option<char> {
        match self {
            Side::Prefix => text.chars().next(),
            Side::Suffix => text.chars().next_back(),
        }
    }

    #[inline(always)]
    fn strip<'t>(self, text: &'t str, end: &str) -> Option<&'t str> {
        match self {
            Side::Prefix => text.strip_prefix(end),
            Side::Suffix => text.strip_suffix(end),
        }
    }
}

/// Works from the form's end inwards.
pub(super) struct Matcher<'m, 't> {
    patterns: &'m Patterns<'t>,
    pattern: Pattern<'t>,
    effort: &'m Effort,
    bindings: Bindings<'t>,
    /// The form's length, if a letter may not be separated from its marks.
    whole_letters_of: Option<usize>,
}

impl<'t> Patterns<'t> {
    /// Gives `found` what is left of `form` by each match of the pattern's `from` side.
    #[inline]
    pub(super) fn each_match(
        &self,
        pattern: Pattern<'t>,
        form: &'t str,
        keeps_letters_whole: bool,
        effort: &Effort,
        found: &mut impl FnMut(&'t str, &mut Bindings<'t>),
    ) {
        let mut matcher = Matcher {
            patterns: self,
            pattern,
            effort,
            bindings: Bindings::from_elem(None, pattern.variables),
            whole_letters_of: keeps_letters_whole.then_some(form.len()),
        };
        matcher.go_on(0, form, found);
    }

    /// The lengths of the letters of a set that a text has at one end.
    #[inline(always)]
    fn letter_lengths(
        &self,
        set: Option<LetterSetId>,
        side: Side,
        text: &str,
    ) -> impl Iterator<Item = usize> {
        let outermost = side
            .outermost(text)
            .filter(|&letter| set.is_none_or(|set| self.has_letter(set, letter)));
        let long = set.into_iter().flat_map(|set| self.long_letters(set));
        let fitting = long.filter(move |letter| side.strip(text, letter).is_some());
        outermost
            .map(char::len_utf8)
            .into_iter()
            .chain(fitting.map(str::len))
    }
}

impl<'t> Matcher<'_, 't> {
    /// Matches the pieces after the first `done` against `rest`.
    fn go_on(
        &mut self,
        mut done: usize,
        mut rest: &'t str,
        found: &mut impl FnMut(&'t str, &mut Bindings<'t>),
    ) {
        let (side, pieces) = (self.pattern.side, self.pattern.from);
        let mut last = None;
        while done < pieces.len() {
            let piece = pieces.get(match side {
                Side::Prefix => done,
                Side::Suffix => pieces.len() - 1 - done,
            });
            (done, last) = (done + 1, Some(piece));
            let after = match piece {
                Piece::Exactly(letter) => (side.outermost(rest) == Some(letter))
                    .then(|| side.cut(rest, letter.len_utf8()).1),
                Piece::Variable(variable, _) | Piece::Run(variable, _)
                    if let Some(text) = self.bindings[variable.index()] =>
                {
                    side.strip(rest, text)
                }
                Piece::Variable(variable, set) => {
                    return self.letter(Some(variable), set, done, rest, found);
                }
                Piece::Wild(set) => return self.letter(None, set, done, rest, found),
                // Only undoing meets an image, and generation then checks that it is the right one.
                Piece::Image(_, map) => {
                    return self.letter(None, self.patterns.images(map), done, rest, found);
                }
                Piece::Run(variable, set) => return self.run(variable, set, done, rest, found),
            };
            let Some(after) = after else { return };
            rest = after;
        }
        let ends_in_set = !pieces.is_empty() && !matches!(last, Some(Piece::Exactly(_)));
        let splits = side == Side::Prefix && ends_in_set && self.splits_letter(rest, false);
        if !splits && (rest.is_empty() || !self.pattern.traits.is_whole) {
            found(rest, &mut self.bindings);
        }
    }

    /// Whether a part of the form starts with a mark that belongs to the letter before it.
    #[inline]
    fn splits_letter(&self, part: &str, is_first: bool) -> bool {
        self.whole_letters_of.is_some_and(|length| {
            !is_first && part.len() < length && part.starts_with(is_combining_mark)
        })
    }

    #[inline]
    fn letter(
        &mut self,
        variable: Option<VariableId>,
        set: LetterSetId,
        done: usize,
        rest: &'t str,
        found: &mut impl FnMut(&'t str, &mut Bindings<'t>),
    ) {
        let side = self.pattern.side;
        for length in self.patterns.letter_lengths(Some(set), side, rest) {
            self.bind(variable, side.cut(rest, length), done, found);
        }
    }

    fn run(
        &mut self,
        variable: VariableId,
        set: Option<LetterSetId>,
        done: usize,
        rest: &'t str,
        found: &mut impl FnMut(&'t str, &mut Bindings<'t>),
    ) {
        let side = self.pattern.side;
        let takes_all =
            set.is_none() && done == self.pattern.from.len() && self.pattern.traits.is_whole;
        // The lengths still to try, the shortest last. There are several only with long letters.
        let mut lengths = SmallVec::<[usize; 4]>::new();
        lengths.push(if takes_all { rest.len() } else { 0 });
        while let Some(length) = lengths.pop()
            && self.effort.spend(1)
        {
            let (text, after) = side.cut(rest, length);
            let is_first = match side {
                Side::Prefix => self.whole_letters_of == Some(rest.len()),
                Side::Suffix => after.is_empty(),
            };
            if set.is_some() || !self.splits_letter(text, is_first) {
                self.bind(Some(variable), (text, after), done, found);
            }
            for longer in self
                .patterns
                .letter_lengths(set, side, after)
                .map(|more| length + more)
            {
                if let Err(place) = lengths.binary_search_by(|other| longer.cmp(other)) {
                    lengths.insert(place, longer);
                }
            }
        }
    }

    #[inline(always)]
    fn bind(
        &mut self,
        variable: Option<VariableId>,
        (text, rest): (&'t str, &'t str),
        done: usize,
        found: &mut impl FnMut(&'t str, &mut Bindings<'t>),
    ) {
        let Some(variable) = variable else {
            return self.go_on(done, rest, found);
        };
        self.bindings[variable.index()] = Some(text);
        self.go_on(done, rest, found);
        self.bindings[variable.index()] = None;
    }
}
