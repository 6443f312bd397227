//! Takes numbered nodes, gives trees with tags, for `text` and `latex` to print.
//!
//! No tree is deeper than a limit: what lies further down gets a tag and a tree of its own. So
//! the printers may recurse, and their output does not grow with the square of the depth.

pub mod latex;
pub mod text;

use std::collections::VecDeque;

use lr_compiler::inspect::{ListTypes, Nodes};
use lr_runtime::FlatNode;

const DEEPEST: usize = 32;

pub struct Tree<'n> {
    pub tag: Option<usize>,
    pub body: Body<'n>,
}

pub enum Body<'n> {
    /// The value is shown at another use of the tag.
    Elsewhere,
    Type(&'n str),
    /// With its quotes.
    Text(String),
    Features(&'n str, Vec<(&'n str, Tree<'n>)>),
    List(Vec<Tree<'n>>, End<'n>),
}

pub enum End<'n> {
    Closed,
    Open,
    Rest(Box<Tree<'n>>),
}

pub struct Matrices<'n> {
    pub roots: Vec<Tree<'n>>,
    /// The values that lay too deep, and those that only appends reach.
    pub continued: Vec<Tree<'n>>,
    /// The tags of each waiting append's front, back and whole.
    pub appends: Vec<[usize; 3]>,
}

struct Builder<'n> {
    nodes: &'n Nodes<'n>,
    lists: ListTypes<'n>,
    deepest: usize,
    uses: Vec<u32>,
    tags: Vec<Option<usize>>,
    tags_given: usize,
    postponed: VecDeque<usize>,
}

impl<'n> Matrices<'n> {
    pub fn new(nodes: &'n Nodes<'n>, lists: ListTypes<'n>) -> Self {
        Self::no_deeper_than(DEEPEST, nodes, lists)
    }

    fn no_deeper_than(deepest: usize, nodes: &'n Nodes<'n>, lists: ListTypes<'n>) -> Self {
        let mut uses = vec![0; nodes.nodes.len()];
        let values = (0..uses.len())
            .flat_map(|node| nodes.features(node))
            .map(|(_, value)| value);
        for node in values.chain(
            nodes
                .roots
                .iter()
                .chain(nodes.appends.as_flattened())
                .copied(),
        ) {
            uses[node] += 1;
        }
        let mut builder = Builder {
            nodes,
            lists,
            deepest,
            tags: vec![None; uses.len()],
            uses,
            tags_given: 0,
            postponed: VecDeque::new(),
        };
        let roots = nodes
            .roots
            .iter()
            .map(|&root| builder.tree(root, 0))
            .collect();
        let appends = nodes
            .appends
            .iter()
            .map(|append| append.map(|list| builder.postpone(list)))
            .collect();
        let mut continued = Vec::new();
        while let Some(node) = builder.postponed.pop_front() {
            continued.push(Tree {
                tag: builder.tags[node],
                body: builder.body(node, 0),
            });
        }
        Matrices {
            roots,
            continued,
            appends,
        }
    }
}

impl<'n> Builder<'n> {
    fn give_tag(&mut self, node: usize) -> usize {
        self.tags_given += 1;
        *self.tags[node].insert(self.tags_given)
    }

    fn postpone(&mut self, node: usize) -> usize {
        self.tags[node].unwrap_or_else(|| {
            self.postponed.push_back(node);
            self.give_tag(node)
        })
    }

    fn tree(&mut self, node: usize, depth: usize) -> Tree<'n> {
        let is_too_deep = depth >= self.deepest && self.nodes.features(node).next().is_some();
        if is_too_deep || self.tags[node].is_some() {
            return Tree {
                tag: Some(self.postpone(node)),
                body: Body::Elsewhere,
            };
        }
        Tree {
            tag: (self.uses[node] > 1).then(|| self.give_tag(node)),
            body: self.body(node, depth),
        }
    }

    fn body(&mut self, node: usize, depth: usize) -> Body<'n> {
        let nodes = self.nodes;
        match &nodes.nodes[node] {
            FlatNode::Text { .. } => Body::Text(nodes.title(node)),
            _ if self.is_atom(node, self.lists.null) => Body::List(Vec::new(), End::Closed),
            _ if nodes.first_and_rest(node, self.lists).is_some() => self.list(node, depth),
            FlatNode::Typed { ty, features } if features.is_empty() => Body::Type(ty),
            FlatNode::Typed { ty, .. } => {
                let values = nodes
                    .features(node)
                    .map(|(feature, value)| (feature, self.tree(value, depth + 1)));
                Body::Features(ty, values.collect())
            }
        }
    }

    fn list(&mut self, mut node: usize, depth: usize) -> Body<'n> {
        let mut elements = Vec::new();
        while (elements.is_empty() || self.uses[node] == 1)
            && let Some((first, rest)) = self.nodes.first_and_rest(node, self.lists)
        {
            elements.push(self.tree(first, depth + 1));
            node = rest;
        }
        let end = match self.uses[node] {
            1 if self.is_atom(node, self.lists.null) => End::Closed,
            1 if self.is_atom(node, self.lists.list) => End::Open,
            _ => End::Rest(Box::new(self.tree(node, depth + 1))),
        };
        Body::List(elements, end)
    }

    fn is_atom(&self, node: usize, name: &str) -> bool {
        matches!(&self.nodes.nodes[node], FlatNode::Typed { ty, features } if ty == name && features.is_empty())
    }
}
