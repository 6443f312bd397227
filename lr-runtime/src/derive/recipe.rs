//! A structure that is built only when something looks at it.

use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;

use super::built::Built;
use super::editor::{END_OF_FORM, Editor, form_ago};
use super::engine::Engine;
use super::occurrence::InSentence;
use super::orthography::{Ending, write_form};
use crate::format::entries::Base;
use crate::format::image::Image;
use crate::graph::{Graph, Outcome};
use crate::ids::{EntryId, Packed, PatchId, RuleId, TypeId};
use crate::limits;

/// One patch of a recipe.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Step {
    /// The rule that it stands for. The first step of a word has none.
    rule: u16,
    pub has_new_form: bool,
    /// Unused in the recipe of a word that has been built by trying its rules.
    pub patch: PatchId,
}

impl Step {
    #[inline(always)]
    pub fn new(rule: Option<RuleId>, patch: Option<PatchId>, has_new_form: bool) -> Step {
        let rule = rule.unwrap_or_default().pack();
        debug_assert!(
            u16::try_from(rule).is_ok(),
            "the compiler limits the number of rules"
        );
        Step {
            rule: rule as u16,
            has_new_form,
            patch: patch.unwrap_or_default(),
        }
    }
}

/// How a structure comes about: the constraint of a type, and the patches to carry out on it.
#[derive(Clone, Debug)]
pub struct Recipe {
    pub(super) ty: TypeId,
    pub entry: Option<EntryId>,
    pub(super) steps: SmallVec<[Step; 4]>,
    /// The new forms, each ended by `END_OF_FORM`. Only the last is kept if no structure holds them.
    forms: SmallVec<[u8; 16]>,
    /// Whether its last form is left open.
    pub(super) hides_form: bool,
    pub(super) sentence: InSentence,
}

impl Recipe {
    /// One with `count` steps that are yet to be filled in.
    #[inline(always)]
    pub(super) fn with_steps(entry: Option<EntryId>, count: usize) -> Self {
        let steps = match count {
            ..=4 => SmallVec::from_buf_and_len([Step::default(); 4], count),
            _ => SmallVec::from_elem(Step::default(), count),
        };
        Recipe {
            ty: TypeId::TOP,
            entry,
            steps,
            forms: SmallVec::new(),
            hides_form: false,
            sentence: InSentence::default(),
        }
    }

    #[inline]
    pub fn new(ty: TypeId, patch: PatchId, entry: Option<EntryId>) -> Self {
        let mut recipe = Recipe::with_steps(entry, 1);
        (recipe.ty, recipe.steps[0]) = (ty, Step::new(None, Some(patch), false));
        recipe
    }

    #[inline]
    pub fn of_base(base: Base, entry: EntryId) -> Self {
        Recipe::new(base.ty, base.patch, Some(entry))
    }

    #[inline]
    pub(super) fn push_form(&mut self, form: &str) {
        self.forms.extend_from_slice(form.as_bytes());
        self.forms.push(END_OF_FORM);
    }

    /// The rules of a word, the first applied first.
    #[inline]
    pub fn rules(&self) -> impl ExactSizeIterator<Item = RuleId> + DoubleEndedIterator + Clone {
        self.steps[1..]
            .iter()
            .map(|step| RuleId::new(step.rule.into()))
    }

    /// The form of a word.
    pub fn form<'a>(&'a self, image: &Image<'a>) -> &'a str {
        str::from_utf8(form_ago(image, self.entry, &self.forms, 0)).expect("a form was a str")
    }

    #[inline]
    pub(super) fn build(&self, engine: &Engine) -> Graph {
        // A word is given out only if it takes its tokens, so all that can stop them is its size.
        let in_sentence = self.sentence.get().map(|_| self.with_tokens(engine));
        in_sentence
            .and_then(Result::ok)
            .unwrap_or_else(|| self.patched(engine))
    }

    pub(super) fn with_tokens(&self, engine: &Engine) -> Outcome<Graph> {
        let (image, mut graph) = (&engine.image, self.patched(engine));
        if let Some(tokens) = self.sentence.tokens() {
            graph = tokens.added_to(&image.signature, graph)?;
        }
        if self.sentence.get().is_some_and(|it| it.respells) {
            let words = self.form(image).split(' ');
            write_form(
                &image.signature,
                &mut graph,
                image.orth_path,
                words,
                Ending::Closed,
            );
        }
        Ok(graph)
    }

    pub(super) fn patched(&self, engine: &Engine) -> Graph {
        let graph = Graph::of_type(&engine.image.signature, self.ty, limits::SPARE_CELLS);
        let (mut editor, mut known) = (Editor::new(&engine.image, graph, self.entry), 0);
        for step in &self.steps {
            if step.has_new_form {
                known += self.forms[known..]
                    .iter()
                    .position(|&byte| byte == END_OF_FORM)
                    .map_or(0, |length| length + 1);
            }
            editor.forms = (!self.hides_form).then(|| &self.forms[..known]);
            engine.patch(step.patch, &mut editor);
        }
        editor.graph
    }
}

/// A graph, or the recipe for it, or both. It has no lifetime, so that the types that hold it stay
/// covariant.
#[derive(Clone, Debug)]
pub struct Body {
    pub recipe: Option<Recipe>,
    built: OnceLock<Arc<Built>>,
}

impl Body {
    #[inline(always)]
    pub fn lazy(recipe: Recipe) -> Self {
        Body {
            recipe: Some(recipe),
            built: OnceLock::new(),
        }
    }

    #[inline]
    pub fn built(built: Arc<Built>) -> Self {
        Body {
            recipe: None,
            built: built.into(),
        }
    }

    /// Gives it this graph, whatever its recipe would make.
    #[inline]
    pub fn set(&mut self, built: Arc<Built>) {
        self.built = built.into();
    }

    #[inline(always)]
    pub fn if_built(&self) -> Option<&Arc<Built>> {
        self.built.get()
    }

    #[inline]
    pub fn get(&self, engine: &Engine) -> &Arc<Built> {
        self.built.get_or_init(|| {
            Built::new(
                self.recipe
                    .as_ref()
                    .expect("a body has a graph or a recipe")
                    .build(engine),
            )
        })
    }
}
