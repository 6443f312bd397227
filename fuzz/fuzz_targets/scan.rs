//! Any line as YY tokens and as plain text, for a lexicon of each language.

#![no_main]

use std::path::Path;
use std::sync::LazyLock;

use lr_compiler::{Compiled, Options, compile};

static GRAMMARS: LazyLock<[Compiled; 2]> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/grammars");
    ["full/main.lr", "text/config.tdl"]
        .map(|path| compile(folder.join(path), &Options::new()).unwrap())
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for compiled in GRAMMARS.iter() {
        lr_fuzz::text::line(&compiled.lexicon(), &String::from_utf8_lossy(bytes));
    }
});
