//! Takes an entry, rule or instance, gives the structures that it describes, or says why there are
//! none.

use lr_runtime::internal::graph::{Failure, Graph, Outcome};
use lr_runtime::internal::ids::Address;

use super::clash::{self, Written};
use super::closed_world::{ClosedWorld, Unsatisfiable};
use super::describer::{Describer, Mentions};
use super::names;
use super::types::Scope;
use crate::model::{Name, Term};
use crate::source::{Problem, limits};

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

impl<'a> Subject<'a> {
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
            match self.describe(&mut describer) {
                Ok(()) => {
                    let graph = std::mem::take(&mut describer.unifier.graph);
                    cells += graph.cells.len();
                    if cells > limits::STATEMENT_CELLS {
                        return Err(Some(self.too_large()));
                    }
                    found.push(Alternative {
                        graph,
                        mentions: describer.mentions.take().unwrap_or_default(),
                    });
                }
                // The alternative may be consistent, so going on without it could lose words.
                Err(Failure::Limit) => return Err(Some(self.too_large())),
                Err(Failure::Clash) if describer.rival_defaults.is_some() => {
                    return Err(self.explain(scope, &describer));
                }
                Err(Failure::Clash) if first_failure.is_none() && found.is_empty() => {
                    first_failure = Some(self.explain(scope, &describer));
                }
                Err(Failure::Clash) => {}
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

    fn describe<'d>(&self, describer: &mut Describer<'d>) -> Outcome
    where
        'a: 'd,
    {
        describer.add(Address::FIRST, self.terms[0])?;
        if let Some(output) = self.terms.get(1) {
            let root = describer.unifier.fresh();
            describer.unifier.graph.anchors.push(root);
            describer.start_output();
            describer.add(root, output)?;
        }
        describer.add_defaults()?;
        describer.unifier.settle()
    }

    fn too_large(&self) -> Problem {
        let message = format!(
            "{} needs more than {} cells",
            self.title,
            limits::STATEMENT_CELLS
        );
        Problem::error(message)
            .at(self.name.span, "too large")
            .help("split it into smaller statements")
    }

    fn explain(&self, scope: Scope, describer: &Describer) -> Option<Problem> {
        let written: Vec<_> = self
            .terms
            .iter()
            .map(|term| [Written::at_root(term)])
            .collect();
        let roots = [Address::FIRST]
            .into_iter()
            .chain(describer.unifier.graph.anchors.iter().copied());
        let sides: Vec<_> = roots
            .zip(written.iter().map(|written| &written[..]))
            .collect();
        clash::explain(scope, describer, &sides, &self.title, self.name.span)
    }

    fn unsatisfiable(&self, scope: Scope, culprit: &Unsatisfiable) -> Problem {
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
            .take(limits::SHOWN_SPECIES + 1)
            .map(|ty| format!("`{}`", types.name(ty)))
            .collect();
        if let Some(more) = species.get_mut(limits::SHOWN_SPECIES) {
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
