//! Names, each stored once.

use lr_runtime::internal::ids::IdVec;
use rustc_hash::FxHashMap;

use crate::source::Span;

lr_runtime::declare_ids! {
    /// An interned name, in lower case.
    Symbol,
}

#[derive(Clone, Debug, Default)]
pub struct Symbols {
    texts: IdVec<Symbol, Box<str>>,
    ids: FxHashMap<Box<str>, Symbol>,
}

impl Symbols {
    /// The symbol of a name in any letter case.
    pub fn intern(&mut self, name: &str) -> Symbol {
        if let Some(&symbol) = self.ids.get(name) {
            return symbol;
        }
        let lower: Box<str> = name.to_lowercase().into();
        let symbol = *self
            .ids
            .entry(lower.clone())
            .or_insert_with(|| self.texts.add(lower));
        self.ids.insert(name.into(), symbol);
        symbol
    }

    pub fn find(&self, name: &str) -> Option<Symbol> {
        self.ids.get(name.to_lowercase().as_str()).copied()
    }

    pub fn text(&self, symbol: Symbol) -> &str {
        &self.texts[symbol]
    }

    pub fn count(&self) -> usize {
        self.texts.len()
    }
}

/// A name where it was written.
#[derive(Clone, Copy, Debug)]
pub struct Name {
    pub symbol: Symbol,
    pub span: Span,
}
