//! A finished graph, with what the quick check has found out about it.

use std::sync::{Arc, OnceLock};

use crate::format::image::Image;
use crate::format::signature::Signature;
use crate::graph::{Graph, Outline, View};
use crate::ids::Address;
use crate::limits;

fn compacted(signature: &Signature, graph: &Graph) -> Graph {
    graph
        .canonical(signature)
        .expect("a structure has no cycle")
}

/// A graph that no longer changes, so that structures can share it.
#[derive(Debug)]
pub struct Built {
    pub graph: Graph,
    /// The size of the largest graph without dead cells that has gone into it.
    pub compact_size: usize,
    outline: OnceLock<Outline>,
    /// Those of the first nodes that something has been unified into.
    inner_outlines: [OnceLock<(Address, Outline)>; limits::CHECKED_NODES],
}

impl Built {
    #[inline]
    fn with_size(graph: Graph, compact_size: usize) -> Arc<Built> {
        Arc::new(Built {
            graph,
            compact_size,
            outline: OnceLock::new(),
            inner_outlines: Default::default(),
        })
    }

    #[inline]
    pub fn outline(&self, image: &Image) -> &Outline {
        self.outline
            .get_or_init(|| Outline::of(&image.signature, &image.phrases, self.graph.view()))
    }

    /// The outline of one of its nodes, unless too many others have been asked for.
    #[inline]
    pub fn outline_of(&self, image: &Image, node: View) -> Option<&Outline> {
        let at = node.address_in(&self.graph)?;
        if at == self.graph.target(self.graph.root) {
            return Some(self.outline(image));
        }
        let outline = || (at, Outline::of(&image.signature, &image.phrases, node));
        let mut kept = self
            .inner_outlines
            .iter()
            .map(|kept| kept.get_or_init(outline));
        kept.find(|kept| kept.0 == at).map(|kept| &kept.1)
    }

    #[inline]
    pub fn new(graph: Graph) -> Arc<Built> {
        let compact_size = graph.cells.len();
        Built::with_size(graph, compact_size)
    }

    /// A graph that has been made from others. It sheds its dead cells once they may be most of it.
    pub fn grown(signature: &Signature, graph: Graph, compact_size: usize) -> Arc<Built> {
        if graph.cells.len()
            > limits::SMALLEST_COMPACTED.max(compact_size * limits::GROWTH_BEFORE_COMPACTION)
        {
            return Built::new(compacted(signature, &graph));
        }
        Built::with_size(graph, compact_size)
    }

    pub fn compacted(signature: &Signature, graph: &Graph) -> Arc<Built> {
        Built::new(compacted(signature, graph))
    }
}
