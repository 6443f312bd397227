//! Takes the product's structures and words, gives them in the oracle's terms.

use std::collections::BTreeMap;

use lr_runtime::{FlatNode, Lexicon, Structure, Type};

use crate::oracle::derive::Word;
use crate::oracle::grammar::Name;
use crate::oracle::graph::{Graph, Node};
use crate::oracle::signature::{Signature, TypeSet};

pub struct Bridge<'s> {
    pub signature: &'s Signature<'s>,
    types: BTreeMap<String, TypeSet>,
    features: BTreeMap<TypeSet, Vec<(Name, Name)>>,
}

/// The number in a name such as `r2`.
fn number(name: &str) -> usize {
    name[1..].parse().unwrap()
}

impl<'s> Bridge<'s> {
    pub fn new<'l>(signature: &'s Signature<'s>, lexicon: &'l Lexicon<'l>) -> Self {
        let written_under = |ty: Type| {
            let is_under = |name| ty.subsumes(lexicon.type_named(name).unwrap());
            let written = signature.types.iter().enumerate();
            let under = written.filter(|(_, written)| is_under(written.name));
            (
                ty.name().to_owned(),
                under.map(|(index, _)| 1 << index).sum(),
            )
        };
        let types: BTreeMap<_, _> = lexicon.types().map(written_under).collect();
        Bridge {
            signature,
            features: types
                .values()
                .map(|&ty| (ty, signature.features(ty)))
                .collect(),
            types,
        }
    }

    pub fn ty(&self, name: &str) -> TypeSet {
        self.types[name]
    }

    pub fn graph(&self, structure: &Structure) -> Graph<'s> {
        let flat = structure.to_flat();
        let node = |node: &FlatNode| match node {
            FlatNode::Text { string } => Node {
                ty: self.ty("string"),
                text: Some(string.clone()),
                ..Node::default()
            },
            FlatNode::Typed { ty, features } => {
                let all = self.features[&self.ty(ty)].iter();
                let arcs = all.filter_map(|&(name, _)| Some((name, *features.get(name)?)));
                let arcs = BTreeMap::from_iter(arcs);
                assert_eq!(arcs.len(), features.len(), "`{ty}` has a foreign feature");
                Node {
                    ty: self.ty(ty),
                    arcs,
                    ..Node::default()
                }
            }
        };
        Graph {
            signature: self.signature,
            nodes: flat.nodes.iter().map(node).collect(),
            root: 0,
            appends: flat.appends,
        }
    }

    /// In TDL it leaves out two things that the oracle does not model: whether the daughters are
    /// deleted, and whether a new orthography ends in the same empty list as the old one.
    pub fn canonical(&self, structure: &Structure) -> String {
        let mut graph = self.graph(structure);
        let blank = |graph: &mut Graph, at: usize, feature, ty| {
            let blank = graph.fresh();
            graph.narrow(blank, ty).unwrap();
            graph.nodes[at].arcs.insert(feature, blank);
        };
        if let Some(orthography) = graph.get(0, "STEM") {
            blank(&mut graph, 0, "ARGS", self.ty("list"));
            let rests = std::iter::successors(Some(orthography), |&at| graph.get(at, "REST"));
            if let [.., last, end] = Vec::from_iter(rests)[..] {
                let ty = graph.node(end).ty;
                blank(&mut graph, last, "REST", ty);
            }
        }
        graph.canonical()
    }

    pub fn word(&self, word: &lr_runtime::Word) -> Word {
        Word {
            entry: number(word.entry().name()),
            rules: word
                .rules()
                .iter()
                .map(|rule| number(rule.name()))
                .collect(),
            form: word.form().to_owned(),
            structure: self.canonical(word.structure()),
        }
    }
}
