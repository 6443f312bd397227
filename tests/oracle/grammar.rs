//! A grammar as plain data.

use std::collections::BTreeMap;

pub type Name = &'static str;

#[derive(Clone, Debug)]
pub enum Description {
    Type(Name),
    Not(Name),
    Text(Name),
    Tag(Name),
    Value(Name, Box<Description>),
    And(Vec<Description>),
    Or(Vec<Description>),
    /// Elements, and the rest unless the list ends there.
    List(Vec<Description>, Option<Box<Description>>),
    Append(Box<Description>, Box<Description>),
    New(Box<Description>),
}

pub fn at(feature: Name, value: Description) -> Description {
    Description::Value(feature, Box::new(value))
}

pub fn append(front: Description, back: Description) -> Description {
    Description::Append(Box::new(front), Box::new(back))
}

#[derive(Clone, Debug)]
pub struct Type {
    pub name: Name,
    pub parents: Vec<Name>,
    /// The features that it introduces, with their value types.
    pub features: BTreeMap<Name, Name>,
    pub constraints: Vec<Description>,
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub stem: Name,
    /// The word of the stem that takes the affixes, from 0.
    pub head: Option<usize>,
    /// Each in a template of its own, the outermost first.
    pub defaults: Vec<Description>,
    pub body: Description,
}

impl Entry {
    pub fn new(stem: Name, body: Description) -> Self {
        Entry {
            stem,
            head: None,
            defaults: Vec::new(),
            body,
        }
    }

    /// A form of the entry, cut around what has become of its head word.
    pub fn around_head(&self, form: &str) -> [String; 3] {
        let Some(head) = self.head else {
            return [String::new(), form.to_owned(), String::new()];
        };
        let words = Vec::from_iter(form.split(' '));
        let end = words.len() - (self.stem.split(' ').count() - 1 - head);
        [
            words[..head]
                .iter()
                .map(|word| format!("{word} "))
                .collect(),
            words[head..end].join(" "),
            words[end..].iter().map(|word| format!(" {word}")).collect(),
        ]
    }
}

/// The two sides of a pattern, or a stem and its irregular form.
pub type Change = (String, String);

/// `pattern.rs` tells what the signs in a pattern stand for.
#[derive(Clone, Debug, Default)]
pub struct Spelling {
    pub prefixes: Vec<Change>,
    pub suffixes: Vec<Change>,
    pub irregulars: Vec<Change>,
    /// Irregular forms of one entry, by its number.
    pub own: Vec<(usize, String)>,
}

impl Spelling {
    pub fn patterns(&self) -> impl Iterator<Item = &Change> {
        self.prefixes.iter().chain(&self.suffixes)
    }

    pub fn is_silent(&self) -> bool {
        self.patterns().chain(&self.irregulars).next().is_none() && self.own.is_empty()
    }
}

pub fn change((from, to): (&str, &str)) -> Change {
    (from.to_owned(), to.to_owned())
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub input: Description,
    pub output: Description,
    pub spelling: Spelling,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Lr,
    Tdl,
}

/// Entries are called `e0`, `e1` and so on, rules `r0` and instances `i0`.
#[derive(Clone, Debug)]
pub struct Grammar {
    pub language: Language,
    /// Each after its parents; the first `BUILT_IN` are those that `.lr` has built in.
    pub types: Vec<Type>,
    pub entries: Vec<Entry>,
    pub rules: Vec<Rule>,
    pub instances: Vec<Description>,
    /// What a word has to unify with.
    pub words: Option<Description>,
    /// TDL always does.
    pub ignores_case: bool,
    /// The most spelling rules that one word may have. Only TDL has such a limit.
    pub most_spelling_rules: usize,
}

impl Grammar {
    pub fn empty(language: Language, types: Vec<Type>) -> Self {
        let is_tdl = language == Language::Tdl;
        Grammar {
            language,
            types,
            entries: Vec::new(),
            rules: Vec::new(),
            instances: Vec::new(),
            words: None,
            ignores_case: is_tdl,
            most_spelling_rules: if is_tdl { 6 } else { usize::MAX },
        }
    }
}

pub const BUILT_IN: usize = 5;

impl Description {
    /// Its disjunctions multiplied out.
    pub fn alternatives(&self) -> Vec<Description> {
        use Description::*;
        let each = |parts: &[Description], rebuild: &dyn Fn(Vec<Description>) -> Description| {
            combinations(parts).into_iter().map(rebuild).collect()
        };
        match self {
            Type(_) | Not(_) | Text(_) | Tag(_) => vec![self.clone()],
            Or(parts) => parts.iter().flat_map(Self::alternatives).collect(),
            And(parts) => each(parts, &And),
            Value(feature, value) => {
                let values = value.alternatives().into_iter();
                values.map(|value| at(feature, value)).collect()
            }
            New(inner) => {
                let inners = inner.alternatives().into_iter();
                inners.map(|inner| New(Box::new(inner))).collect()
            }
            Append(front, back) => each(&[*front.clone(), *back.clone()], &|lists| {
                append(lists[0].clone(), lists[1].clone())
            }),
            List(items, None) => each(items, &|items| List(items, None)),
            List(items, Some(rest)) => {
                let parts = [items.clone(), vec![*rest.clone()]].concat();
                each(&parts, &|mut parts| {
                    let rest = parts.pop().map(Box::new);
                    List(parts, rest)
                })
            }
        }
    }
}

/// Each way of taking one alternative of each part.
pub fn combinations(parts: &[Description]) -> Vec<Vec<Description>> {
    let Some((last, others)) = parts.split_last() else {
        return vec![Vec::new()];
    };
    let mut all = Vec::new();
    for start in combinations(others) {
        for end in last.alternatives() {
            all.push([start.clone(), vec![end]].concat());
        }
    }
    all
}
