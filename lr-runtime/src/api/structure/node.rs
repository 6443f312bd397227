//! Reading a structure node by node.

use std::fmt;

use crate::graph::View;
use crate::ids::FeatureId;
use crate::{Feature, Lexicon, Type};

/// A node of a [`Structure`](crate::Structure). Reading it copies and allocates nothing.
///
/// ```
/// # mod english { lr_macros::lexicon!("doc/english.lr"); }
/// # use english::{LEXICON, features, types};
/// let walk = LEXICON.entry("walk").unwrap().structures().next().unwrap();
/// let comps = walk.get(&[features::COMPS]).unwrap();
/// let heads: Vec<_> = comps.elements().map(|element| element.ty()).collect();
/// assert_eq!(heads, [types::NOUN]);
/// assert_eq!(comps.list_length(), Some(1));
/// assert!(!comps.may_unify(types::NULL.structure().root()));
/// ```
#[derive(Clone, Copy)]
pub struct Node<'s, 'l> {
    pub(super) lexicon: &'l Lexicon<'l>,
    pub(super) view: View<'s>,
}

impl<'s, 'l: 's> Node<'s, 'l> {
    /// Its type; that of a string is `string`.
    #[inline]
    pub fn ty(self) -> Type<'l> {
        Type::new(self.lexicon, self.view.ty(self.lexicon.signature()))
    }

    /// Its text, if it is a string.
    pub fn text(self) -> Option<&'s str> {
        self.view.text()
    }

    /// Its value of a feature, unless its type lacks the feature or it has been deleted.
    #[inline]
    pub fn get(self, feature: Feature<'_>) -> Option<Self> {
        if self.lexicon.is(feature.lexicon()) {
            self.child(feature.id)
        } else {
            None
        }
    }

    /// Its features with their values, in the order of their names.
    pub fn features(self) -> impl Iterator<Item = (Feature<'l>, Self)> {
        let lexicon = self.lexicon;
        let children = self.view.children(lexicon.signature());
        children.map(move |(id, view)| (Feature::new(lexicon, id), Node { lexicon, view }))
    }

    /// The elements of a list, as far as they are known.
    pub fn elements(self) -> impl Iterator<Item = Self> {
        let lists = self.lexicon.signature().lists();
        std::iter::successors(Some(self), move |list| list.child(lists?.rest))
            .map_while(move |list| list.child(lists?.first))
    }

    /// The length of a list. `None` if the list may go on, as `< a, ... >` may, or if this is no list.
    pub fn list_length(self) -> Option<usize> {
        self.view.list_length(self.lexicon.signature())
    }

    /// A quick check that copies nothing: `false` means that the two nodes cannot unify, and `true`
    /// that they might. It compares types and strings, and ignores reentrancies and appends.
    pub fn may_unify(self, other: Node<'s, '_>) -> bool {
        let signature = self.lexicon.signature();
        self.lexicon.is(other.lexicon) && self.view.may_unify(signature, other.view)
    }

    #[inline]
    fn child(self, feature: FeatureId) -> Option<Self> {
        Some(Node {
            lexicon: self.lexicon,
            view: self.view.get(self.lexicon.signature(), feature)?,
        })
    }
}

impl fmt::Debug for Node<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.text() {
            Some(text) => write!(f, "{text:?}"),
            None => write!(f, "{}", self.ty()),
        }
    }
}
