//! The TDL reader, with the whole compilation behind it.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    lr_fuzz::compile_files(&["config.tdl", "top.tdl", "types.tdl", "irregs.tab"], bytes);
});
