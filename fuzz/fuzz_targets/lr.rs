//! The `.lr` reader, with the whole compilation behind it.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    lr_fuzz::compile_files(
        &["main.lr", "types.lr", "verbs.csv", "irregulars.tsv"],
        bytes,
    );
});
