//! Takes a token-mapping or lexical-filtering rule, gives it checked and ready to run.

use lr_runtime::internal::format::cell::{self, Cell};
use lr_runtime::internal::format::signature::Signature;
use lr_runtime::internal::format::text::{
    MappingRule, MappingRuleId, Nodes, Path, Pattern, Spot, Template, TypeTest,
};
use lr_runtime::internal::graph::Graph;
use lr_runtime::internal::ids::{Address, FeatureId, Id};

use super::expression::{Expressions, Extent};
use super::layout::{self, RuleLayout};
use super::positions::{self, Counts};
use super::templates;
use super::written::Written;
use crate::model::{MappingRuleDef, MappingStage, Name};
use crate::source::{Problem, Sources, Span};
use crate::typing::names::{self, Statement};
use crate::typing::{Paths, Scope, Subject};

pub struct RuleCompiler<'a> {
    pub scope: Scope<'a>,
    pub sources: &'a Sources,
    /// As the runtime has it, with some constraints packed.
    pub packed: &'a Signature<'a>,
    pub layout: RuleLayout,
    pub expressions: &'a mut Expressions,
    /// The places of the expressions that the rules so far use.
    pub used: Vec<Span>,
}

/// One rule on its way.
struct Draft<'a> {
    scope: Scope<'a>,
    name: Name,
    graph: Graph,
    written: Written<'a>,
    /// The path to each input and context, and then to each output.
    places: Vec<Path>,
    counts: Counts,
    /// For each spot, the node of each pattern and the number of its groups.
    patterns: Vec<Vec<(Address, usize)>>,
}

/// Some nodes of a graph, for the runtime to read.
pub fn stored(scope: Scope, packed: &Signature, graph: &Graph, places: Vec<Address>) -> Nodes {
    let mut graph = Graph {
        root: places[0],
        anchors: places,
        ..graph.clone()
    };
    graph = graph.canonical(&scope.types.signature()).unwrap_or(graph);
    let leaves = cell::scan(&graph.cells).filter(|(_, cell)| cell.is_leaf());
    let leaves = leaves.filter(|(_, leaf)| packed.is_packed(leaf.ty()));
    for at in Vec::from_iter(leaves.map(|(at, _)| at)) {
        graph.open(packed, at);
    }
    Nodes {
        cells: graph.cells.into_iter().map(Cell::from_unit).collect(),
        places: graph.anchors,
    }
}

impl RuleCompiler<'_> {
    /// `peers` are the rules of its stage.
    pub fn compile(
        &mut self,
        rule: &MappingRuleDef,
        peers: &[&MappingRuleDef],
        problems: &mut Vec<Problem>,
    ) -> Option<MappingRule> {
        let graph = self.structure(rule, problems)?;
        let compiled = self.compile_structure(rule, peers, graph);
        compiled.map_err(|problem| problems.push(problem)).ok()
    }

    fn structure(&self, rule: &MappingRuleDef, problems: &mut Vec<Problem>) -> Option<Graph> {
        let scope = self.scope;
        let subject = Subject {
            title: format!("the rule `{}`", scope.grammar.text(rule.name)),
            name: rule.name,
            terms: vec![&rule.body],
        };
        names::check(scope, &subject.terms, Statement::Instance, problems).then_some(())?;
        let found = subject.alternatives(scope, None, &[]);
        let found = found.map_err(|problem| problems.extend(problem)).ok()?;
        found.into_iter().next().map(|only| only.graph)
    }

    fn compile_structure(
        &mut self,
        rule: &MappingRuleDef,
        peers: &[&MappingRuleDef],
        graph: Graph,
    ) -> Result<MappingRule, Problem> {
        let (scope, layout) = (self.scope, &self.layout);
        let lists = [&layout.inputs, &layout.context, &layout.outputs];
        let lists = lists.map(|path| elements(scope, &graph, path));
        let [inputs, contexts, outputs] = lists.each_ref().map(Vec::len);
        let mut draft = Draft {
            scope,
            name: rule.name,
            graph,
            written: Written::of(scope, self.sources, &rule.body),
            places: lists.concat(),
            counts: Counts {
                inputs,
                contexts,
                outputs,
            },
            patterns: Vec::new(),
        };
        if inputs + contexts == 0 {
            return Err(draft.fault(None, "it has neither an input nor a context"));
        }
        if rule.stage == MappingStage::Words && outputs > 0 {
            return Err(draft.fault(None, "a filtering rule can remove words, but make none"));
        }
        self.used
            .extend(draft.written.expressions.iter().map(|each| each.2));
        let spots = draft.spots(self.expressions)?;
        let (position, span) = draft.text_at(&layout.position).unwrap_or_default();
        let positions = positions::read(&position, draft.counts);
        let positions = positions.map_err(|what| draft.fault(span, &what))?;
        let places = draft.places.clone();
        let places = places.iter().filter_map(|path| draft.node(path)).collect();
        Ok(MappingRule {
            name: scope.grammar.text(rule.name).to_owned(),
            templates: draft.templates()?,
            jump: draft.jump(&layout.jump, peers)?,
            nodes: stored(scope, self.packed, &draft.graph, places),
            spots,
            inputs,
            positions,
        })
    }
}

/// The paths to the known elements of a list.
fn elements(scope: Scope, graph: &Graph, path: &[FeatureId]) -> Vec<Path> {
    let signature = scope.types.signature();
    let list = graph.view().follow(&signature, path.iter().copied());
    let Some((list, lists)) = list.zip(signature.lists()) else {
        return Vec::new();
    };
    let element = |index| [path, &vec![lists.rest; index], &[lists.first]].concat();
    (0..list.spine(&signature).0).map(element).collect()
}

impl Draft<'_> {
    fn fault(&self, span: Option<Span>, what: &str) -> Problem {
        let name = self.scope.grammar.text(self.name);
        let problem = Problem::error(format!("the rule `{name}` is faulty"));
        match span {
            Some(span) => problem.at(span, what).at(self.name.span, "in this rule"),
            None => problem.at(self.name.span, what),
        }
    }

    fn node(&mut self, path: &[FeatureId]) -> Option<Address> {
        let signature = self.scope.types.signature();
        let at = self.graph.follow(&signature, path.iter().copied())?;
        Some(self.graph.target(at))
    }

    fn text_at(&mut self, path: &Path) -> Option<(String, Option<Span>)> {
        let at = self.node(path)?;
        let text = self.graph.view_at(at).text()?.to_owned();
        let written = self.written.texts.iter().find(|each| each.0 == *path);
        Some((text, written.map(|each| each.2)))
    }

    fn spots(&mut self, expressions: &mut Expressions) -> Result<Vec<Spot>, Problem> {
        let (signature, mut found) = (self.scope.types.signature(), Vec::new());
        for (path, text, span) in self.written.expressions.clone() {
            let inner = text.strip_prefix('^').unwrap_or(text);
            let inner = inner.strip_suffix('$').unwrap_or(inner);
            let start = span.start + 1;
            let checked = expressions.add(inner, Extent::Whole, Span { start, ..span })?;
            let Some(node) = self.node(&path) else {
                continue;
            };
            // One that comes from a type is a string in the structure.
            if self.graph.view_at(node).text() == Some(text) {
                self.graph.set(node, Cell::leaf(signature.string.get()));
            }
            found.push((node, checked));
        }
        let mut spots = Vec::new();
        for index in 0..self.counts.inputs + self.counts.contexts {
            let place = self.places[index].clone();
            let root = self.node(&place);
            let paths = Paths::new(&signature, &self.graph, root.as_slice());
            let own = found.iter().filter(|(node, _)| paths.reaches(*node));
            let nodes = own.clone().map(|(node, checked)| (*node, checked.groups));
            self.patterns.push(nodes.collect());
            let patterns = own.map(|(node, checked)| Pattern {
                path: paths.shortest(*node).1,
                expression: checked.id,
            });
            spots.push(Spot {
                patterns: patterns.collect(),
                types: self.type_tests(&place),
            });
        }
        Ok(spots)
    }

    fn type_tests(&self, place: &Path) -> Vec<TypeTest> {
        let (signature, mut tests) = (self.scope.types.signature(), Vec::new());
        for whole in &self.written.values {
            let node = self.graph.view().follow(&signature, whole.iter().copied());
            if let Some((path, node)) = whole.strip_prefix(&place[..]).zip(node) {
                let (path, ty) = (path.to_vec(), node.ty(&signature));
                if !tests.iter().any(|test: &TypeTest| test.path == path) {
                    tests.push(TypeTest {
                        path,
                        ty,
                        is_lasting: false,
                    });
                }
            }
        }
        tests
    }

    fn templates(&mut self) -> Result<Vec<Template>, Problem> {
        let (mut templates, counts) = (Vec::new(), self.counts);
        for (_, text, span) in self.written.texts.clone() {
            if text.contains("${") {
                let template = templates::read(text, counts, |spot, path| self.pattern(spot, path));
                templates.push(template.map_err(|what| self.fault(Some(span), &what))?);
            }
        }
        Ok(templates)
    }

    fn pattern(&mut self, spot: usize, written: &str) -> Option<(usize, usize)> {
        let mut path = self.places[spot].clone();
        for name in written.split('.') {
            path.push(layout::feature(self.scope, name)?);
        }
        let (node, patterns) = (self.node(&path)?, &self.patterns[spot]);
        let number = patterns.iter().position(|pattern| pattern.0 == node)?;
        Some((number, patterns[number].1))
    }

    fn jump(
        &mut self,
        path: &Path,
        peers: &[&MappingRuleDef],
    ) -> Result<Option<MappingRuleId>, Problem> {
        let Some((target, span)) = self.text_at(path) else {
            return Ok(None);
        };
        let symbol = self.scope.grammar.symbols.find(&target.to_lowercase());
        match peers.iter().position(|it| Some(it.name.symbol) == symbol) {
            None => Err(self.fault(span, "no rule of its kind has this name")),
            Some(_) if symbol == Some(self.name.symbol) => Ok(None),
            Some(index) => Ok(Some(MappingRuleId::from_index(index))),
        }
    }
}
