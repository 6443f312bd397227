//! Breadth-first search through a class's automaton. Takes an entry and a route, gives words.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::guide::{Branches, Guide};
use super::route::Route;
use super::{RULE_APPLICATIONS, RuleSequence, Word};
use crate::raw::cell::NONE;
use crate::raw::engine::{Call, Step};
use crate::raw::graph::{Copier, Graph};
use crate::raw::image::{EntryRow, Image, Section, Single};
use crate::raw::rule::{Machine, ROOM, write_form};
use crate::raw::spelling::restore_case;
use crate::raw::table::numbers;
use crate::{Entry, Structure};

/// Cells that a search may keep: 256 MiB.
const MOST_HELD: usize = 1 << 26;
/// Cells that it may derive without giving a word.
const MOST_WASTED: usize = 1 << 25;
/// What a word costs beside its cells.
const OVERHEAD: usize = 64;
/// Rules after which a word that is never made canonical sheds its dead cells.
const RULES_BETWEEN_COMPACTIONS: usize = 16;

/// A structure in a form.
#[derive(Clone)]
struct Member {
    graph: Graph,
    form: u32,
    /// The spelling rules that have been used without changing the form.
    idle: SmallVec<[u16; 4]>,
}

/// All that one sequence of rules derives. Keeping them together keeps ties in the rules' order.
struct Derivation {
    rules: RuleSequence,
    spelling_rules: u32,
    members: SmallVec<[Member; 1]>,
    branches: Branches,
    /// How many of the waiting calls are its own.
    calls: usize,
    /// The cells that it took when it came on the agenda.
    held: usize,
}

pub(super) struct Search<'l> {
    pub entry: Entry<'l>,
    pub max_rules: usize,
    pub guide: Option<Box<Guide>>,
    pub truncated: bool,
    pub wasted: usize,
    image: &'l Image<'l>,
    row: EntryRow<'l>,
    /// The stem as the entry has it, if forms may compare in other letters than they show.
    capitalized: Option<&'l str>,
    route: Route,
    machine: Machine<'l>,
    started: bool,
    agenda: VecDeque<Derivation>,
    /// The calls of all derivations on the agenda, from `next_call` on.
    step: Step,
    next_call: usize,
    /// The last one is given out first.
    ready: SmallVec<[Word<'l>; 1]>,
    seen: FxHashSet<(u32, Graph)>,
    held: usize,
}

impl Derivation {
    fn size(&self) -> usize {
        let cells: usize = self
            .members
            .iter()
            .map(|member| member.graph.cells.capacity() + OVERHEAD)
            .sum();
        cells + self.rules.len() / 2
    }
}

impl<'l> Search<'l> {
    pub fn new(entry: Entry<'l>, route: Route) -> Self {
        let image = &entry.lexicon.image;
        let row = image.entry(entry.id);
        Search {
            entry,
            max_rules: usize::MAX,
            guide: None,
            truncated: false,
            wasted: 0,
            image,
            row,
            capitalized: (row.stem_bytes() != route.text(route.stem()).as_bytes()
                || image.speller.fold_case && !row.stem_bytes().is_ascii())
            .then(|| row.stem()),
            route,
            machine: Machine::new(&image.signature, image.section(Section::Templates)),
            started: false,
            agenda: VecDeque::new(),
            step: Step::default(),
            next_call: 0,
            ready: SmallVec::new(),
            seen: FxHashSet::default(),
            held: 0,
        }
    }

    pub fn stop(&mut self) {
        self.started = true;
        self.agenda.clear();
        self.ready.clear();
    }

    pub fn next(&mut self) -> Option<Word<'l>> {
        if !std::mem::replace(&mut self.started, true) {
            self.start();
        }
        loop {
            if let Some(word) = self.ready.pop() {
                return Some(word);
            }
            let parent = self.agenda.front_mut()?;
            if self.wasted > MOST_WASTED || self.held + self.route.bytes() / 4 > MOST_HELD {
                self.truncated = true;
                self.stop();
                return None;
            }
            parent.calls -= 1;
            let call = self.step.calls[self.next_call];
            self.next_call += 1;
            let derived = self.derive(call);
            if let Some(finished) = self.agenda.pop_front_if(|parent| parent.calls == 0) {
                self.held -= finished.held;
                if self.next_call * 2 >= self.step.calls.len() {
                    self.step.calls.drain(..std::mem::take(&mut self.next_call));
                }
            }
            if let Some(derived) = derived {
                self.admit(derived, call.next);
            }
        }
    }

    fn start(&mut self) {
        let (image, row, form) = (self.image, self.row, self.route.stem());
        let base = |base| Member {
            graph: image.structure_with_room(base, row.strings, ROOM),
            form,
            idle: SmallVec::new(),
        };
        let derivation = Derivation {
            rules: RuleSequence::new(),
            spelling_rules: 0,
            members: numbers(row.bases).map(base).collect(),
            branches: self.guide.as_ref().and_then(|guide| guide.first(image)),
            calls: 0,
            held: 0,
        };
        self.admit(derivation, row.first_state);
    }

    /// Applies a rule to the first derivation on the agenda.
    fn derive(&mut self, call: Call) -> Option<Derivation> {
        let (image, engine, parent) = (
            self.image,
            self.entry.lexicon.engine,
            self.agenda.front_mut()?,
        );
        let branches = self
            .guide
            .as_ref()
            .and_then(|guide| guide.after(image, &parent.branches, call.rule));
        if branches
            .as_ref()
            .is_some_and(|branches| branches.is_empty())
        {
            return None;
        }
        let (rule, affix) = (call.rule as u16, image.speller.affix_of(call.rule));
        if affix != NONE
            && parent.spelling_rules == 0
            && is_barred(image, &self.row, &self.route, affix)
        {
            return None;
        }
        let transfer =
            (call.transfer != 0).then(|| image.section(Section::Transfers).row(call.transfer));
        let run = |machine: &mut Machine<'l>| match call.function {
            Some(function) => function(machine),
            None => engine.apply(call.rule, machine),
        };
        let mut members = SmallVec::new();
        for input in &mut parent.members {
            let mut forms = self.route.next_forms(image, input.form, affix, call.next);
            let limits_idling = affix != NONE && image.speller.every_pattern_counts;
            if limits_idling && input.idle.contains(&rule) {
                forms.retain(|form| *form != input.form);
            }
            let Some((&last_form, other_forms)) = forms.split_last() else {
                continue;
            };
            let route = &self.route;
            let mut add = |mut graph: Graph, form: u32| {
                write_orth(
                    image,
                    self.capitalized,
                    &mut graph,
                    route.text(form),
                    affix != NONE,
                );
                let mut idle = input.idle.clone();
                idle.extend((limits_idling && form == input.form).then_some(rule));
                members.push(Member { graph, form, idle });
            };
            RULE_APPLICATIONS.set(RULE_APPLICATIONS.get() + 1);
            self.wasted += input.graph.cells.len() + OVERHEAD;
            let mut found = |graph: Graph| {
                self.wasted += graph.cells.len();
                for &form in other_forms {
                    add(graph.clone(), form);
                }
                add(graph, last_form);
            };
            match transfer {
                Some(passed) if parent.calls == 0 && Machine::is_certain(passed) => {
                    let word = std::mem::take(&mut input.graph);
                    if let Some(graph) = self.machine.apply_in_place(word, passed, run) {
                        found(graph);
                    }
                }
                _ => self.truncated |= !self.machine.apply(&input.graph, transfer, run, found),
            }
            self.wasted += self.machine.repeated_work(&input.graph);
            if self.wasted > MOST_HELD {
                self.truncated = true;
                break;
            }
        }
        let mut rules = parent.rules.clone();
        rules.push(rule);
        let spelling_rules = parent.spelling_rules + u32::from(affix != NONE);
        Some(Derivation {
            rules,
            spelling_rules,
            members,
            branches,
            calls: 0,
            held: 0,
        })
    }

    /// Makes a derivation's words ready, and puts it on the agenda if it leads further.
    fn admit(&mut self, mut derivation: Derivation, state: u32) {
        self.weed(&mut derivation, state);
        if derivation.members.is_empty() {
            return;
        }
        if derivation.rules.len() > self.max_rules {
            self.truncated = true;
            return self.stop();
        }
        derivation.calls = self.interact(&derivation, state);
        let mut last_form = NONE;
        for member in derivation.members.iter_mut().rev() {
            // Where every derivation counts, two ways of spelling one are still one word.
            let repeats = !self.image.merge_duplicates
                && std::mem::replace(&mut last_form, member.form) == member.form;
            if self.route.is_goal(member.form) && !repeats {
                let graph = if derivation.calls == 0 {
                    std::mem::take(&mut member.graph)
                } else {
                    member.graph.clone()
                };
                self.ready.push(Word {
                    entry: self.entry,
                    rules: derivation.rules.clone(),
                    form: shown_form(self.capitalized, self.route.text(member.form)).into_owned(),
                    structure: Structure::new(self.entry.lexicon, graph),
                });
            }
        }
        if derivation.calls > 0 {
            derivation.held = derivation.size();
            self.held += derivation.held;
            self.agenda.push_back(derivation);
        }
    }

    /// Drops the members that are duplicates, and those that can lead to no word that fits.
    fn weed(&mut self, derivation: &mut Derivation, state: u32) {
        let (image, members) = (self.image, &mut derivation.members);
        if let Some(guide) = &self.guide {
            let is_dead = derivation
                .branches
                .as_ref()
                .is_some_and(|branches| branches.is_empty());
            members.retain(|member| !is_dead && !guide.is_outgrown_by(image, &member.graph, state));
        }
        if image.merge_duplicates
            || derivation.rules.len() % RULES_BETWEEN_COMPACTIONS == RULES_BETWEEN_COMPACTIONS - 1
        {
            let mut copier = Copier::default();
            members.retain(|member| {
                copier
                    .copy(&image.signature, &member.graph)
                    .map(|graph| member.graph = graph)
                    .is_some()
            });
            self.wasted += copier.ordering_work;
        }
        if image.merge_duplicates {
            members.retain(|member| self.seen.insert((member.form, member.graph.clone())));
            self.held += derivation.size();
        } else if members.len() > 1 {
            members.sort_by(|one, other| (one.form, &one.idle).cmp(&(other.form, &other.idle)));
            members.dedup_by(|one, other| one.form == other.form && one.idle == other.idle);
        }
    }

    /// Runs a state's predicate, keeps the calls that the route allows, and counts them.
    fn interact(&mut self, derivation: &Derivation, state: u32) -> usize {
        let (image, route, step) = (self.image, &self.route, &mut self.step);
        let start = step.calls.len();
        step.affixes = 0;
        if derivation.spelling_rules < image.speller.most_rules {
            step.affixes = derivation
                .members
                .iter()
                .fold(0, |bits, member| bits | route.affixes(member.form));
        }
        self.entry.lexicon.engine.interact(state, step);
        let mut end = start;
        for index in start..step.calls.len() {
            let call = step.calls[index];
            let affix = image.speller.affix_of(call.rule);
            if derivation
                .members
                .iter()
                .any(|member| route.allows(image, member.form, affix, call.next))
            {
                step.calls[end] = call;
                end += 1;
            }
        }
        step.calls.truncate(end);
        step.calls[start..].sort_unstable_by_key(|call| call.rule);
        end - start
    }
}

/// As in ACE, the irregular plural of `m.` is none of the name `M.`: a row in another letter
/// case counts only for a stem that the rule's patterns would take too.
fn is_barred(image: &Image, row: &EntryRow, route: &Route, affix: u32) -> bool {
    numbers(row.miscased).any(|listed| listed == affix)
        && !image
            .speller
            .has_pattern_for(affix, route.text(route.stem()))
}

fn shown_form<'f>(capitalized: Option<&str>, form: &'f str) -> std::borrow::Cow<'f, str> {
    capitalized.map_or(form.into(), |stem| restore_case(form, stem))
}

fn write_orth(
    image: &Image,
    capitalized: Option<&str>,
    graph: &mut Graph,
    form: &str,
    respelled: bool,
) {
    let path = image.single(Single::OrthPath);
    if crate::raw::rule::lacks_form(&image.signature, graph, path, respelled) {
        write_form(
            &image.signature,
            graph,
            path,
            shown_form(capitalized, form).split(' ').map(Some),
            true,
        );
    }
}
