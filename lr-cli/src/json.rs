//! Takes what several commands show, gives it as JSON.

use std::io::{self, Write};

use lr_compiler::inspect::{Automaton, Change, Nodes, Place, Stop, Transition, WrittenValue};
use lr_runtime::Rule;
use serde::Serialize;
use serde_json::{Value, json};

pub fn line(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    writeln!(out)
}

pub fn rules<'l>(rules: &[Rule<'l>]) -> Vec<&'l str> {
    rules.iter().map(|rule| rule.name()).collect()
}

pub fn place(place: Option<&Place>) -> Value {
    place.map_or(Value::Null, |place| {
        json!({"file": place.file.to_string_lossy(), "line": place.line, "column": place.column})
    })
}

pub fn nodes(nodes: &Nodes) -> Value {
    json!({"nodes": nodes.nodes, "roots": nodes.roots, "appends": nodes.appends})
}

pub fn changes(changes: &[Change]) -> Value {
    let change =
        |each: &Change| json!({"path": each.path, "before": each.before, "after": each.after});
    changes.iter().map(change).collect()
}

pub fn stop(stop: &Stop) -> Value {
    let value =
        |each: &WrittenValue| json!({"value": each.value, "place": place(each.place.as_ref())});
    json!({
        "rule": stop.rule.name(),
        "reason": stop.reason,
        "message": stop.message,
        "path": stop.path,
        "values": stop.values.iter().map(value).collect::<Value>(),
    })
}

pub fn automaton(automaton: &Automaton) -> Value {
    let transition = |each: &Transition| json!({"from": each.from, "rule": each.rule.name(), "to": each.to, "removed": each.is_removed});
    json!({
        "states": automaton.states,
        "transitions": automaton.transitions.iter().map(transition).collect::<Value>(),
        "states_left_out": automaton.left_out,
    })
}
