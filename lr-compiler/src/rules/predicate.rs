//! Takes a rule's descriptions, gives the programs that test a word and build the derived one.
//!
//! The output is a constant template with holes for nodes of the input.

use lr_runtime::internal::format::cell::{self, Cell, Kind};
use lr_runtime::internal::format::programs::{Place, ProgramTables};
use lr_runtime::internal::format::signature::{Lists, Signature};
use lr_runtime::internal::graph::Graph;
use lr_runtime::internal::ids::{Address, FeatureId, Id, TypeId};

use super::input_tests::InputTests;
use super::program::Program;
use super::transfer;
use crate::model::{RuleBody, RuleDef};
use crate::source::{Problem, limits};
use crate::typing::clash::{self, Written};
use crate::typing::names::{self, Statement};
use crate::typing::{Alternative, ClosedWorld, Describer, Scope, Subject};

pub fn subject<'g>(scope: Scope<'g>, rule: &'g RuleDef) -> Subject<'g> {
    let terms = match &rule.body {
        RuleBody::Transfer { input, output } => vec![input, output],
        RuleBody::Whole(term) => vec![term],
    };
    Subject {
        title: format!("the rule `{}`", scope.grammar.text(rule.name)),
        name: rule.name,
        terms,
    }
}

/// The path from the root of a rule that is one structure to its input.
pub fn input_path(scope: Scope) -> Option<Vec<FeatureId>> {
    let args = scope.types.feature(scope.grammar.symbols.find("args")?)?;
    Some(vec![args, scope.types.signature().lists()?.first])
}

pub fn compile(
    scope: Scope,
    world: Option<&ClosedWorld>,
    rule: &RuleDef,
    tables: &mut ProgramTables,
    problems: &mut Vec<Problem>,
) -> Option<Vec<Program>> {
    let subject = subject(scope, rule);
    names::check(scope, &subject.terms, Statement::Lexical, problems).then_some(())?;
    let signature = scope.types.signature();
    let deleted = scope
        .types
        .features(&scope.grammar.settings.deleted_daughters);
    let mut room = limits::MENTIONED_PATHS;
    let mut compile_one = |Alternative {
                               mut graph,
                               mentions,
                           }| {
        let mut mentioned = transfer::Mentioned::default();
        let deleted: &[FeatureId] = match rule.body {
            RuleBody::Whole(_) => {
                graph = split_whole(scope, &subject, graph, &deleted)?;
                &deleted
            }
            RuleBody::Transfer { .. } => {
                mentioned = transfer::mentioned(&signature, &graph, &mentions, &mut room)
                    .ok_or_else(|| {
                        let message = format!(
                            "{} mentions more than {} paths",
                            subject.title,
                            limits::MENTIONED_PATHS
                        );
                        Problem::error(message)
                            .at(rule.name.span, "too large")
                            .help("mark large values `new`, or split the rule")
                    })?;
                graph
                    .anchors
                    .extend(mentioned.nodes.iter().map(|node| node.address));
                &[]
            }
        };
        let graph = graph.canonical(&signature).ok_or(None)?;
        Ok(program(&signature, graph, deleted, mentioned, tables))
    };
    let alternatives = subject.alternatives(scope, world, &[]);
    match alternatives.and_then(|found| found.into_iter().map(&mut compile_one).collect()) {
        Ok(alternatives) => Some(alternatives),
        Err(problem) => {
            problems.extend(problem);
            None
        }
    }
}

/// Makes the daughter the root, and the mother less her daughters the anchor.
fn split_whole(
    scope: Scope,
    subject: &Subject,
    graph: Graph,
    deleted: &[FeatureId],
) -> Result<Graph, Option<Problem>> {
    let signature = scope.types.signature();
    let is_written = |path: &Vec<FeatureId>| {
        graph
            .view()
            .follow(&signature, path.iter().copied())
            .is_some()
    };
    let path = input_path(scope).filter(is_written).ok_or_else(|| {
        Problem::error(format!("{} has no input", subject.title))
            .at(
                subject.name.span,
                "a lexical rule takes its input at ARGS.FIRST",
            )
            .help("give it the feature ARGS, with a list of one element as its value")
    })?;
    let second = |lists: Lists| {
        graph
            .view()
            .follow(&signature, [path[0], lists.rest, lists.first])
    };
    if signature.lists().and_then(second).is_some() {
        let problem = Problem::error(format!("{} has more than one input", subject.title))
            .at(subject.name.span, "its ARGS has a second element")
            .help("define a rule that joins words under the status `rule`");
        return Err(Some(problem));
    }
    let mut describer = Describer::new(scope, &signature, graph);
    let unifier = &mut describer.unifier;
    let Ok(input) = unifier.descend_path(unifier.graph.root, path) else {
        let sides = [(
            unifier.graph.root,
            &[Written::at_root(subject.terms[0])][..],
        )];
        let problem = clash::explain(scope, &describer, &sides, &subject.title, subject.name.span);
        return Err(
            problem.map(|problem| problem.note("a lexical rule takes its input at ARGS.FIRST"))
        );
    };
    let mut graph = describer.unifier.graph;
    graph.delete(&signature, deleted.iter().copied());
    graph.anchors = vec![std::mem::replace(&mut graph.root, input)];
    Ok(graph)
}

/// In a canonical graph the input's cells come first; the template is all that follows.
fn program(
    signature: &Signature,
    structure: Graph,
    deleted: &[FeatureId],
    mentioned: transfer::Mentioned,
    tables: &mut ProgramTables,
) -> Program {
    let mut input = InputTests::new(signature, &structure, deleted);
    let start = input.end;
    let mut place = |at: Address| {
        at.counted_from(start)
            .map_or_else(|| Place::Found(input.register_of(at)), Place::Built)
    };

    let written = &structure.cells[start.index()..];
    let (mut template, mut links) = (written.to_vec(), Vec::new());
    for (hole, _) in cell::scan(written).filter(|(_, cell)| cell.kind() == Kind::Reference) {
        if let Place::Found(register) = place(structure.target(hole.moved_to(start))) {
            links.push((hole, register));
            template[hole.index()] = Cell::leaf(TypeId::TOP).unit();
        }
    }
    let appends = structure
        .appends
        .iter()
        .map(|append| append.map(&mut place))
        .collect();
    let output = place(structure.anchors[0]);
    Program {
        tests: input.tests,
        template: tables.add_template(links.iter().map(|link| link.0), &template),
        links: links.into_iter().map(|link| link.1).collect(),
        appends,
        sites: transfer::sites(signature, &structure, start, &mentioned),
        output,
        written_paths: mentioned.written_paths,
        structure,
    }
}
