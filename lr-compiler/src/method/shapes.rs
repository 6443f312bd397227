//! Section 2.3. Takes the entries, gives their *shapes*: entries that are alike but for strings
//! that no rule or type tests have one shape, and are expanded once.

use lr_runtime::internal::format::cell;
use lr_runtime::internal::format::entries::around_head;
use lr_runtime::internal::graph::Graph;
use lr_runtime::internal::ids::{EntryId, FeatureId, Id, IdVec, ShapeId};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::stand_ins::{StandIn, StandIns};
use crate::model::{EntryDef, ListEnd, Term};
use crate::rules::{self, Interpreter};
use crate::source::{Problem, limits};
use crate::typing::names::{self, Statement};
use crate::typing::{ClosedWorld, Scope, Subject};

#[derive(Debug)]
pub struct Shape {
    /// In the order of the grammar.
    pub entries: Vec<EntryId>,
    /// Canonical, with a stand-in for each of an entry's own strings.
    pub bases: Vec<Graph>,
}

impl Shape {
    pub fn first_entry(&self) -> EntryId {
        self.entries[0]
    }
}

#[derive(Debug)]
pub struct ShapedEntry {
    pub shape: ShapeId,
    pub stem: String,
    pub head: Option<usize>,
    /// What the stand-ins stand for.
    pub strings: Vec<String>,
}

impl ShapedEntry {
    /// The part of its stem that takes the affixes.
    pub fn inflected(&self) -> &str {
        around_head(&self.stem, self.head)[1]
    }
}

#[derive(Debug)]
pub struct Shapes {
    pub shapes: IdVec<ShapeId, Shape>,
    pub entries: IdVec<EntryId, ShapedEntry>,
    pub stand_ins: StandIns,
    /// The entries that have no structure or no stem, for a reason that has been reported.
    pub faulty: FxHashSet<EntryId>,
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
    pub fn new(
        scope: Scope,
        interpreter: &Interpreter,
        world: Option<&ClosedWorld>,
        problems: &mut Vec<Problem>,
    ) -> Self {
        let tested = tested_strings(scope);
        let mut all = Shapes {
            shapes: IdVec::default(),
            entries: IdVec::default(),
            stand_ins: StandIns::new(tested.iter().copied()),
            faulty: FxHashSet::default(),
        };
        let (mut by_key, mut sound) = (FxHashMap::default(), Vec::new());
        for (index, entry) in scope.grammar.entries.with_ids() {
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
                all.shapes.add(Shape {
                    entries: Vec::new(),
                    bases: Vec::new(),
                })
            });
            all.shapes[shape].entries.push(index);
            all.entries.add(ShapedEntry {
                shape,
                stem: String::new(),
                head: entry.head,
                strings: key.strings,
            });
        }
        let build = |(shape, &sound): (&Shape, &bool)| {
            if sound {
                all.bases(scope, interpreter, world, shape)
            } else {
                Err(None)
            }
        };
        let built: Vec<_> = all.shapes.par_iter().zip(&sound).map(build).collect();
        for (shape, bases) in all.shapes.iter_mut().zip(built) {
            match bases {
                Ok(bases) => shape.bases = bases,
                Err(problem) if shape.entries.len() == 1 => problems.extend(problem),
                Err(problem) => {
                    let note = match shape.entries.len() - 1 {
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
    pub fn stem_words(&self, shape: ShapeId) -> usize {
        self.entries[self.shapes[shape].first_entry()]
            .stem
            .split(' ')
            .count()
    }

    /// The number of the own string for which `text` stands.
    pub fn placeholder(&self, text: &str) -> Option<usize> {
        match self.stand_ins.parse(text)? {
            StandIn::Own(number) => Some(number),
            StandIn::FormWord { .. } => None,
        }
    }

    /// A canonical graph of an entry's shape, with that entry's strings.
    pub fn fill_in(&self, graph: &Graph, entry: EntryId) -> Graph {
        let mut filled = graph.clone();
        for (at, _) in cell::scan(&graph.cells).filter(|(_, cell)| cell.is_text()) {
            if let Some(number) = self.placeholder(graph.text(at)) {
                let text = filled.push_text(&self.entries[entry].strings[number]);
                filled.forward(at, text);
            }
        }
        filled
    }

    /// An entry's strings, or the names of its types, at a path of its structures.
    pub fn values_at<'s>(
        &'s self,
        scope: Scope<'s>,
        entry: EntryId,
        path: &[FeatureId],
    ) -> impl Iterator<Item = &'s str> {
        let (entry, signature) = (&self.entries[entry], scope.types.signature());
        self.shapes[entry.shape]
            .bases
            .iter()
            .filter_map(move |base| {
                let value = base.view().follow(&signature, path.iter().copied())?;
                let own = |text| {
                    self.placeholder(text)
                        .map_or(text, |number| entry.strings[number].as_str())
                };
                Some(
                    value
                        .text()
                        .map_or_else(|| scope.types.name(value.ty(&signature)), own),
                )
            })
    }

    fn bases(
        &self,
        scope: Scope,
        interpreter: &Interpreter,
        world: Option<&ClosedWorld>,
        shape: &Shape,
    ) -> Result<Vec<Graph>, Option<Problem>> {
        let subject = subject(scope, &scope.grammar.entries[shape.first_entry()]);
        let strings = self.entries[shape.first_entry()].strings.iter().enumerate();
        let mut replacements: Vec<_> = strings
            .map(|(number, text)| (text.as_str(), self.stand_ins.text(StandIn::Own(number))))
            .collect();
        replacements.sort();
        // A failure is found again with the real strings, to report those.
        let alternatives = subject
            .alternatives(scope, world, &replacements)
            .or_else(|_| subject.alternatives(scope, world, &[]))?;
        let signature = scope.types.signature();
        let mut machine = interpreter.machine();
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
                complete &= machine.split_appends(&alternative.graph, keep).is_ok();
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
        for (index, definition) in scope.grammar.entries.with_ids() {
            let (entry, shape) = (
                &self.entries[index],
                &self.shapes[self.entries[index].shape],
            );
            let Some(base) = shape.bases.first() else {
                self.faulty.insert(index);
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
                    self.faulty.insert(index);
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
                None if definition.guess.is_some() => {
                    self.entries[index].stem = scope.grammar.text(definition.name).to_owned()
                }
                None if shape.first_entry() == index && !scope.types.faulty.contains(&true) => {
                    self.faulty.insert(index);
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
                None => _ = self.faulty.insert(index),
            }
        }
    }
}

fn spelled_words<'g>(
    scope: Scope<'g>,
    base: &'g Graph,
    path: &[FeatureId],
) -> Option<Vec<&'g str>> {
    let signature = scope.types.signature();
    let lists = signature.lists()?;
    let mut list = base.view().follow(&signature, path.iter().copied())?;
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
        .flat_map(|rule| rules::subject(scope, rule).terms);
    let mut tested = FxHashSet::default();
    let of_words = scope.grammar.settings.words.iter().map(|(_, term)| term);
    for term in of_types.chain(of_rules).chain(of_words) {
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
            Term::Regex(..) => self.put(b'^', 0),
            Term::Tag { name, scope } => {
                self.put(b'#', name.symbol.index());
                self.put(b'#', scope.index());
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
            Term::Default { term, level, .. } => {
                self.put(b'/', *level);
                self.add(term);
            }
        }
    }
}
