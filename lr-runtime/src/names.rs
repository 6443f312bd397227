//! Handles for what a grammar names. `lexicon!` writes a constant for each.

use std::fmt;
use std::hash::{Hash, Hasher};

use crate::raw::image::Section;
use crate::raw::table::{Reader, numbers};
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
    ($(#[$doc:meta])* $name:ident, $section:ident, $field:ident: $owner:ty) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name<'l> {
            pub(crate) $field: $owner,
            pub(crate) id: u32,
        }

        impl<'l> $name<'l> {
            #[inline]
            pub(crate) fn new(lexicon: &'l Lexicon<'l>, id: u32) -> Self {
                let $field = lexicon.into();
                $name { $field, id }
            }

            #[inline]
            pub(crate) fn lexicon(self) -> &'l Lexicon<'l> {
                self.$field.into()
            }

            /// Its name in the grammar.
            pub fn name(self) -> &'l str {
                self.lexicon().image.section(Section::$section).text(self.id)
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
    Type, TypeNames, owner: Owner<'l>
}
handle! {
    /// A feature. Its name is in upper case.
    Feature, FeatureNames, owner: Owner<'l>
}
handle! {
    /// A lexical rule.
    Rule, RuleNames, owner: Owner<'l>
}
handle! {
    /// A named structure, such as a phrase rule or a root, for the parser's own use.
    Instance, Instances, owner: Owner<'l>
}

impl<'l> Type<'l> {
    /// Whether `other` is this type or one under it.
    pub fn subsumes(self, other: Type<'_>) -> bool {
        self.lexicon().is(other.lexicon())
            && self.lexicon().image.signature.subsumes(self.id, other.id)
    }

    /// The features that every structure of this type has, in the order of their names.
    pub fn features(self) -> impl Iterator<Item = Feature<'l>> {
        let lexicon = self.lexicon();
        numbers(lexicon.image.signature.features_of(self.id))
            .map(move |id| Feature::new(lexicon, id))
    }

    /// The most general structure of this type.
    pub fn structure(self) -> Structure<'l> {
        let mut graph = crate::raw::graph::Graph::default();
        graph.root = graph.push_constraint(&self.lexicon().image.signature, self.id);
        Structure::new(self.lexicon(), graph)
    }
}

impl Rule<'_> {
    /// Whether it has affix patterns or irregular forms.
    pub fn spells(self) -> bool {
        self.lexicon().image.speller.affix_of(self.id) != crate::raw::cell::NONE
    }
}

impl<'l> Instance<'l> {
    fn after_name(self) -> Reader<'l> {
        let mut row = Reader(
            self.lexicon()
                .image
                .section(Section::Instances)
                .row(self.id),
        );
        row.text_cells();
        row
    }

    /// Its status in the grammar: `rule` for a phrase rule, `generic-lex-entry` and so on.
    pub fn status(self) -> Option<&'l str> {
        Some(self.after_name().text()).filter(|status| !status.is_empty())
    }

    /// A copy of its structure.
    pub fn structure(self) -> Structure<'l> {
        let mut row = self.after_name();
        row.text_cells();
        Structure::new(
            self.lexicon(),
            self.lexicon().image.structure(row.number(), &[]),
        )
    }
}
