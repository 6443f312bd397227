//! A finished graph, with what the quick check has found out about it.

use std::sync::{Arc, OnceLock};

use crate::format::image::Image;
use crate::format::signature::Signature;
use crate::graph::{Graph, Outline, View};
use crate::ids::{FeatureId, Packed};
use crate::limits;

fn compacted(signature: &Signature, graph: &Graph) -> Graph {
    graph
        .canonical(signature)
        .expect("a structure has no cycle")
}

/// A short path as one number, so that finding its outline does not follow it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct PathKey(u64);

impl PathKey {
    #[inline(always)]
    fn of(mut path: impl Iterator<Item = FeatureId>) -> Option<PathKey> {
        // The compiler allows no more features than this has room for.
        const BITS: u32 = 12;
        let push = |key: u64, feature: FeatureId| {
            (key.leading_zeros() >= BITS).then(|| key << BITS | u64::from(feature.pack()))
        };
        path.try_fold(1, push).map(PathKey)
    }
}

/// A graph that no longer changes, so that structures can share it.
#[derive(Debug)]
pub struct Built {
    pub graph: Graph,
    /// The size of the largest graph without dead cells that has gone into it.
    pub compact_size: usize,
    outline: OnceLock<Outline>,
    /// Those of the first nodes that something has been unified into.
    inner_outlines: [OnceLock<(PathKey, Outline)>; limits::CHECKED_NODES],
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

    /// What `outline` has given before.
    #[inline(always)]
    pub fn known_outline(&self) -> Option<&Outline> {
        self.outline.get()
    }

    /// What `outline_at` has given before.
    #[inline(always)]
    pub fn known_outline_at(
        &self,
        path: impl ExactSizeIterator<Item = FeatureId>,
    ) -> Option<&Outline> {
        if path.len() == 0 {
            return self.known_outline();
        }
        let key = PathKey::of(path)?;
        let mut kept = self.inner_outlines.iter().map_while(OnceLock::get);
        kept.find(|(path, _)| *path == key)
            .map(|(_, outline)| outline)
    }

    /// The outline at a path, unless that is long or too many others have been asked for. `node`
    /// gives what is there; without one the outline says nothing.
    #[inline(always)]
    pub fn outline_at<'g>(
        &self,
        image: &Image<'g>,
        path: impl ExactSizeIterator<Item = FeatureId>,
        node: impl Fn() -> Option<View<'g>>,
    ) -> Option<&Outline> {
        if path.len() == 0 {
            return Some(self.outline(image));
        }
        let key = PathKey::of(path)?;
        let outline = |node| Outline::of_place(&image.signature, &image.phrases, node);
        for kept in &self.inner_outlines {
            let (path, outline) =
                kept.get_or_init(|| (key, node().map(outline).unwrap_or_default()));
            if *path == key {
                return Some(outline);
            }
        }
        None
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
