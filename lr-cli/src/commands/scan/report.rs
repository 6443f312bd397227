//! What both formats show of a lattice: its words within bounds, and what its rules have changed.

use std::io;

use lr_compiler::inspect::{self, Change, ListTypes, Nodes};
use lr_runtime::{Firing, FiringItem, Lattice, ScannedEntry, Stage, Word};

use crate::analyses::Bounds;

/// Entries may have endless words, and a line has many entries.
const WORDS_OF_A_LINE: usize = 1 << 20;
const RULES_OF_A_LINE: usize = 1 << 24;

pub struct View<'l> {
    pub lists: ListTypes<'l>,
    pub structures: bool,
    pub explains: bool,
    pub bounds: Bounds,
}

pub struct Report<'a, 'l> {
    pub lattice: &'a Lattice<'l>,
    pub view: &'a View<'l>,
    /// What has cut it short so far.
    pub cut: Option<String>,
    words: usize,
    rules: usize,
}

impl<'a, 'l> Report<'a, 'l> {
    pub fn new(lattice: &'a Lattice<'l>, view: &'a View<'l>) -> Self {
        let mut report = Report {
            lattice,
            view,
            cut: None,
            words: 0,
            rules: 0,
        };
        if lattice.truncated() {
            report.cut_by("a limit on lookup or on filtering");
        }
        report
    }

    fn cut_by(&mut self, limit: &str) {
        self.cut
            .get_or_insert_with(|| format!("the words are cut short by {limit}"));
    }

    /// Gives `show` each word of an entry, with the names of its rules.
    pub fn words(
        &mut self,
        entry: &ScannedEntry<'l>,
        mut show: impl FnMut(&Word<'l>, &[&str]) -> io::Result<()>,
    ) -> io::Result<()> {
        let Bounds { rules, analyses } = self.view.bounds;
        let mut words = entry.delayed().words().max_rules(rules);
        for (number, word) in words.by_ref().enumerate() {
            if number == analyses {
                self.cut_by(&format!("--max-analyses {analyses}"));
                break;
            }
            if self.words == WORDS_OF_A_LINE || self.rules > RULES_OF_A_LINE {
                self.cut_by("the limit on the words of a line");
                break;
            }
            let names = crate::json::rules(&word.rules());
            (self.words, self.rules) = (self.words + 1, self.rules + names.len());
            show(&word, &names)?;
        }
        if words.truncated() {
            self.cut_by(&format!(
                "--max-rules {rules} or the limit on a search's work"
            ));
        }
        Ok(())
    }

    /// How an output differs from what its rule has matched in the same place, or else first.
    pub fn changes(&self, firing: &Firing<'l>, output: usize) -> Vec<Change> {
        let nodes = |item: &FiringItem<'l>| item.structure.as_ref().map(Nodes::whole);
        let matched = firing.inputs.iter().chain(&firing.context);
        let model = firing.inputs.get(output).or({ matched }.next());
        match model.and_then(nodes).zip(nodes(&firing.outputs[output])) {
            Some((before, after)) => inspect::changes(&before, &after, self.view.lists),
            None => Vec::new(),
        }
    }
}

pub fn stage_name(stage: Stage) -> &'static str {
    match stage {
        Stage::Tokenizer => "tokenizer",
        Stage::Mapping => "mapping",
        _ => "filtering",
    }
}
