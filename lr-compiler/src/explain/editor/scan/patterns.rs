//! Scans the affix patterns of `.lr`, whose strings name letter sets and maps.

use super::scanner::Scanner;
use crate::explain::editor::outline::{Class, Extent, NameKind, Role};
use crate::explain::editor::sketch::Wanted;
use crate::read::editing::Kind;

impl Scanner<'_> {
    pub fn is_at_patterns(&self) -> bool {
        self.is_lr() && (self.at_word("prefix") || self.at_word("suffix"))
    }

    pub fn patterns(&mut self) {
        while self.is_at_patterns() {
            self.take(Class::Keyword);
            while self.eat_pattern() || self.eat(Kind::Becomes) || self.eat(Kind::Comma) {}
            self.want(Wanted::Nothing);
        }
    }

    /// Takes a string such as `"{C}{low(V)}"`, if one stands here.
    pub fn eat_pattern(&mut self) -> bool {
        if !self.at(Kind::Text) {
            return false;
        }
        let mut unmarked = self.token.start;
        for (name, kind) in names_in(self.slice(self.token), self.token.start) {
            self.mark(Extent::new(unmarked, name.start()), Class::Text);
            self.mark(name, Class::Name(kind, Role::Uses));
            unmarked = name.end();
        }
        self.mark(Extent::new(unmarked, self.token.end), Class::Text);
        self.pass();
        true
    }
}

/// `start` is the offset of the opening quote.
fn names_in(quoted: &str, start: usize) -> Vec<(Extent, NameKind)> {
    let mut names = Vec::new();
    let mut letters = quoted.char_indices();
    let mut is_in_brace = false;
    while let Some((at, letter)) = letters.next() {
        match letter {
            '\\' => _ = letters.next(),
            '{' | '}' => is_in_brace = letter == '{',
            _ => {}
        }
        if is_in_brace && matches!(letter, '{' | '(') {
            let rest = &quoted[at + 1..];
            let length = rest.find(|next| "{}()'.\"\\".contains(next)).unwrap_or(0);
            let kind = match rest[length..].starts_with('(') {
                true => NameKind::Map,
                false => NameKind::Letters,
            };
            let name = start + at + 1;
            names.extend((length > 0).then(|| (Extent::new(name, name + length), kind)));
        }
    }
    names
}
