//! The lexicon of `turkish.lr`.

lr_macros::lexicon!("turkish.lr");

#[cfg(doctest)]
#[doc = include_str!("../../../docs/rust.md")]
struct Manual;
