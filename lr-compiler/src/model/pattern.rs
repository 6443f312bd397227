//! Affix patterns.

pub use lr_runtime::internal::format::patterns::Piece;

/// One end of a word, before and after a rule.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Pattern {
    pub from: Vec<Piece>,
    pub to: Vec<Piece>,
}

impl Pattern {
    pub fn pieces(&self) -> impl Iterator<Item = Piece> {
        self.from.iter().chain(&self.to).copied()
    }

    /// Whether it can make a form with fewer letters.
    pub fn shortens(&self) -> bool {
        let letters = |side: &[Piece]| side.iter().filter(|piece| !is_run(piece)).count();
        let loses_a_copy = |run: &Piece| uses(&self.to, run) < uses(&self.from, run);
        letters(&self.to) < letters(&self.from)
            || self
                .from
                .iter()
                .filter(|piece| is_run(piece))
                .any(loses_a_copy)
    }

    /// Whether a run of its left side is missing on the right.
    pub fn drops_a_run(&self) -> bool {
        self.from
            .iter()
            .any(|piece| is_run(piece) && !self.to.contains(piece))
    }
}

pub fn is_run(piece: &Piece) -> bool {
    matches!(piece, Piece::Run(..))
}

pub fn uses(side: &[Piece], piece: &Piece) -> usize {
    side.iter().filter(|other| *other == piece).count()
}

/// How many spellings of the side `written` a match of the other side leaves open. `size` gives the
/// number of letters that a piece can be.
pub fn open_choices(matched: &[Piece], written: &[Piece], size: impl Fn(Piece) -> usize) -> usize {
    let is_open = |&(at, piece): &(usize, &Piece)| match piece {
        Piece::Variable(..) => !matched.contains(piece) && !written[..at].contains(piece),
        Piece::Wild(_) => true,
        _ => false,
    };
    let open = written.iter().enumerate().filter(is_open);
    open.map(|(_, &piece)| size(piece))
        .fold(1, usize::saturating_mul)
}
