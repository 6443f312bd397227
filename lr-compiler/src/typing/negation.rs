//! Takes a grammar with names such as `~nom`, and defines their types.
//!
//! `~nom` is a type above all that cannot be a `nom`, so it unifies like any other. It stands under
//! the type of the places where it is used, such as `case`: negations under `top` all meet each
//! other, and each would double the number of added meets.

use lr_runtime::internal::graph::View;
use lr_runtime::internal::ids::{IdVec, TypeId};
use rustc_hash::FxHashMap;

use super::build::build_types;
use super::names;
use super::types::Types;
use crate::model::{Grammar, ListEnd, Name, RuleBody, Symbol, Term, TypeDef};
use crate::source::{Problem, Span};

pub fn define(grammar: &mut Grammar, problems: &mut Vec<Problem>) {
    if grammar.negations.is_empty() {
        return;
    }
    // At first a negation says nothing. Any errors come again with the real types.
    let top = grammar.built_ins.top;
    grammar.aliases = grammar
        .negations
        .iter()
        .map(|&(symbol, _)| (symbol, top))
        .collect();
    let Some(types) = build_types(grammar, &mut Vec::new()) else {
        return;
    };
    let mut places = Places {
        types: &types,
        found: grammar
            .negations
            .iter()
            .map(|&(symbol, _)| (symbol, None))
            .collect(),
    };
    descriptions(grammar).for_each(|term| places.add(term, TypeId::TOP));
    grammar.aliases.clear();
    for (symbol, negated) in grammar.negations.clone() {
        // One that only an unused template has needs no type.
        let Some((place, span)) = places.found[&symbol] else {
            continue;
        };
        let name = Name { symbol, span };
        match types
            .ty(negated.symbol)
            .map(|ty| most_general_others(&types, place, ty))
            .as_deref()
        {
            None => {
                names::report_unknown_type(grammar, negated, problems);
                grammar.aliases.push((symbol, top));
            }
            Some([]) => {
                let (negated, place) = (grammar.text(negated), types.name(place));
                let problem = Problem::error(format!("`~{negated}` describes nothing here"))
                    .at(span, format!("every `{place}` can be a `{negated}`"));
                problems.push(problem.help("negate a type that some value of this place excludes"));
                grammar.aliases.push((symbol, top));
            }
            Some(&[only]) => grammar
                .aliases
                .push((symbol, written_name(grammar, &types, only).symbol)),
            Some(others) => {
                for id in others.iter().filter_map(|&ty| types.definitions[ty]) {
                    grammar.types[id].parents.push(name);
                }
                let signature = types.signature();
                let is_above = |&ty: &TypeId| {
                    types.definitions[ty].is_some()
                        && others.iter().all(|&other| signature.subsumes(ty, other))
                };
                let parents = types
                    .names
                    .ids()
                    .filter(is_above)
                    .map(|ty| written_name(grammar, &types, ty))
                    .collect();
                grammar.types.add(TypeDef {
                    name,
                    parents,
                    features: Vec::new(),
                    constraints: Vec::new(),
                });
            }
        }
    }
}

fn written_name(grammar: &Grammar, types: &Types, ty: TypeId) -> Name {
    grammar.types[types.definitions[ty].expect("the type is a written one")].name
}

/// The most general written types at or under `place` that cannot be a `negated`.
fn most_general_others(types: &Types, place: TypeId, negated: TypeId) -> Vec<TypeId> {
    let signature = types.signature();
    let (mut is_covered, mut found) = (
        IdVec::<TypeId, bool>::filled(false, signature.count()),
        Vec::new(),
    );
    for ty in signature.below(place) {
        is_covered[ty] = signature
            .parents(ty)
            .iter()
            .any(|parent| is_covered[parent]);
        if !is_covered[ty]
            && types.definitions[ty].is_some()
            && signature.meet(ty, negated).is_none()
        {
            is_covered[ty] = true;
            found.push(ty);
        }
    }
    found
}

fn descriptions(grammar: &Grammar) -> impl Iterator<Item = &Term> {
    let of_rules = grammar.rules.iter().flat_map(|rule| match &rule.body {
        RuleBody::Transfer { input, output } => vec![input, output],
        RuleBody::Whole(term) => vec![term],
    });
    let of_types = grammar.types.iter().flat_map(|ty| &ty.constraints);
    of_types
        .chain(grammar.entries.iter().map(|entry| &entry.body))
        .chain(of_rules)
        .chain(grammar.instances.iter().map(|instance| &instance.body))
        .chain(grammar.settings.words.iter().map(|(_, term)| term))
        .chain(&grammar.queries)
}

struct Places<'t> {
    types: &'t Types,
    /// For each negation, a type above all places where it stands, and the first of those.
    found: FxHashMap<Symbol, Option<(TypeId, Span)>>,
}

impl Places<'_> {
    /// `place` is above all that the term's node can be.
    fn add(&mut self, term: &Term, place: TypeId) {
        let (types, signature) = (self.types, self.types.signature());
        let list = signature.lists().map_or(TypeId::TOP, |lists| lists.list);
        match term {
            Term::Type(name) => {
                if let Some(found) = self.found.get_mut(&name.symbol) {
                    let (known, span) = found.unwrap_or((place, name.span));
                    *found = Some((signature.join(known, place), span));
                }
            }
            Term::Text(..) | Term::Regex(..) | Term::Tag { .. } => {}
            Term::And(parts) => {
                let narrow = |place, part: &Term| match part {
                    Term::Type(name) => types
                        .ty(name.symbol)
                        .and_then(|ty| signature.meet(place, ty))
                        .unwrap_or(place),
                    _ => place,
                };
                let place = parts.iter().fold(place, narrow);
                parts.iter().for_each(|part| self.add(part, place));
            }
            Term::Or(parts, _) => parts.iter().for_each(|part| self.add(part, place)),
            Term::New(inner, _) | Term::Default { term: inner, .. } => self.add(inner, place),
            Term::Features(values) => {
                for (path, value) in values {
                    let feature = path.last().and_then(|name| types.feature(name.symbol));
                    let declared = feature.and_then(|feature| {
                        View::of_type(&signature, signature.introducer(feature))
                            .get(&signature, feature)
                    });
                    self.add(
                        value,
                        declared.map_or(TypeId::TOP, |node| node.ty(&signature)),
                    );
                }
            }
            Term::Append(parts, _) => parts.iter().for_each(|part| self.add(part, list)),
            Term::List { items, end, .. } => {
                items.iter().for_each(|item| self.add(item, TypeId::TOP));
                if let ListEnd::Rest(rest) = end {
                    self.add(rest, list);
                }
            }
        }
    }
}
