//! What a DELPH-IN grammar says of running text: its tokenizer, and its rules for tokens and words.
//!
//! These tables come last in the image, so that a program that reads no text can cut them off.

use super::cell::Cell;
use super::record::{Record, choices, records};
use super::rows::Fields;
#[cfg(feature = "compiler")]
use super::write::Row;
use crate::ids::{Address, FeatureId, IdVec, RuleId, TypeId};

crate::declare_ids! {
    /// A regular expression.
    ExpressionId,
    /// A module of the tokenizer, or a numbered group within one. The first is the main module.
    GroupId,
    /// A token-mapping rule, or a lexical-filtering rule.
    MappingRuleId,
}

pub type Path = Vec<FeatureId>;

choices! {
    // There is one, and it is taken apart at once.
    #[allow(clippy::large_enum_variant)]
    Text {
        Rules { rules: TextRules },
        /// The compiler's errors, which concern nothing but running text.
        Fault { message: String },
    }

    Action {
        Rewrite { pattern: ExpressionId, replacement: Vec<Piece> },
        /// Keeps later rules from changing what it matches.
        Mask { pattern: ExpressionId },
        Call { group: GroupId },
        /// Calls a group until it changes nothing.
        Repeat { group: GroupId },
    }

    /// A piece of what a tokenizer rule writes.
    Piece {
        Text { text: String },
        Group { number: usize },
    }

    /// A part of a string that a mapping rule writes, such as `${lc(I1:+FORM:1)}`.
    Part {
        Text { text: String },
        Group { spot: usize, pattern: usize, number: usize, case: Case },
    }

    Case {
        Kept,
        Lower,
        Upper,
    }

    Relation {
        /// `<`
        Meets,
        /// `<<`
        Precedes,
        /// `@`
        Covers,
    }

    Operand {
        Spot { number: usize },
        Output { number: usize },
        /// `^`
        Start,
        /// `$`
        End,
    }
}

records! {
    #[derive(Default)]
    TextRules {
        expressions: IdVec<ExpressionId, Expression>,
        groups: IdVec<GroupId, Vec<Step>>,
        /// What separates tokens; `None` for white space.
        separator: Option<ExpressionId>,
        token: TokenLayout,
        token_rules: IdVec<MappingRuleId, MappingRule>,
        filter_rules: IdVec<MappingRuleId, MappingRule>,
        /// Whether each lexical rule hands its input's tokens on.
        keeps_tokens: IdVec<RuleId, bool>,
        token_tests: Vec<TokenTest>,
        /// The config's `generics-overwrite-orth`.
        respells_generics: bool,
        /// Sorted: for the stem `as well as`, `well`, and for `in so far as`, `so` and `so far`.
        inner_words: Vec<String>,
        /// Those of the strings in the constraints of types, which any token may hold.
        constant_letters: Letters,
    }

    /// In the syntax of `fancy-regex`.
    Expression {
        full: String,
        /// The same for ASCII text, and much quicker to compile.
        for_ascii: String,
        /// It matches only a text that has a letter of each of these.
        needs: Vec<Letters>,
    }

    Step {
        /// Its file and line.
        name: String,
        action: Action,
    }

    /// Where a token has its values, and an entry its tokens. A path is empty if there is none.
    #[derive(Default)]
    TokenLayout {
        /// `None` if tokens have no structures.
        ty: Option<TypeId>,
        form: Path,
        from: Path,
        to: Path,
        /// The two ends of a difference list.
        ids: Path,
        ids_end: Path,
        tags: Path,
        probabilities: Path,
        of_entry: Path,
        last_of_entry: Path,
    }

    /// Some nodes of one structure.
    Nodes {
        cells: Vec<Cell>,
        places: Vec<Address>,
    }

    MappingRule {
        name: String,
        /// Those of the spots, and then those of the outputs.
        nodes: Nodes,
        /// The inputs, and then the contexts.
        spots: Vec<Spot>,
        inputs: usize,
        positions: Vec<Position>,
        templates: Vec<Template>,
        /// The rule that is tried after it has fired, if that is another one.
        jump: Option<MappingRuleId>,
    }

    /// An input or a context of a rule.
    Spot {
        patterns: Vec<Pattern>,
        /// The types that are written in it, which show most clashes without unification.
        types: Vec<TypeTest>,
    }

    Pattern {
        path: Path,
        expression: ExpressionId,
    }

    TypeTest {
        path: Path,
        ty: TypeId,
        /// In a filtering rule: whether all words of an entry fail it if the entry does.
        is_lasting: bool,
    }

    Position {
        left: Operand,
        relation: Relation,
        right: Operand,
    }

    Template {
        written: String,
        parts: Vec<Part>,
    }

    /// What a lexical rule asks of its input's list of tokens.
    TokenTest {
        rule: RuleId,
        list: Nodes,
    }
}

impl Text {
    /// `None` for a grammar that has no such tables.
    pub fn open(bytes: &[u8]) -> Option<Text> {
        (!bytes.is_empty()).then(|| Text::read(&mut Fields(bytes.as_chunks().0)))
    }

    #[cfg(feature = "compiler")]
    pub fn to_bytes(&self) -> Vec<u8> {
        self.write(Row::default()).as_flattened().to_vec()
    }
}

impl MappingRule {
    pub fn outputs(&self) -> &[Address] {
        &self.nodes.places[self.spots.len()..]
    }
}

/// A set of letters, or a larger one: the letters beyond ASCII share the bits of its control codes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Letters(pub u128);

impl Letters {
    pub const ALL: Letters = Letters(u128::MAX);
    pub const BEYOND_ASCII: Letters = Letters(u32::MAX as u128);

    #[inline]
    pub fn one(letter: char) -> Letters {
        let code = u32::from(letter);
        Letters(1 << if letter.is_ascii() { code } else { code % 32 })
    }

    #[inline]
    pub fn of(text: &str) -> Letters {
        text.chars()
            .fold(Letters(0), |all, letter| all.with(Letters::one(letter)))
    }

    #[inline]
    #[must_use]
    pub fn with(self, other: Letters) -> Letters {
        Letters(self.0 | other.0)
    }

    #[inline]
    pub fn meets(self, other: Letters) -> bool {
        self.0 & other.0 != 0
    }
}

impl Record for Letters {
    fn read(row: &mut Fields) -> Self {
        Letters(u128::from_le_bytes(
            row.take(4).as_flattened().as_chunks().0[0],
        ))
    }

    #[cfg(feature = "compiler")]
    fn write(&self, row: Row) -> Row {
        row.rest([0, 32, 64, 96].map(|shift| (self.0 >> shift) as u32))
    }
}
