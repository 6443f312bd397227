//! Section 2.1. Takes a rule's descriptions, gives the program that tests a word and builds the
//! derived one. The interpreter runs this program, and the code generator prints it.
//!
//! The input of a rule already satisfies its type constraints, so the program tests only what
//! they do not imply. Its output is a constant template with holes for nodes of the input.

use lr_runtime::raw::cell::{self, Cell, NONE};
use lr_runtime::raw::graph::{Graph, Unifier};
use lr_runtime::raw::signature::{Signature, TOP};
use lr_runtime::raw::table::numbers;

use super::transfer::{self, Site};
use crate::describe::clash::{self, Written};
use crate::describe::names::{self, Statement};
use crate::describe::{Alternative, Scope, Subject};
use crate::diagnostic::Problem;
use crate::image::table::{Row, Table};
use crate::limits;
use crate::model::{RuleBody, RuleDef};
use crate::signature::closed_world::ClosedWorld;

/// Register 0 is the input; each `Get` fills the next one.
pub type Register = u32;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Test {
    Get {
        node: Register,
        feature: u32,
    },
    Narrow {
        node: Register,
        ty: u32,
    },
    Equate(Register, Register),
    Text {
        node: Register,
        text: String,
    },
    /// Gives the input back the daughters that were deleted from it, as this type has them.
    Restore {
        ty: u32,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Input(Register),
    /// An offset into the template.
    Built(u32),
}

/// The program for one alternative of a rule's disjunctions.
#[derive(Clone, Debug)]
pub struct Program {
    pub tests: Vec<Test>,
    pub registers: u32,
    pub template: u32,
    /// The template's holes, and the nodes of the input that fill them.
    pub links: Vec<(u32, Register)>,
    pub appends: Vec<[Place; 3]>,
    pub sites: Vec<Site>,
    pub output: Place,
    /// The rule as one structure: the root is its input, the first anchor its output.
    pub structure: Graph,
    /// The paths at which its output description has something written.
    pub written_paths: Vec<Vec<u32>>,
}

#[derive(Clone, Debug)]
pub struct RulePredicate {
    pub alternatives: Vec<Program>,
}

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
pub fn input_path(scope: Scope) -> Option<Vec<u32>> {
    let args = scope.types.feature(scope.grammar.symbols.find("args")?)?;
    (scope.types.built_ins.first != NONE).then(|| vec![args, scope.types.built_ins.first])
}

pub fn compile(
    scope: Scope,
    world: Option<&ClosedWorld>,
    rule: &RuleDef,
    templates: &mut Table,
    problems: &mut Vec<Problem>,
) -> Option<RulePredicate> {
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
        let deleted: &[u32] = match rule.body {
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
        Ok(program(&signature, graph, deleted, mentioned, templates))
    };
    let alternatives = subject.alternatives(scope, world, &[]);
    match alternatives.and_then(|found| found.into_iter().map(&mut compile_one).collect()) {
        Ok(alternatives) => Some(RulePredicate { alternatives }),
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
    deleted: &[u32],
) -> Result<Graph, Option<Problem>> {
    let signature = scope.types.signature();
    let path = input_path(scope).ok_or_else(|| {
        Problem::error(format!("{} has no input", subject.title))
            .at(
                subject.name.span,
                "a lexical rule takes its input at ARGS.FIRST",
            )
            .help("give its type the feature ARGS, with a list as its value")
    })?;
    let lists = signature.built_ins;
    let second = [path[0], lists.rest, lists.first];
    if graph.view().follow(&signature, second).is_some() {
        let problem = Problem::error(format!("{} has more than one input", subject.title))
            .at(subject.name.span, "its ARGS has a second element")
            .help("define a rule that joins words under the status `rule`");
        return Err(Some(problem));
    }
    let mut unifier = Unifier::new(&signature, graph);
    let Some(input) = unifier.descend_path(unifier.graph.root, path) else {
        let sides = [(
            unifier.graph.root,
            &[Written::at_root(subject.terms[0])][..],
        )];
        let problem = clash::explain(scope, &unifier, &sides, &subject.title, subject.name.span);
        return Err(
            problem.map(|problem| problem.note("a lexical rule takes its input at ARGS.FIRST"))
        );
    };
    let mut graph = unifier.graph;
    graph.delete(&signature, deleted.iter().copied());
    graph.anchors = vec![std::mem::replace(&mut graph.root, input)];
    Ok(graph)
}

/// In a canonical graph the input's cells come first; the template is all that follows.
fn program(
    signature: &Signature,
    structure: Graph,
    deleted: &[u32],
    mentioned: transfer::Mentioned,
    templates: &mut Table,
) -> Program {
    let mut input = InputTests::new(signature, &structure, deleted);
    input.cover();
    let start = input.end;
    let mut place = |at: u32| {
        at.checked_sub(start)
            .map_or_else(|| Place::Input(input.register_of(at)), Place::Built)
    };
    let mut template: Vec<Cell> = structure.cells[start as usize..].to_vec();
    let (mut links, mut offset) = (Vec::new(), 0);
    while offset < template.len() {
        match cell::kind(cell::read(template[offset])) {
            cell::TEXT => offset += cell::text_cells(&template, offset).len() - 1,
            cell::REFERENCE => {
                if let Place::Input(register) = place(structure.resolve(start + offset as u32).0) {
                    links.push((offset as u32, register));
                    template[offset] = cell::write(cell::leaf(TOP));
                }
            }
            _ => {}
        }
        offset += 1;
    }
    let appends = structure
        .appends
        .iter()
        .map(|append| append.map(&mut place))
        .collect();
    let output = place(structure.anchors[0]);
    Program {
        tests: input.tests,
        registers: input.registers,
        template: templates.intern(
            &Row::default()
                .list(links.iter().map(|link| link.0))
                .cells(&template)
                .0,
        ),
        links,
        appends,
        sites: transfer::sites(signature, &structure, start, &mentioned),
        output,
        written_paths: mentioned.written_paths,
        structure,
    }
}

/// An arc of the input. It gets a register only if something needs its node.
struct Arc {
    parent: usize,
    feature: u32,
    register: Register,
}

/// Finds the tests by running them on the most general word, and leaving out each that this
/// word already passes.
struct InputTests<'a> {
    signature: &'a Signature<'a>,
    rule: &'a Graph,
    deleted: &'a [u32],
    general: Unifier<'a>,
    arcs: Vec<Arc>,
    /// For each cell of the rule, the first arc to it and that arc's node in the general word.
    visits: Vec<Option<(usize, u32)>>,
    tests: Vec<Test>,
    registers: u32,
    restored: bool,
    /// Where the input's cells end.
    end: u32,
}

impl<'a> InputTests<'a> {
    fn new(signature: &'a Signature<'a>, rule: &'a Graph, deleted: &'a [u32]) -> Self {
        InputTests {
            signature,
            rule,
            deleted,
            general: Unifier::new(signature, Graph::top()),
            arcs: vec![Arc {
                parent: 0,
                feature: NONE,
                register: 0,
            }],
            visits: vec![None; rule.cells.len()],
            tests: Vec::new(),
            registers: 1,
            restored: false,
            end: 0,
        }
    }

    /// The general word subsumes the rule's input throughout, so no step on it can fail.
    fn cover(&mut self) {
        let mut work = vec![(self.rule.root, 0, 0)];
        while let Some((slot, arc, general)) = work.pop() {
            let (at, value) = self.rule.resolve(slot);
            if let Some((first_arc, first)) = self.visits[at as usize] {
                if self.general.graph.resolve(first).0 != self.general.graph.resolve(general).0 {
                    let test = Test::Equate(self.register(first_arc), self.register(arc));
                    self.tests.push(test);
                    self.general.unify(first, general);
                }
                continue;
            }
            self.visits[at as usize] = Some((arc, general));
            self.test_value(at, value, arc, general);
            if cell::kind(value) != cell::NODE {
                continue;
            }
            let mut children: Vec<_> = (at + 1..)
                .zip(numbers(self.signature.features_of_node(value)))
                .collect();
            // A derived input has no daughters, so a path through them is the last resort.
            children.sort_by_key(|(_, feature)| arc == 0 && self.deleted.contains(feature));
            for (slot, feature) in children.into_iter().rev() {
                self.arcs.push(Arc {
                    parent: arc,
                    feature,
                    register: NONE,
                });
                work.extend(
                    self.general
                        .descend(general, feature)
                        .map(|child| (slot, self.arcs.len() - 1, child)),
                );
            }
        }
    }

    fn test_value(&mut self, at: u32, value: u32, arc: usize, general: u32) {
        let size = match cell::kind(value) {
            cell::TEXT => cell::text_cells(&self.rule.cells, at as usize).len() as u32,
            cell::NODE => 1 + self.signature.arity(value),
            _ => 1,
        };
        self.end = self.end.max(at + size);
        if cell::kind(value) == cell::TEXT {
            if cell::kind(self.general.graph.resolve(general).1) != cell::TEXT {
                let (node, text) = (
                    self.register(arc),
                    cell::text(&self.rule.cells, at as usize),
                );
                self.tests.push(Test::Text {
                    node,
                    text: text.to_owned(),
                });
                self.general.bind_text(general, text);
            }
        } else if self.general.type_at(general) != cell::type_of(value) {
            let (node, ty) = (self.register(arc), cell::type_of(value));
            self.tests.push(Test::Narrow { node, ty });
            self.general.narrow(general, ty);
        }
    }

    fn register_of(&mut self, at: u32) -> Register {
        let (arc, _) =
            self.visits[at as usize].expect("every cell before the template is the input's");
        self.register(arc)
    }

    fn register(&mut self, arc: usize) -> Register {
        let ancestors = std::iter::successors(Some(arc), |&arc| Some(self.arcs[arc].parent));
        let missing: Vec<usize> = ancestors
            .take_while(|&arc| self.arcs[arc].register == NONE)
            .collect();
        for arc in missing.into_iter().rev() {
            let Arc {
                parent, feature, ..
            } = self.arcs[arc];
            if parent == 0
                && self.deleted.contains(&feature)
                && !std::mem::replace(&mut self.restored, true)
            {
                self.tests.push(Test::Restore {
                    ty: self.rule.view().ty(self.signature),
                });
            }
            self.tests.push(Test::Get {
                node: self.arcs[parent].register,
                feature,
            });
            self.arcs[arc].register = self.registers;
            self.registers += 1;
        }
        self.arcs[arc].register
    }
}
