//! Finds the words that have been derived before, where equal derivations are one word.
//!
//! Two words that the compiler knows are equal only where it has said that they may recur. Other
//! words are compared, but only once two have the same form.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::built::Built;
use super::tree::{Node, Tree};
use crate::graph::{Copier, Graph};
use crate::ids::{FormId, Id, NodeId};
use crate::limits;

type Uncompared = (NodeId, Option<Arc<Built>>);

#[derive(Default)]
pub(super) struct Duplicates {
    /// How many words of the tree are in `uncompared` or `seen`.
    listed: usize,
    /// For each form that a word has, those that are not in `seen`, with what has been built of them.
    uncompared: FxHashMap<FormId, Vec<Uncompared>>,
    seen: FxHashSet<(FormId, Graph)>,
    copier: Copier,
    /// The cells that it keeps.
    pub held: usize,
}

impl Duplicates {
    /// Whether `node` is new. If so, it has to be the next word of the tree. `work` grows by what
    /// the comparison has cost.
    pub fn admits(&mut self, tree: &Tree, node: &mut Node, work: &mut usize) -> bool {
        for (index, earlier) in tree.nodes.iter().enumerate().skip(self.listed) {
            debug_assert!(
                earlier.patch.is_some(),
                "a word without a patch is listed at once"
            );
            self.uncompared
                .entry(earlier.form)
                .or_default()
                .push((NodeId::from_index(index), None));
        }
        self.listed = tree.nodes.len();
        let is_new = match self.uncompared.get_mut(&node.form).map(std::mem::take) {
            None => {
                self.held += node
                    .built
                    .as_ref()
                    .map_or(0, |built| built.graph.cells.len());
                self.uncompared.insert(
                    node.form,
                    vec![(NodeId::from_index(self.listed), node.built.clone())],
                );
                true
            }
            Some(earlier) => {
                for (id, built) in earlier {
                    self.insert(
                        tree,
                        node.form,
                        &built.unwrap_or_else(|| tree.built(&tree[id])),
                        work,
                    );
                }
                let canonical = self.insert(tree, node.form, &tree.built(node), work);
                node.built = canonical.map(Built::new);
                node.built.is_some()
            }
        };
        self.listed += usize::from(is_new);
        is_new
    }

    /// The canonical graph of a word, if that is new.
    fn insert(
        &mut self,
        tree: &Tree,
        form: FormId,
        built: &Built,
        work: &mut usize,
    ) -> Option<Graph> {
        let graph = self
            .copier
            .copy(&tree.engine.image.signature, &built.graph)?;
        *work += std::mem::take(&mut self.copier.ordering_work);
        let is_new = self.seen.insert((form, graph.clone()));
        self.held += if is_new {
            graph.cells.len() + limits::WORD_OVERHEAD
        } else {
            0
        };
        is_new.then_some(graph)
    }
}
