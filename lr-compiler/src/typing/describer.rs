//! Unifies descriptions into a feature structure, for one choice among their disjunctions at a time.

use lr_runtime::internal::format::signature::Signature;
use lr_runtime::internal::graph::{Cause, Graph, Outcome, Unifier};
use lr_runtime::internal::ids::{Address, FeatureId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::types::Scope;
use crate::model::{ListEnd, Name, Symbol, TagScope, Term};
use crate::source::Span;

/// What a rule's output description says beyond its structure, by address.
#[derive(Default)]
pub struct Mentions {
    pub features: Vec<(Address, FeatureId)>,
    /// The nodes into which nothing is handed on.
    pub as_written: Vec<Address>,
    input_tags: FxHashSet<(Symbol, TagScope)>,
}

/// A list beside a `++`. No path leads to it, so a message needs this to place it.
#[derive(Clone, Copy)]
pub struct Operand<'a> {
    pub list: Address,
    pub whole: Address,
    /// Counted from 1.
    pub number: usize,
    pub term: &'a Term,
}

#[derive(Clone, Copy)]
pub struct DefaultValue<'a> {
    pub at: Address,
    pub term: &'a Term,
    pub level: usize,
    pub span: Span,
    pub is_in_output: bool,
}

pub struct Describer<'a> {
    scope: Scope<'a>,
    pub unifier: Unifier<'a>,
    pub mentions: Option<Mentions>,
    /// Strings to put in the place of those written.
    pub replacements: &'a [(&'a str, String)],
    tags: FxHashMap<(Symbol, TagScope), Address>,
    /// For each disjunction met so far, the alternative taken and how many there are.
    choices: Vec<(usize, usize)>,
    choices_made: usize,
    /// Those that have been met and are still to be added.
    pub(super) defaults: Vec<DefaultValue<'a>>,
    /// Where two defaults are written that have clashed.
    pub rival_defaults: Option<[Span; 2]>,
    pub operands: Vec<Operand<'a>>,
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
            defaults: Vec::new(),
            rival_defaults: None,
            operands: Vec::new(),
        }
    }

    /// A copy on which something can be tried.
    pub(super) fn trial(&self) -> Self {
        Describer {
            replacements: self.replacements,
            tags: self.tags.clone(),
            ..Describer::new(
                self.scope,
                self.unifier.signature,
                self.unifier.graph.clone(),
            )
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
    pub fn next_alternative(&mut self) -> bool {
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
        self.defaults.clear();
        self.operands.clear();
        true
    }

    /// Unifies a description, whose names have been checked, into the node at `at`.
    pub fn add(&mut self, at: Address, term: &'a Term) -> Outcome {
        match term {
            Term::Type(name) => {
                let ty = self.require(self.scope.types.ty(name.symbol))?;
                self.unifier.narrow(at, ty)
            }
            Term::Text(text, _) => {
                let replacement = self
                    .replacements
                    .binary_search_by(|(written, _)| (*written).cmp(text));
                self.unifier.bind_text(
                    at,
                    replacement.map_or(text, |index| &self.replacements[index].1),
                )
            }
            Term::Regex(..) => self.unifier.narrow(at, self.unifier.signature.string.get()),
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
                if self.is_set_aside(at, path[0]) {
                    // Its tags still say something of their other places.
                    let aside = self.unifier.fresh();
                    return self.add(aside, value);
                }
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
                let (taken, _) = self.choices[self.choices_made - 1];
                let part = self.require(parts.get(taken))?;
                self.add(at, part)
            }
            Term::List { items, end, .. } => self.add_list(at, items, end),
            Term::Append(lists, _) => self.add_append(at, lists),
            Term::New(inner, _) => {
                self.take_as_written(at);
                self.add(at, inner)
            }
            Term::Default { term, level, span } => {
                let (level, span, is_in_output) = (*level, *span, self.mentions.is_some());
                self.defaults.push(DefaultValue {
                    at,
                    term,
                    level,
                    span,
                    is_in_output,
                });
                Ok(())
            }
        }
    }

    /// Takes what a checked description is sure to have, such as the type of a name.
    #[inline(always)]
    fn require<T>(&mut self, found: Option<T>) -> Outcome<T> {
        match found {
            Some(found) => Ok(found),
            None => self.unifier.fail(Cause::Other),
        }
    }

    fn is_set_aside(&self, at: Address, feature: Name) -> bool {
        let (types, signature) = (self.scope.types, self.unifier.signature);
        let has_it =
            |feature| signature.has_feature(self.unifier.graph.view_at(at).ty(signature), feature);
        types.asides.repeated.contains(&feature.span)
            || types.asides.misplaced.contains(&feature.span)
                && !types.feature(feature.symbol).is_some_and(has_it)
    }

    fn take_as_written(&mut self, at: Address) {
        if let Some(mentions) = &mut self.mentions {
            mentions.as_written.push(at);
        }
    }

    fn descend(&mut self, at: Address, feature: Name) -> Outcome<Address> {
        let feature = self.require(self.scope.types.feature(feature.symbol))?;
        if let Some(mentions) = &mut self.mentions {
            mentions.features.push((at, feature));
        }
        self.unifier.descend(at, feature)
    }

    fn add_list(&mut self, mut at: Address, items: &'a [Term], end: &'a ListEnd) -> Outcome {
        let lists = self.require(self.unifier.signature.lists())?;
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

    fn add_append(&mut self, whole: Address, lists: &'a [Term]) -> Outcome {
        self.take_as_written(whole);
        let mut rest = whole;
        for (number, term) in (1..).zip(lists) {
            let list = if number < lists.len() {
                self.unifier.fresh()
            } else {
                rest
            };
            self.operands.push(Operand {
                list,
                whole,
                number,
                term,
            });
            let back = (number < lists.len()).then(|| self.unifier.fresh());
            self.add(list, term)?;
            if let Some(back) = back {
                self.unifier
                    .add_append([list, back, std::mem::replace(&mut rest, back)])?;
            }
        }
        Ok(())
    }
}
