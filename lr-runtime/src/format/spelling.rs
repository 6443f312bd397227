//! The affixes, the orders in which they can occur, and how forms compare.

use super::endings::Endings;
use super::forms::FormIndex;
use super::patterns::Patterns;
use super::rows::{Column, List, Pairs, Rows, Scalar, tables, unpack};
#[cfg(feature = "compiler")]
use super::write::Row;
use crate::ids::{AffixId, OrderId, Packed, PatternId, RuleId};

tables! {
    Speller, SpellerTables {
        patterns: Patterns,
        endings: Endings,
        /// The affixes that analysis reaches by matching each pattern, since `endings` lacks them.
        pattern_users: Rows<PatternId>,
        /// For each `bucket`, the patterns that can have made a form with that byte at that end.
        buckets: Rows<usize>,
        affixes: Rows<AffixId>,
        /// The set of affixes that can come right before each.
        preceders: Rows<AffixId>,
        /// The automaton of affix sequences: pairs of an affix and the next state.
        orders: Rows<OrderId>,
        /// Whether a word can end in each of its states. Empty if one can in all.
        final_orders: Column<OrderId, bool>,
        rule_affixes: Column<RuleId, Option<AffixId>>,
        forms: FormIndex,
        normal: Scalar<Normal>,
        /// The letters of the grammar that a query may write otherwise, each a `Respelling`, sorted.
        respellings: Rows<usize>,
        /// Pairs of how many words some stem has before its head word, and after it.
        frames: Column<usize, usize>,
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

/// The shape in which a grammar keeps its forms, and in which its patterns see them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Normal {
    /// In NFC.
    #[default]
    Composed,
    /// In NFC and lower case.
    ComposedLower,
    /// With the code points that the grammar wrote, each in lower case, as in ACE.
    WrittenLower,
}

impl Packed for Normal {
    #[inline(always)]
    fn unpack(bits: u32) -> Self {
        match bits {
            0 => Normal::Composed,
            1 => Normal::ComposedLower,
            _ => Normal::WrittenLower,
        }
    }

    fn pack(self) -> u32 {
        self as u32
    }
}

/// A letter of the grammar, and what it is in a query that has been decomposed and folded.
#[derive(Clone, Copy)]
pub struct Respelling<'a> {
    pub letter: char,
    pub in_query: List<'a, char>,
}

#[derive(Clone, Copy)]
pub struct Affix<'a> {
    pub has_irregulars: bool,
    pub prefixes: List<'a, PatternId>,
    pub suffixes: List<'a, PatternId>,
}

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
            has_irregulars: row.value(),
            prefixes: row.list(),
            suffixes: List::of(row.0),
        }
    }

    pub fn respelling(&self, index: usize) -> Respelling<'a> {
        let mut row = self.respellings.fields(index);
        Respelling {
            letter: row.value(),
            in_query: List::of(row.0),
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

    /// False if the affixes that lead to this state make only bound stems.
    #[inline(always)]
    pub fn is_final(&self, order: OrderId) -> bool {
        self.final_orders.is_empty() || self.final_orders.get(order)
    }

    #[inline]
    pub fn allows_rules(&self, count: usize) -> bool {
        self.most_rules.get().is_none_or(|most| count <= most)
    }
}

#[cfg(feature = "compiler")]
impl SpellerTables {
    pub fn push_affix(
        &mut self,
        has_irregulars: bool,
        prefixes: &[PatternId],
        suffixes: &[PatternId],
    ) {
        let row = Row::of([has_irregulars]).list(prefixes.iter().copied());
        self.affixes.push(&row.rest(suffixes.iter().copied()));
    }

    pub fn push_respelling(&mut self, letter: char, in_query: &[char]) {
        self.respellings
            .push(&Row::of([letter]).rest(in_query.iter().copied()));
    }

    /// `arcs` are in the order of their affixes. The first state is `OrderId::ANY`.
    pub fn push_order(&mut self, arcs: &[(AffixId, OrderId)]) {
        self.orders.push(&Row::of_pairs(arcs.iter().copied()));
    }
}
