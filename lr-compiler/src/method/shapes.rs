//! Section 2.3. Takes the entries, gives their *shapes*: entries that are alike but for strings
//! that no rule or type tests have one shape, and are expanded once.

use lr_runtime::raw::cell::{self, NONE};
use lr_runtime::raw::graph::Graph;
use lr_runtime::raw::rule::Machine;
use lr_runtime::raw::table::Rows;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::rule_predicate;
use crate::describe::names::{self, Statement};
use crate::describe::{Scope, Subject};
use crate::diagnostic::Problem;
use crate::limits;
use crate::model::{EntryDef, ListEnd, Term};
use crate::signature::closed_world::ClosedWorld;

#[derive(Debug)]
pub struct Shape {
    /// The first entry of this shape, and how many there are.
    pub first_entry: usize,
    pub entries: usize,
    /// Canonical, with a placeholder for each of an entry's own strings.
    pub bases: Vec<Graph>,
}

#[derive(Debug)]
pub struct ShapedEntry {
    pub shape: usize,
    pub stem: String,
    /// What the placeholders stand for.
    pub strings: Vec<String>,
}

#[derive(Debug)]
pub struct Shapes {
    pub shapes: Vec<Shape>,
    pub entries: Vec<ShapedEntry>,
    /// A placeholder is this and a number. No tested string starts with it.
    marker: String,
}

pub fn subject<'g>(scope: Scope<'g>, entry: &'g EntryDef) -> Subject<'g> {
    Subject {
        title: format!("the entry `{}`", scope.grammar.text(entry.name)),
        name: entry.name,
        terms: vec![&entry.body],
    }
}

impl Shapes {
    /// Incomplete if it reports an error.
    pub fn new(scope: Scope, world: Option<&ClosedWorld>, problems: &mut Vec<Problem>) -> Self {
        let tested = tested_strings(scope);
        let mut marker = "\u{ffff}".to_owned();
        while tested.iter().any(|text| text.starts_with(&marker)) {
            marker.push('\u{ffff}');
        }
        let mut all = Shapes {
            shapes: Vec::new(),
            entries: Vec::new(),
            marker,
        };
        let (mut by_key, mut sound) = (FxHashMap::default(), Vec::new());
        for (index, entry) in scope.grammar.entries.iter().enumerate() {
            let mut key = Key {
                tested: &tested,
                bytes: Vec::new(),
                strings: Vec::new(),
                numbers: FxHashMap::default(),
            };
            key.add(&entry.body);
            let shape = *by_key.entry(key.bytes).or_insert_with(|| {
                sound.push(names::check(
                    scope,
                    &[&entry.body],
                    Statement::Lexical,
                    problems,
                ));
                all.shapes.push(Shape {
                    first_entry: index,
                    entries: 0,
                    bases: Vec::new(),
                });
                all.shapes.len() - 1
            });
            all.shapes[shape].entries += 1;
            all.entries.push(ShapedEntry {
                shape,
                stem: String::new(),
                strings: key.strings,
            });
        }
        let build = |(shape, &sound): (&Shape, &bool)| {
            if sound {
                all.bases(scope, world, shape)
            } else {
                Err(None)
            }
        };
        let built: Vec<_> = all.shapes.par_iter().zip(&sound).map(build).collect();
        for (shape, bases) in all.shapes.iter_mut().zip(built) {
            match bases {
                Ok(bases) => shape.bases = bases,
                Err(problem) if shape.entries == 1 => problems.extend(problem),
                Err(problem) => {
                    let note = match shape.entries - 1 {
                        1 => "1 more entry is written like this one and has the same fault".into(),
                        more => format!(
                            "{more} more entries are written like this one and have the same fault"
                        ),
                    };
                    problems.extend(problem.map(|problem| problem.note(note)));
                }
            }
        }
        all.find_stems(scope, problems);
        all
    }

    /// The words in each stem of a shape, where its structures hold the stem.
    pub fn stem_words(&self, shape: usize) -> usize {
        self.entries[self.shapes[shape].first_entry]
            .stem
            .split(' ')
            .count()
    }

    /// The number of the string for which `text` is the placeholder.
    pub fn placeholder(&self, text: &str) -> Option<usize> {
        text.strip_prefix(&self.marker)?.parse().ok()
    }

    /// The addresses of a canonical graph's placeholders, in the order of their strings.
    pub fn places(&self, graph: &Graph) -> Vec<(u32, usize)> {
        let cells = graph.cells.as_slice();
        let (mut places, mut at) = (Vec::new(), 0);
        while at < cells.len() {
            if cell::kind(cell::read(cells[at])) == cell::TEXT {
                places.extend(
                    self.placeholder(cell::text(cells, at))
                        .map(|number| (at as u32, number)),
                );
                at += cell::text_cells(cells, at).len() - 1;
            }
            at += 1;
        }
        places.sort_by_key(|&(_, number)| number);
        places
    }

    /// A canonical graph of an entry's shape, with that entry's strings.
    pub fn fill_in(&self, graph: &Graph, entry: usize) -> Graph {
        let mut filled = graph.clone();
        for (place, number) in self.places(graph) {
            let text = cell::push_text(&mut filled.cells, &self.entries[entry].strings[number]);
            filled.forward(place, text);
        }
        filled
    }

    fn bases(
        &self,
        scope: Scope,
        world: Option<&ClosedWorld>,
        shape: &Shape,
    ) -> Result<Vec<Graph>, Option<Problem>> {
        let subject = subject(scope, &scope.grammar.entries[shape.first_entry]);
        let strings = self.entries[shape.first_entry].strings.iter().enumerate();
        let mut replacements: Vec<_> = strings
            .map(|(number, text)| (text.as_str(), format!("{}{number}", self.marker)))
            .collect();
        replacements.sort();
        // A failure is found again with the real strings, to report those.
        let alternatives = subject
            .alternatives(scope, world, &replacements)
            .or_else(|_| subject.alternatives(scope, world, &[]))?;
        let signature = scope.types.signature();
        let mut machine = Machine::new(&signature, Rows::EMPTY);
        let (mut bases, mut seen, mut complete) = (Vec::new(), FxHashSet::default(), true);
        for alternative in &alternatives {
            let mut keep = |graph: Graph| {
                bases.extend(
                    graph
                        .canonical(&signature)
                        .filter(|base| alternatives.len() == 1 || seen.insert(base.clone())),
                );
            };
            if alternative.graph.appends.is_empty() {
                keep(alternative.graph.clone());
            } else {
                complete &= machine.apply(
                    &alternative.graph,
                    None,
                    |machine| machine.finish(machine.input()),
                    keep,
                );
            }
            complete &= bases.len() <= limits::ALTERNATIVES;
            if !complete {
                let message = format!("the appends of {} have too many solutions", subject.title);
                return Err(Some(
                    Problem::error(message)
                        .at(subject.name.span, "in this entry")
                        .help("say more of the lists around `++`"),
                ));
            }
        }
        if bases.is_empty() {
            let problem =
                Problem::error(format!("no lists satisfy an append of {}", subject.title));
            return Err(Some(
                problem
                    .at(subject.name.span, "in this entry")
                    .help("check the elements of the lists around `++`"),
            ));
        }
        Ok(bases)
    }

    fn find_stems(&mut self, scope: Scope, problems: &mut Vec<Problem>) {
        let orth_path = &scope.grammar.settings.orth_path;
        let path = scope.types.features(orth_path);
        if let Some(&unknown) = orth_path
            .iter()
            .find(|name| scope.types.feature(name.symbol).is_none())
        {
            return names::report_unknown_feature(scope, unknown, problems);
        }
        for (index, definition) in scope.grammar.entries.iter().enumerate() {
            let (entry, shape) = (
                &self.entries[index],
                &self.shapes[self.entries[index].shape],
            );
            let Some(base) = shape.bases.first() else {
                continue;
            };
            let fill_in = |word| {
                self.placeholder(word)
                    .map_or(word, |number| entry.strings[number].as_str())
            };
            let spelled = || {
                Some(
                    spelled_words(scope, base, &path)?
                        .into_iter()
                        .map(fill_in)
                        .collect::<Vec<_>>()
                        .join(" "),
                )
            };
            match definition
                .stem
                .as_deref()
                .map(str::to_owned)
                .or_else(spelled)
            {
                Some(stem) if stem.len() <= limits::WORD_BYTES => self.entries[index].stem = stem,
                Some(_) => {
                    let problem = Problem::error(format!(
                        "a stem is longer than {} bytes",
                        limits::WORD_BYTES
                    ));
                    problems.push(
                        problem
                            .at(definition.name.span, "in this entry")
                            .help("this is a limit of the compiler"),
                    );
                }
                None if shape.first_entry == index && !scope.types.faulty.contains(&true) => {
                    let problem = Problem::error(format!(
                        "{} has no spelling",
                        subject(scope, definition).title
                    ));
                    let help = format!(
                        "give it a list of strings at `{}`, the config's orth-path",
                        scope.types.path_text(&path)
                    );
                    problems.push(problem.at(definition.name.span, "in this entry").help(help));
                }
                None => {}
            }
        }
    }
}

fn spelled_words<'g>(scope: Scope<'g>, base: &'g Graph, path: &[u32]) -> Option<Vec<&'g str>> {
    let (signature, lists) = (scope.types.signature(), scope.types.built_ins);
    let mut list = base
        .view()
        .follow(&signature, path.iter().copied())
        .filter(|_| lists.first != NONE)?;
    let mut words = Vec::new();
    while let Some(first) = list.get(&signature, lists.first) {
        words.push(first.text()?);
        list = list.get(&signature, lists.rest)?;
    }
    (!words.is_empty()).then_some(words)
}

fn tested_strings<'g>(scope: Scope<'g>) -> FxHashSet<&'g str> {
    let of_types = scope.grammar.types.iter().flat_map(|ty| &ty.constraints);
    let of_rules = scope
        .grammar
        .rules
        .iter()
        .flat_map(|rule| rule_predicate::subject(scope, rule).terms);
    let mut tested = FxHashSet::default();
    for term in of_types.chain(of_rules) {
        term.walk(&mut |part| {
            if let Term::Text(text, _) = part {
                tested.insert(&**text);
            }
        });
    }
    tested
}

/// A description without its places, and with numbers for the strings that are not tested.
struct Key<'a> {
    tested: &'a FxHashSet<&'a str>,
    bytes: Vec<u8>,
    strings: Vec<String>,
    numbers: FxHashMap<&'a str, usize>,
}

impl<'a> Key<'a> {
    fn put(&mut self, kind: u8, number: usize) {
        let [one, two, three, four] = (number as u32).to_le_bytes();
        self.bytes.extend_from_slice(&[kind, one, two, three, four]);
    }

    fn add_all(&mut self, kind: u8, terms: &'a [Term]) {
        self.put(kind, terms.len());
        for term in terms {
            self.add(term);
        }
    }

    fn add(&mut self, term: &'a Term) {
        match term {
            Term::Type(name) => self.put(b't', name.symbol.index()),
            Term::Text(text, _) if self.tested.contains(&**text) => {
                self.put(b'"', text.len());
                self.bytes.extend_from_slice(text.as_bytes());
            }
            Term::Text(text, _) => {
                let number = *self.numbers.entry(text).or_insert_with(|| {
                    self.strings.push(text.to_string());
                    self.strings.len() - 1
                });
                self.put(b'?', number);
                // A derived word's orthography has an element for each word of the stem.
                self.put(b' ', text.bytes().filter(|&byte| byte == b' ').count());
            }
            Term::Tag { name, scope } => {
                self.put(b'#', name.symbol.index());
                self.put(b'#', *scope as usize);
            }
            Term::Features(values) => {
                self.put(b'[', values.len());
                for (path, value) in values {
                    for name in path {
                        self.put(b'.', name.symbol.index());
                    }
                    self.add(value);
                }
            }
            Term::And(parts) => self.add_all(b'&', parts),
            Term::Or(parts, _) => self.add_all(b'|', parts),
            Term::Append(parts, _) => self.add_all(b'+', parts),
            Term::List {
                items,
                end: ListEnd::Closed,
                ..
            } => self.add_all(b'<', items),
            Term::List {
                items,
                end: ListEnd::Open,
                ..
            } => self.add_all(b',', items),
            Term::List {
                items,
                end: ListEnd::Rest(rest),
                ..
            } => {
                self.add_all(b':', items);
                self.add(rest);
            }
            Term::New(inner, _) => self.add_all(b'n', std::slice::from_ref(inner)),
        }
    }
}
