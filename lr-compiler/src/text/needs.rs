//! What any match of a regular expression has to contain. Most rules of a tokenizer are for rare
//! signs, and this lets a line pass them by without running or even compiling them.

use lr_runtime::internal::format::text::Letters;

use crate::source::limits;

/// A match has a letter of each of these sets.
#[derive(Clone, Default)]
pub struct Needs(Vec<Letters>);

/// How likely a text is to have one of them: signs are rarer than digits and capitals, and those
/// than small letters and spaces.
fn frequency(letters: Letters) -> usize {
    let weight = |letter: char| match letter {
        'a'..='z' | ' ' => 16,
        'A'..='Z' | '0'..='9' => 4,
        _ => 1,
    };
    let members = ('\0'..='\x7f').filter(|&letter| letters.meets(Letters::one(letter)));
    members.map(weight).sum()
}

impl Needs {
    pub fn one_of(letters: Letters) -> Needs {
        Needs(vec![letters]).trimmed()
    }

    /// Those of one expression after another.
    pub fn and(mut self, other: Needs) -> Needs {
        self.0.extend(other.0);
        self.trimmed()
    }

    /// Those of two alternatives.
    pub fn or(self, other: &Needs) -> Needs {
        let joined = |one: Letters| other.0.iter().map(move |&other| one.with(other));
        Needs(self.0.into_iter().flat_map(joined).collect()).trimmed()
    }

    /// The rarest first.
    pub fn into_sets(self) -> Vec<Letters> {
        self.0
    }

    fn trimmed(mut self) -> Needs {
        self.0.sort_by_cached_key(|&set| (frequency(set), set));
        let mut kept: Vec<Letters> = Vec::new();
        for set in self.0 {
            let is_implied = kept.iter().any(|&smaller| set.with(smaller) == set);
            if !is_implied && kept.len() < limits::NEEDED_LETTERS {
                kept.push(set);
            }
        }
        Needs(kept)
    }
}
