//! The operations that a rule's program is made of. Takes a word and the program, gives the
//! derived words.
//!
//! A program is straight-line code. Where it has a choice it asks the machine, which runs the
//! program once for each way of answering.

use crate::format::programs::Programs;
use crate::format::signature::Signature;
use crate::graph::{Failure, Graph, Outcome, Unifier};
use crate::ids::{Address, ClauseId, FeatureId, Id, SiteId, TemplateId, TypeId};
use crate::limits;

/// Some results may be missing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LimitReached;

/// What is being chosen. Answers are kept by question, so that a run can be repeated with one more.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Question {
    Alternative,
    /// The length of the front of the n-th append that is split, before or after the transfer.
    Front {
        after_transfer: bool,
        nth: usize,
    },
    Species(SiteId),
}

type Answers = Vec<(Question, usize)>;

/// A node that a rule's output mentions, with the input's node at the same path.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    /// The input's node, and its type when the clause was chosen.
    pub old: Option<(Address, TypeId)>,
    pub new: Address,
    pub clause: ClauseId,
}

pub struct Machine<'s> {
    pub unifier: Unifier<'s>,
    /// Set by the compiler where a word stands for all that it subsumes, and must not be split.
    pub approximating: bool,
    pub(super) programs: &'s Programs<'s>,
    pub(super) answers: Answers,
    untried: Vec<Answers>,
    pub(super) sites: Vec<Site>,
    /// Where this run has put its template.
    built: Address,
    runs: usize,
    /// How a `get` of this run has failed.
    pub(super) stuck: Outcome,
}

impl<'s> Machine<'s> {
    pub fn new(signature: &'s Signature<'s>, programs: &'s Programs<'s>) -> Self {
        Machine {
            unifier: Unifier::new(signature, Graph::default()),
            approximating: false,
            programs,
            answers: Vec::new(),
            untried: Vec::new(),
            sites: Vec::new(),
            built: Address::FIRST,
            runs: 0,
            stuck: Ok(()),
        }
    }

    /// Gives each result of a rule to `found`; equal ones may repeat.
    #[inline]
    pub fn apply(
        &mut self,
        input: &Graph,
        mut rule: impl FnMut(&mut Machine<'s>) -> Outcome,
        mut found: impl FnMut(Graph),
    ) -> Result<(), LimitReached> {
        self.run_until(input, &mut rule, |graph| {
            found(std::mem::take(graph));
            false
        })
    }

    /// Succeeds if `word` unifies with one of `tests`.
    pub fn fits_any<'g>(
        &mut self,
        word: &Graph,
        tests: impl IntoIterator<Item = &'g Graph>,
    ) -> Outcome {
        let mut failure = Failure::Clash;
        for test in tests {
            let unify = |machine: &mut Machine| {
                machine.unifier.add_graph(machine.input(), test)?;
                machine.finish(machine.input())
            };
            match self.has_result(word, unify) {
                Ok(()) => return Ok(()),
                Err(Failure::Clash) => {}
                Err(Failure::Limit) => failure = Failure::Limit,
            }
        }
        Err(failure)
    }

    /// Succeeds if a rule has a result, and looks for no second one.
    pub fn has_result(
        &mut self,
        input: &Graph,
        mut rule: impl FnMut(&mut Machine<'s>) -> Outcome,
    ) -> Outcome {
        let mut is_found = false;
        let coverage = self.run_until(input, &mut rule, |_| {
            is_found = true;
            true
        });
        match coverage {
            _ if is_found => Ok(()),
            Ok(()) => Err(Failure::Clash),
            Err(LimitReached) => Err(Failure::Limit),
        }
    }

    #[inline]
    fn run_until(
        &mut self,
        input: &Graph,
        rule: &mut impl FnMut(&mut Machine<'s>) -> Outcome,
        mut is_enough: impl FnMut(&mut Graph) -> bool,
    ) -> Result<(), LimitReached> {
        self.runs = 0;
        self.answers.clear();
        self.untried.clear();
        let (mut work, mut coverage) = (0, Ok(()));
        loop {
            (self.runs, self.stuck) = (self.runs + 1, Ok(()));
            self.sites.clear();
            self.unifier.restart(input, limits::RULE_ROOM);
            let outcome = rule(self);
            work += self.unifier.graph.cells.len() + limits::RULE_ROOM;
            // What a run says after a `get` that failed is no proof of anything.
            match self.stuck.and(outcome) {
                Ok(()) if is_enough(&mut self.unifier.graph) => return coverage,
                Ok(()) | Err(Failure::Clash) => {}
                Err(Failure::Limit) => coverage = Err(LimitReached),
            }
            match self.untried.pop() {
                None => return coverage,
                Some(_) if work > limits::APPLICATION_CELLS => return Err(LimitReached),
                Some(answers) => self.answers = answers,
            }
        }
    }

    /// Roughly, the cells that the last application went through.
    pub fn work(&self, input: &Graph) -> usize {
        input.cells.len() + self.runs.saturating_sub(1) * (input.cells.len() + limits::RULE_ROOM)
    }

    /// The sites of the last application, if that had nothing to choose.
    pub fn only_sites(&self) -> Option<&[Site]> {
        (self.runs == 1 && self.answers.is_empty()).then_some(&self.sites)
    }

    /// The output's root, once the last run has come as far as the transfer.
    pub fn output_under_way(&self) -> Option<Address> {
        self.sites.first().map(|site| site.new)
    }

    pub(super) fn answer(&self, question: Question) -> Option<usize> {
        let found = self.answers.iter().find(|answer| answer.0 == question);
        found.map(|answer| answer.1)
    }

    /// Has the program run again with each of these answers, the first one first.
    pub(super) fn try_later(&mut self, question: Question, options: &[impl Id]) {
        for &option in options.iter().rev() {
            self.untried
                .push([self.answers.as_slice(), &[(question, option.index())]].concat());
        }
    }

    pub(super) fn choose<I: Id>(
        &mut self,
        question: Question,
        options: impl FnOnce() -> Vec<I>,
    ) -> Outcome<I> {
        if let Some(answer) = self.answer(question) {
            return Ok(I::from_index(answer));
        }
        let options = options();
        let (&first, others) = options.split_first().ok_or(Failure::Clash)?;
        self.try_later(question, others);
        self.answers.push((question, first.index()));
        Ok(first)
    }

    /// Which of a disjunctive rule's alternatives this run takes.
    pub fn alternative(&mut self, count: usize) -> Outcome<usize> {
        self.choose(Question::Alternative, || (0..count).collect())
    }

    #[inline]
    pub fn input(&self) -> Address {
        self.unifier.graph.root
    }

    /// The tests before it have given the node this feature, so it all but never fails. If it does,
    /// `apply` sees to that: a branch after each `get` would double rustc's work.
    #[inline(never)]
    pub fn get(&mut self, node: Address, feature: FeatureId) -> Address {
        match self.unifier.descend(node, feature) {
            Ok(child) => self.unifier.graph.target(child),
            Err(failure) => {
                self.stuck = self.stuck.and(Err(failure));
                self.unifier.fresh()
            }
        }
    }

    #[inline(never)]
    pub fn narrow(&mut self, node: Address, ty: TypeId) -> Outcome {
        self.unifier.narrow(node, ty)
    }

    pub fn equate(&mut self, one: Address, other: Address) -> Outcome {
        self.unifier.unify(one, other)
    }

    pub fn text(&mut self, node: Address, text: &str) -> Outcome {
        self.unifier.bind_text(node, text)
    }

    /// Gives the input back its deleted features, as the type `ty` has them.
    pub fn restore(&mut self, ty: TypeId) -> Outcome {
        let constraint = self
            .unifier
            .graph
            .push_constraint(self.unifier.signature, ty);
        self.unifier.unify(self.input(), constraint)
    }

    /// Adds a template's cells, with these nodes in its holes.
    pub fn build(&mut self, template: TemplateId, nodes: &[Address]) -> Outcome {
        let (holes, cells) = self.programs.template(template);
        debug_assert_eq!(holes.len(), nodes.len());
        self.unifier.check_room(cells.len())?;
        self.built = self.unifier.graph.push_cells(cells);
        let mut index = 0;
        while index < nodes.len() {
            self.unifier
                .graph
                .forward(holes.get(index).moved_to(self.built), nodes[index]);
            index += 1;
        }
        Ok(())
    }

    /// Where a cell of the template has been put.
    #[inline]
    pub fn built(&self, at: u32) -> Address {
        Address::new(at).moved_to(self.built)
    }

    pub fn append(&mut self, front: Address, back: Address, whole: Address) -> Outcome {
        self.unifier.add_append([front, back, whole])
    }

    /// Carries out the appends, splitting each list that is known to its end in every way.
    pub fn solve(&mut self) -> Outcome {
        let after_transfer = !self.sites.is_empty();
        for nth in 0.. {
            self.unifier.wake()?;
            let Some(append) = self.unifier.splittable_append()? else {
                break;
            };
            let length = self.choose(
                Question::Front {
                    after_transfer,
                    nth,
                },
                || (0..=append.longest).collect(),
            )?;
            self.unifier.close_list(append.front, length)?;
        }
        Ok(())
    }
}
