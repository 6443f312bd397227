//! The affixes with their patterns, and the orders in which they can occur.

use super::forms::FormIndex;
use super::rows::{Column, List, Pairs, Rows, Scalar, tables, unpack};
#[cfg(feature = "compiler")]
use super::write::Row;
use crate::ids::{AffixId, LetterSetId, OrderId, Packed, PatternId, RuleId};

tables! {
    Speller, SpellerTables {
        /// Four units of bits for ASCII, then all letters in ascending order.
        letter_sets: Rows<LetterSetId>,
        patterns: Rows<PatternId>,
        /// The affixes that analysis reaches through each pattern.
        pattern_users: Rows<PatternId>,
        /// For each `bucket`, the patterns that can have made a form with that byte at that end.
        buckets: Rows<usize>,
        affixes: Rows<AffixId>,
        /// The set of affixes that can come right before each.
        preceders: Rows<AffixId>,
        /// The automaton of affix sequences: pairs of an affix and the next state.
        orders: Rows<OrderId>,
        rule_affixes: Column<RuleId, Option<AffixId>>,
        forms: FormIndex,
        fold_case: Scalar<bool>,
        /// As in DELPH-IN grammars. Otherwise the longest match wins, in both directions.
        every_pattern_counts: Scalar<bool>,
        /// The most spelling rules of any word, words of any form, and words of an irregular form.
        most_rules: Scalar<Option<usize>>,
        most_words: Scalar<Option<usize>>,
        most_irregular_words: Scalar<usize>,
        /// The most rules of any word whose patterns can shorten a form. Undoing those makes ever
        /// longer stems, so only this ends a lookup where other affixes can repeat.
        most_shortenings: Scalar<Option<usize>>,
    }
}

impl OrderId {
    /// The state that accepts every sequence of affixes.
    pub const ANY: OrderId = OrderId::new(0);
}

/// The end of a form that a pattern changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Suffix,
    Prefix,
}

impl Side {
    pub const BUCKETS: usize = 512;

    #[inline(always)]
    pub fn bucket(self, outer_byte: u8) -> usize {
        self as usize * 256 + usize::from(outer_byte)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Letter {
    Exactly(char),
    /// A letter of the set, the same one throughout the pattern.
    Variable(LetterSetId),
    /// Any letter of the set, each time anew.
    Wild(LetterSetId),
}

const VARIABLE: u32 = 1 << 31;
const WILD: u32 = 1 << 30;

impl Packed for Letter {
    #[inline(always)]
    fn unpack(bits: u32) -> Self {
        match bits {
            ..WILD => Letter::Exactly(char::unpack(bits)),
            WILD..VARIABLE => Letter::Wild(LetterSetId::new(bits - WILD)),
            VARIABLE.. => Letter::Variable(LetterSetId::new(bits - VARIABLE)),
        }
    }

    fn pack(self) -> u32 {
        match self {
            Letter::Exactly(letter) => letter.pack(),
            Letter::Variable(set) => VARIABLE + set.pack(),
            Letter::Wild(set) => WILD + set.pack(),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Pattern<'a> {
    pub side: Side,
    /// Whether NFC may compose or reorder its letters with those beside it.
    pub may_merge: bool,
    pub from: List<'a, Letter>,
    pub to: List<'a, Letter>,
}

#[derive(Clone, Copy)]
pub struct Affix<'a> {
    pub prefixes: List<'a, PatternId>,
    pub suffixes: List<'a, PatternId>,
}

const ASCII_UNITS: usize = 4;

impl<'a> Speller<'a> {
    /// `None` if the rule does not spell.
    #[inline(always)]
    pub fn affix_of(&self, rule: RuleId) -> Option<AffixId> {
        self.rule_affixes.get(rule)
    }

    #[inline]
    pub fn affix(&self, affix: AffixId) -> Affix<'a> {
        let mut row = self.affixes.fields(affix);
        Affix {
            prefixes: row.list(),
            suffixes: List::of(row.0),
        }
    }

    #[inline(always)]
    pub fn pattern(&self, pattern: PatternId) -> Pattern<'a> {
        let mut row = self.patterns.fields(pattern);
        let side = if row.value() {
            Side::Prefix
        } else {
            Side::Suffix
        };
        Pattern {
            side,
            may_merge: row.value(),
            from: row.list(),
            to: List::of(row.0),
        }
    }

    pub fn letters(&self, set: LetterSetId) -> List<'a, char> {
        List::of(&self.letter_sets.row(set)[ASCII_UNITS..])
    }

    #[inline]
    pub fn has_letter(&self, set: LetterSetId, letter: char) -> bool {
        let (ascii, all) = self.letter_sets.row(set).split_at(ASCII_UNITS);
        let code = letter.pack();
        match ascii.get(code as usize / 32) {
            Some(&bits) => unpack::<u32>(bits) >> (code % 32) & 1 != 0,
            None => all
                .binary_search_by_key(&code, |&each| unpack(each))
                .is_ok(),
        }
    }

    /// The next state of the automaton of affixes.
    #[inline]
    pub fn after(&self, order: OrderId, affix: AffixId) -> Option<OrderId> {
        if order == OrderId::ANY {
            return Some(OrderId::ANY);
        }
        let (arcs, _) = self.orders.row(order).as_chunks::<2>();
        let found = arcs
            .binary_search_by_key(&affix, |arc| unpack(arc[0]))
            .ok()?;
        Pairs::<AffixId, OrderId>::of(&arcs[found])
            .next()
            .map(|(_, next)| next)
    }

    #[inline]
    pub fn allows_rules(&self, count: usize) -> bool {
        self.most_rules.get().is_none_or(|most| count <= most)
    }
}

#[cfg(feature = "compiler")]
impl SpellerTables {
    /// `letters` are in ascending order.
    pub fn push_letter_set(&mut self, letters: impl Iterator<Item = char> + Clone) {
        let mut ascii = [0_u32; ASCII_UNITS];
        for code in letters.clone().filter(char::is_ascii).map(char::pack) {
            ascii[code as usize / 32] |= 1 << (code % 32);
        }
        self.letter_sets.push(&Row::of(ascii).rest(letters));
    }

    pub fn add_pattern(
        &mut self,
        side: Side,
        may_merge: bool,
        from: &[Letter],
        to: &[Letter],
    ) -> PatternId {
        self.patterns.intern(
            &Row::of([side == Side::Prefix, may_merge])
                .list(from.iter().copied())
                .rest(to.iter().copied()),
        )
    }

    pub fn push_affix(&mut self, prefixes: &[PatternId], suffixes: &[PatternId]) {
        self.affixes.push(
            &Row::default()
                .list(prefixes.iter().copied())
                .rest(suffixes.iter().copied()),
        );
    }

    /// `arcs` are in the order of their affixes. The first state is `OrderId::ANY`.
    pub fn push_order(&mut self, arcs: &[(AffixId, OrderId)]) {
        self.orders.push(&Row::of_pairs(arcs.iter().copied()));
    }
}
