//! Puts the generated functions and constants together.

use std::collections::BTreeMap;

use lr_runtime::internal::format::automaton::Clause;
use lr_runtime::internal::format::image::Image;
use lr_runtime::internal::ids::{Id, ProgramId, RuleId, StateId};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use rustc_hash::FxHashMap;

use super::names::{MODULES, Names, ident};
use super::{patches, predicates, rules};
use crate::emit::compilation::Compilation;
use crate::source::limits;

/// Names each version of a rule for the first state that calls it.
#[derive(Default)]
struct Versions(FxHashMap<(RuleId, StateId), usize>);

impl Versions {
    fn name(&mut self, names: &Names, rule: RuleId, state: StateId) -> Ident {
        let count = self.0.entry((rule, state)).or_default();
        *count += 1;
        let suffix = if *count == 1 {
            String::new()
        } else {
            format!("_{count}")
        };
        format_ident!(
            "{}_at_q{}{suffix}",
            names.rule_function(rule),
            state.index()
        )
    }
}

/// All that is generated but the tables. It depends on the grammar alone.
pub fn items(compilation: &Compilation) -> TokenStream {
    let (names, image) = (Names::new(compilation), compilation.image());
    let (mut versions, mut tried) = (Versions::default(), BTreeMap::new());
    let general = |rule| {
        let about = format!(" The rule {}, on any word.", names.rules.quoted(rule));
        (
            ProgramId::general(rule),
            (ident(&names.rule_function(rule)), about),
        )
    };
    tried.extend(compilation.rules.ids().map(general));
    let predicates = predicates::predicates(
        &names,
        &image.automaton,
        |state, &Clause { rule, .. }, program| {
            let version = || {
                let about = format!(
                    " The rule {}, less the tests and transfer clauses that are decided.",
                    names.rules.quoted(rule)
                );
                (versions.name(&names, rule, state), about)
            };
            tried.entry(program).or_insert_with(version).0.clone()
        },
    );
    let (mut patch_names, mut functions) = (Vec::new(), predicates.functions);
    for (id, each) in compilation.generated_patches.with_ids() {
        let name = versions.name(&names, each.rule, each.state);
        let about = format!(
            " The rule {}, where it is certain: all that it does not write is handed on.",
            names.rules.quoted(each.rule)
        );
        let body = patches::body(&names, id, image.patches.get(id), &each.patch.features);
        functions.extend(quote!(#[doc = #about] fn #name(w: &mut Editor<'_>) { #body }));
        patch_names.push(name);
    }
    // The versions come before the general programs, which few of them need.
    let (general, special): (Vec<_>, Vec<_>) = tried
        .iter()
        .partition(|(program, _)| program.index() < compilation.rules.predicates.len());
    for (&program, (name, about)) in special.into_iter().chain(general) {
        functions.extend(rules::function(
            &names,
            &image.programs,
            program,
            name,
            about,
        ));
    }
    let states = predicates.names;
    let modules = [
        names.types.private_module("t", "TypeId"),
        names.features.private_module("f", "FeatureId"),
        names.rules.private_module("r", "RuleId"),
        names.types.public_module(MODULES[0], |ty| {
            compilation.types.definitions[ty].is_some_and(|id| {
                let symbol = compilation.grammar.types[id].name.symbol;
                !compilation
                    .grammar
                    .negations
                    .iter()
                    .any(|negation| negation.0 == symbol)
            })
        }),
        names.features.public_module(MODULES[1], |_| true),
        names.rules.public_module(MODULES[2], |_| true),
        names.instances.public_module(MODULES[3], |_| true),
    ];
    let (used, tables) = used_tables(compilation);
    quote! {
        use runtime::raw::{
            Agenda, Choice, Editor, FeatureId, Generated, Machine, Outcome, PatchId, ProgramId, RuleId,
            StateId, TemplateId, TypeId,
        };

        /// The compiled lexicon.
        pub static LEXICON: runtime::Lexicon<'static> = runtime::raw::lexicon(#tables, &FUNCTIONS);
        #used

        #[inline]
        fn lexicon() -> &'static runtime::Lexicon<'static> { &LEXICON }

        static FUNCTIONS: Generated = Generated {
            predicates: &[#(#states),*],
            patches: &[#(#patch_names),*],
        };

        #functions
        #(#modules)*
    }
}

/// The tables less those for running text, if the runtime is built without it: the item that holds
/// them, and an expression for them.
fn used_tables(compilation: &Compilation) -> (TokenStream, TokenStream) {
    let text = Image::split(&compilation.tables).map_or(0, |(_, text)| text.len());
    if text < limits::SMALLEST_CUT_TEXT_TABLES {
        return (quote!(), quote!(TABLES));
    }
    let item = quote! {
        static USED: [u8; runtime::raw::used_length(TABLES)] = *TABLES.first_chunk().unwrap();
    };
    (item, quote!(&USED))
}

/// The items in a module of their own, where nothing that the user has shadowed reaches them.
/// `tables` is an expression of type `&[u8; N]`, and `runtime` the caller's path to `lr-runtime`.
pub fn module(items: &TokenStream, tables: &TokenStream, runtime: &syn::Path) -> TokenStream {
    // The items are one module further in than the caller.
    let first = runtime
        .segments
        .first()
        .map(|segment| segment.ident.to_string());
    let runtime = match first.as_deref() {
        Some("super") => quote!(super::#runtime),
        Some("self") => {
            let rest = runtime.segments.iter().skip(1);
            quote!(super #(::#rest)*)
        }
        _ => quote!(#runtime),
    };
    let modules = MODULES.map(|(module, _)| ident(module));
    quote! {
        #[allow(unused_imports)]
        pub use lr_generated::{LEXICON, #(#modules),*};

        #[doc(hidden)]
        #[allow(dead_code, unused_imports, unused_variables, unreachable_pub)]
        #[allow(clippy::too_many_lines, clippy::unreadable_literal, clippy::similar_names)]
        #[allow(clippy::needless_pass_by_ref_mut)]
        mod lr_generated {
            use #runtime as runtime;

            #items

            static TABLES: &[u8] = #tables;
        }
    }
}

pub fn default_runtime() -> syn::Path {
    syn::parse_quote!(::lr_runtime)
}

pub fn format(tokens: TokenStream) -> String {
    prettyplease::unparse(&syn::parse2(tokens).expect("the generated tokens are items"))
}
