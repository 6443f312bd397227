//! Takes a rule's program, gives its Rust function. `interpret` does the same steps in the same
//! order.

use std::collections::BTreeMap;

use lr_runtime::raw::rule::SPLIT;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{Names, number};
use crate::method::rule_predicate::{Place, Program, Register, RulePredicate, Test};
use crate::method::transfer::Site;

/// rustc nests a scope for each `let`, and takes more than linear time on a long function. So a
/// longer program keeps its registers in a slice and is cut into parts.
const MOST_STATEMENTS: usize = 600;

pub fn function(names: &Names, rule: u32, predicate: &RulePredicate) -> TokenStream {
    let name = names.rule_function(rule);
    if let [only] = predicate.alternatives.as_slice() {
        return program_function(names, &name, only);
    }
    let count = predicate.alternatives.len();
    let parts: Vec<Ident> = (0..count)
        .map(|index| format_ident!("{name}_or_{index}"))
        .collect();
    let functions = parts
        .iter()
        .zip(&predicate.alternatives)
        .map(|(part, program)| program_function(names, part, program));
    let (last, others) = (&parts[count - 1], &parts[..count - 1]);
    let (indexes, count) = ((0..count - 1).map(number), number(count));
    quote! {
        fn #name(m: &mut Machine<'_>) -> Option<()> {
            match m.alternative(#count)? {
                #(#indexes => #others(m),)*
                _ => #last(m),
            }
        }
        #(#functions)*
    }
}

struct Writer<'a> {
    names: &'a Names<'a>,
    program: &'a Program,
    in_parts: bool,
}

pub fn program_function(names: &Names, name: &Ident, program: &Program) -> TokenStream {
    let size =
        program.tests.len() + program.links.len() + program.appends.len() + 2 * program.sites.len();
    let writer = Writer {
        names,
        program,
        in_parts: size > MOST_STATEMENTS,
    };
    let (statements, output) = (writer.statements(), writer.place(program.output));
    if !writer.in_parts {
        return quote! {
            fn #name(m: &mut Machine<'_>) -> Option<()> {
                #(#statements)*
                m.finish(#output)
            }
        };
    }
    let chunks = statements.chunks(MOST_STATEMENTS);
    let parts: Vec<Ident> = (0..chunks.len())
        .map(|index| format_ident!("{name}_part_{index}"))
        .collect();
    let functions = parts.iter().zip(chunks).map(|(part, chunk)| {
        quote! {
            #[inline(never)]
            #[allow(unused_variables, clippy::needless_pass_by_ref_mut)]
            fn #part(m: &mut Machine<'_>, x: &mut [u32]) -> Option<()> {
                #(#chunk)*
                Some(())
            }
        }
    });
    let registers = number(program.registers + 1);
    quote! {
        fn #name(m: &mut Machine<'_>) -> Option<()> {
            let mut x = Machine::registers(#registers);
            #(#parts(m, &mut x)?;)*
            m.finish(#output)
        }
        #(#functions)*
    }
}

impl Writer<'_> {
    /// The register after the last holds the template's address.
    fn register(&self, register: Register) -> TokenStream {
        let name = if register == self.program.registers {
            format_ident!("new")
        } else {
            format_ident!("x{register}")
        };
        let index = number(register);
        if self.in_parts {
            quote!(x[#index])
        } else {
            quote!(#name)
        }
    }

    fn assign(&self, register: Register, value: &TokenStream) -> TokenStream {
        let register = self.register(register);
        if self.in_parts {
            quote!(#register = #value;)
        } else {
            quote!(let #register = #value;)
        }
    }

    fn place(&self, place: Place) -> TokenStream {
        let built = self.register(self.program.registers);
        match place {
            Place::Input(register) => self.register(register),
            Place::Built(0) => built,
            Place::Built(offset) => {
                let offset = number(offset);
                quote!(#built + #offset)
            }
        }
    }

    fn statements(&self) -> Vec<TokenStream> {
        let program = self.program;
        let mut places = program
            .appends
            .as_flattened()
            .iter()
            .chain([&program.output]);
        let reads_input = places.clone().any(|place| matches!(place, Place::Input(_)))
            || !program.tests.is_empty()
            || !program.links.is_empty()
            || !program.sites.is_empty();
        let mut statements =
            Vec::from_iter(reads_input.then(|| self.assign(0, &quote!(m.input()))));
        let mut filled = 0;
        statements.extend(
            program
                .tests
                .iter()
                .map(|test| self.test(test, &mut filled)),
        );
        let (at_once, one_by_one) = program.links.split_at(if self.in_parts {
            0
        } else {
            program.links.len()
        });
        if places.any(|place| matches!(place, Place::Built(_))) {
            let template = number(program.template);
            let nodes = at_once.iter().map(|&(_, register)| self.register(register));
            statements.push(self.assign(
                program.registers,
                &quote!(m.build(#template, &[#(#nodes),*])),
            ));
        }
        for &(hole, register) in one_by_one {
            let (hole, node) = (self.place(Place::Built(hole)), self.register(register));
            statements.push(quote!(m.link(#hole, #node);));
        }
        for append in &program.appends {
            let lists = append.map(|list| self.place(list));
            statements.push(quote!(m.append(#(#lists),*)?;));
        }
        if !program.sites.is_empty() {
            statements.push(quote!(m.solve()?;));
            statements.extend(program.sites.iter().map(|site| self.selection(site)));
            statements.push(quote!(m.confirm()?;));
            statements.extend(
                program
                    .sites
                    .iter()
                    .enumerate()
                    .map(|(index, site)| self.clauses(index, site)),
            );
        }
        statements
    }

    fn test(&self, test: &Test, filled: &mut Register) -> TokenStream {
        match *test {
            Test::Get { node, feature } => {
                let (node, feature) = (self.register(node), self.names.features.refer(feature));
                *filled += 1;
                self.assign(*filled, &quote!(m.get(#node, f::#feature)))
            }
            Test::Narrow { node, ty } => {
                let (node, ty) = (self.register(node), self.names.types.refer(ty));
                quote!(m.narrow(#node, t::#ty)?;)
            }
            Test::Equate(one, other) => {
                let (one, other) = (self.register(one), self.register(other));
                quote!(m.equate(#one, #other)?;)
            }
            Test::Text { node, ref text } => {
                let node = self.register(node);
                // Escaped, so that no invisible letter of the grammar is one of the source.
                let text: TokenStream = format!("\"{}\"", text.escape_default())
                    .parse()
                    .expect("an escaped string is a literal");
                quote!(m.text(#node, #text)?;)
            }
            Test::Restore { ty } => {
                let (node, ty) = (self.register(0), self.names.types.refer(ty));
                quote!(m.restore(#node, t::#ty)?;)
            }
        }
    }

    /// The choice of a site's clause by the type of the input's node.
    fn selection(&self, site: &Site) -> TokenStream {
        let mut runs = BTreeMap::<u32, Vec<(u32, u32)>>::new();
        for &(ty, clause) in &site.choices {
            let runs = runs.entry(clause).or_default();
            match runs.last_mut() {
                Some((_, last)) if *last + 1 == ty => *last = ty,
                _ => runs.push((ty, ty)),
            }
        }
        let arms = runs.iter().map(|(&clause, runs)| {
            let patterns = runs.iter().map(|&(first, last)| {
                let (from, to) = (self.names.types.refer(first), self.names.types.refer(last));
                if first == last {
                    quote!(t::#from)
                } else {
                    quote!(t::#from..=t::#to)
                }
            });
            let index = number(clause);
            let clause = if clause == SPLIT {
                quote!(SPLIT)
            } else {
                quote!(#index)
            };
            quote!(#(#patterns)|* => #clause,)
        });
        let choose = if runs.is_empty() {
            quote!(&|_| 0)
        } else {
            quote!(&|ty| match ty { #(#arms)* _ => 0 })
        };
        let new = self.place(Place::Built(site.offset));
        match site.parent {
            None => {
                let input = self.register(0);
                quote!(m.select(#input, #new, #choose)?;)
            }
            Some((parent, feature)) => {
                let (parent, feature) = (number(parent), self.names.features.refer(feature));
                quote!(m.select_below(#parent, f::#feature, #new, #choose)?;)
            }
        }
    }

    /// The clauses of the transfer predicate at a site.
    fn clauses(&self, index: usize, site: &Site) -> TokenStream {
        let index = number(index);
        let working = site
            .clauses
            .iter()
            .enumerate()
            .filter(|(_, clause)| clause.keeps_type || !clause.handed_on.is_empty());
        let clause = |(clause_index, clause): (usize, &crate::method::transfer::Clause)| {
            let (clause_index, keep) = (
                number(clause_index),
                clause.keeps_type.then(|| quote!(m.keep(#index)?;)),
            );
            let features = clause
                .handed_on
                .iter()
                .map(|&feature| self.names.features.refer(feature));
            quote! {
                if m.clause(#index) == #clause_index {
                    #keep
                    #(m.hand_on(#index, f::#features)?;)*
                }
            }
        };
        working.map(clause).collect()
    }
}
