//! The words that one search has derived, each as its input and the rule that made it.

use std::borrow::Cow;
use std::ops::{Index, IndexMut};
use std::sync::Arc;

use smallvec::SmallVec;

use super::built::Built;
use super::engine::Engine;
use super::recipe::{Body, Recipe, Step};
use super::route::{Route, in_stem};
use crate::ids::{FormId, Id, NodeId, PatchId, PlanId, RuleId, StateId, TypeId};

#[derive(Clone, Copy)]
pub(super) enum Origin {
    /// A structure of the entry: the constraint of this type, patched.
    Base(TypeId),
    Rule {
        rule: RuleId,
        input: NodeId,
    },
}

#[derive(Clone)]
pub(super) struct Node {
    pub origin: Origin,
    /// The patch that makes it, if the compiler knows it and all the words before it.
    pub patch: Option<PatchId>,
    pub plan: Option<PlanId>,
    /// Kept while rules may be tried on it. A word without a patch has it from the start.
    pub built: Option<Arc<Built>>,
    pub form: FormId,
    pub state: StateId,
    pub rules: u32,
    pub spelling_rules: u32,
    /// Whether the word before it has another sequence of rules.
    pub starts_group: bool,
    /// Whether another derivation may give the same form and structure.
    pub may_recur: bool,
    /// Whether it is a bound stem, which rules take but which is not given out.
    pub is_bound: bool,
}

pub(super) struct Tree<'l> {
    pub engine: &'l Engine<'l>,
    pub route: Route,
    pub nodes: SmallVec<[Node; 4]>,
    needs_case: bool,
    is_special: bool,
}

impl Index<NodeId> for Tree<'_> {
    type Output = Node;

    #[inline(always)]
    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }
}

impl IndexMut<NodeId> for Tree<'_> {
    #[inline(always)]
    fn index_mut(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[id.index()]
    }
}

impl<'l> Tree<'l> {
    #[inline]
    pub fn new(engine: &'l Engine<'l>, route: Route) -> Self {
        Tree {
            engine,
            needs_case: route.needs_case(&engine.image),
            is_special: engine.image.entries.summaries.get(route.entry()).is_special,
            route,
            nodes: SmallVec::new(),
        }
    }

    /// A word, its input, and so on back to the entry.
    #[inline]
    fn lineage<'t>(&'t self, node: &'t Node) -> impl Iterator<Item = &'t Node> {
        std::iter::successors(Some(node), |node| match node.origin {
            Origin::Base(_) => None,
            Origin::Rule { input, .. } => Some(&self[input]),
        })
    }

    /// The spelling rules that have left the form as it was on the way to a word.
    pub fn idle_rules<'t>(&'t self, node: &'t Node) -> impl Iterator<Item = RuleId> {
        let spelled = self
            .lineage(node)
            .take_while(|node| node.spelling_rules > 0);
        spelled.filter_map(|node| match node.origin {
            Origin::Rule { rule, input }
                if self[input].form == node.form
                    && self[input].spelling_rules < node.spelling_rules =>
            {
                Some(rule)
            }
            _ => None,
        })
    }

    #[inline(always)]
    pub fn recipe(&self, node: &Node) -> Recipe {
        let mut recipe = Recipe::with_steps(Some(self.route.entry()), node.rules as usize + 1);
        if let Route::Analysis(stem) = &self.route {
            recipe.sentence = stem.sentence.clone();
        }
        let mut current = node;
        for step in recipe.steps.iter_mut().rev() {
            match current.origin {
                Origin::Base(ty) => {
                    (recipe.ty, *step) = (ty, Step::new(None, current.patch, false))
                }
                Origin::Rule { rule, input } => {
                    let input = &self[input];
                    *step = Step::new(
                        Some(rule),
                        current.patch,
                        input.spelling_rules < current.spelling_rules,
                    );
                    current = input;
                }
            }
        }
        match node.spelling_rules {
            _ if self.is_special => self.add_special_forms(node, &mut recipe),
            0 => {}
            1 if !self.needs_case => recipe.push_form(self.route.text(node.form)),
            _ => self.add_forms(node, &mut recipe),
        }
        recipe
    }

    /// A word's rules and form, with its structure if that has been built.
    #[inline(always)]
    pub fn body(&self, node: &Node) -> Body {
        let mut body = Body::lazy(self.recipe(node));
        match &node.built {
            Some(built) => body.set(Arc::clone(built)),
            None => debug_assert!(
                node.patch.is_some(),
                "a word without a patch keeps its graph"
            ),
        }
        body
    }

    #[inline(never)]
    fn add_forms(&self, node: &Node, recipe: &mut Recipe) {
        if self.engine.image.orth_path.is_empty() {
            recipe.push_form(&self.shown_form(node));
        } else {
            self.shown_forms(node, |form| recipe.push_form(form));
        }
    }

    /// A generic entry's stem is not in the tables, so the recipe starts with the guessed one.
    #[inline(never)]
    fn add_special_forms(&self, node: &Node, recipe: &mut Recipe) {
        let image = &self.engine.image;
        if self.route.entry().index() >= image.entries.listed() {
            recipe.steps[0].has_new_form = true;
            recipe.push_form(self.route.shown_stem(image));
        }
        if node.spelling_rules > 0 {
            self.add_forms(node, recipe);
        }
    }

    /// A word's form as it is shown.
    pub fn shown_form(&self, node: &Node) -> Cow<'_, str> {
        let form = match self.needs_case {
            true => self.shown_forms(node, |_| {}),
            false => self.route.text(node.form).into(),
        };
        in_stem(&self.engine.image, self.route.entry(), form)
    }

    /// Gives `found` what each spelling rule has made on the way to a word, and returns its form.
    fn shown_forms(&self, node: &Node, mut found: impl FnMut(&str)) -> Cow<'_, str> {
        let image = &self.engine.image;
        let lineage: SmallVec<[&Node; 8]> = self.lineage(node).collect();
        let mut form = Cow::Borrowed(self.route.shown_stem(image));
        for step in lineage.iter().rev() {
            if let Origin::Rule { rule, .. } = step.origin
                && let Some(affix) = image.speller.affix_of(rule)
            {
                let made = self.route.text(step.form);
                form = if self.needs_case {
                    image
                        .speller
                        .shown_after(affix, self.route.entry(), &form, made)
                        .into()
                } else {
                    made.into()
                };
                found(&form);
            }
        }
        form
    }

    /// A word's structure, which is built now if it has not been.
    pub fn built(&self, node: &Node) -> Arc<Built> {
        node.built
            .clone()
            .unwrap_or_else(|| Arc::clone(self.body(node).get(self.engine)))
    }
}
