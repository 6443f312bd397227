//! Takes a rule's program, gives its Rust function: a statement for each instruction.

use std::collections::BTreeMap;

use lr_runtime::internal::format::programs::{Choice, Choices, Instruction, Place, Programs, Test};
use lr_runtime::internal::ids::{IdVec, ProgramId, Register};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::names::{Names, ident, number};
use crate::source::limits;

/// The function `name` for a program, and those for its alternatives.
pub fn function(
    names: &Names,
    programs: &Programs,
    program: ProgramId,
    name: &Ident,
    about: &str,
) -> TokenStream {
    let mut writer = Writer {
        names,
        programs,
        name,
        variables: vec![ident("word")].into(),
        others: TokenStream::new(),
    };
    let body: TokenStream = if size(programs, program) > limits::FUNCTION_STATEMENTS {
        let program = number(program);
        quote!(m.interpret(ProgramId::new(#program)))
    } else {
        let statements: TokenStream = programs
            .instructions(program)
            .map(|each| writer.statement(each))
            .collect();
        let reads_word = statements
            .clone()
            .into_iter()
            .any(|token| mentions_word(&token));
        let start = reads_word.then(|| quote!(let word = m.input();));
        quote!(#start #statements)
    };
    let others = writer.others;
    quote! {
        #[doc = #about]
        fn #name(m: &mut Machine<'_>) -> Outcome { #body }
        #others
    }
}

fn mentions_word(token: &proc_macro2::TokenTree) -> bool {
    match token {
        proc_macro2::TokenTree::Ident(name) => name == "word",
        proc_macro2::TokenTree::Group(group) => group
            .stream()
            .into_iter()
            .any(|inner| mentions_word(&inner)),
        _ => false,
    }
}

fn size(programs: &Programs, program: ProgramId) -> usize {
    let size = |instruction| match instruction {
        Instruction::Alternatives(programs) => programs.len(),
        Instruction::Choose { exact, .. } => 1 + exact.iter().count(),
        Instruction::Transfer { features, .. } => 1 + features.len(),
        _ => 1,
    };
    programs.instructions(program).map(size).sum()
}

struct Writer<'a> {
    names: &'a Names<'a>,
    programs: &'a Programs<'a>,
    name: &'a Ident,
    variables: IdVec<Register, Ident>,
    others: TokenStream,
}

impl Writer<'_> {
    fn place(&self, place: Place) -> TokenStream {
        match place {
            Place::Found(register) => {
                let variable = &self.variables[register];
                quote!(#variable)
            }
            Place::Built(at) => {
                let at = number(at);
                quote!(m.built(#at))
            }
        }
    }

    fn statement(&mut self, instruction: Instruction) -> TokenStream {
        match instruction {
            Instruction::Alternatives(programs) => {
                self.alternatives(&Vec::from_iter(programs.iter()))
            }
            Instruction::Test(test) => self.test(test),
            Instruction::Build { template, nodes } => {
                let (template, nodes) = (
                    number(template),
                    nodes.iter().map(|node| &self.variables[node]),
                );
                quote!(m.build(TemplateId::new(#template), &[#(#nodes),*])?;)
            }
            Instruction::Append(lists) => {
                let lists = lists.map(|list| self.place(list));
                quote!(m.append(#(#lists),*)?;)
            }
            Instruction::Solve => quote!(m.solve()?;),
            Instruction::Site { above: None, new } => {
                let new = number(new);
                quote!(m.root_site(#new);)
            }
            Instruction::Site {
                above: Some((site, feature)),
                new,
            } => {
                let (site, feature, new) = (number(site), self.names.feature(feature), number(new));
                quote!(m.site_below(#site, #feature, #new);)
            }
            Instruction::Choose { exact, .. } => self.choice(exact),
            Instruction::Confirm => quote!(m.confirm()?;),
            Instruction::Transfer {
                site,
                condition,
                keeps_type,
                features,
            } => {
                let (site, features) = (
                    number(site),
                    features.iter().map(|each| self.names.feature(each)),
                );
                let keep = keeps_type.then(|| quote!(m.keep_type(#site)?;));
                let clause = quote!(#keep #(m.hand_on(#site, #features)?;)*);
                match condition.map(number) {
                    Some(condition) => quote!(if m.has_chosen(#site, #condition) { #clause }),
                    None => clause,
                }
            }
            Instruction::Finish(output) => {
                let output = self.place(output);
                quote!(m.finish(#output))
            }
        }
    }

    fn alternatives(&mut self, programs: &[ProgramId]) -> TokenStream {
        let mut arms = TokenStream::new();
        for (index, &program) in programs.iter().enumerate() {
            let name = format_ident!("{}_or_{index}", self.name);
            self.others.extend(function(
                self.names,
                self.programs,
                program,
                &name,
                " One of its alternatives.",
            ));
            let (is_last, index) = (index + 1 == programs.len(), number(index));
            arms.extend(if is_last {
                quote!(_ => #name(m),)
            } else {
                quote!(#index => #name(m),)
            });
        }
        let count = number(programs.len());
        quote!(match m.alternative(#count)? { #arms })
    }

    fn test(&mut self, test: Test<&str>) -> TokenStream {
        match test {
            Test::Get { node, feature } => {
                let value = self.names.variable(feature, self.variables.len());
                self.variables.add(value.clone());
                let (node, feature) = (&self.variables[node], self.names.feature(feature));
                // A `Get` that nothing reads is there for the type that its feature implies.
                quote!(let #value = m.get(#node, #feature);)
            }
            Test::Narrow { node, ty } => {
                let (node, ty) = (&self.variables[node], self.names.ty(ty));
                quote!(m.narrow(#node, #ty)?;)
            }
            Test::Equate(one, other) => {
                let (one, other) = (&self.variables[one], &self.variables[other]);
                quote!(m.equate(#one, #other)?;)
            }
            Test::Text { node, text } => {
                // Escaped, so that no invisible letter of the grammar is one of the source.
                let text: TokenStream = format!("\"{}\"", text.escape_default())
                    .parse()
                    .expect("an escaped string is a literal");
                let node = &self.variables[node];
                quote!(m.text(#node, #text)?;)
            }
            Test::Restore { ty } => {
                let ty = self.names.ty(ty);
                quote!(m.restore(#ty)?;)
            }
        }
    }

    /// The choice of a site's clause by the type of the input's node.
    fn choice(&self, choices: Choices) -> TokenStream {
        let mut types = BTreeMap::<Choice, Vec<TokenStream>>::new();
        for (ty, choice) in choices.iter() {
            types.entry(choice).or_default().push(self.names.ty(ty));
        }
        if types.is_empty() {
            return quote!(m.choose_clause(&|_| Choice::clause(0))?;);
        }
        let arms = types.into_iter().map(|(choice, types)| match choice {
            Choice::Split => quote!(#(#types)|* => Choice::Split,),
            Choice::Clause(clause) => {
                let clause = number(clause);
                quote!(#(#types)|* => Choice::clause(#clause),)
            }
        });
        quote!(m.choose_clause(&|ty| match ty { #(#arms)* _ => Choice::clause(0) })?;)
    }
}
