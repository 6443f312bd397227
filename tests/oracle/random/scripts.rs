//! The stems and patterns from which spellings are drawn. All are in NFC. `pattern.rs` tells what
//! the capitals from `M` on stand for.

use super::super::grammar::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Script {
    /// Stems of several words, and affixes that add or remove a space.
    Spaces,
    /// Combining marks, which compose with their neighbours or change places with them.
    Marks,
    /// Jamo, which compose into syllables.
    Hangul,
    /// Capitals, in a grammar that ignores case.
    Capitals,
    /// Runs, further letters of a set, and a map, which only `.lr` has.
    Runs,
    /// Wild cards and letter sets on one side, which only TDL has.
    OpenLetters,
    /// Letters whose capitals are those of others: `ς` and `ß`.
    Folding,
}

pub struct Stock {
    pub stems: &'static [Name],
    pub prefixes: &'static [(Name, Name)],
    pub suffixes: &'static [(Name, Name)],
    pub irregular_forms: &'static [Name],
}

impl Script {
    pub fn stock(self) -> Stock {
        match self {
            Script::Spaces => SPACES,
            Script::Marks => MARKS,
            Script::Hangul => HANGUL,
            Script::Capitals => CAPITALS,
            Script::Runs => RUNS,
            Script::OpenLetters => OPEN_LETTERS,
            Script::Folding => FOLDING,
        }
    }
}

const SPACES: Stock = Stock {
    stems: &["a", "b", "ab", "bä", "b a", "a b", "ab b a"],
    prefixes: &[
        ("", "c "),
        ("", "a "),
        ("", "b"),
        ("", ""),
        ("b ", "b"),
        ("a ", ""),
        ("V", "V V"),
        ("a", "b"),
    ],
    suffixes: &[
        ("", " c"),
        ("", " a"),
        ("", "b"),
        ("", ""),
        (" a", "a"),
        (" b", ""),
        ("V", "VbV"),
        ("ab", "a"),
    ],
    irregular_forms: &["c", "a", "ab", "c b"],
};

/// The dot below (323) goes before the acute (301), the circumflex (302) and the diaeresis (308).
/// No letter is a `q` with any of them.
const MARKS: Stock = Stock {
    stems: &[
        "a", "bâ", "ä", "ạb", "b\u{301}", "q\u{301}", "\u{301}b", "\u{323}a", "b a",
    ],
    prefixes: &[
        ("", "a"),
        ("", "â"),
        ("", "bạ"),
        ("", "q\u{301}"),
        ("b", "a"),
        ("q", "â"),
        ("V", "VV"),
        ("\u{301}", "\u{323}"),
    ],
    suffixes: &[
        ("", "\u{301}"),
        ("", "\u{323}"),
        ("", "\u{302}b"),
        ("", "\u{323}\u{302}"),
        ("", "a"),
        ("b", "\u{308}"),
        ("a", "\u{323}a"),
        ("V", "V\u{301}"),
        ("\u{301}", "\u{323}"),
        ("ä", "a"),
    ],
    irregular_forms: &["á", "ậ", "b", "\u{301}a"],
};

/// 1100 and 1102 begin a syllable, 1161 is its vowel, and 11ab and 11af end it.
const HANGUL: Stock = Stock {
    stems: &[
        "가",
        "간",
        "나가",
        "가\u{1102}",
        "\u{1161}",
        "\u{1161}다",
        "\u{11ab}다",
        "나 가",
    ],
    prefixes: &[
        ("", "\u{1100}"),
        ("", "가"),
        ("", "나\u{1102}"),
        ("가", "나"),
        ("\u{1161}", "가"),
        ("\u{11ab}", "\u{11af}"),
    ],
    suffixes: &[
        ("", "\u{11ab}다"),
        ("", "\u{11af}"),
        ("", "\u{1161}"),
        ("", "\u{1161}\u{11ab}"),
        ("", "\u{1102}"),
        ("", "다"),
        ("가", "\u{11ab}"),
        ("다", "\u{11af}까"),
        ("간", "가"),
    ],
    irregular_forms: &["갈", "나", "다\u{1100}"],
};

const CAPITALS: Stock = Stock {
    stems: &["A", "Ab", "ab", "aB", "BA", "Äb", "bÄ", "B a", "Ab BA"],
    prefixes: &[
        ("", "a"),
        ("", "ab"),
        ("", "B"),
        ("", "c "),
        ("a", "ä"),
        ("b", "cb"),
        ("V", "VbV"),
        ("Ab", "b"),
    ],
    suffixes: &[
        ("", "a"),
        ("", "B"),
        ("", ""),
        ("", " c"),
        ("a", "ä"),
        ("ä", "ab"),
        ("b", "a"),
        ("B", "bb"),
        ("Vb", "bV"),
    ],
    irregular_forms: &["ca", "Cab", "bA", "ab", "C b"],
};

const RUNS: Stock = Stock {
    stems: &[
        "a",
        "ab",
        "bäcb",
        "abä",
        "cbaä",
        "ab a",
        "b a c",
        "bä\u{301}c",
    ],
    prefixes: &[
        ("RV", "RVRV"),
        ("RV", "RbV"),
        ("RV", "cV"),
        ("V", "M"),
        ("X", "aX"),
        ("VR", "V\u{323}R"),
        ("", "c "),
    ],
    suffixes: &[
        ("VR", "VRbM"),
        ("VRW", "VRM"),
        ("V", "MbV"),
        ("X", "X-X"),
        ("X", "X X"),
        ("XaY", "XäY"),
        ("XbY", "YbX"),
        ("VR", "V"),
        ("VW", "WV"),
        ("XV", "X\u{301}V"),
        ("Rb", "Rcb"),
        ("", "c"),
    ],
    irregular_forms: &["c", "ab", "c b"],
};

const OPEN_LETTERS: Stock = Stock {
    stems: &["a", "ab", "bä", "aä", "äb a"],
    prefixes: &[("", "?b"), ("V", "b"), ("?", "c?"), ("", "WcW")],
    suffixes: &[
        ("?", "b"),
        ("", "b?"),
        ("V", "W"),
        ("VW", "WcV"),
        ("b", "VbV"),
        ("??", "c"),
        ("", "b"),
    ],
    irregular_forms: &["c", "ab"],
};

const FOLDING: Stock = Stock {
    stems: &["aς", "Σa", "AΣ", "aß", "ass", "As", "ßσb", "aς b"],
    prefixes: &[("", "σ"), ("", "s"), ("σ", "ß"), ("a", "σ ")],
    suffixes: &[
        ("", "ς"),
        ("", "a"),
        ("ς", "σb"),
        ("ß", "ss"),
        ("s", "ß"),
        ("", "s"),
        ("", " σ"),
    ],
    irregular_forms: &["bς", "Σb", "aß"],
};
