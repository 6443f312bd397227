//! Entries that are written twice.

use lr_runtime::internal::graph::Graph;
use lr_runtime::internal::ids::EntryId;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::emit::Findings;
use crate::source::{Lint, Problem};

pub fn warnings(findings: &Findings) -> Vec<Problem> {
    let (grammar, shapes, signature) = (
        &findings.grammar,
        &findings.shapes,
        findings.types.signature(),
    );
    // Irregular forms of their own tell two such entries apart.
    let owners: FxHashSet<_> = grammar
        .irregulars
        .iter()
        .filter_map(|row| row.owner)
        .collect();
    let structures = |entry: EntryId| -> FxHashSet<Option<Graph>> {
        let bases = shapes.shapes[shapes.entries[entry].shape].bases.iter();
        bases
            .map(|base| shapes.fill_in(base, entry).canonical(&signature))
            .collect()
    };
    let (mut alike, mut problems) = (FxHashMap::<_, Vec<EntryId>>::default(), Vec::new());
    for (id, entry) in shapes
        .entries
        .with_ids()
        .filter(|(id, _)| grammar.entries[*id].guess.is_none() && !owners.contains(id))
    {
        let bases = shapes.shapes[entry.shape].bases.iter();
        let (mut strings, outermost) = (
            Vec::from_iter(&entry.strings),
            bases.map(|base| base.view().ty(&signature)).min(),
        );
        strings.sort_unstable();
        let earlier = alike
            .entry((&entry.stem, entry.head, outermost, strings))
            .or_default();
        match earlier
            .iter()
            .find(|&&other| structures(other) == structures(id))
        {
            None => earlier.push(id),
            Some(&first) => {
                let message = format!(
                    "the entry `{}` is the same as `{}`",
                    findings.entry_name(id),
                    findings.entry_name(first)
                );
                let warning = Problem::warning(Lint::DuplicateEntry, message).at(
                    grammar.entries[id].name.span,
                    "each of its words comes twice",
                );
                problems.push(
                    warning
                        .at(
                            grammar.entries[first].name.span,
                            "the same stem and structure",
                        )
                        .help("remove one of the two, or say how they differ"),
                );
            }
        }
    }
    problems
}
