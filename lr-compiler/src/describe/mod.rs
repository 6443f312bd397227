//! Takes descriptions, gives the feature structures that they describe, or says why there are none.

pub mod clash;
pub mod instances;
pub mod names;
pub mod obstacle;
pub mod origin;
pub mod paths;

use lr_runtime::raw::graph::{Failure, Graph, Unifier};
use lr_runtime::raw::signature::Signature;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::Problem;
use crate::limits;
use crate::model::{Grammar, ListEnd, Name, Symbol, Term};
use crate::signature::Types;
use crate::signature::closed_world::{ClosedWorld, Unsatisfiable};
use clash::Written;

/// What the names in a description mean.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub grammar: &'a Grammar,
    pub types: &'a Types,
}

/// What a rule's output description says beyond its structure, by address.
#[derive(Default)]
pub struct Mentions {
    pub features: Vec<(u32, u32)>,
    /// The nodes into which nothing is handed on.
    pub as_written: Vec<u32>,
    input_tags: FxHashSet<(Symbol, u32)>,
}

pub struct Describer<'a> {
    scope: Scope<'a>,
    pub unifier: Unifier<'a>,
    pub mentions: Option<Mentions>,
    /// Strings to put in the place of those written.
    pub replacements: &'a [(&'a str, String)],
    tags: FxHashMap<(Symbol, u32), u32>,
    /// For each disjunction met so far, the alternative taken and how many there are.
    choices: Vec<(usize, usize)>,
    choices_made: usize,
}

impl<'a> Describer<'a> {
    pub fn new(scope: Scope<'a>, signature: &'a Signature<'a>, graph: Graph) -> Self {
        Describer {
            scope,
            unifier: Unifier::new(signature, graph),
            mentions: None,
            replacements: &[],
            tags: FxHashMap::default(),
            choices: Vec::new(),
            choices_made: 0,
        }
    }

    pub fn forget_tags(&mut self) {
        self.tags.clear();
    }

    /// From here on, what is added is a rule's output.
    pub fn start_output(&mut self) {
        self.mentions = Some(Mentions {
            input_tags: self.tags.keys().copied().collect(),
            ..Mentions::default()
        });
    }

    /// Starts afresh, to take other alternatives of the disjunctions; false if all have been taken.
    fn next_alternative(&mut self) -> bool {
        self.choices
            .truncate(std::mem::take(&mut self.choices_made));
        while self
            .choices
            .pop_if(|(taken, count)| *taken + 1 >= *count)
            .is_some()
        {}
        let Some((taken, _)) = self.choices.last_mut() else {
            return false;
        };
        *taken += 1;
        (self.unifier.graph, self.mentions) = (Graph::top(), None);
        self.forget_tags();
        true
    }

    /// Unifies a description, whose names have been checked, into the node at `at`.
    pub fn add(&mut self, at: u32, term: &Term) -> Option<()> {
        match term {
            Term::Type(name) => self.unifier.narrow(at, self.scope.types.ty(name.symbol)?),
            Term::Text(text, _) => {
                let replacement = self
                    .replacements
                    .binary_search_by(|(written, _)| (*written).cmp(text));
                self.unifier.bind_text(
                    at,
                    replacement.map_or(text, |index| &self.replacements[index].1),
                )
            }
            Term::Tag { name, scope } => {
                let tag = (name.symbol, *scope);
                if self
                    .mentions
                    .as_ref()
                    .is_some_and(|mentions| mentions.input_tags.contains(&tag))
                {
                    self.take_as_written(at);
                }
                let first = *self.tags.entry(tag).or_insert(at);
                self.unifier.unify(at, first)
            }
            Term::Features(values) => values.iter().try_for_each(|(path, value)| {
                let at = path
                    .iter()
                    .try_fold(at, |at, &feature| self.descend(at, feature))?;
                self.add(at, value)
            }),
            Term::And(parts) => parts.iter().try_for_each(|part| self.add(at, part)),
            Term::Or(parts, _) => {
                if self.choices_made == self.choices.len() {
                    self.choices.push((0, parts.len()));
                }
                self.choices_made += 1;
                self.add(at, parts.get(self.choices[self.choices_made - 1].0)?)
            }
            Term::List { items, end, .. } => self.add_list(at, items, end),
            Term::Append(lists, _) => self.add_append(at, lists),
            Term::New(inner, _) => {
                self.take_as_written(at);
                self.add(at, inner)
            }
        }
    }

    fn take_as_written(&mut self, at: u32) {
        if let Some(mentions) = &mut self.mentions {
            mentions.as_written.push(at);
        }
    }

    fn descend(&mut self, at: u32, feature: Name) -> Option<u32> {
        let feature = self.scope.types.feature(feature.symbol)?;
        if let Some(mentions) = &mut self.mentions {
            mentions.features.push((at, feature));
        }
        self.unifier.descend(at, feature)
    }

    fn add_list(&mut self, mut at: u32, items: &[Term], end: &ListEnd) -> Option<()> {
        let lists = self.unifier.signature.built_ins;
        self.take_as_written(at);
        for item in items {
            self.unifier.narrow(at, lists.cons)?;
            let first = self.unifier.descend(at, lists.first)?;
            self.add(first, item)?;
            at = self.unifier.descend(at, lists.rest)?;
        }
        match end {
            ListEnd::Closed => self.unifier.narrow(at, lists.null),
            ListEnd::Open => self.unifier.narrow(at, lists.list),
            ListEnd::Rest(rest) => self.add(at, rest),
        }
    }

    fn add_append(&mut self, mut whole: u32, lists: &[Term]) -> Option<()> {
        self.take_as_written(whole);
        let (last, fronts) = lists.split_last()?;
        for list in fronts {
            let (front, back) = (self.unifier.fresh(), self.unifier.fresh());
            self.add(front, list)?;
            self.unifier.add_append([front, back, whole])?;
            whole = back;
        }
        self.add(whole, last)
    }
}

/// An entry, rule or instance on its way to structures.
pub struct Subject<'a> {
    /// Such as "the entry `give`".
    pub title: String,
    pub name: Name,
    /// One description, or a rule's input and output.
    pub terms: Vec<&'a Term>,
}

/// A consistent choice among a subject's disjunctions. A rule's output is the graph's anchor.
pub struct Alternative {
    pub graph: Graph,
    pub mentions: Mentions,
}

impl Subject<'_> {
    /// The consistent alternatives. If there are none, the error tells of the first one; it is
    /// `None` where the cause has been reported.
    pub fn alternatives(
        &self,
        scope: Scope,
        world: Option<&ClosedWorld>,
        replacements: &[(&str, String)],
    ) -> Result<Vec<Alternative>, Option<Problem>> {
        let signature = scope.types.signature();
        let mut describer = Describer::new(scope, &signature, Graph::top());
        describer.replacements = replacements;
        let (mut found, mut first_failure, mut cells) = (Vec::new(), None, 0);
        loop {
            if self.describe(&mut describer).is_some() {
                let graph = std::mem::take(&mut describer.unifier.graph);
                cells += graph.cells.len();
                found.push(Alternative {
                    graph,
                    mentions: describer.mentions.take().unwrap_or_default(),
                });
            } else if describer.unifier.failure == Failure::TooLarge {
                cells = usize::MAX;
            } else if first_failure.is_none() && found.is_empty() {
                first_failure = Some(self.explain(scope, &describer));
            }
            if cells > limits::STATEMENT_CELLS {
                let message = format!(
                    "{} needs more than {} cells",
                    self.title,
                    limits::STATEMENT_CELLS
                );
                return Err(Some(
                    Problem::error(message)
                        .at(self.name.span, "too large")
                        .help("split it into smaller statements"),
                ));
            }
            if !describer.next_alternative() {
                break;
            }
        }
        let Some(first) = found.first() else {
            let note = "no alternative of its disjunctions is consistent; this is the first";
            let has_several = self
                .terms
                .iter()
                .any(|term| names::count_alternatives(term) > 1);
            return Err(first_failure.flatten().map(|problem| {
                if has_several {
                    problem.note(note)
                } else {
                    problem
                }
            }));
        };
        if let Some(world) = world
            && let Err(culprit) = world.check(&first.graph)
            && found[1..]
                .iter()
                .all(|other| world.check(&other.graph).is_err())
        {
            return Err(Some(self.unsatisfiable(scope, &culprit)));
        }
        Ok(found)
    }

    fn describe(&self, describer: &mut Describer) -> Option<()> {
        describer.add(0, self.terms[0])?;
        if let Some(output) = self.terms.get(1) {
            let root = describer.unifier.fresh();
            describer.unifier.graph.anchors.push(root);
            describer.start_output();
            describer.add(root, output)?;
        }
        describer.unifier.settle()
    }

    fn explain(&self, scope: Scope, describer: &Describer) -> Option<Problem> {
        let written: Vec<_> = self
            .terms
            .iter()
            .map(|term| [Written::at_root(term)])
            .collect();
        let roots = [0]
            .into_iter()
            .chain(describer.unifier.graph.anchors.iter().copied());
        let sides: Vec<_> = roots
            .zip(written.iter().map(|written| &written[..]))
            .collect();
        clash::explain(
            scope,
            &describer.unifier,
            &sides,
            &self.title,
            self.name.span,
        )
    }

    fn unsatisfiable(&self, scope: Scope, culprit: &Unsatisfiable) -> Problem {
        const SHOWN: usize = 8;
        let (types, signature) = (scope.types, scope.types.signature());
        let side = match (self.terms.len(), culprit.anchor) {
            _ if culprit.in_append => " of a list beside `++`",
            (1, _) => "",
            (_, None) => " of the input",
            (_, Some(_)) => " of the output",
        };
        let place = if culprit.path.is_empty() {
            "the root".to_owned()
        } else {
            format!("`{}`", types.path_text(&culprit.path))
        };
        let mut species: Vec<_> = signature
            .species(culprit.ty)
            .take(SHOWN + 1)
            .map(|ty| format!("`{}`", types.name(ty)))
            .collect();
        if let Some(more) = species.get_mut(SHOWN) {
            *more = "…".to_owned();
        }
        Problem::error(format!("no assignment of species satisfies {}", self.title))
            .at(
                self.name.span,
                format!(
                    "no species fits the `{}` at {place}{side}",
                    types.name(culprit.ty)
                ),
            )
            .note(format!(
                "the world is closed, so that node has to be one of {}",
                species.join(", ")
            ))
            .help("change the values there, or add a subtype that allows them together")
    }
}
