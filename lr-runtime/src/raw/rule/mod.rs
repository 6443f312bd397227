//! The operations that a compiled rule is made of. Takes a word and a rule's function, gives the
//! derived words.
//!
//! A rule's function is straight-line code. Where it has a choice it asks the machine, which runs
//! the function once for each way of answering.

mod form;
mod transfer;

pub use form::{lacks_form, write_form};
pub use transfer::{NOTHING_SHARED, SPLIT, Site};

use super::cell::{self, Cell};
use super::graph::{Failure, Graph, Unifier};
use super::signature::Signature;
use super::table::{Reader, Rows};

/// Cells that a rule usually adds to a word.
pub const ROOM: usize = 896;
/// Cells that all runs of one application may copy together.
const MOST_WORK: usize = 1 << 26;

/// What is being chosen. Answers are kept by question, so that a run can be repeated with one more.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Question {
    Alternative,
    /// The length of the front of the n-th append that is split, before or after the transfer.
    Front {
        after_transfer: bool,
        nth: u32,
    },
    Species(u32),
}

type Answers = Vec<(Question, u32)>;

pub struct Machine<'s> {
    pub unifier: Unifier<'s>,
    /// Set by the compiler where a word stands for all that it subsumes, and must not be split.
    pub approximating: bool,
    /// The constant parts of rule outputs: each a list of holes, and then the cells.
    templates: Rows<'s>,
    /// The row of `Section::Transfers` that the interaction predicate has passed.
    passed: Option<&'s [Cell]>,
    answers: Answers,
    untried: Vec<Answers>,
    sites: Vec<Site>,
    runs: u32,
    /// A `get` of this run has failed.
    is_stuck: bool,
}

impl<'s> Machine<'s> {
    pub fn new(signature: &'s Signature<'s>, templates: Rows<'s>) -> Self {
        Machine {
            unifier: Unifier::new(signature, Graph::default()),
            approximating: false,
            templates,
            passed: None,
            answers: Vec::new(),
            untried: Vec::new(),
            sites: Vec::new(),
            runs: 0,
            is_stuck: false,
        }
    }

    /// Gives each result of a rule to `found`; equal ones may repeat. False if there were too
    /// many, or they were too large, to give them all.
    #[inline]
    pub fn apply(
        &mut self,
        input: &Graph,
        passed: Option<&'s [Cell]>,
        rule: impl Fn(&mut Machine<'s>) -> Option<()>,
        mut found: impl FnMut(Graph),
    ) -> bool {
        (self.passed, self.runs) = (passed, 0);
        self.answers.clear();
        self.untried.clear();
        let (mut work, mut complete) = (0, true);
        loop {
            self.start(input);
            let succeeded = rule(self).is_some();
            work += self.unifier.graph.cells.len() + ROOM;
            complete &= self.unifier.failure != Failure::TooLarge;
            if succeeded {
                found(std::mem::take(&mut self.unifier.graph));
            }
            match self.untried.pop() {
                None => return complete,
                Some(_) if work > MOST_WORK => return false,
                Some(answers) => self.answers = answers,
            }
        }
    }

    /// Whether a passed transfer says that its rule has just one result.
    #[inline]
    pub fn is_certain(passed: &[Cell]) -> bool {
        cell::read(passed[0]) != 0
    }

    /// `apply` without a copy, for a certain rule and a word that is needed no more.
    #[inline]
    pub fn apply_in_place(
        &mut self,
        input: Graph,
        passed: &'s [Cell],
        rule: impl Fn(&mut Machine<'s>) -> Option<()>,
    ) -> Option<Graph> {
        (self.passed, self.runs) = (Some(passed), 0);
        self.answers.clear();
        self.begin_run();
        self.unifier.graph = input;
        rule(self).map(|()| std::mem::take(&mut self.unifier.graph))
    }

    fn begin_run(&mut self) {
        self.runs += 1;
        self.sites.clear();
        self.is_stuck = false;
        self.unifier.suspects.clear();
        self.unifier.failure = Failure::Other;
    }

    fn start(&mut self, input: &Graph) {
        self.begin_run();
        let graph = &mut self.unifier.graph;
        graph.cells.clear();
        graph.cells.reserve(input.cells.len() + ROOM);
        graph.cells.extend_from_slice(&input.cells);
        graph.root = input.root;
        graph.appends.clone_from(&input.appends);
        graph.anchors.clone_from(&input.anchors);
    }

    /// Roughly, the cells that the last application went through after its first run.
    pub fn repeated_work(&self, input: &Graph) -> usize {
        (self.runs as usize).saturating_sub(1) * (input.cells.len() + ROOM)
    }

    /// Whether the last application had nothing to choose.
    pub fn was_deterministic(&self) -> bool {
        self.runs == 1 && self.answers.is_empty()
    }

    fn answer(&self, question: Question) -> Option<u32> {
        self.answers
            .iter()
            .find(|answer| answer.0 == question)
            .map(|answer| answer.1)
    }

    /// Has the function run again with each of these answers, the first one first.
    fn try_later(&mut self, question: Question, options: &[u32]) {
        for &option in options.iter().rev() {
            self.untried
                .push([self.answers.as_slice(), &[(question, option)]].concat());
        }
    }

    fn choose(&mut self, question: Question, options: impl FnOnce() -> Vec<u32>) -> Option<u32> {
        self.answer(question).or_else(|| {
            let options = options();
            let (&first, others) = options.split_first()?;
            self.try_later(question, others);
            self.answers.push((question, first));
            Some(first)
        })
    }

    /// Which of a disjunctive rule's alternatives this run takes.
    pub fn alternative(&mut self, count: u32) -> Option<u32> {
        self.choose(Question::Alternative, || (0..count).collect())
    }

    /// Storage for a rule that has too many nodes to keep each in a variable.
    pub fn registers(count: usize) -> Vec<u32> {
        vec![0; count]
    }

    #[inline]
    pub fn input(&self) -> u32 {
        self.unifier.graph.root
    }

    /// The tests before it have given the node this feature, so it all but never fails. If it
    /// does, `finish` says so: a branch after each `get` would double rustc's work.
    #[inline(never)]
    pub fn get(&mut self, node: u32, feature: u32) -> u32 {
        let (node, value) = self.unifier.graph.resolve(node);
        if cell::kind(value) == cell::NODE {
            let slot = self.unifier.signature.slot(value, feature);
            if slot != 0 {
                return self.unifier.graph.resolve(node + slot).0;
            }
        }
        self.open_and_get(node, feature)
    }

    #[inline(never)]
    fn open_and_get(&mut self, node: u32, feature: u32) -> u32 {
        let child = self.unifier.descend(node, feature).unwrap_or_else(|| {
            self.is_stuck = true;
            self.unifier.fresh()
        });
        self.unifier.graph.resolve(child).0
    }

    #[inline(never)]
    pub fn narrow(&mut self, node: u32, ty: u32) -> Option<()> {
        if self
            .unifier
            .signature
            .subsumes(ty, self.unifier.type_at(node))
        {
            return Some(());
        }
        self.narrow_slow(node, ty)
    }

    #[inline(never)]
    fn narrow_slow(&mut self, node: u32, ty: u32) -> Option<()> {
        let leaf = self.unifier.graph.push(cell::leaf(ty));
        self.unifier.unify(node, leaf)
    }

    pub fn equate(&mut self, one: u32, other: u32) -> Option<()> {
        self.unifier.unify(one, other)
    }

    pub fn text(&mut self, node: u32, text: &str) -> Option<()> {
        self.unifier.bind_text(node, text)
    }

    /// Gives a node back its deleted features, as the type `ty` has them.
    pub fn restore(&mut self, node: u32, ty: u32) -> Option<()> {
        let constraint = self
            .unifier
            .graph
            .push_constraint(self.unifier.signature, ty);
        self.unifier.unify(node, constraint)
    }

    /// Adds a template's cells, with these nodes in its first holes, and gives its address.
    pub fn build(&mut self, template: u32, nodes: &[u32]) -> u32 {
        let mut template = Reader(self.templates.row(template));
        let holes = template.list();
        let start = self.unifier.graph.push_cells(template.0);
        let cells = self.unifier.graph.cells.as_mut_slice();
        let mut index = 0;
        while index < nodes.len() {
            let hole = start + cell::read(holes[index]);
            cells[hole as usize] = cell::write(cell::reference(hole, nodes[index]));
            index += 1;
        }
        start
    }

    /// Fills a hole of a template with a node of the input.
    #[inline(never)]
    pub fn link(&mut self, hole: u32, node: u32) {
        self.unifier.graph.set(hole, cell::reference(hole, node));
    }

    pub fn append(&mut self, front: u32, back: u32, whole: u32) -> Option<()> {
        self.unifier.add_append([front, back, whole])
    }

    /// Carries out the appends, splitting each list that is known to its end in every way.
    pub fn solve(&mut self) -> Option<()> {
        let after_transfer = !self.sites.is_empty();
        for nth in 0.. {
            self.unifier.wake()?;
            let Some((front, longest)) = self.unifier.splittable_append() else {
                break;
            };
            let length = self.choose(
                Question::Front {
                    after_transfer,
                    nth,
                },
                || (0..=longest).collect(),
            )?;
            self.unifier.close_list(front, length)?;
        }
        Some(())
    }

    /// Ends a run with `output` as the derived word.
    pub fn finish(&mut self, output: u32) -> Option<()> {
        if !self.unifier.graph.appends.is_empty() {
            self.solve()?;
        }
        self.unifier.graph.root = output;
        if self.is_stuck {
            return None;
        } else if self.passed.is_some_and(Self::is_certain) {
            return Some(());
        }
        self.unifier.settle()?;
        self.split_survivors()
    }
}
