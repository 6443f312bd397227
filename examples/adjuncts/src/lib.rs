//! The lexicon of `adjuncts.lr`.

lr_macros::lexicon!("adjuncts.lr");
