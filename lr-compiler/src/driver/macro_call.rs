//! `lexicon!` itself: takes the macro's arguments, gives the items that it stands for.

use std::env;
use std::path::{Path, PathBuf};

use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Ident, LitInt, LitStr, Token};

use super::folders::macro_cache_folder;
use super::for_build::{Built, Tables};
use super::options::Options;
use crate::emit::code::{self, MODULES};
use crate::source::{Diagnostic, Error, Level, Lint};

struct Arguments {
    path: LitStr,
    options: Options,
    runtime: syn::Path,
}

impl Parse for Arguments {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let path = input.parse().map_err(|error| {
            syn::Error::new(
                error.span(),
                "expected the grammar's path, as in `lexicon!(\"grammar.lr\")`",
            )
        })?;
        let (mut options, mut runtime) = (Options::new(), code::default_runtime());
        while !input.is_empty() {
            input.parse::<Token![,]>()?;
            if input.is_empty() {
                break;
            }
            if input.parse::<Option<Token![crate]>>()?.is_some() {
                input.parse::<Token![=]>()?;
                runtime = syn::Path::parse_mod_style(input)?;
                continue;
            }
            let key: Ident = input.parse()?;
            let level = match key.to_string().as_str() {
                "allow" => Level::Allow,
                "warn" => Level::Warn,
                "deny" => Level::Deny,
                "unfurl" => {
                    input.parse::<Token![=]>()?;
                    options = options.unfurl(input.parse::<LitInt>()?.base10_parse()?);
                    continue;
                }
                _ => {
                    return Err(syn::Error::new(
                        key.span(),
                        "expected `allow(..)`, `warn(..)`, `deny(..)`, `unfurl = N` or `crate = path`",
                    ));
                }
            };
            let names;
            syn::parenthesized!(names in input);
            for lint in Punctuated::<Lint, Token![,]>::parse_terminated_with(&names, parse_lint)? {
                options = options.lint(lint, level);
            }
        }
        Ok(Arguments {
            path,
            options,
            runtime,
        })
    }
}

/// `unused-rule` or `unused_rule`.
fn parse_lint(input: ParseStream) -> syn::Result<Lint> {
    let span = input.span();
    let words = Punctuated::<Ident, Token![-]>::parse_separated_nonempty(input)?;
    let name = words
        .iter()
        .map(Ident::to_string)
        .collect::<Vec<_>>()
        .join("-");
    name.parse()
        .map_err(|message| syn::Error::new(span, message))
}

/// `source_file` is the Rust file that holds the call, if it is known.
pub fn expand_macro(input: TokenStream, source_file: Option<PathBuf>) -> TokenStream {
    let Arguments {
        path,
        options,
        runtime,
    } = match syn::parse2(input) {
        Ok(arguments) => arguments,
        Err(error) => return stand_ins(&error.into_compile_error(), &code::default_runtime()),
    };
    let (span, grammar) = (path.span(), locate(&path.value(), source_file.as_deref()));
    match Built::new(&grammar, &options, macro_cache_folder().as_deref()) {
        Ok(built) => success(&built, &runtime, span),
        Err(error) => failure(&error, &runtime, span),
    }
}

/// From the crate's root, or else beside the source file. The path is given from rustc's own
/// folder where it can be, as rustc shows its own paths.
fn locate(written: &str, source_file: Option<&Path>) -> PathBuf {
    let from_root =
        PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(written);
    let beside = source_file
        .and_then(Path::parent)
        .map(|folder| folder.join(written));
    let found = beside
        .filter(|beside| !from_root.exists() && beside.exists())
        .unwrap_or(from_root);
    let relative = env::current_dir()
        .ok()
        .and_then(|current| Some(found.strip_prefix(current).ok()?.to_owned()));
    relative.unwrap_or(found)
}

fn include(path: &Path) -> TokenStream {
    let path = std::path::absolute(path)
        .unwrap_or_else(|_| path.to_owned())
        .display()
        .to_string();
    quote!(::core::include_bytes!(#path))
}

/// Cargo watches the files that rustc has included. Nothing uses these, so no binary holds them.
fn watch<'p>(files: impl Iterator<Item = &'p PathBuf>) -> TokenStream {
    let includes = files.map(|path| include(path));
    quote!(#(const _: &[::core::primitive::u8] = #includes;)*)
}

/// The only way in which a macro can warn on stable Rust.
fn warning(message: &str, span: Span) -> TokenStream {
    let usage = Ident::new("grammar", span);
    quote! {
        const _: () = {
            #[deprecated(note = #message)]
            const fn grammar() {}
            #usage();
        };
    }
}

fn success(built: &Built, runtime: &syn::Path, span: Span) -> TokenStream {
    let tables = match &built.tables {
        Tables::InFile(path) => include(path),
        Tables::InMemory(bytes, _) => Literal::byte_string(bytes).into_token_stream(),
    };
    let module = code::module(&built.record.items(), &tables, runtime);
    let watched = watch(built.record.files.iter().map(|(path, _)| path));
    let warnings = built.warnings().map(|each| warning(each.body(), span));
    quote!(#module #watched #(#warnings)*)
}

fn failure(error: &Error, runtime: &syn::Path, span: Span) -> TokenStream {
    let report = |diagnostic: &Diagnostic| match diagnostic.body() {
        message if diagnostic.is_error() => {
            quote_spanned!(span=> ::core::compile_error!(#message);)
        }
        message => warning(message, span),
    };
    let mut reports = error.diagnostics().iter().map(report);
    let stand_ins = stand_ins(&reports.next().unwrap_or_default(), runtime);
    quote!(#stand_ins #(#reports)*)
}

/// The names that a lexicon has, so that their uses add no errors of their own. rustc reports no
/// missing name in a module with a `compile_error!`, and reports equal errors once.
fn stand_ins(error: &TokenStream, runtime: &syn::Path) -> TokenStream {
    let modules = MODULES.map(|(module, _)| Ident::new(module, Span::call_site()));
    quote! {
        #(pub mod #modules { #error })*
        pub static LEXICON: #runtime::Lexicon<'static> = { #error loop {} };
    }
}
