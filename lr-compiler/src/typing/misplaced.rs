//! Takes a DELPH-IN grammar, gives the features in it that ACE lets pass though they do not fit.
//!
//! ACE checks neither the root of a definition against its type, nor a path that is written twice
//! in one pair of brackets. Our structures have no room for such a feature, so it is set aside.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use lr_runtime::internal::format::names::feature_name;
use lr_runtime::internal::ids::TypeId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::types::{Asides, Scope, Types};
use crate::model::{Grammar, Name, RuleBody, Symbol, Term};
use crate::source::{Lint, Problem, Span};

/// What becomes of a feature at a root whose type lacks it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    SetAside,
    Narrows(TypeId),
}

struct Finder<'a> {
    scope: Scope<'a>,
    asides: Asides,
    /// The places of each feature on each type.
    findings: BTreeMap<(TypeId, Symbol, Outcome), Vec<Span>>,
    tested: OnceCell<FxHashSet<Symbol>>,
}

pub fn set_aside(grammar: &Grammar, types: &mut Types, problems: &mut Vec<Problem>) {
    let mut finder = Finder {
        scope: Scope { grammar, types },
        asides: Asides::default(),
        findings: BTreeMap::new(),
        tested: OnceCell::new(),
    };
    finder.check_types();
    for body in lexical_bodies(grammar) {
        finder.check_root(body, true);
    }
    // A faulty one without a status gets a single warning when it is left out.
    for instance in &grammar.instances {
        if instance.status.is_some() || !instance.is_dispensable {
            finder.check_root(&instance.body, false);
        }
    }
    let constraints = grammar.types.iter().flat_map(|ty| &ty.constraints);
    let instances = grammar.instances.iter().map(|instance| &instance.body);
    for term in constraints.chain(lexical_bodies(grammar)).chain(instances) {
        term.walk(&mut |part| {
            if let Term::Features(values) = part {
                finder.check_repeats(values, problems);
            }
        });
    }
    problems.extend(
        finder
            .findings
            .iter()
            .map(|(&finding, places)| finder.warning(finding, places)),
    );
    types.asides = finder.asides;
}

fn rule_bodies(grammar: &Grammar) -> impl Iterator<Item = &Term> {
    grammar.rules.iter().filter_map(|rule| match &rule.body {
        RuleBody::Whole(body) => Some(body),
        RuleBody::Transfer { .. } => None,
    })
}

fn lexical_bodies(grammar: &Grammar) -> impl Iterator<Item = &Term> {
    grammar
        .entries
        .iter()
        .map(|entry| &entry.body)
        .chain(rule_bodies(grammar))
}

fn conjuncts(term: &Term) -> &[Term] {
    match term {
        Term::And(parts) => parts,
        _ => std::slice::from_ref(term),
    }
}

fn root_values(term: &Term) -> impl Iterator<Item = &(Vec<Name>, Term)> {
    conjuncts(term).iter().flat_map(|part| match part {
        Term::Features(values) => values.as_slice(),
        _ => &[],
    })
}

/// The features on which the grammar's words or parses can depend.
fn tested_features(grammar: &Grammar) -> FxHashSet<Symbol> {
    let settings = &grammar.settings;
    let paths = settings
        .orth_path
        .iter()
        .chain(settings.index.iter().flatten());
    let mut tested: FxHashSet<Symbol> = paths
        .map(|name| name.symbol)
        .chain(grammar.symbols.find("args"))
        .collect();
    let constraints = grammar.types.iter().flat_map(|ty| &ty.constraints);
    let mut inner: Vec<&Term> = grammar
        .instances
        .iter()
        .map(|instance| &instance.body)
        .collect();
    for (path, value) in constraints
        .chain(rule_bodies(grammar))
        .flat_map(root_values)
    {
        tested.extend(path[1..].iter().map(|name| name.symbol));
        inner.push(value);
    }
    for term in inner {
        term.walk(&mut |part| {
            if let Term::Features(values) = part {
                tested.extend(
                    values
                        .iter()
                        .flat_map(|(path, _)| path)
                        .map(|name| name.symbol),
                );
            }
        });
    }
    tested
}

impl Finder<'_> {
    /// Only a feature that is introduced twice can be missing here, and that has its own warning.
    fn check_types(&mut self) {
        let Scope { grammar, types } = self.scope;
        let signature = types.signature();
        for (ty, definition) in types.definitions.with_ids() {
            let constraints = definition
                .iter()
                .flat_map(|&id| &grammar.types[id].constraints);
            for (path, _) in constraints.flat_map(root_values) {
                let feature = types.feature(path[0].symbol);
                let Some(feature) = feature.filter(|&feature| !signature.has_feature(ty, feature))
                else {
                    continue;
                };
                self.asides.misplaced.insert(path[0].span);
                if let Some(meet) = signature.meet(ty, signature.introducer(feature)) {
                    self.asides.regained.entry(meet).or_default().push(ty);
                }
            }
        }
    }

    fn check_root(&mut self, body: &Term, is_lexical: bool) {
        let Scope { grammar, types } = self.scope;
        let signature = types.signature();
        let written = conjuncts(body)
            .iter()
            .try_fold(TypeId::TOP, |ty, part| match part {
                Term::Type(name) => signature.meet(ty, types.ty(name.symbol)?),
                _ => Some(ty),
            });
        let Some(written) = written.filter(|&ty| !types.faulty[ty]) else {
            return;
        };
        let mut ty = written;
        for (path, _) in
            root_values(body).filter(|(path, _)| !grammar.broken.contains(&path[0].symbol))
        {
            let Name { symbol, span } = path[0];
            let feature = types.feature(symbol);
            let is_tested = || {
                self.tested
                    .get_or_init(|| tested_features(grammar))
                    .contains(&symbol)
            };
            // ACE keeps both the type and the feature. We give up the one that no rule can ask for.
            let outcome = match feature
                .and_then(|feature| signature.meet(ty, signature.introducer(feature)))
            {
                Some(meet) if meet == ty || written == TypeId::TOP => {
                    ty = meet;
                    continue;
                }
                Some(meet) if !is_lexical || is_tested() => {
                    ty = meet;
                    Outcome::Narrows(meet)
                }
                _ => {
                    self.asides.misplaced.insert(span);
                    Outcome::SetAside
                }
            };
            self.findings
                .entry((written, symbol, outcome))
                .or_default()
                .push(span);
        }
    }

    fn check_repeats(&mut self, values: &[(Vec<Name>, Term)], problems: &mut Vec<Problem>) {
        let atoms = values
            .iter()
            .filter(|(_, value)| matches!(value, Term::Type(_) | Term::Text(..)));
        if atoms.clone().nth(1).is_none() {
            return;
        }
        let mut earlier = FxHashMap::default();
        for (path, value) in atoms {
            let key = Vec::from_iter(path.iter().map(|name| name.symbol));
            let (first, first_value) = *earlier.entry(key).or_insert((path[0].span, value));
            if first != path[0].span && self.clash(first_value, value) {
                self.asides.repeated.insert(path[0].span);
                let problem =
                    Problem::warning(Lint::MisplacedFeature, "one path has two values that clash")
                        .at(path[0].span, "this one is ignored, as in ACE")
                        .at(first, "this one counts");
                problems.push(problem.help("remove one of the two"));
            }
        }
    }

    fn clash(&self, one: &Term, other: &Term) -> bool {
        let (types, signature) = (self.scope.types, self.scope.types.signature());
        let ty = |term: &Term| match term {
            Term::Type(name) => types.ty(name.symbol),
            _ => Some(signature.string.get()),
        };
        match (one, other) {
            (Term::Text(one, _), Term::Text(other, _)) => one != other,
            _ => ty(one)
                .zip(ty(other))
                .is_some_and(|(one, other)| signature.meet(one, other).is_none()),
        }
    }

    fn warning(
        &self,
        (ty, symbol, outcome): (TypeId, Symbol, Outcome),
        places: &[Span],
    ) -> Problem {
        let Scope { grammar, types } = self.scope;
        let feature = feature_name(grammar.symbols.text(symbol));
        let label = match outcome {
            Outcome::SetAside => "ignored".to_owned(),
            Outcome::Narrows(meet) => format!(
                "this makes it a `{}`, which it does not in ACE",
                types.name(meet)
            ),
        };
        let message = format!("the type `{}` has no feature `{feature}`", types.name(ty));
        let problem = Problem::warning(Lint::MisplacedFeature, message)
            .at(places[0], label)
            .repeated(places.len() - 1);
        match types.feature(symbol) {
            Some(known) => {
                let owner = types.name(types.signature().introducer(known));
                problem.help(format!("`{feature}` is a feature of `{owner}`; name such a type, or give the whole path to it"))
            }
            None => {
                let known = types.feature_names.iter().map(String::as_str);
                problem.suggest(
                    &feature,
                    known,
                    "no type introduces it; remove it, or add it to one",
                )
            }
        }
    }
}
