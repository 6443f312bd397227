//! Takes a unification that has failed, gives the path, both values and where each was written.

use lr_runtime::internal::graph::{Cause, Unifier};
use lr_runtime::internal::ids::{Address, FeatureId, Id, TypeId, all_ids};

use super::describer::{Describer, Operand};
use super::origin::{Fact, Origins, Value};
use super::paths::Paths;
use super::types::{Scope, Types};
use crate::model::Term;
use crate::source::{Problem, Span, limits};

/// A description that went into a structure. The structure's root is at `prefix` within it.
#[derive(Clone)]
pub struct Written<'a> {
    pub term: &'a Term,
    pub prefix: Vec<FeatureId>,
}

impl<'a> Written<'a> {
    pub fn at_root(term: &'a Term) -> Self {
        Written {
            term,
            prefix: Vec::new(),
        }
    }
}

/// A root of the failed graph, and the descriptions that went into it.
pub type Side<'a> = (Address, &'a [Written<'a>]);

#[derive(Clone, Debug)]
pub struct Clash {
    /// The index of the side on which `path` starts.
    pub side: usize,
    pub path: Vec<FeatureId>,
    /// No path leads to it: it is in a list that only an append holds.
    pub is_in_operand: bool,
    /// If that list is known: its number among the operands, and the path to the whole. `path` then
    /// starts at the list.
    operand: Option<(usize, Vec<FeatureId>)>,
    pub values: [Value; 2],
    pub origins: [Option<Fact>; 2],
}

impl Clash {
    /// `None` if the failure was no clash. With no descriptions given, origins are not looked for.
    pub fn find(scope: Scope, unifier: &Unifier, sides: &[Side]) -> Option<Clash> {
        let Cause::Values(one, other) = unifier.cause else {
            return None;
        };
        let (signature, graph) = (unifier.signature, &unifier.graph);
        let values = [one, other].map(|at| {
            let node = graph.view_at(at);
            node.text().map_or(Value::Type(node.ty(signature)), |text| {
                Value::Text(text.to_owned())
            })
        });
        let all = Paths::new(
            signature,
            graph,
            &sides.iter().map(|side| side.0).collect::<Vec<_>>(),
        );
        let paths: Vec<_> = [one, other]
            .iter()
            .flat_map(|&at| all.several(at, limits::CLASH_PATHS))
            .collect();
        let mut origins = Origins::new(scope);
        for (side, path) in paths.iter().filter(|(side, _)| !sides[*side].1.is_empty()) {
            for written in sides[*side].1 {
                origins.add_term(
                    written.term,
                    &[written.prefix.as_slice(), path].concat(),
                    None,
                );
            }
        }
        for (side, path) in &paths {
            let mut node = Some(graph.view_at(sides[*side].0));
            for depth in 0..path.len() {
                let Some(current) = node else { break };
                origins.add_type(current.ty(signature), &path[depth..]);
                node = current.get(signature, path[depth]);
            }
        }
        let facts = origins.finish();
        let origins =
            [0, 1].map(|index| best_origin(scope, &facts, &values[index], &values[1 - index]));
        let is_in_operand = paths.is_empty();
        let (side, path) = paths.into_iter().next().unwrap_or_default();
        Some(Clash {
            side,
            path,
            is_in_operand,
            operand: None,
            values,
            origins,
        })
    }

    /// The same clash, placed in one of the operands that have been described.
    fn in_operands(scope: Scope, describer: &Describer, sides: &[Side]) -> Option<Clash> {
        let (unifier, operands) = (&describer.unifier, &describer.operands);
        let written: Vec<_> = operands
            .iter()
            .map(|operand| [Written::at_root(operand.term)])
            .collect();
        let lists: Vec<Side> = operands
            .iter()
            .zip(&written)
            .map(|(operand, written)| (operand.list, &written[..]))
            .collect();
        let clash = Clash::find(scope, unifier, &lists).filter(|clash| !clash.is_in_operand)?;
        let Operand { whole, number, .. } = operands[clash.side];
        let roots: Vec<_> = sides.iter().map(|side| side.0).collect();
        let (paths, whole) = (
            Paths::new(unifier.signature, &unifier.graph, &roots),
            unifier.graph.target(whole),
        );
        let (side, path) = paths.reaches(whole).then(|| paths.shortest(whole)).unzip();
        Some(Clash {
            side: side.unwrap_or(0),
            is_in_operand: true,
            operand: path.map(|path| (number, path)),
            ..clash
        })
    }

    pub fn place(&self, scope: Scope) -> String {
        let shown = |path: &[FeatureId]| match path {
            [] => "the root".to_owned(),
            _ => format!("`{}`", scope.types.path_text(path)),
        };
        if let Some((number, whole)) = &self.operand {
            format!(
                "{} of operand {number} of the `++` at {}",
                shown(&self.path),
                shown(whole)
            )
        } else if self.is_in_operand {
            "an operand of `++`".to_owned()
        } else {
            shown(&self.path)
        }
    }

    pub fn value_text(&self, scope: Scope, index: usize) -> String {
        value_text(scope, &self.values[index])
    }

    /// Marks where the two values were written.
    pub fn label(&self, scope: Scope, mut problem: Problem) -> Problem {
        let mut origins: Vec<_> = self.origins.iter().flatten().collect();
        origins.sort_by_key(|fact| (fact.owner.is_some(), std::cmp::Reverse(fact.span)));
        for fact in origins {
            let mut label = value_text(scope, &fact.value);
            if let Some(feature) = fact.implied_by {
                label = format!("`{}` implies {label}", scope.types.feature_name(feature));
            }
            match fact.owner {
                Some(owner) => label += &format!(", from the type `{}`", scope.types.name(owner)),
                None if fact.implied_by.is_none() => label += " is written here",
                None => {}
            }
            problem = problem.at(fact.span, label);
        }
        problem
    }
}

pub fn value_text(scope: Scope, value: &Value) -> String {
    match *value {
        Value::Text(ref text) => format!("{text:?}"),
        // An added meet is shown as the written types that it is the meet of.
        Value::Type(ty) => {
            let names = nearest_written(scope.types, ty)
                .into_iter()
                .map(|ty| scope.types.name(ty));
            format!("`{}`", Vec::from_iter(names).join(" & "))
        }
    }
}

/// The most specific written types at or above a type.
pub fn nearest_written(types: &Types, ty: TypeId) -> Vec<TypeId> {
    if types.definitions[ty].is_some() {
        return vec![ty];
    }
    let signature = types.signature();
    let is_above =
        |other: &TypeId| types.definitions[*other].is_some() && signature.subsumes(*other, ty);
    let above: Vec<TypeId> = all_ids(ty.index()).filter(is_above).collect();
    let is_nearest = |one: &TypeId| {
        !above
            .iter()
            .any(|other| other != one && signature.subsumes(*one, *other))
    };
    above.iter().copied().filter(is_nearest).collect()
}

/// The fact that gives `value` or something above it, best one that excludes `rival` by itself.
fn best_origin(scope: Scope, facts: &[Fact], value: &Value, rival: &Value) -> Option<Fact> {
    let signature = scope.types.signature();
    let type_of = |value: &Value| match value {
        Value::Type(ty) => *ty,
        Value::Text(_) => signature.string.get(),
    };
    let gives = |fact: &&Fact| match &fact.value {
        Value::Type(ty) => {
            signature.subsumes(*ty, type_of(value)) && !signature.subsumes(*ty, type_of(rival))
        }
        text => text == value,
    };
    let rank = |fact: &&Fact| {
        let excludes = fact.value == *value
            || signature
                .meet(type_of(&fact.value), type_of(rival))
                .is_none();
        (
            !excludes,
            fact.implied_by.is_some(),
            fact.value != *value,
            fact.span == Span::NOWHERE,
        )
    };
    facts.iter().filter(gives).min_by_key(rank).cloned()
}

/// The error for a statement that describes nothing; `None` if a faulty type may be the cause.
pub fn explain(
    scope: Scope,
    describer: &Describer,
    sides: &[Side],
    title: &str,
    span: Span,
) -> Option<Problem> {
    if let Some([one, other]) = describer.rival_defaults {
        let problem = Problem::error(format!("two defaults clash in {title}"))
            .at(span, format!("in {title}"));
        let help = "give the value in the statement, or in a template that calls both";
        return Some(
            problem
                .at(one, "one default")
                .at(other, "the other, of the same level")
                .help(help),
        );
    }
    let unifier = &describer.unifier;
    let (message, help) = match unifier.cause {
        Cause::Values(..) => {
            let clash = Clash::find(scope, unifier, sides)?;
            let placed = clash
                .is_in_operand
                .then(|| Clash::in_operands(scope, describer, sides));
            return explain_clash(
                scope,
                &placed.flatten().unwrap_or(clash),
                sides.len(),
                title,
                span,
            );
        }
        Cause::Cycle => (
            format!("{title} has a cycle"),
            "a tag stands inside its own value; remove one use of it",
        ),
        Cause::Append(_) => (
            format!("no lists satisfy an append of {title}"),
            "check the lengths of the lists around `++`",
        ),
        Cause::TooLarge => (
            format!("{title} grows without end"),
            "look for type constraints or appends that feed each other",
        ),
        Cause::Unfinished(_) | Cause::Other if scope.types.faulty.contains(&true) => {
            return None;
        }
        Cause::Unfinished(_) | Cause::Other => (
            format!("{title} describes no structure"),
            "a string cannot have features",
        ),
    };
    Some(
        Problem::error(message)
            .at(span, "in this definition")
            .help(help),
    )
}

fn advice(scope: Scope, clash: &Clash) -> &'static str {
    let symbols = scope.grammar.built_ins;
    let ends = [symbols.null, symbols.cons].map(|symbol| scope.types.ty(symbol));
    match clash.values {
        [Value::Type(one), Value::Type(other)]
            if ends == [Some(one), Some(other)] || ends == [Some(other), Some(one)] =>
        {
            "one list ends here and the other goes on; change one, or leave it open, as in `< a, ... >`"
        }
        [Value::Type(_), Value::Type(_)] => {
            "change one of the two values, or give their types a common subtype"
        }
        _ => "change one of the two values",
    }
}

fn explain_clash(
    scope: Scope,
    clash: &Clash,
    sides: usize,
    title: &str,
    span: Span,
) -> Option<Problem> {
    let types = scope.types;
    if clash
        .values
        .iter()
        .any(|value| matches!(value, Value::Type(ty) if types.faulty[*ty]))
    {
        return None;
    }
    let side = [["", ""], [" of its input", " of its output"]][sides - 1][clash.side];
    let (place, one, other) = (
        clash.place(scope),
        clash.value_text(scope, 0),
        clash.value_text(scope, 1),
    );
    let implied = (0..2).find_map(|index| {
        let fact = clash.origins[index]
            .as_ref()
            .filter(|fact| fact.owner.is_none())?;
        Some((
            fact.implied_by?,
            clash.value_text(scope, 1 - index),
            value_text(scope, &fact.value),
        ))
    });
    let problem = match implied {
        Some((feature, holder, owner)) => {
            let feature = types.feature_name(feature);
            Problem::error(format!(
                "{holder} has no feature `{feature}`, at {place}{side} in {title}"
            ))
            .help(format!(
                "`{feature}` is a feature of {owner}; check the path that leads to it"
            ))
        }
        None => Problem::error(format!(
            "{one} clashes with {other} at {place}{side} in {title}"
        ))
        .help(advice(scope, clash)),
    };
    let mut problem = clash.label(scope, problem);
    // The main place is in the statement at fault, also where both values are inherited.
    let is_inherited = !clash
        .origins
        .iter()
        .flatten()
        .any(|fact| fact.owner.is_none());
    problem = problem.at(span, format!("in {title}"));
    if is_inherited && span != Span::NOWHERE {
        problem.labels.rotate_right(1);
    }
    Some(problem)
}
