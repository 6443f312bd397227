//! Takes TDL definitions and addenda in the order written; gives the types, entries, rules and
//! instances of the grammar.

use rustc_hash::{FxHashMap, FxHashSet};

use super::directive::Environment;
use super::spelling::{Affix, LetterSets};
use super::term::conjoin;
use crate::model::{
    BuiltIns, EntryDef, Grammar, InstanceDef, MappingRuleDef, Name, RuleBody, RuleDef, Symbol,
    TagScope, Term, TypeDef,
};
use crate::read::reader::{Reader, add_names, built_in, mistake};
use crate::source::{Lint, Problem, Span};

pub struct Definition {
    pub name: Name,
    pub environment: Environment,
    pub affix: Option<Affix>,
    /// The outermost conjunction of the definition, then that of each addendum.
    pub statements: Vec<Vec<Term>>,
    pub last_scope: TagScope,
}

/// As in ACE, each status has a name space of its own.
#[derive(Default)]
pub struct Definitions {
    list: Vec<Definition>,
    indexes: FxHashMap<(Environment, Symbol), usize>,
}

fn describe(environment: Environment) -> &'static str {
    match environment {
        Environment::Types => "type",
        Environment::Entries => "entry",
        Environment::Rules | Environment::Mapping(_) => "rule",
        Environment::Instances(_) | Environment::Skipped => "instance",
    }
}

impl Definitions {
    /// The scope for the tags of an addendum. Those of an instance become one term with it.
    pub fn free_scope(&self, environment: Environment, name: Name) -> TagScope {
        match self.indexes.get(&(environment, name.symbol)) {
            Some(&index) if environment != Environment::Types => self.list[index].last_scope.next(),
            _ => TagScope::STATEMENT,
        }
    }

    pub fn add(&mut self, reader: &mut Reader<'_>, definition: Definition, is_addendum: bool) {
        let (name, environment) = (definition.name, definition.environment);
        let kind = describe(environment);
        let index = self.indexes.get(&(environment, name.symbol));
        match index.map(|&index| &mut self.list[index]) {
            Some(first) if is_addendum => {
                first.statements.extend(definition.statements);
                first.last_scope = definition.last_scope;
                first.affix = definition.affix.or(first.affix.take());
            }
            // Grammars override the types and entries that the Grammar Matrix made for them.
            // As in ACE, the earlier definition goes, and its addenda with it.
            Some(first) => {
                reader.report(reader.redefined(kind, name, first.name.span));
                *first = definition;
            }
            None if is_addendum => {
                let is_told = reader.broken.contains(&name.symbol)
                    || reader.faulty_entries.contains(&name.symbol);
                if !reader.incomplete && !is_told {
                    let known = self.indexes.keys().filter(|key| key.0 == environment);
                    let help = "`:+` adds to a definition that was made earlier with `:=`";
                    let problem = reader.unknown(kind, name, known.map(|key| key.1), help);
                    reader.report(match environment {
                        _ if reader.lacks_files => problem.named(Lint::SkippedText),
                        Environment::Types => problem,
                        _ => problem.named(Lint::UnreadableDefinition),
                    });
                }
            }
            None => {
                let key = (environment, name.symbol);
                self.indexes.insert(key, self.list.len());
                self.list.push(definition);
            }
        }
    }

    pub fn lower(self, reader: &mut Reader<'_>, sets: &mut LetterSets, grammar: &mut Grammar) {
        let names = grammar.built_ins;
        let bare = |symbol, parents| TypeDef {
            name: built_in(symbol),
            parents,
            features: Vec::new(),
            constraints: Vec::new(),
        };
        grammar.types.add(bare(names.top, Vec::new()));
        let has_string = (self.indexes).contains_key(&(Environment::Types, names.string));
        if !has_string && names.string != names.top {
            let string = bare(names.string, vec![built_in(names.top)]);
            grammar.types.add(string);
        }
        let mut string_parents = Vec::new();
        let roots = &grammar.settings.roots;
        let is_root = |name: Name| roots.iter().any(|root| root.symbol == name.symbol);
        for definition in self.list {
            let name = definition.name;
            let parts = definition.statements;
            let whole = |parts: Vec<Vec<Term>>| conjoin(parts.into_iter().flatten().collect());
            match definition.environment {
                Environment::Types => {
                    if let Some(lowered) =
                        lower_type(reader, name, parts, names, &mut string_parents)
                    {
                        grammar.types.add(lowered);
                    }
                }
                Environment::Entries => {
                    grammar.entries.add(EntryDef {
                        name,
                        stem: None,
                        head: None,
                        guess: None,
                        body: whole(parts),
                    });
                }
                Environment::Rules => {
                    let affix = definition.affix.map(|affix| sets.resolve(reader, &affix));
                    let (prefixes, suffixes) = affix.unwrap_or_default();
                    grammar.rules.add(RuleDef {
                        name,
                        body: RuleBody::Whole(whole(parts)),
                        prefixes,
                        suffixes,
                        pattern_places: Vec::new(),
                    });
                }
                Environment::Instances(status) => {
                    grammar.instances.add(InstanceDef {
                        name,
                        status,
                        is_dispensable: !is_root(name),
                        body: whole(parts),
                    });
                }
                Environment::Mapping(stage) => grammar.mapping_rules.push(MappingRuleDef {
                    name,
                    stage,
                    body: whole(parts),
                }),
                Environment::Skipped => {}
            }
        }
        if let [first, others @ ..] = &string_parents[..] {
            let help =
                "name a type here, without quotes, or write a docstring as `\"\"\"text\"\"\"`";
            let problem = Problem::error("a type cannot stand under a string").at(*first, "");
            reader.report(problem.repeated(others.len()).help(help));
        }
        tell_apart(reader, &mut grammar.instances);
    }
}

/// The model has one name space for instances. Where statuses share a name, a plain instance
/// keeps it, or else the first; the others are named `name:status`.
fn tell_apart(reader: &mut Reader<'_>, instances: &mut [InstanceDef]) {
    let plain = instances.iter().filter(|other| other.status.is_none());
    let mut taken: FxHashSet<Symbol> = plain.map(|other| other.name.symbol).collect();
    for InstanceDef { name, status, .. } in instances {
        if let Some(status) = *status
            && !taken.insert(name.symbol)
        {
            let text = format!("{}:{}", reader.text(*name), reader.symbols.text(status));
            *name = reader.name(&text, name.span);
        }
    }
}

fn lower_type(
    reader: &mut Reader<'_>,
    name: Name,
    statements: Vec<Vec<Term>>,
    names: BuiltIns,
    string_parents: &mut Vec<Span>,
) -> Option<TypeDef> {
    if name.symbol == names.top {
        let message = format!("the top type `{}` is built in", reader.text(name));
        reader.report(mistake(message, name.span, "remove this definition"));
        return None;
    }
    let (mut parents, mut features, mut constraints) = (Vec::new(), Vec::new(), Vec::new());
    for parts in statements {
        let mut others = Vec::new();
        for part in parts {
            match part {
                Term::Type(parent) => parents.push(parent),
                Term::Text(_, span) => string_parents.push(span),
                _ => {
                    add_own_features(&part, names, &mut features);
                    others.push(part);
                }
            }
        }
        if !others.is_empty() {
            constraints.push(conjoin(others));
        }
    }
    if parents.is_empty() {
        let message = format!("type `{}` has no supertype", reader.text(name));
        let top = reader.symbols.text(names.top);
        let help = format!("name one, such as `{top} &`, before its features");
        reader.report(mistake(message, name.span, help));
        reader.broken.insert(name.symbol);
        parents.push(built_in(names.top));
    }
    add_names(&mut parents, []);
    add_names(&mut features, []);
    Some(TypeDef {
        name,
        parents,
        features,
        constraints,
    })
}

fn add_own_features(term: &Term, names: BuiltIns, features: &mut Vec<Name>) {
    match term {
        Term::Features(values) => features.extend(values.iter().map(|(path, _)| path[0])),
        Term::List { items, span, .. } if !items.is_empty() => {
            let span = *span;
            features.extend([names.first, names.rest].map(|symbol| Name { symbol, span }));
        }
        Term::And(parts) => {
            for part in parts {
                add_own_features(part, names, features);
            }
        }
        _ => {}
    }
}
