//! The Rust names of what a grammar names, and the constants that stand for them.

use std::cell::RefCell;
use std::collections::BTreeSet;

use lr_runtime::internal::ids::{FeatureId, Id, IdVec, InstanceId, RuleId, TypeId};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};

use super::identifiers;
use crate::emit::compilation::Findings;

/// The modules of constants, and the runtime's type for each.
pub const MODULES: [(&str, &str); 4] = [
    ("types", "Type"),
    ("features", "Feature"),
    ("rules", "Rule"),
    ("instances", "Instance"),
];

/// The constants for one kind of name.
pub struct Constants<'c, I> {
    names: IdVec<I, &'c str>,
    identifiers: IdVec<I, String>,
    /// Those that the functions refer to.
    used: RefCell<BTreeSet<I>>,
}

pub struct Names<'c> {
    pub types: Constants<'c, TypeId>,
    pub features: Constants<'c, FeatureId>,
    pub rules: Constants<'c, RuleId>,
    pub instances: Constants<'c, InstanceId>,
}

pub fn number(id: impl Id) -> Literal {
    Literal::usize_unsuffixed(id.index())
}

pub fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

impl<'c> Names<'c> {
    pub fn new(Findings { grammar, types, .. }: &'c Findings) -> Self {
        Names {
            types: Constants::new(types.names.iter().map(String::as_str)),
            features: Constants::new(types.feature_names.iter().map(String::as_str)),
            rules: Constants::new(grammar.rules.iter().map(|rule| grammar.text(rule.name))),
            instances: Constants::new(grammar.instances.iter().map(|each| grammar.text(each.name))),
        }
    }

    pub fn ty(&self, ty: TypeId) -> TokenStream {
        let name = self.types.refer(ty);
        quote!(t::#name)
    }

    pub fn feature(&self, feature: FeatureId) -> TokenStream {
        let name = self.features.refer(feature);
        quote!(f::#name)
    }

    pub fn rule(&self, rule: RuleId) -> TokenStream {
        let name = self.rules.refer(rule);
        quote!(r::#name)
    }

    /// The number keeps names apart that differ only in their underscores.
    pub fn rule_function(&self, rule: RuleId) -> String {
        format!("rule_{}_{}", rule.index(), self.rules.in_lower_case(rule))
    }

    /// The variable for the node in a register, named for the feature that leads to it.
    pub fn variable(&self, feature: FeatureId, register: usize) -> Ident {
        let name = self.features.in_lower_case(feature);
        let start = if name.starts_with(|first: char| first.is_ascii_alphabetic()) {
            ""
        } else {
            "x"
        };
        format_ident!("{start}{name}_{register}")
    }
}

impl<'c, I: Id> Constants<'c, I> {
    fn new(names: impl Iterator<Item = &'c str>) -> Self {
        let names: IdVec<I, &str> = names.collect();
        Constants {
            identifiers: identifiers::constants(&names).into(),
            names,
            used: RefCell::default(),
        }
    }

    fn refer(&self, id: I) -> Ident {
        self.used.borrow_mut().insert(id);
        ident(&self.identifiers[id])
    }

    fn in_lower_case(&self, id: I) -> String {
        let words = self.identifiers[id]
            .split('_')
            .filter(|word| !word.is_empty());
        words.collect::<Vec<_>>().join("_").to_ascii_lowercase()
    }

    /// A name as it stands in a doc comment.
    pub fn quoted(&self, id: I) -> String {
        format!("`{}`", identifiers::quoted(self.names[id]))
    }

    /// The ids that the functions use, as a module of constants of the runtime's type `kind`.
    pub fn private_module(&self, module: &str, kind: &str) -> TokenStream {
        let (module, kind) = (ident(module), ident(kind));
        let constant = |&id: &I| {
            let (name, id) = (ident(&self.identifiers[id]), number(id));
            quote!(pub const #name: #kind = #kind::new(#id);)
        };
        let constants: TokenStream = self.used.borrow().iter().map(constant).collect();
        quote!(mod #module { use super::#kind; #constants })
    }

    pub fn public_module(
        &self,
        (module, kind): (&str, &str),
        is_public: impl Fn(I) -> bool,
    ) -> TokenStream {
        let about = format!(" The grammar's {module}.");
        let (make, kind) = (
            format_ident!("{}_constant", kind.to_lowercase()),
            ident(kind),
        );
        let constants = self.names.ids().filter(|&id| is_public(id)).map(|id| {
            let (about, name) = (
                format!(" {}", self.quoted(id)),
                ident(&self.identifiers[id]),
            );
            let id = number(id);
            quote!(#[doc = #about] pub const #name: Handle = handle(#id);)
        });
        let module = ident(module);
        quote! {
            #[doc = #about]
            pub mod #module {
                type Handle = super::runtime::#kind<'static>;
                const fn handle(id: u32) -> Handle {
                    super::runtime::raw::#make(super::lexicon, id)
                }
                #(#constants)*
            }
        }
    }
}
