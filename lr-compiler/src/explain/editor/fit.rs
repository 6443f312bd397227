//! Takes the sketch of a statement up to a cursor; gives the types or features that fit there.

use lr_runtime::internal::graph::{Graph, Outcome, Unifier};
use lr_runtime::internal::ids::{Address, FeatureId, Id, TypeId};
use rustc_hash::FxHashMap;

use super::document::Name;
use super::knowledge::{Knowledge, is_negation};
use super::outline::{Extent, NameKind};
use super::sketch::{Sketch, Step, StepId, Wanted};
use crate::source::limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// A feature that the node has, or its type or one below that.
    Direct,
    /// It is compatible with the node, and makes that more specific.
    Compatible,
}

pub struct Fitting<'k> {
    pub name: &'k str,
    pub fit: Fit,
    /// The type that introduces a feature.
    pub introducer: Option<&'k str>,
}

/// Gives the sketch of a template's definition.
type Templates<'a, 't> = &'a dyn Fn(&Name) -> Option<Sketch<'t>>;

impl Knowledge {
    /// Nothing unless a type or a feature is wanted.
    pub fn fitting(&self, sketch: &Sketch, templates: Templates) -> Vec<Fitting<'_>> {
        let (kind, node) = match sketch.wanted {
            Wanted::Name(kind) => (kind, None),
            Wanted::At(kind, at) => {
                // Where the statement clashes already, its paths alone still tell something.
                let attempt = |uses_types| self.type_at(sketch, at, templates, uses_types);
                (kind, attempt(true).or_else(|| attempt(false)))
            }
            Wanted::Keyword | Wanted::Nothing => return Vec::new(),
        };
        let node = node.unwrap_or(TypeId::TOP);
        match kind {
            NameKind::Feature => self.fitting_features(node),
            NameKind::Type => self.fitting_types(node),
            _ => Vec::new(),
        }
    }

    fn type_at(
        &self,
        sketch: &Sketch,
        at: StepId,
        templates: Templates,
        uses_types: bool,
    ) -> Option<TypeId> {
        let signature = self.compilation.types.signature();
        let mut builder = Builder {
            knowledge: self,
            unifier: Unifier::new(&signature, Graph::top()),
            templates,
            uses_types,
            calls_left: limits::NESTING,
        };
        let built = builder.build(sketch, None).ok()?;
        Some(builder.unifier.type_at(*built.nodes.get(at.index())?))
    }

    fn fitting_features(&self, node: TypeId) -> Vec<Fitting<'_>> {
        let (types, signature) = (&self.compilation.types, self.compilation.types.signature());
        let fitting = types.feature_names.with_ids().filter_map(|(id, name)| {
            let introducer = signature.introducer(id);
            let is_direct = signature.meet(node, introducer)? == node;
            Some(Fitting {
                name,
                fit: if is_direct {
                    Fit::Direct
                } else {
                    Fit::Compatible
                },
                introducer: Some(types.name(introducer)),
            })
        });
        fitting.collect()
    }

    /// Leaves out the node's supertypes, which would say nothing, and the compiler's own types.
    fn fitting_types(&self, node: TypeId) -> Vec<Fitting<'_>> {
        let (types, signature) = (&self.compilation.types, self.compilation.types.signature());
        let fitting = types.names.with_ids().filter_map(|(id, name)| {
            types.definitions[id].filter(|_| !is_negation(name))?;
            let fit = match signature.meet(node, id)? {
                meet if meet == id => Fit::Direct,
                meet if meet == node => return None,
                _ => Fit::Compatible,
            };
            Some(Fitting {
                name,
                fit,
                introducer: None,
            })
        });
        fitting.collect()
    }
}

struct Builder<'a, 't> {
    knowledge: &'a Knowledge,
    unifier: Unifier<'a>,
    templates: Templates<'a, 't>,
    uses_types: bool,
    /// Unchecked templates may call each other without end.
    calls_left: usize,
}

#[derive(Default)]
struct Built {
    /// One for each step.
    nodes: Vec<Address>,
    parameters: Vec<String>,
    tags: FxHashMap<String, Address>,
    /// The type that the statement defines.
    defined: Option<TypeId>,
    calls: FxHashMap<usize, Built>,
}

impl Builder<'_, '_> {
    /// `root` is the node at which a template is used.
    fn build(&mut self, sketch: &Sketch, root: Option<Address>) -> Outcome<Built> {
        let mut built = Built::default();
        for &step in &sketch.steps {
            let node = match (step, root) {
                (Step::Root, Some(root)) => Some(root),
                _ => self.take(step, sketch, &mut built)?,
            };
            built
                .nodes
                .push(node.unwrap_or_else(|| self.unifier.fresh()));
        }
        Ok(built)
    }

    /// The node that a step leads to, if anything is known of it.
    fn take(&mut self, step: Step, sketch: &Sketch, built: &mut Built) -> Outcome<Option<Address>> {
        let (knowledge, lists) = (self.knowledge, self.unifier.signature.lists());
        let name = |kind, at: Extent| Name::new(kind, &sketch.text[at.range()], sketch.content);
        let text = |at| name(NameKind::Type, at).text;
        let node = |at: StepId| built.nodes[at.index()];
        match step {
            Step::Root => {}
            Step::Defines(ty) => built.defined = knowledge.ty(&text(ty)),
            Step::Inherits(at, ty) => {
                for parent in knowledge.supertypes(&text(ty)).into_iter().flatten() {
                    self.narrow(node(at), parent)?;
                }
            }
            Step::Type(at, ty) => self.narrow(node(at), &text(ty))?,
            Step::Feature(at, feature) => {
                // What a type said of its own feature when it was last compiled does not bind it.
                let signature = self.unifier.signature;
                let is_own = |&it: &FeatureId| Some(signature.introducer(it)) == built.defined;
                let feature = knowledge.feature(&text(feature));
                let feature = feature.filter(|it| at.index() > 0 || !is_own(it));
                return self.descend(node(at), feature);
            }
            Step::Items(at) => return self.descend(node(at), knowledge.feature("list")),
            Step::First(at) => return self.descend(node(at), lists.map(|lists| lists.first)),
            Step::Rest(at) => return self.descend(node(at), lists.map(|lists| lists.rest)),
            Step::Tag(at, tag) => _ = built.tags.entry(text(tag)).or_insert(node(at)),
            Step::Parameter(tag) => built.parameters.push(text(tag)),
            Step::Call(at, template) if self.calls_left > 0 => {
                self.calls_left -= 1;
                if let Some(template) = (self.templates)(&name(NameKind::Template, template)) {
                    let call = self.build(&template, Some(node(at)))?;
                    built.calls.insert(built.nodes.len(), call);
                }
            }
            Step::Call(..) => {}
            Step::Argument(call, number) => {
                let call = built.calls.get(&call.index());
                let node = call.and_then(|call| call.tags.get(call.parameters.get(number)?));
                return Ok(node.copied());
            }
        }
        Ok(None)
    }

    fn narrow(&mut self, at: Address, ty: &str) -> Outcome {
        match self.knowledge.ty(ty) {
            Some(ty) if self.uses_types => self.unifier.narrow(at, ty),
            _ => Ok(()),
        }
    }

    fn descend(&mut self, at: Address, feature: Option<FeatureId>) -> Outcome<Option<Address>> {
        let value = feature.map(|feature| self.unifier.descend(at, feature));
        value.transpose()
    }
}
