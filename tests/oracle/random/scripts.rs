//! The stems and patterns from which spellings are drawn. All are in NFC.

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
