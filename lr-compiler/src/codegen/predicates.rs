//! Takes the interaction predicates, gives a Rust function for each.
//!
//! Many predicates end in the same clauses, for the affixes that go on almost any word. Such a run
//! of clauses is a function of its own.

use lr_runtime::raw::cell::NONE;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use rustc_hash::FxHashMap;

use super::number;
use crate::method::interaction::Predicate;
use crate::method::natural_classes::Transition;

/// Fewer clauses than this are written out each time.
const SHORTEST_SHARED: usize = 3;

pub fn name(state: usize) -> Ident {
    format_ident!("q{state}")
}

/// The spelling clauses that leave the transfer to the rule, and the others.
fn spelling_runs(predicate: &Predicate) -> [Vec<Transition>; 2] {
    let (general, particular) = predicate
        .spelling
        .iter()
        .partition(|clause| clause.transfer == 0);
    [particular, general]
}

/// `callee` names the version of its rule that a clause calls.
pub fn functions(
    predicates: &[Predicate],
    affixes: &[u32],
    callee: impl Fn(&Transition) -> Ident,
) -> TokenStream {
    let runs: Vec<[Vec<Transition>; 2]> = predicates.iter().map(spelling_runs).collect();
    let mut uses = FxHashMap::<&[Transition], usize>::default();
    for run in predicates
        .iter()
        .map(|predicate| &predicate.silent)
        .chain(runs.as_flattened())
    {
        *uses.entry(run).or_default() += 1;
    }
    let call = |clause: &Transition| {
        let function = callee(clause);
        let [rule, transfer, next] = [clause.rule, clause.transfer, clause.next].map(number);
        match affixes[clause.rule as usize] {
            NONE => quote!(s.call(#rule, #function, #transfer, #next);),
            affix => {
                let affix = number(affix);
                quote!(s.spell(#affix, #rule, #function, #transfer, #next);)
            }
        }
    };
    let (mut shared, mut shared_functions) = (
        FxHashMap::<Vec<Transition>, Ident>::default(),
        TokenStream::new(),
    );
    let mut write = |run: &[Transition]| -> TokenStream {
        if run.len() < SHORTEST_SHARED || uses[run] == 1 {
            return run.iter().map(call).collect();
        }
        let count = shared.len();
        let name = shared.entry(run.to_vec()).or_insert_with(|| {
            let (name, calls) = (format_ident!("clauses_{count}"), run.iter().map(call));
            shared_functions.extend(quote!(#[inline(never)] fn #name(s: &mut Step) { #(#calls)* }));
            name
        });
        quote!(#name(s);)
    };
    let function = |(state, (predicate, [particular, general])): (
        usize,
        (&Predicate, &[Vec<Transition>; 2]),
    )| {
        let (name, silent) = (name(state), write(&predicate.silent));
        if predicate.spelling.is_empty() {
            let step = if predicate.silent.is_empty() {
                quote!(_)
            } else {
                quote!(s)
            };
            return quote!(fn #name(#step: &mut Step) { #silent });
        }
        let (particular, general) = (write(particular), write(general));
        quote!(fn #name(s: &mut Step) { #silent if s.spells() { #particular #general } })
    };
    let functions: TokenStream = predicates
        .iter()
        .zip(&runs)
        .enumerate()
        .map(function)
        .collect();
    quote!(#functions #shared_functions)
}
