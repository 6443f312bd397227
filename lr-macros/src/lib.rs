//! The `lexicon!` macro, which compiles an HPSG lexicon and its lexical rules at build time.

use proc_macro::{Span, TokenStream};

/// Compiles a grammar, and stands for these items:
///
/// | item | what it is |
/// | --- | --- |
/// | `LEXICON` | a `static` `lr_runtime::Lexicon` |
/// | `types`, `features`, `rules`, `instances` | modules with a constant for each name |
///
/// The path is that of an `.lr` file, or of a DELPH-IN grammar's `config.tdl` or folder, from the
/// crate's root or else from the source file. The crate has to depend on `lr-runtime` too. Give each
/// lexicon a module of its own.
///
/// ```
/// mod nouns {
///     lr_macros::lexicon!("doc/nouns.lr", deny(unused_rule));
/// }
///
/// let entry = nouns::LEXICON.lookup("cats").next().unwrap();
/// let word = entry.words().next().unwrap();
/// assert_eq!(word.rules(), [nouns::rules::PLURAL]);
/// let number = word.structure().get(&[nouns::features::NUMBER]).unwrap();
/// assert_eq!(number.ty(), nouns::types::PLURAL);
/// ```
///
/// Here `doc/nouns.lr` is:
///
/// ```text
#[doc = include_str!("../doc/nouns.lr")]
/// ```
///
/// After the path can come:
///
/// | argument | effect |
/// | --- | --- |
/// | `allow(..)`, `warn(..)`, `deny(..)` | sets the level of the named warnings, over the grammar's own setting |
/// | `unfurl = N` | follows a rule that repeats exactly for N rounds, for larger tables and fewer vain attempts |
/// | `crate = path` | says where `lr-runtime` is, if it is renamed or comes through another crate |
#[proc_macro]
pub fn lexicon(input: TokenStream) -> TokenStream {
    lr_compiler::expand_macro(input.into(), Span::call_site().local_file()).into()
}
