//! Takes a patch, gives its Rust function: what is left of a rule where its word is known.

use lr_runtime::internal::format::patches::{Patch, Unknown};
use lr_runtime::internal::format::programs::Place;
use lr_runtime::internal::ids::{FeatureId, IdVec, PatchId, Register};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::names::{Names, ident, number};

/// `features` has one for each of the patch's `gets`.
pub fn body(names: &Names, id: PatchId, patch: Patch, features: &[FeatureId]) -> TokenStream {
    let mut variables: IdVec<Register, Ident> = vec![ident("word")].into();
    let mut code = quote!(let word = w.root(););
    for (get, &feature) in patch.gets.iter().zip(features) {
        let (value, node, slot) = (
            names.variable(feature, variables.len()),
            &variables[get.node],
            number(get.slot),
        );
        code.extend(quote!(let #value = w.get(#node, #slot);));
        variables.add(value);
    }
    for string in patch.strings.iter() {
        let value = format_ident!("string_{}", variables.len());
        code.extend(match string {
            Unknown::Own(own) => {
                let own = number(own);
                quote!(let #value = w.own_string(#own);)
            }
            Unknown::FormWord { ago, word } => {
                let (ago, word) = (number(ago), number(word));
                quote!(let #value = w.form_word(#ago, #word);)
            }
        });
        variables.add(value);
    }
    if !patch.cells.is_empty() {
        let id = number(id);
        code.extend(quote!(w.build(PatchId::new(#id));));
    }
    code.extend(writes(names, patch, &variables));
    code
}

fn writes(names: &Names, patch: Patch, variables: &IdVec<Register, Ident>) -> TokenStream {
    let place = |place| match place {
        Place::Found(register) => quote::ToTokens::to_token_stream(&variables[register]),
        Place::Built(at) => {
            let at = number(at);
            quote!(w.built(#at))
        }
    };
    let replace = |old, new| {
        let (old, new) = (place(old), place(new));
        quote!(w.replace(#old, #new);)
    };
    let mut code: TokenStream = patch
        .links
        .map(|(hole, node)| replace(Place::Built(hole), Place::Found(node)))
        .collect();
    for (node, cell) in patch.sets {
        let node = &variables[node];
        let (method, ty) = (ident(if cell.is_leaf() { "set" } else { "retype" }), || {
            names.ty(cell.ty())
        });
        code.extend(if cell.is_absent() {
            quote!(w.delete(#node);)
        } else {
            let ty = ty();
            quote!(w.#method(#node, #ty);)
        });
    }
    for (node, header) in patch.moves {
        let node = &variables[node];
        code.extend(if header.is_absent() {
            quote!(let #node = w.detach(#node);)
        } else {
            let ty = names.ty(header.ty());
            quote!(let #node = w.detach_as(#node, #ty);)
        });
    }
    for (feature, value) in patch.values {
        let (node, slot, value) = (&variables[feature.node], number(feature.slot), place(value));
        code.extend(quote!(w.set_value(#node, #slot, #value);));
    }
    code.extend(
        patch
            .replacements
            .map(|(old, new)| replace(Place::Found(old), new)),
    );
    for lists in Vec::from_iter(patch.appends.iter().map(place)).chunks(3) {
        code.extend(quote!(w.append(#(#lists),*);));
    }
    code
}
