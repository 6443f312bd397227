//! Sets of letters in a regular expression, as ACE reads them in a UTF-8 locale.

use std::fmt::Write;

use lr_runtime::internal::format::text::Letters;

/// What stands between the brackets of a class.
#[derive(Clone, Default)]
pub struct Class {
    full: String,
    for_ascii: String,
    /// At least its members.
    letters: Letters,
}

type Ranges = &'static [(char, char)];

/// A POSIX class: its name, its members in ASCII as ranges, and all its members.
const POSIX: [(&str, Ranges, &str); 13] = [
    (
        "alnum",
        &[('0', '9'), ('A', 'Z'), ('a', 'z')],
        r"\p{Alphabetic}\p{Nd}",
    ),
    (
        "alpha",
        &[('A', 'Z'), ('a', 'z')],
        r"\p{Alphabetic}[^\P{Nd}0-9]",
    ),
    (
        "blank",
        &[(' ', ' '), ('\t', '\t')],
        r"\t[^\P{Zs}\xa0\x{2007}\x{202f}]",
    ),
    ("cntrl", &[('\0', '\x1f'), ('\x7f', '\x7f')], r"\p{Cc}"),
    ("digit", &[('0', '9')], "0-9"),
    ("graph", &[('!', '~')], r"[^\s\p{Cc}\p{Cn}]"),
    ("lower", &[('a', 'z')], r"\p{Lowercase}"),
    ("print", &[(' ', '~')], r"[^\p{Cc}\p{Cn}]"),
    (
        "punct",
        &[('!', '/'), (':', '@'), ('[', '`'), ('{', '~')],
        PUNCTUATION,
    ),
    (
        "space",
        &[('\t', '\r'), (' ', ' ')],
        r"[^\S\x85\xa0\x{2007}\x{202f}]",
    ),
    ("upper", &[('A', 'Z')], r"\p{Uppercase}\p{Lt}"),
    (
        "word",
        &[('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')],
        r"\p{Alphabetic}\p{Nd}_",
    ),
    ("xdigit", &[('0', '9'), ('A', 'F'), ('a', 'f')], "0-9A-Fa-f"),
];

/// All that is printed, and is neither a letter nor a digit.
const PUNCTUATION: &str = r"[^\p{Alphabetic}\p{Nd}\s\p{Cc}\p{Cn}]\xa0\x{2007}\x{202f}";

/// What `\p{…}` can name: Unicode's general categories, and the scripts in wide use.
const PROPERTIES: &str = "C Cc Cf Cn Co L Ll Lm Lo Lt Lu M Mc Me Mn N Nd Nl No P Pc Pd Pe Pf Pi \
    Po Ps S Sc Sk Sm So Z Zl Zp Zs Arabic Armenian Bengali Bopomofo Canadian_Aboriginal Cherokee \
    Common Coptic Cyrillic Devanagari Ethiopic Georgian Greek Gujarati Gurmukhi Han Hangul Hebrew \
    Hiragana Inherited Kannada Katakana Khmer Lao Latin Malayalam Mongolian Myanmar Nko Oriya \
    Sinhala Syriac Tamil Telugu Thaana Thai Tibetan Tifinagh Yi";

/// A letter as it stands for itself, in a class or outside one.
pub fn escaped(letter: char) -> String {
    if letter.is_ascii_alphanumeric() {
        letter.to_string()
    } else {
        format!(r"\x{{{:x}}}", u32::from(letter))
    }
}

impl Class {
    pub fn range(first: char, last: char) -> Class {
        let mut written = escaped(first);
        if last != first {
            write!(written, "-{}", escaped(last)).ok();
        }
        // So many letters in a row have all the bits that there are for them.
        let letters = (first..=last).take(2 * u128::BITS as usize);
        Class {
            full: written.clone(),
            for_ascii: written,
            letters: Letters::of(&String::from_iter(letters)),
        }
    }

    pub fn posix(name: &str) -> Option<Class> {
        let (_, ranges, full) = POSIX.iter().find(|class| class.0 == name)?;
        let mut class = Class::default();
        for &(first, last) in *ranges {
            class.add(&Class::range(first, last));
        }
        if full.contains('\\') {
            class.full = (*full).to_owned();
            class.letters = class.letters.with(Letters::BEYOND_ASCII);
        }
        Some(class)
    }

    pub fn property(name: &str) -> Option<Class> {
        let mut known = PROPERTIES.split_whitespace();
        let written = format!(r"\p{{{}}}", known.find(|known| *known == name)?);
        Some(Class {
            full: written.clone(),
            for_ascii: written,
            letters: Letters::ALL,
        })
    }

    pub fn add(&mut self, other: &Class) {
        self.full.push_str(&other.full);
        self.for_ascii.push_str(&other.for_ascii);
        self.letters = self.letters.with(other.letters);
    }

    pub fn negated(&self) -> Class {
        Class {
            full: format!("[^{}]", self.full),
            for_ascii: format!("[^{}]", self.for_ascii),
            letters: Letters::ALL,
        }
    }

    pub fn written(&self, for_ascii: bool) -> String {
        format!(
            "[{}]",
            if for_ascii {
                &self.for_ascii
            } else {
                &self.full
            }
        )
    }

    pub fn letters(&self, ignores_case: bool) -> Letters {
        if !ignores_case {
            return self.letters;
        }
        // The Kelvin sign is a capital `k`, and the long `s` a small one.
        let mut letters = self.letters.with(Letters::BEYOND_ASCII);
        if self.letters.meets(Letters::BEYOND_ASCII) {
            letters = letters.with(Letters::of("KSks"));
        }
        for small in 'a'..='z' {
            let both = Letters::one(small).with(Letters::one(small.to_ascii_uppercase()));
            if self.letters.meets(both) {
                letters = letters.with(both);
            }
        }
        letters
    }
}
