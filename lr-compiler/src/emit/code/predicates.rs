//! Takes the interaction predicates, gives a Rust function for each (section 2.4).
//!
//! Each clause calls a rule and names the next state. The unit clause that every predicate has,
//! since every state is final, is the runtime's business. Many predicates end in the same clauses,
//! for the affixes that go on almost any word. Such a run of clauses is a function of its own.

use lr_runtime::internal::format::automaton::{Action, Automaton, Clause};
use lr_runtime::internal::ids::{Id, ProgramId, StateId};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use rustc_hash::FxHashMap;

use super::names::{Names, number};
use crate::source::limits;

pub struct Predicates {
    pub functions: TokenStream,
    /// Those of the first states. A very large automaton leaves the others in their table.
    pub names: Vec<Ident>,
}

/// A state's silent clauses, its certain spelling clauses, and its other spelling clauses.
fn runs(automaton: &Automaton, state: StateId) -> [Vec<Clause>; 3] {
    let (certain, others) = automaton
        .spelling_clauses(state)
        .partition(|clause| clause.action == Action::Certain);
    [automaton.silent_clauses(state).collect(), certain, others]
}

/// `function` names the version of a rule that a clause of a state tries.
pub fn predicates(
    names: &Names,
    automaton: &Automaton,
    mut function: impl FnMut(StateId, &Clause, ProgramId) -> Ident,
) -> Predicates {
    let all: Vec<[Vec<Clause>; 3]> = automaton
        .clauses
        .ids()
        .map(|state| runs(automaton, state))
        .collect();
    let mut uses = FxHashMap::<&[Clause], usize>::default();
    for run in all.as_flattened() {
        *uses.entry(run).or_default() += 1;
    }
    let (mut shared, mut shared_functions) =
        (FxHashMap::<&[Clause], Ident>::default(), TokenStream::new());
    let (mut predicates, mut statements) = (
        Predicates {
            functions: TokenStream::new(),
            names: Vec::new(),
        },
        0,
    );
    let mut targets = std::collections::BTreeSet::new();
    for (state, runs) in automaton.clauses.ids().zip(&all) {
        if statements > limits::PREDICATE_STATEMENTS {
            break;
        }
        let mut call = |clause: &Clause| {
            statements += 1;
            targets.insert(clause.next);
            let (rule, next) = (names.rule(clause.rule), constant(clause.next));
            match clause.action {
                Action::Certain => quote!(s.certain(#rule, #next);),
                Action::Try(program) => {
                    let function = function(state, clause, program);
                    quote!(s.attempt(#rule, #function, #next);)
                }
            }
        };
        let [silent, certain, others] = runs.each_ref().map(|run| -> TokenStream {
            if run.len() < limits::SHORTEST_SHARED_CLAUSES || uses[run.as_slice()] == 1 {
                return run.iter().map(&mut call).collect();
            }
            let count = shared.len();
            let name = shared.entry(run).or_insert_with(|| {
                let (name, calls) = (format_ident!("clauses_{count}"), run.iter().map(&mut call));
                shared_functions
                    .extend(quote!(#[inline(never)] fn #name(s: &mut Agenda<'_>) { #(#calls)* }));
                name
            });
            quote!(#name(s);)
        });
        let spelling = (!certain.is_empty() || !others.is_empty())
            .then(|| quote!(if s.spells() { #certain #others }));
        let name = format_ident!("q{}", state.index());
        predicates
            .functions
            .extend(quote!(fn #name(s: &mut Agenda<'_>) { #silent #spelling }));
        predicates.names.push(name);
    }
    predicates.functions.extend(shared_functions);
    for state in targets {
        let (name, state) = (constant(state), number(state));
        predicates
            .functions
            .extend(quote!(const #name: StateId = StateId::new(#state);));
    }
    predicates
}

fn constant(state: StateId) -> Ident {
    format_ident!("Q{}", state.index())
}
