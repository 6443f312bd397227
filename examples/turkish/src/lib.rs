//! The lexicon of `turkish.lr`.

lr_macros::lexicon!("turkish.lr");
