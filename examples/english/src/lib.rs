//! The lexicon of `english.lr`.

lr_macros::lexicon!("english.lr");
