//! `lr diff`. Takes two grammars, gives the words that are gained, lost and changed.

use std::collections::{HashMap, VecDeque};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};

use lr_compiler::inspect::{self, Inspector, Nodes};
use lr_runtime::{FlatNode, Word};
use serde_json::json;

use super::expand::{self, Cuts};
use crate::analyses::{Analyses, Bounds};
use crate::args::{Diff, Format, Settings};
use crate::failure::Outcome;
use crate::listing::{heading, write_changes};
use crate::terminal::{self, BAD, GOOD, TAG, paint};
use crate::{grammar, json};

struct Version<'l> {
    inspector: Inspector<'l>,
    /// An added meet is numbered anew in each version, so it goes by the types that it is the meet of.
    meets: HashMap<String, Option<String>>,
}

struct Listed<'l> {
    word: Word<'l>,
    rules: Vec<&'l str>,
    structure_hash: u64,
}

/// The same form and structure by the same rules, by other rules, and then only the same rules.
const PAIRINGS: [(bool, bool); 3] = [(true, true), (true, false), (false, true)];

pub fn run(args: &Diff, settings: &Settings, out: &mut dyn Write) -> Outcome {
    let open = |path| {
        grammar::open(path, settings).map(|inspector| Version {
            inspector,
            meets: HashMap::new(),
        })
    };
    let mut versions = [open(&args.old)?, open(&args.new)?];
    let [old, new] = versions.each_ref().map(|version| version.inspector.lexicon);
    let added = new
        .entries()
        .filter(|entry| old.entry(entry.name()).is_none());
    let (bounds, mut cuts) = (expand::bounds(&args.limits), Cuts::default());
    for name in old.entries().chain(added).map(|entry| entry.name()) {
        let [(mut lost, old_cut), (mut gained, new_cut)] = versions
            .each_mut()
            .map(|version| version.words(name, bounds));
        // Past the point where either list ends early, a word may only seem to be missing.
        let horizon = [(&lost, &old_cut), (&gained, &new_cut)]
            .into_iter()
            .filter(|(words, cut)| cut.is_some() && words.len() == bounds.analyses)
            .map(|(words, _)| words.last().map_or(0, |last| last.rules.len()))
            .min();
        cuts.add(name, old_cut.or(new_cut));
        let pairs = PAIRINGS.map(|pairing| take_pairs(&mut lost, &mut gained, pairing));
        let is_certain = |each: &&Listed| horizon.is_none_or(|rules| each.rules.len() < rules);
        for each in lost.iter().filter(is_certain) {
            write_single(out, args.format, each, false)?;
        }
        for each in gained.iter().filter(is_certain) {
            write_single(out, args.format, each, true)?;
        }
        for pair in pairs[1..].iter().flatten() {
            write_changed(out, args.format, &mut versions, pair)?;
        }
    }
    out.flush()?;
    cuts.tell();
    Ok(())
}

impl<'l> Version<'l> {
    fn words(&mut self, entry: &str, bounds: Bounds) -> (Vec<Listed<'l>>, Option<String>) {
        let entry = self.inspector.lexicon.entry(entry);
        let mut words = Analyses::new(entry.map(|entry| entry.words()), bounds);
        let listed = words.by_ref().map(|word| Listed {
            rules: json::rules(&word.rules()),
            structure_hash: hash(&self.nodes(&word)),
            word,
        });
        (listed.collect(), words.cut())
    }

    fn nodes(&mut self, word: &Word<'l>) -> Nodes<'l> {
        let mut nodes = Nodes::whole(word.structure());
        for node in &mut nodes.nodes {
            if let FlatNode::Typed { ty, .. } = node
                && ty.starts_with("glbtype")
                && let Some(meet) = self
                    .meets
                    .entry(ty.to_string())
                    .or_insert_with(|| self.inspector.meet_of(ty))
            {
                *ty = meet.clone().into();
            }
        }
        nodes
    }
}

fn hash(nodes: &Nodes) -> u64 {
    let mut hasher = DefaultHasher::new();
    for node in &nodes.nodes {
        match node {
            FlatNode::Typed { ty, features } => (0, ty, features).hash(&mut hasher),
            FlatNode::Text { string } => (1, string).hash(&mut hasher),
        }
    }
    nodes.appends.hash(&mut hasher);
    hasher.finish()
}

/// Takes out the words that have a partner with the same form and, as asked, structure and rules.
fn take_pairs<'l>(
    old: &mut Vec<Listed<'l>>,
    new: &mut Vec<Listed<'l>>,
    (by_structure, by_rules): (bool, bool),
) -> Vec<[Listed<'l>; 2]> {
    let key = |each: &Listed<'l>| {
        let rules = by_rules.then(|| each.rules.clone());
        (
            each.word.form().to_owned(),
            by_structure.then_some(each.structure_hash),
            rules,
        )
    };
    let mut partners = HashMap::<_, VecDeque<usize>>::new();
    for (index, each) in new.iter().enumerate() {
        partners.entry(key(each)).or_default().push_back(index);
    }
    let mut unpaired: Vec<_> = new.drain(..).map(Some).collect();
    let mut pairs = Vec::new();
    for each in std::mem::take(old) {
        let partner = partners.get_mut(&key(&each)).and_then(VecDeque::pop_front);
        match partner.and_then(|index| unpaired[index].take()) {
            Some(partner) => pairs.push([each, partner]),
            None => old.push(each),
        }
    }
    new.extend(unpaired.into_iter().flatten());
    pairs
}

fn to_json(change: &str, listed: &Listed) -> serde_json::Value {
    let Listed { word, rules, .. } = listed;
    json!({"change": change, "entry": word.entry().name(), "rules": rules, "form": word.form()})
}

fn write_single(
    out: &mut dyn Write,
    format: Format,
    listed: &Listed,
    is_gained: bool,
) -> io::Result<()> {
    let (change, sign, style) = if is_gained {
        ("gained", "+", GOOD)
    } else {
        ("lost", "-", BAD)
    };
    match format {
        Format::Json => json::line(out, &to_json(change, listed)),
        Format::Text => writeln!(out, "{} {}", paint(style, sign), heading(&listed.word)),
    }
}

fn write_changed<'l>(
    out: &mut dyn Write,
    format: Format,
    versions: &mut [Version<'l>; 2],
    [old, new]: &[Listed<'l>; 2],
) -> io::Result<()> {
    let (before, after) = (versions[0].nodes(&old.word), versions[1].nodes(&new.word));
    let changes = inspect::changes(&before, &after, versions[1].inspector.list_types());
    if format == Format::Json {
        let mut line = to_json("changed", new);
        line["old_rules"] = json!(old.rules);
        line["values"] = json::changes(&changes);
        return json::line(out, &line);
    }
    writeln!(out, "{} {}", paint(TAG, "~"), heading(&new.word))?;
    if old.rules != new.rules {
        writeln!(out, "    its rules were: {}", terminal::names(&old.rules))?;
    }
    if changes.is_empty() && old.structure_hash != new.structure_hash {
        writeln!(out, "    its waiting appends differ")?;
    }
    write_changes(out, "    ", &changes)
}
