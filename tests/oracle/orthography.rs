//! TDL keeps a word's form in its structure too, as a list of strings at `STEM`.

use super::grammar::{Description, Name};
use super::graph::{Graph, Notes};

const PATH: Name = "STEM";

impl Graph<'_> {
    /// Whether a rule has handed the form on.
    pub fn has_orthography(&self) -> bool {
        let first = self
            .get(self.root, PATH)
            .and_then(|list| self.get(list, "FIRST"));
        first.is_some_and(|first| self.node(first).text.is_some())
    }

    /// The list is a new one, so a path that shared the old list keeps the old form.
    pub fn with_orthography(mut self, form: &str) -> Self {
        let (root, mut list) = (self.find(self.root), self.fresh());
        self.nodes[root].arcs.insert(PATH, list);
        for word in form.split(' ') {
            let first = self.value(list, "FIRST").unwrap();
            self.set_text(first, word).unwrap();
            list = self.value(list, "REST").unwrap();
        }
        let end = Description::Type("null");
        self.describe(list, &end, &mut Notes::default()).unwrap();
        self
    }
}
