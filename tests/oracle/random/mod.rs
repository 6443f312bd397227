//! Takes a seed, gives a grammar. Each kind is rich in one respect and plain in the others, since
//! a fault that needs three things at once would seldom show in grammars that vary everything.

mod cycles;
mod descriptions;
mod lemmas;
mod paradigms;
mod plain;
mod scripts;
mod spellings;
pub mod structures;
mod types;

use fastrand::Rng;

use super::grammar::{Grammar, Language};
pub use scripts::Script;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Random signatures, reentrancies and appends.
    Structures(Language),
    /// Rules that feed each other without end, with disjunctive and `new` outputs.
    Cycles,
    /// Rules with the same patterns and different irregular forms.
    Paradigms(Language),
    /// More than 64 distinct affixes.
    ManyAffixes(Language),
    /// Patterns of every sort, and in TDL rules that look at the orthography.
    Spellings(Language, Script),
    /// Head words, irregular forms of one entry, bound stems, negation and defaults.
    Lemmas,
}

impl Kind {
    pub fn grammar(self, seed: u64) -> Grammar {
        let rng = &mut Rng::with_seed(seed);
        match self {
            Kind::Structures(language) => structures::sample(seed, language).grammar,
            Kind::Lemmas => lemmas::grammar(rng),
            Kind::Cycles => cycles::grammar(rng),
            Kind::Paradigms(language) => paradigms::with_families(rng, language),
            Kind::ManyAffixes(language) => paradigms::with_many_affixes(rng, language),
            Kind::Spellings(language, script) => spellings::grammar(rng, language, script),
        }
    }

    /// Generated code is slow to build, so the few seeds that it gets take the kinds in turn.
    pub fn for_generated_code(seed: u64) -> Kind {
        use Language::{Lr, Tdl};
        match seed % 32 {
            0..16 if seed % 4 == 3 => Kind::Structures(Tdl),
            0..16 => Kind::Structures(Lr),
            16..19 => Kind::Cycles,
            19 => Kind::Paradigms(Lr),
            20 => Kind::Paradigms(Tdl),
            21 => Kind::ManyAffixes(Lr),
            22 => Kind::Spellings(Tdl, Script::Capitals),
            23 => Kind::Spellings(Lr, Script::Capitals),
            24 => Kind::Spellings(Lr, Script::Hangul),
            25 => Kind::Spellings(Tdl, Script::Marks),
            26 | 27 => Kind::Spellings(Tdl, Script::Spaces),
            28 => Kind::Spellings(Lr, Script::Runs),
            _ => Kind::Lemmas,
        }
    }

    /// Whether a rule that shortens a form may apply to its own output.
    pub fn may_have_endless_stems(self) -> bool {
        matches!(self, Kind::Structures(_))
    }

    /// The oracle goes no deeper after a round with more words. Plain words cost it less.
    pub fn many_words(self) -> usize {
        match self {
            Kind::Structures(_) => 20,
            Kind::Cycles | Kind::Spellings(..) | Kind::Lemmas => 40,
            Kind::Paradigms(_) | Kind::ManyAffixes(_) => 100,
        }
    }
}

fn pick<T: Copy>(rng: &mut Rng, options: &[T]) -> T {
    options[rng.usize(..options.len())]
}

fn chance(rng: &mut Rng, percent: u32) -> bool {
    rng.u32(..100) < percent
}
