//! Handles for what a grammar names. `lexicon!` writes a constant for each.

use std::fmt;
use std::hash::{Hash, Hasher};

use crate::derive::Recipe;
use crate::graph::Graph;
use crate::ids::{FeatureId, InstanceId, RuleId, TypeId};
use crate::{Lexicon, Structure};

/// The lexicon that a name belongs to.
#[derive(Clone, Copy)]
pub(crate) enum Owner<'l> {
    Borrowed(&'l Lexicon<'l>),
    /// For constants. rustc checks all that a constant refers to, so with a reference it would
    /// go through the tables once for each of thousands of names.
    Static(fn() -> &'static Lexicon<'static>),
}

impl<'l> From<&'l Lexicon<'l>> for Owner<'l> {
    #[inline]
    fn from(lexicon: &'l Lexicon<'l>) -> Self {
        Owner::Borrowed(lexicon)
    }
}

impl<'l> From<Owner<'l>> for &'l Lexicon<'l> {
    #[inline]
    fn from(owner: Owner<'l>) -> Self {
        match owner {
            Owner::Borrowed(lexicon) => lexicon,
            Owner::Static(lexicon) => lexicon(),
        }
    }
}

macro_rules! handle {
    ($(#[$doc:meta])* $name:ident, $id:ty, $names:ident, $field:ident: $owner:ty) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name<'l> {
            pub(crate) $field: $owner,
            pub(crate) id: $id,
        }

        impl<'l> $name<'l> {
            #[inline]
            pub(crate) fn new(lexicon: &'l Lexicon<'l>, id: $id) -> Self {
                let $field = lexicon.into();
                $name { $field, id }
            }

            #[inline]
            pub(crate) fn lexicon(self) -> &'l Lexicon<'l> {
                self.$field.into()
            }

            /// Its name in the grammar.
            pub fn name(self) -> &'l str {
                self.lexicon().image().names.$names.get(self.id)
            }
        }

        impl PartialEq for $name<'_> {
            fn eq(&self, other: &Self) -> bool {
                self.id == other.id && self.lexicon().is(other.lexicon())
            }
        }

        impl Eq for $name<'_> {}

        impl Hash for $name<'_> {
            fn hash<H: Hasher>(&self, state: &mut H) {
                self.id.hash(state);
            }
        }

        impl fmt::Debug for $name<'_> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.name())
            }
        }

        impl fmt::Display for $name<'_> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.name())
            }
        }
    };
}
pub(crate) use handle;

handle! {
    /// A type of a lexicon's hierarchy. Its name is in lower case.
    Type, TypeId, types, owner: Owner<'l>
}
handle! {
    /// A feature. Its name is in upper case.
    Feature, FeatureId, features, owner: Owner<'l>
}
handle! {
    /// A lexical rule.
    Rule, RuleId, rules, owner: Owner<'l>
}
handle! {
    /// A named structure, such as a phrase rule or a root, for the parser's own use.
    Instance, InstanceId, instances, owner: Owner<'l>
}

impl<'l> Type<'l> {
    /// Whether `other` is this type or one under it.
    pub fn subsumes(self, other: Type<'_>) -> bool {
        self.lexicon().is(other.lexicon()) && self.lexicon().signature().subsumes(self.id, other.id)
    }

    /// The features that every structure of this type has, in the order of their names.
    pub fn features(self) -> impl Iterator<Item = Feature<'l>> {
        let lexicon = self.lexicon();
        lexicon
            .signature()
            .features_of(self.id)
            .iter()
            .map(move |id| Feature::new(lexicon, id))
    }

    /// The most general structure of this type.
    pub fn structure(self) -> Structure<'l> {
        let graph = Graph::of_type(self.lexicon().signature(), self.id, 0);
        Structure::new(self.lexicon(), graph)
    }
}

impl Rule<'_> {
    /// Whether it has affix patterns or irregular forms.
    pub fn spells(self) -> bool {
        self.lexicon().image().speller.affix_of(self.id).is_some()
    }
}

impl<'l> Instance<'l> {
    /// Its status in the grammar: `rule` for a phrase rule, `generic-lex-entry` and so on.
    pub fn status(self) -> Option<&'l str> {
        Some(
            self.lexicon()
                .image()
                .instances
                .get(self.id)
                .status
                .as_str(),
        )
        .filter(|status| !status.is_empty())
    }

    /// A copy of its structure.
    pub fn structure(self) -> Structure<'l> {
        let row = self.lexicon().image().instances.get(self.id);
        Structure::of_recipe(self.lexicon(), Recipe::new(row.ty, row.patch, None))
    }
}
