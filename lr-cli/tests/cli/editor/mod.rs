//! `lr lsp` over its standard input and output.

mod answers;
mod client;
mod diagnostics;
mod protocol;
mod session;
