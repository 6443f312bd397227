//! A structure as plain data, in which every node has a number: for printing and for storing.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;

use crate::graph::{Failure, Graph, Unifier};
use crate::ids::{Address, Id};
use crate::{Lexicon, Structure};

/// A structure as a plain list of numbered nodes. With the `serde` feature it can be serialized and
/// deserialized; a [`Structure`] serializes as this too.
///
/// ```
/// # mod english { lr_macros::lexicon!("doc/english.lr"); }
/// # use english::{LEXICON, types};
/// let flat = types::VERB.structure().to_flat();
/// assert_eq!(flat.nodes.len(), 2);
/// assert_eq!(lr_runtime::Structure::from_flat(&LEXICON, &flat), Ok(types::VERB.structure()));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Flat<'a> {
    /// The nodes, each numbered by its place here. The first is the outermost.
    pub nodes: Vec<FlatNode<'a>>,
    /// The waiting appends, each `a ++ b = c` as the numbers of the nodes `a`, `b` and `c`.
    #[cfg_attr(
        feature = "serde",
        serde(default, skip_serializing_if = "Vec::is_empty")
    )]
    pub appends: Vec<[usize; 3]>,
}

/// A node of a [`Flat`] structure.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(untagged)
)]
pub enum FlatNode<'a> {
    /// A node of some type.
    Typed {
        /// The type's name.
        #[cfg_attr(feature = "serde", serde(rename = "type"))]
        ty: Cow<'a, str>,
        /// For each feature's name, the number of its value.
        #[cfg_attr(
            feature = "serde",
            serde(default, skip_serializing_if = "BTreeMap::is_empty")
        )]
        features: BTreeMap<Cow<'a, str>, usize>,
    },
    /// A string.
    Text {
        /// Its text.
        string: String,
    },
}

/// Why [`Structure::from_flat`] has failed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FlatError(String);

impl fmt::Display for FlatError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for FlatError {}

/// Gives each node a number when it is first met.
struct Numbering {
    graph: Graph,
    numbers: Vec<Option<usize>>,
    addresses: Vec<Address>,
}

impl Numbering {
    fn number(&mut self, lexicon: &Lexicon, at: Address) -> usize {
        let (at, _) = self.graph.open(lexicon.signature(), at);
        self.numbers.resize(self.graph.cells.len(), None);
        *self.numbers[at.index()].get_or_insert_with(|| {
            self.addresses.push(at);
            self.addresses.len() - 1
        })
    }
}

impl<'l> Structure<'l> {
    /// All its nodes, numbered. Pending entries are left out.
    pub fn to_flat(&self) -> Flat<'l> {
        let (lexicon, image) = (self.lexicon, self.lexicon.image());
        let graph = self.without_pending().canonical();
        let (root, appends) = (graph.root, graph.appends.clone());
        let mut numbering = Numbering {
            graph,
            numbers: Vec::new(),
            addresses: Vec::new(),
        };
        numbering.number(lexicon, root);
        let appends = appends
            .iter()
            .map(|append| append.map(|list| numbering.number(lexicon, list)))
            .collect();
        let mut nodes = Vec::new();
        while let Some(&at) = numbering.addresses.get(nodes.len()) {
            let cell = numbering.graph.cell(at);
            if cell.is_text() {
                nodes.push(FlatNode::Text {
                    string: numbering.graph.text(at).to_owned(),
                });
                continue;
            }
            let mut features = BTreeMap::new();
            if cell.is_node() {
                for (slot, feature) in image.signature.slots_of(cell) {
                    if !numbering.graph.resolve(at + slot).1.is_absent() {
                        features.insert(
                            image.names.features.get(feature).into(),
                            numbering.number(lexicon, at + slot),
                        );
                    }
                }
            }
            nodes.push(FlatNode::Typed {
                ty: image.names.types.get(cell.ty()).into(),
                features,
            });
        }
        Flat { nodes, appends }
    }

    /// The structure that `flat` describes. What it leaves out is filled in from the types,
    /// except for deleted daughters.
    ///
    /// # Errors
    ///
    /// If it has a name that `lexicon` lacks, a number that is no node, a clash or a cycle, or
    /// if it is too large.
    pub fn from_flat(lexicon: &'l Lexicon<'l>, flat: &Flat<'_>) -> Result<Self, FlatError> {
        let signature = lexicon.signature();
        let mut unifier = Unifier::new(signature, Graph::default());
        let too_large = || FlatError("it is larger than a structure can be".to_owned());
        unifier
            .check_room(flat.nodes.len())
            .map_err(|_| too_large())?;
        let addresses: Vec<Address> = flat.nodes.iter().map(|_| unifier.fresh()).collect();
        let address = |number: usize| {
            addresses
                .get(number)
                .copied()
                .ok_or_else(|| FlatError(format!("there is no node {number}")))
        };
        let unknown = |what: &str, name: &str| FlatError(format!("unknown {what} `{name}`"));
        unifier.graph.root = address(0)?;
        for (number, node) in flat.nodes.iter().enumerate() {
            let clash = |failure| match failure {
                Failure::Clash => FlatError(format!(
                    "node {number} does not fit the types of the lexicon"
                )),
                Failure::Limit => too_large(),
            };
            let at = address(number)?;
            match node {
                FlatNode::Text { string } => unifier.bind_text(at, string).map_err(clash)?,
                FlatNode::Typed { ty, features } => {
                    let ty = lexicon.type_named(ty).ok_or_else(|| unknown("type", ty))?;
                    unifier.narrow(at, ty.id).map_err(clash)?;
                    for (feature, &value) in features {
                        let feature = lexicon
                            .feature(feature)
                            .ok_or_else(|| unknown("feature", feature))?;
                        let slot = unifier.descend(at, feature.id).map_err(clash)?;
                        unifier.unify(slot, address(value)?).map_err(clash)?;
                    }
                }
            }
        }
        let unsatisfiable = |failure| match failure {
            Failure::Clash => {
                FlatError("it has a cycle, or an append that no lists satisfy".to_owned())
            }
            Failure::Limit => too_large(),
        };
        for &[front, back, whole] in &flat.appends {
            unifier
                .add_append([address(front)?, address(back)?, address(whole)?])
                .map_err(unsatisfiable)?;
        }
        unifier.settle().map_err(unsatisfiable)?;
        let is_listed = |name: &str| matches!(&flat.nodes[0], FlatNode::Typed { features, .. } if features.contains_key(name));
        let deleted: Vec<_> = lexicon
            .deleted_daughters()
            .filter(|feature| !is_listed(feature.name()))
            .collect();
        Ok(Structure::new(lexicon, unifier.graph).without(&deleted))
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Structure<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if !self.pending.is_empty() {
            return Err(serde::ser::Error::custom(
                "resolve a structure's pending entries before serializing it",
            ));
        }
        self.to_flat().serialize(serializer)
    }
}
