//! What must hold for any tokenizer and any line. The mutation test and the fuzz targets share it.

use std::fs;

use lr_compiler::Options;
use lr_runtime::{Lattice, Lexicon};

const CONFIG: &str = "grammar-top := top.tdl. orth-path := ORTH.
preprocessor := main.rpp. preprocessor-modules := quotes.rpp.";

const TOP: &str = r#":begin :type.
string := *top*. list := *top*. null := list. cons := list & [ FIRST *top*, REST list ].
sign := *top* & [ ORTH list ].
:end :type.
:begin :instance :status lex-entry. dog := sign & [ ORTH < "dog" > ]. :end :instance."#;

/// The files of a grammar that has little but a tokenizer and one module.
pub fn with_tokenizer<'a>(main: &'a [u8], quotes: &'a [u8]) -> [(&'static str, &'a [u8]); 4] {
    [
        ("config.tdl", CONFIG.as_bytes()),
        ("top.tdl", TOP.as_bytes()),
        ("main.rpp", main),
        ("quotes.rpp", quotes),
    ]
}

/// Takes a tokenizer, its module and some lines, separated by form feeds. Says whether it is sound.
pub fn tokenizer(bytes: &[u8]) -> bool {
    let mut parts = bytes.split(|&byte| byte == b'\x0c');
    let [main, quotes, lines] = [(); 3].map(|()| parts.next().unwrap_or_default());
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in with_tokenizer(main, quotes) {
        fs::write(folder.path().join(name), content).unwrap();
    }
    let compiled = lr_compiler::compile(folder.path().join("config.tdl"), &Options::new());
    let compiled = compiled.expect("a tokenizer's fault stops nothing else");
    let lexicon = compiled.lexicon();
    let Ok(mut scanner) = lexicon.scanner() else {
        return false;
    };
    for line in String::from_utf8_lossy(lines).lines() {
        match scanner.scan(line) {
            Ok(lattice) => {
                let mut places = lattice.tokens().iter().flat_map(|token| token.characters());
                assert!(places.all(|place| place.end <= line.chars().count()));
            }
            // What the compiler has let pass, the engine has to take.
            Err(error) => assert!(matches!(error, lr_runtime::ScanError::Limit(_)), "{error}"),
        }
    }
    true
}

/// Scans any line, as text and as YY tokens. Says whether it is the latter.
pub fn line<'l>(lexicon: &'l Lexicon<'l>, line: &str) -> bool {
    let mut scanner = lexicon.scanner().unwrap().explaining();
    let (plain, tagged) = (scanner.scan(line), scanner.scan_yy(line));
    plain.iter().chain(&tagged).for_each(check);
    tagged.is_ok()
}

fn check(lattice: &Lattice) {
    let tokens = lattice.tokens();
    assert!(tokens.iter().all(|token| !token.vertices().is_empty()));
    for entry in lattice.entries() {
        let mut reached = entry.vertices().start;
        for vertices in entry.tokens().iter().map(|&token| tokens[token].vertices()) {
            assert_eq!(vertices.start, reached);
            reached = vertices.end;
        }
        assert_eq!(reached, entry.vertices().end);
        for word in entry.delayed().words().max_rules(4).take(8) {
            assert!(
                entry.delayed().structure().subsumes(word.structure()),
                "{word:?}"
            );
        }
    }
}
