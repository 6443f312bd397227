//! A grammar's definitions and settings.

use std::collections::BTreeMap;

use lr_runtime::internal::format::spelling::Normal;
use lr_runtime::internal::ids::{EntryId, IdVec, InstanceId, LetterMapId, LetterSetId, RuleId};

use super::pattern::{Pattern, Piece};
use super::symbols::{Name, Symbol, Symbols};
use super::term::Term;
use crate::source::{Level, Lint, Span};

lr_runtime::declare_ids! {
    /// A written type, in the order written. Its `TypeId` is known only with the hierarchy.
    DefinitionId,
}

/// One type, with its addenda and constraints gathered.
#[derive(Clone, Debug)]
pub struct TypeDef {
    pub name: Name,
    /// Empty only for the top type.
    pub parents: Vec<Name>,
    /// The features that it introduces or narrows. The most general type that lists a feature
    /// here introduces it.
    pub features: Vec<Name>,
    /// What holds of every structure of the type, the values of `features` included. Each term
    /// is a statement of its own, with its own tags.
    pub constraints: Vec<Term>,
}

#[derive(Clone, Debug)]
pub struct EntryDef {
    pub name: Name,
    /// Words separated by single spaces. `None` where the structure holds it, at the orth path.
    pub stem: Option<Box<str>>,
    /// The word of the stem that takes the affixes, counted from 0; `None` for the whole stem.
    pub head: Option<usize>,
    pub guess: Option<Guess>,
    pub body: Term,
}

/// The unknown stems that a generic entry is for.
#[derive(Clone, Debug)]
pub enum Guess {
    Any,
    Matching(Vec<Piece>),
}

#[derive(Clone, Debug)]
pub struct RuleDef {
    pub name: Name,
    pub body: RuleBody,
    pub prefixes: Vec<Pattern>,
    pub suffixes: Vec<Pattern>,
    /// Where each prefix and then each suffix is written. Empty for a DELPH-IN rule.
    pub pattern_places: Vec<Span>,
}

#[derive(Clone, Debug)]
pub enum RuleBody {
    /// What the output leaves unsaid is handed on from the input.
    Transfer { input: Term, output: Term },
    /// One structure: the input is at `ARGS.FIRST`, and the output is the root less the deleted
    /// daughters.
    Whole(Term),
}

#[derive(Clone, Debug)]
pub struct Irregular {
    pub rule: RuleId,
    pub stem: Box<str>,
    pub form: Box<str>,
    /// The one entry that it is for. `stem` and `form` are then those of its head word, if it has one.
    pub owner: Option<EntryId>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct InstanceDef {
    pub name: Name,
    /// The TDL status, such as `rule` or `generic-lex-entry`.
    pub status: Option<Symbol>,
    /// A fault in it is a warning, and leaves it out.
    pub is_dispensable: bool,
    pub body: Term,
}

/// When the rules of a DELPH-IN grammar that rewrite a lattice run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MappingStage {
    Tokens,
    Words,
}

#[derive(Clone, Debug)]
pub struct MappingRuleDef {
    pub name: Name,
    pub stage: MappingStage,
    pub body: Term,
}

/// One value of a config's setting.
#[derive(Clone, Debug)]
pub struct ConfigValue {
    pub text: Box<str>,
    pub span: Span,
}

/// The types that the notation itself relies on. The reader sees to it that `top` and `string`
/// are among `Grammar::types`; a list type that is not is an error where a list needs it.
#[derive(Clone, Copy, Debug)]
pub struct BuiltIns {
    pub top: Symbol,
    pub string: Symbol,
    pub list: Symbol,
    pub cons: Symbol,
    pub null: Symbol,
    pub first: Symbol,
    pub rest: Symbol,
}

/// Where the grammar languages differ in meaning.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// Every object is of exactly one species, and entries and rules are checked for that.
    pub closed_world: bool,
    /// What ACE passes over is a warning, and a faulty entry or rule is left out.
    pub is_lenient: bool,
    /// Derivations of an entry with the same form and structure are one word.
    pub merge_duplicates: bool,
    /// How forms compare. The readers leave their letter case as written.
    pub normal: Normal,
    /// Every matching pattern counts in analysis and the last one in generation, and a rule is
    /// not used again where it changes nothing. Otherwise the longest match wins in both.
    pub every_pattern_counts: bool,
    /// The most spelling rules that one word may have.
    pub max_spelling_rules: Option<usize>,
    /// Where a structure holds its form; empty if nowhere.
    pub orth_path: Vec<Name>,
    /// Features; those that the grammar lacks are ignored.
    pub deleted_daughters: Vec<Name>,
    /// Features; those that the grammar lacks are ignored.
    pub packing_restrictor: Vec<Name>,
    /// Instances; those that the grammar lacks are ignored.
    pub roots: Vec<Name>,
    /// What a structure has to unify with to be a word, and the name of that setting.
    pub words: Option<(Name, Term)>,
    /// The path by whose value entries are found.
    pub index: Option<Vec<Name>>,
}

/// A whole grammar. Within each list, names are unique and in the order written.
#[derive(Clone, Debug)]
pub struct Grammar {
    pub symbols: Symbols,
    pub built_ins: BuiltIns,
    pub settings: Settings,
    pub types: IdVec<DefinitionId, TypeDef>,
    /// The generic ones come last.
    pub entries: IdVec<EntryId, EntryDef>,
    pub rules: IdVec<RuleId, RuleDef>,
    pub instances: IdVec<InstanceId, InstanceDef>,
    pub letter_sets: IdVec<LetterSetId, Vec<String>>,
    pub letter_maps: IdVec<LetterMapId, Vec<(String, String)>>,
    pub irregulars: Vec<Irregular>,
    pub mapping_rules: Vec<MappingRuleDef>,
    /// The places of the includes and definitions of mapping rules that could not be read.
    pub mapping_gaps: Vec<Span>,
    /// All settings of a DELPH-IN config, by their keys in lower case.
    pub config: BTreeMap<String, Vec<ConfigValue>>,
    /// Each name such as `~nom` with the type that it negates. Typing defines those types.
    pub negations: Vec<(Symbol, Name)>,
    /// Names that stand for another type.
    pub aliases: Vec<(Symbol, Symbol)>,
    /// Descriptions that will be asked about, so that their negations have to be types too.
    pub queries: Vec<Term>,
    /// The grammar's own `allow` and `deny` settings; a later one overrides an earlier one.
    pub lint_levels: Vec<(Lint, Level)>,
    /// Names whose statements could not be read. That is reported, so their uses are not.
    pub broken: Vec<Symbol>,
    /// The names of the templates, which have been filled in. They serve only as hints in errors.
    pub templates: Vec<Symbol>,
}

impl Grammar {
    pub fn text(&self, name: Name) -> &str {
        self.symbols.text(name.symbol)
    }

    /// Takes out some rules, with their irregular forms.
    pub fn remove_rules(&mut self, is_removed: impl Fn(RuleId) -> bool) {
        let rules = std::mem::take(&mut self.rules);
        let new_ids: IdVec<RuleId, Option<RuleId>> = (rules.ids().zip(rules.into_vec()))
            .map(|(id, rule)| (!is_removed(id)).then(|| self.rules.add(rule)))
            .collect();
        self.irregulars
            .retain_mut(|row| new_ids[row.rule].map(|id| row.rule = id).is_some());
    }
}
