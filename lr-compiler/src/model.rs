//! The grammar model: what both readers give, and all that the later steps know of a grammar.
//!
//! Templates, includes and word lists are gone by now. Names are not resolved yet.

use rustc_hash::FxHashMap;

use crate::diagnostic::{Level, Lint};
use crate::source::Span;

/// An interned name, in lower case and NFC.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(u32);

#[derive(Clone, Debug, Default)]
pub struct Symbols {
    texts: Vec<Box<str>>,
    ids: FxHashMap<Box<str>, Symbol>,
}

impl Symbol {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Symbols {
    /// The symbol of a name in any letter case.
    pub fn intern(&mut self, name: &str) -> Symbol {
        if let Some(&symbol) = self.ids.get(name) {
            return symbol;
        }
        let lower: Box<str> = name.to_lowercase().into();
        let symbol = *self.ids.entry(lower.clone()).or_insert_with(|| {
            self.texts.push(lower);
            Symbol(self.texts.len() as u32 - 1)
        });
        self.ids.insert(name.into(), symbol);
        symbol
    }

    pub fn find(&self, name: &str) -> Option<Symbol> {
        self.ids.get(name.to_lowercase().as_str()).copied()
    }

    pub fn text(&self, symbol: Symbol) -> &str {
        &self.texts[symbol.index()]
    }

    pub fn count(&self) -> usize {
        self.texts.len()
    }
}

/// A name where it was written.
#[derive(Clone, Copy, Debug)]
pub struct Name {
    pub symbol: Symbol,
    pub span: Span,
}

/// A description. Its depth is at most `limits::NESTING`, so it can be walked recursively.
#[derive(Clone, Debug)]
pub enum Term {
    Type(Name),
    Text(Box<str>, Span),
    /// `scope` is 0 for a statement's own tags. Each use of a template, and each difference
    /// list, has a scope of its own within the statement.
    Tag {
        name: Name,
        scope: u32,
    },
    /// Values at paths; no path is empty.
    Features(Vec<(Vec<Name>, Term)>),
    /// With no parts it says nothing.
    And(Vec<Term>),
    Or(Vec<Term>, Span),
    List {
        items: Vec<Term>,
        end: ListEnd,
        span: Span,
    },
    /// Two or more lists, one after the other.
    Append(Vec<Term>, Span),
    New(Box<Term>, Span),
}

#[derive(Clone, Debug)]
pub enum ListEnd {
    Closed,
    Open,
    Rest(Box<Term>),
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
    /// Words parted by single spaces. `None` where the structure holds it, at the orth path.
    pub stem: Option<Box<str>>,
    pub body: Term,
}

#[derive(Clone, Debug)]
pub struct RuleDef {
    pub name: Name,
    pub body: RuleBody,
    pub prefixes: Vec<Pattern>,
    pub suffixes: Vec<Pattern>,
}

#[derive(Clone, Debug)]
pub enum RuleBody {
    /// What the output leaves unsaid is handed on from the input.
    Transfer { input: Term, output: Term },
    /// One structure: the input is at `ARGS.FIRST`, and the output is the root less the deleted
    /// daughters.
    Whole(Term),
}

/// One end of a word, before and after a rule.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pattern {
    pub from: Vec<Letter>,
    pub to: Vec<Letter>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Letter {
    Exactly(char),
    /// A letter of `Grammar::letter_sets[index]`, the same one throughout the pattern.
    Variable(usize),
    /// Any letter of that set, each time anew.
    Wild(usize),
}

#[derive(Clone, Debug)]
pub struct Irregular {
    /// An index into `Grammar::rules`.
    pub rule: usize,
    pub stem: Box<str>,
    pub form: Box<str>,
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
    /// Derivations of an entry with the same form and structure are one word.
    pub merge_duplicates: bool,
    /// Forms compare without regard to case. The readers leave all forms as written.
    pub fold_case: bool,
    /// Every matching pattern counts in analysis and the last one in generation, and a rule is
    /// not used again where it changes nothing. Otherwise the longest match wins in both.
    pub every_pattern_counts: bool,
    /// The most spelling rules that one word may have.
    pub max_spelling_rules: Option<u32>,
    /// Where a structure holds its form; empty if nowhere.
    pub orth_path: Vec<Name>,
    /// Features; those that the grammar lacks are ignored.
    pub deleted_daughters: Vec<Name>,
    /// Instances; those that the grammar lacks are ignored.
    pub roots: Vec<Name>,
}

/// A whole grammar. Within each list, names are unique and in the order written.
#[derive(Clone, Debug)]
pub struct Grammar {
    pub symbols: Symbols,
    pub built_ins: BuiltIns,
    pub settings: Settings,
    pub types: Vec<TypeDef>,
    pub entries: Vec<EntryDef>,
    pub rules: Vec<RuleDef>,
    pub instances: Vec<InstanceDef>,
    pub letter_sets: Vec<Vec<char>>,
    pub irregulars: Vec<Irregular>,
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
}

impl Term {
    /// Calls `visit` on this term and on every term inside it, outermost first.
    pub fn walk<'t>(&'t self, visit: &mut impl FnMut(&'t Term)) {
        visit(self);
        match self {
            Term::Type(_) | Term::Text(..) | Term::Tag { .. } => {}
            Term::Features(values) => {
                for (_, value) in values {
                    value.walk(visit);
                }
            }
            Term::And(parts) | Term::Or(parts, _) | Term::Append(parts, _) => {
                for part in parts {
                    part.walk(visit);
                }
            }
            Term::List { items, end, .. } => {
                for item in items {
                    item.walk(visit);
                }
                if let ListEnd::Rest(rest) = end {
                    rest.walk(visit);
                }
            }
            Term::New(inner, _) => inner.walk(visit),
        }
    }
}
