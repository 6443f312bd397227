//! Takes a compilation, gives Rust tokens: a function for each rule and each interaction
//! predicate, and a constant for each name.

mod identifiers;
mod predicates;
mod rules;

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use lr_runtime::raw::Machine;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};

use crate::method::natural_classes::Transition;
use crate::pipeline::Compilation;

/// The modules of constants, and the runtime's type for each.
pub const MODULES: [(&str, &str); 4] = [
    ("types", "Type"),
    ("features", "Feature"),
    ("rules", "Rule"),
    ("instances", "Instance"),
];

/// The constants for one kind of name.
struct Constants<'c> {
    names: Vec<&'c str>,
    identifiers: Vec<String>,
    /// Those that the functions refer to.
    used: RefCell<BTreeSet<u32>>,
}

struct Names<'c> {
    types: Constants<'c>,
    features: Constants<'c>,
    rules: Constants<'c>,
    instances: Constants<'c>,
}

fn number(value: impl TryInto<u64>) -> Literal {
    Literal::u64_unsuffixed(value.try_into().unwrap_or(u64::MAX))
}

fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

impl<'c> Constants<'c> {
    fn new(names: impl Iterator<Item = &'c str>) -> Self {
        let names: Vec<&str> = names.collect();
        Constants {
            identifiers: identifiers::constants(&names),
            names,
            used: RefCell::default(),
        }
    }

    fn refer(&self, id: u32) -> Ident {
        self.used.borrow_mut().insert(id);
        ident(&self.identifiers[id as usize])
    }

    /// The bare numbers that the functions use.
    fn numbers(&self) -> TokenStream {
        let constant = |&id: &u32| {
            let (name, id) = (ident(&self.identifiers[id as usize]), number(id));
            quote!(pub const #name: u32 = #id;)
        };
        self.used.borrow().iter().map(constant).collect()
    }

    fn public_module(
        &self,
        (module, kind): (&str, &str),
        is_public: impl Fn(usize) -> bool,
    ) -> TokenStream {
        let (about, make, kind) = (
            format!(" The grammar's {module}."),
            format_ident!("{}_constant", kind.to_lowercase()),
            ident(kind),
        );
        let constants = (0..self.names.len()).filter(|&id| is_public(id)).map(|id| {
            let (about, name) = (
                format!(" `{}`", identifiers::quoted(self.names[id])),
                ident(&self.identifiers[id]),
            );
            let id = number(id);
            quote!(#[doc = #about] pub const #name: Handle = handle(#id);)
        });
        let module = ident(module);
        quote! {
            #[doc = #about]
            pub mod #module {
                type Handle = ::lr_runtime::#kind<'static>;
                const fn handle(id: u32) -> Handle {
                    ::lr_runtime::raw::#make(super::lexicon, id)
                }
                #(#constants)*
            }
        }
    }
}

impl Names<'_> {
    fn rule_function(&self, rule: u32) -> Ident {
        // The number keeps names apart that differ only in their underscores.
        let constant = self.rules.identifiers[rule as usize].to_ascii_lowercase();
        let words: Vec<&str> = constant
            .split('_')
            .filter(|word| !word.is_empty())
            .collect();
        format_ident!("rule_{rule}_{}", words.join("_"))
    }
}

/// All that is generated but the tables. It depends on the grammar alone.
pub fn items(compilation: &Compilation) -> TokenStream {
    let (grammar, types) = (&compilation.grammar, &compilation.types);
    let names = Names {
        types: Constants::new(types.names.iter().map(String::as_str)),
        features: Constants::new(types.feature_names.iter().map(String::as_str)),
        rules: Constants::new(grammar.rules.iter().map(|rule| grammar.text(rule.name))),
        instances: Constants::new(
            grammar
                .instances
                .iter()
                .map(|instance| grammar.text(instance.name)),
        ),
    };
    let interpreter = &compilation.interpreter;
    let rules: TokenStream = (0..)
        .zip(&interpreter.rules.predicates)
        .map(|(rule, predicate)| rules::function(&names, rule, predicate))
        .collect();
    let called_versions = RefCell::new(BTreeMap::new());
    let callee = |clause: &Transition| {
        let general = names.rule_function(clause.rule);
        let passed = compilation.classes.transfers.rows().row(clause.transfer);
        match &compilation.certain_versions[clause.rule as usize] {
            Some(version) if clause.transfer != 0 && Machine::is_certain(passed) => {
                let name = format_ident!("certain_{general}");
                let mut called = called_versions.borrow_mut();
                called.insert(clause.rule, (name.clone(), version));
                name
            }
            _ => general,
        }
    };
    let predicates =
        predicates::functions(&interpreter.predicates, &interpreter.rules.affixes, callee);
    let versions = called_versions.into_inner().into_values();
    let versions: TokenStream = versions
        .map(|(name, version)| rules::program_function(&names, &name, version))
        .collect();
    let states = (0..interpreter.predicates.len()).map(predicates::name);
    let (type_numbers, feature_numbers) = (names.types.numbers(), names.features.numbers());
    let modules = [
        names
            .types
            .public_module(MODULES[0], |ty| types.definitions[ty].is_some()),
        names.features.public_module(MODULES[1], |_| true),
        names.rules.public_module(MODULES[2], |_| true),
        names.instances.public_module(MODULES[3], |_| true),
    ];
    let rule_functions = (0..interpreter.rules.count()).map(|rule| names.rule_function(rule));
    quote! {
        use ::core::option::Option::{self, Some};
        use ::lr_runtime::raw::{Generated, Machine, SPLIT, Step};

        /// The compiled lexicon.
        pub static LEXICON: ::lr_runtime::Lexicon<'static> = ::lr_runtime::raw::lexicon(TABLES, &FUNCTIONS);

        #[inline]
        fn lexicon() -> &'static ::lr_runtime::Lexicon<'static> { &LEXICON }

        static FUNCTIONS: Generated = Generated { predicates: &[#(#states),*], rules: &[#(#rule_functions),*] };

        #rules
        #versions
        #predicates

        mod t { #type_numbers }
        mod f { #feature_numbers }
        #(#modules)*
    }
}

/// The items in a module of their own, where nothing that the user has shadowed reaches them.
/// `tables` is an expression of type `&[u8; N]`.
pub fn module(items: &TokenStream, tables: &TokenStream) -> TokenStream {
    let modules = MODULES.map(|(module, _)| ident(module));
    quote! {
        #[allow(unused_imports)]
        pub use lr_generated::{LEXICON, #(#modules),*};

        #[doc(hidden)]
        #[allow(dead_code, unused_imports, unreachable_pub)]
        #[allow(clippy::too_many_lines, clippy::unreadable_literal, clippy::unnecessary_wraps)]
        mod lr_generated {
            #items

            static TABLES: &[u8] = #tables;
        }
    }
}

pub fn format(tokens: TokenStream) -> String {
    prettyplease::unparse(&syn::parse2(tokens).expect("the generated tokens are items"))
}
