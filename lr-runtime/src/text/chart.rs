//! The lattice that mapping rules rewrite: items between vertices, in the order of their making.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use smallvec::SmallVec;

use crate::ids::{Id, IdVec};

crate::declare_ids! {
    VertexId,
    EdgeId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Span {
    pub start: VertexId,
    pub end: VertexId,
}

pub(super) struct Edge<T> {
    pub span: Span,
    pub item: T,
    pub is_live: bool,
}

#[derive(Default)]
struct Vertex {
    /// Every edge leads to a higher rank.
    rank: usize,
    leaving: SmallVec<[EdgeId; 4]>,
    arriving: SmallVec<[EdgeId; 4]>,
    /// The last walk that has reached it.
    walk: usize,
}

pub(super) struct Chart<T> {
    pub edges: IdVec<EdgeId, Edge<T>>,
    vertices: IdVec<VertexId, Vertex>,
    /// The live edges, and those that have been removed since the last `tidy`.
    listed: Vec<EdgeId>,
    has_removed: bool,
    /// From the first vertex to the last.
    pub whole: Span,
    /// The vertices that the last walk has reached.
    reached: Vec<VertexId>,
    walks: usize,
}

impl<T> Chart<T> {
    /// Vertices from left to right, with no edges.
    pub fn new(vertices: usize) -> Self {
        let vertex = |rank| Vertex {
            rank,
            ..Vertex::default()
        };
        Chart {
            edges: IdVec::default(),
            vertices: (0..vertices.max(1)).map(vertex).collect(),
            listed: Vec::new(),
            has_removed: false,
            whole: Span {
                start: VertexId::default(),
                end: VertexId::from_index(vertices.saturating_sub(1)),
            },
            reached: Vec::new(),
            walks: 0,
        }
    }

    pub fn vertex_count(&self) -> usize {
        self.vertices.len()
    }

    #[inline]
    pub fn rank(&self, vertex: VertexId) -> usize {
        self.vertices[vertex].rank
    }

    #[inline]
    pub fn leaving(&self, vertex: VertexId) -> &[EdgeId] {
        &self.vertices[vertex].leaving
    }

    #[inline]
    pub fn arriving(&self, vertex: VertexId) -> &[EdgeId] {
        &self.vertices[vertex].arriving
    }

    /// Its rank is right only after the next `sort`.
    pub fn add_vertex(&mut self) -> VertexId {
        self.vertices.add(Vertex::default())
    }

    pub fn add(&mut self, span: Span, item: T) -> EdgeId {
        let id = self.edges.add(Edge {
            span,
            item,
            is_live: true,
        });
        self.vertices[span.start].leaving.push(id);
        self.vertices[span.end].arriving.push(id);
        self.listed.push(id);
        id
    }

    pub fn remove(&mut self, id: EdgeId) {
        let edge = &mut self.edges[id];
        (edge.is_live, self.has_removed) = (false, true);
        let leaving = &mut self.vertices[edge.span.start].leaving;
        leaving.retain(|other| *other != id);
        let arriving = &mut self.vertices[edge.span.end].arriving;
        arriving.retain(|other| *other != id);
    }

    pub fn tidy(&mut self) {
        if std::mem::take(&mut self.has_removed) {
            self.listed.retain(|&id| self.edges[id].is_live);
        }
    }

    /// The live edges, oldest first. Ask after `tidy`.
    pub fn live(&self) -> &[EdgeId] {
        debug_assert!(!self.has_removed);
        &self.listed
    }

    /// Ranks the vertices anew, keeping the order of those that no path joins. False if the edges
    /// form a circle.
    pub fn sort(&mut self) -> bool {
        self.tidy();
        let counts = self.vertices.iter().map(|vertex| vertex.arriving.len());
        let mut entering: IdVec<VertexId, usize> = counts.collect();
        let sources = self.vertices.ids().filter(|&id| entering[id] == 0);
        let mut ready: BinaryHeap<_> = sources.map(|id| Reverse((self.rank(id), id))).collect();
        let mut ranked = 0;
        while let Some(Reverse((_, vertex))) = ready.pop() {
            self.vertices[vertex].rank = ranked;
            ranked += 1;
            for &id in self.leaving(vertex) {
                let end = self.edges[id].span.end;
                entering[end] -= 1;
                if entering[end] == 0 {
                    ready.push(Reverse((self.rank(end), end)));
                }
            }
        }
        ranked == self.vertices.len()
    }

    /// Takes the first vertex and the last by their ranks.
    pub fn find_ends(&mut self) {
        let (ids, rank) = (self.vertices.ids(), |&id: &VertexId| self.rank(id));
        self.whole = Span {
            start: ids.clone().min_by_key(rank).unwrap_or_default(),
            end: ids.max_by_key(rank).unwrap_or_default(),
        };
    }

    /// Whether the two are the same, or a path leads from one to the other. `work` grows by what
    /// finding out has cost.
    #[inline]
    pub fn leads(&mut self, from: VertexId, to: VertexId, work: &mut usize) -> bool {
        if self.rank(from) >= self.rank(to) {
            return from == to;
        }
        self.walk(from, to, work);
        self.vertices[to].walk == self.walks
    }

    /// The edges that may lie within a span, oldest first.
    pub fn within(&mut self, span: Span, work: &mut usize) -> SmallVec<[EdgeId; 16]> {
        self.walk(span.start, span.end, work);
        let inner = self.reached.iter().filter(|&&vertex| vertex != span.end);
        let edges = inner.flat_map(|&vertex| self.leaving(vertex));
        let mut edges: SmallVec<_> = edges.copied().collect();
        edges.sort_unstable();
        edges
    }

    /// Marks all that `from` leads to, as far as the rank of `to`.
    fn walk(&mut self, from: VertexId, to: VertexId, work: &mut usize) {
        self.walks += 1;
        self.reached.clear();
        self.reached.push(from);
        let (last, mut done) = (self.rank(to), 0);
        while let Some(&vertex) = self.reached.get(done) {
            done += 1;
            *work += self.leaving(vertex).len();
            for index in 0..self.leaving(vertex).len() {
                let end = self.edges[self.leaving(vertex)[index]].span.end;
                let next = &mut self.vertices[end];
                if next.rank <= last && next.walk != self.walks {
                    next.walk = self.walks;
                    self.reached.push(end);
                }
            }
        }
    }
}
