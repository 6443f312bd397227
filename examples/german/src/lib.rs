//! The lexicon of `german.lr`.

lr_macros::lexicon!("german.lr");
