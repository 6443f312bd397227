//! A lexicon's tables, with the functions that have been generated in place of some of them.

use super::agenda::Agenda;
use super::editor::Editor;
use super::machine::Machine;
use crate::format::image::Image;
use crate::ids::{Id, PatchId, StateId};

/// The functions that `lexicon!` writes, by state and by patch. Whatever comes after the last is
/// interpreted.
pub struct Generated {
    pub predicates: &'static [fn(&mut Agenda<'_>)],
    pub patches: &'static [fn(&mut Editor<'_>)],
}

impl Generated {
    pub const NOTHING: Generated = Generated {
        predicates: &[],
        patches: &[],
    };
}

pub struct Engine<'l> {
    pub image: Image<'l>,
    pub generated: &'l Generated,
}

impl Engine<'_> {
    #[inline]
    pub fn machine(&self) -> Machine<'_> {
        Machine::new(&self.image.signature, &self.image.programs)
    }

    #[inline]
    pub(super) fn interact(&self, state: StateId, agenda: &mut Agenda) {
        match self.generated.predicates.get(state.index()) {
            Some(predicate) => predicate(agenda),
            None => agenda.interpret(&self.image.automaton, state),
        }
    }

    #[inline]
    pub(super) fn patch(&self, patch: PatchId, editor: &mut Editor) {
        editor.graph.root = editor.root();
        editor.graph.appends.clear();
        match self.generated.patches.get(patch.index()) {
            Some(function) => function(editor),
            None => editor.interpret(patch),
        }
    }
}
