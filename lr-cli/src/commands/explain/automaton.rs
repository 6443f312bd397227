//! Takes an automaton or a relation, gives it as text or as Graphviz DOT.

use std::collections::BTreeMap;
use std::io::{self, Write};

use lr_compiler::inspect::Automaton;

use crate::terminal::{counted, names, tame};

/// The rules between each two states, with those that are removed apart.
fn edges<'l>(automaton: &Automaton<'l>) -> BTreeMap<usize, BTreeMap<(usize, bool), Vec<&'l str>>> {
    let mut edges = BTreeMap::<_, BTreeMap<_, Vec<_>>>::new();
    for each in &automaton.transitions {
        let from = edges.entry(each.from).or_default();
        from.entry((each.to, each.is_removed))
            .or_default()
            .push(each.rule.name());
    }
    edges
}

pub fn write_text(out: &mut dyn Write, automaton: &Automaton) -> io::Result<()> {
    let mut edges = edges(automaton);
    for state in &automaton.states {
        for ((to, is_removed), rules) in edges.remove(state).unwrap_or_default() {
            let mark = if is_removed { "  (removed)" } else { "" };
            writeln!(out, "  q{state} → q{to}  {}{mark}", names(rules))?;
        }
    }
    if automaton.left_out > 0 {
        let states = counted(automaton.left_out, "further state", "further states");
        writeln!(out, "  ({states}; --max-states shows more)")?;
    }
    Ok(())
}

fn quoted(lines: &[&str]) -> String {
    let escape = |line: &&str| {
        tame(line)
            .replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
    };
    format!(
        "\"{}\"",
        lines.iter().map(escape).collect::<Vec<_>>().join("\\n")
    )
}

/// A state whose transitions are left out is dotted.
pub fn write_dot(out: &mut dyn Write, automaton: &Automaton) -> io::Result<()> {
    writeln!(
        out,
        "digraph automaton {{\n  rankdir=LR;\n  start [shape=point];\n  node [shape=circle];"
    )?;
    for state in &automaton.states {
        writeln!(out, "  q{state};")?;
    }
    writeln!(
        out,
        "  node [style=dotted];\n  start -> q{};",
        automaton.states[0]
    )?;
    for (from, edges) in edges(automaton) {
        for ((to, is_removed), rules) in edges {
            let style = if is_removed {
                ", style=dashed, color=gray, fontcolor=gray"
            } else {
                ""
            };
            writeln!(out, "  q{from} -> q{to} [label={}{style}];", quoted(&rules))?;
        }
    }
    writeln!(out, "}}")
}

pub fn write_relation(out: &mut dyn Write, relation: &[(&str, Vec<&str>)]) -> io::Result<()> {
    writeln!(out, "digraph follow {{\n  rankdir=LR;\n  node [shape=box];")?;
    for (rule, followers) in relation {
        let rule = quoted(&[rule]);
        writeln!(out, "  {rule};")?;
        for follower in followers {
            writeln!(out, "  {rule} -> {};", quoted(&[follower]))?;
        }
    }
    writeln!(out, "}}")
}
