//! Checks what can be seen in a description as written: its names, its tags and its constructs.

use lr_runtime::internal::format::names::feature_name;
use rustc_hash::FxHashMap;

use super::types::Scope;
use crate::model::{Grammar, ListEnd, Name, Term};
use crate::source::{Lint, Problem, Span, limits};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Statement {
    Type,
    Instance,
    /// An entry or a rule. A second description is a rule's output.
    Lexical,
}

/// Reports the faults of one statement's descriptions, and says whether they can be built.
pub fn check(
    scope: Scope,
    terms: &[&Term],
    statement: Statement,
    problems: &mut Vec<Problem>,
) -> bool {
    let (mut sound, mut disjunction) = (true, None);
    let has_lists = scope.types.signature().lists().is_some();
    let mut tags = FxHashMap::<_, Option<Name>>::default();
    for (index, term) in terms.iter().enumerate() {
        term.walk(&mut |part| match part {
            Term::Type(name) if scope.types.ty(name.symbol).is_none() => {
                sound = false;
                report_unknown_type(scope.grammar, *name, problems);
            }
            Term::Features(values) => {
                let paths = values.iter().map(|(path, _)| path);
                let features = paths
                    .filter(|path| !scope.types.asides.misplaced.contains(&path[0].span))
                    .flatten();
                for &name in features.filter(|name| scope.types.feature(name.symbol).is_none()) {
                    sound = false;
                    report_unknown_feature(scope, name, problems);
                }
            }
            Term::Tag { name, scope } => {
                tags.entry((name.symbol, *scope))
                    .and_modify(|once| *once = None)
                    .or_insert(Some(*name));
            }
            Term::Or(_, span) => disjunction = disjunction.or(Some(*span)),
            Term::New(_, span) if index == 0 => {
                sound = false;
                let problem = Problem::error("`new` stands only in a rule's output")
                    .at(*span, "nothing is handed on here");
                problems.push(problem.help("leave out `new`"));
            }
            Term::List { span, .. } | Term::Append(_, span) if !has_lists => {
                sound = false;
                report_missing_lists(scope.grammar, *span, problems);
            }
            _ => {}
        });
    }
    let mut single: Vec<Name> = tags.into_values().flatten().collect();
    single.sort_unstable_by_key(|name| name.span);
    problems.extend(single.into_iter().map(|name| {
        Problem::warning(
            Lint::SingleTag,
            format!("the tag `#{}` is used once", scope.grammar.text(name)),
        )
        .at(name.span, "shared with nothing")
        .help("check the spelling of its other use, or leave it out")
    }));
    let problem = disjunction.and_then(|span| check_disjunction(terms, statement, span));
    sound &= problem.is_none();
    problems.extend(problem);
    sound
}

fn check_disjunction(terms: &[&Term], statement: Statement, span: Span) -> Option<Problem> {
    let count = terms
        .iter()
        .map(|term| count_alternatives(term))
        .fold(1, usize::saturating_mul);
    let (message, help) = match statement {
        Statement::Type => (
            "a type cannot have a disjunction".to_owned(),
            "give it a subtype for each alternative",
        ),
        Statement::Instance => (
            "an instance cannot have a disjunction".to_owned(),
            "write an instance for each alternative",
        ),
        Statement::Lexical if count > limits::ALTERNATIVES => (
            format!(
                "the disjunctions of this statement have more than {} alternatives",
                limits::ALTERNATIVES
            ),
            "write a common supertype in place of some of them",
        ),
        Statement::Lexical => return None,
    };
    Some(
        Problem::error(message)
            .at(span, "this disjunction")
            .help(help),
    )
}

pub fn count_alternatives(term: &Term) -> usize {
    fn product<'t>(terms: impl Iterator<Item = &'t Term>) -> usize {
        terms.map(count_alternatives).fold(1, usize::saturating_mul)
    }
    match term {
        Term::Type(_) | Term::Text(..) | Term::Regex(..) | Term::Tag { .. } => 1,
        Term::Features(values) => product(values.iter().map(|(_, value)| value)),
        Term::And(parts) | Term::Append(parts, _) => product(parts.iter()),
        Term::Or(parts, _) => parts
            .iter()
            .map(count_alternatives)
            .fold(0, usize::saturating_add),
        Term::List {
            items,
            end: ListEnd::Rest(rest),
            ..
        } => product(items.iter().chain([&**rest])),
        Term::List { items, .. } => product(items.iter()),
        Term::New(inner, _) | Term::Default { term: inner, .. } => count_alternatives(inner),
    }
}

/// A name that is unknown in many places is one mistake, and gets one error.
fn is_news(message: &str, problems: &[Problem]) -> bool {
    let mut errors = problems.iter().filter(|problem| problem.lint.is_none());
    errors.clone().count() <= limits::ERRORS && !errors.any(|problem| problem.message == message)
}

pub fn report_unknown_type(grammar: &Grammar, name: Name, problems: &mut Vec<Problem>) {
    let message = format!("unknown type `{}`", grammar.text(name));
    if !grammar.broken.contains(&name.symbol) && is_news(&message, problems) {
        let known = grammar.types.iter().map(|ty| grammar.text(ty.name));
        let problem = Problem::error(message).at(name.span, "not defined");
        let text = grammar.text(name);
        let negated = text
            .strip_prefix(['-', '!'])
            .filter(|rest| known.clone().any(|ty| ty == *rest));
        problems.push(
            if let Some(negated) = negated.filter(|_| grammar.settings.closed_world) {
                problem.help(format!("write `~{negated}` for anything but a `{negated}`"))
            } else if grammar.templates.contains(&name.symbol) {
                problem.help(format!("`{text}` is a template: write `@{text}`"))
            } else {
                problem.suggest(
                    text,
                    known,
                    "define this type, or include the file that does",
                )
            },
        );
    }
}

pub fn report_unknown_feature(scope: Scope, name: Name, problems: &mut Vec<Problem>) {
    let shown = feature_name(scope.grammar.text(name));
    let message = format!("unknown feature `{shown}`");
    if !scope.grammar.broken.contains(&name.symbol) && is_news(&message, problems) {
        let known = scope.types.feature_names.iter().map(String::as_str);
        let problem = Problem::error(message).at(name.span, "no type introduces it");
        problems.push(problem.suggest(
            &shown,
            known,
            "list it among the features of the type that should have it",
        ));
    }
}

fn report_missing_lists(grammar: &Grammar, span: Span, problems: &mut Vec<Problem>) {
    let message = "the grammar's list types are not all defined";
    let symbols = [
        grammar.built_ins.list,
        grammar.built_ins.cons,
        grammar.built_ins.null,
    ];
    if !symbols.iter().any(|symbol| grammar.broken.contains(symbol)) && is_news(message, problems) {
        let [list, cons, null] = symbols.map(|symbol| grammar.symbols.text(symbol));
        let help = format!(
            "define `{list}`, `{null}`, and `{cons}` with FIRST and REST, or name other types in the config"
        );
        problems.push(
            Problem::error(message)
                .at(span, "this list needs them")
                .help(help),
        );
    }
}
