//! Breadth-first search through a class's automaton. Takes an entry and a route, gives words.
//!
//! Words with one sequence of rules form a *group*. Their calls are run together, rule by rule,
//! which keeps ties in the order of the rules.

use std::cell::Cell;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::agenda::{Agenda, Call, Calls, Code};
use super::built::Built;
use super::duplicates::Duplicates;
use super::engine::Engine;
use super::guide::Guide;
use super::machine::Machine;
use super::orthography::{Ending, lacks_form, write_form};
use super::recipe::{Body, Recipe};
use super::route::{Forms, Route};
use super::tree::{Node, Origin, Tree};
use crate::format::rows::Pairs;
use crate::graph::{Failure, Graph};
use crate::ids::{Address, AffixId, EntryId, FormId, Id, NodeId, ProgramId, RuleId};
use crate::limits;

thread_local! {
    static RULE_APPLICATIONS: Cell<u64> = const { Cell::new(0) };
}

/// How often this thread has tried a lexical rule on a word so far, in any lexicon.
pub fn rule_applications() -> u64 {
    RULE_APPLICATIONS.get()
}

/// What most searches do without.
#[derive(Default)]
struct Extras<'l> {
    guide: Option<Guide>,
    machine: Option<Machine<'l>>,
    duplicates: Duplicates,
    /// Built when the first word is met that the compiler does not know.
    word_tests: Vec<Graph>,
    /// The forms after the first that the last group has been given out with.
    others_given: FxHashSet<FormId>,
}

pub struct Search<'l> {
    tree: Tree<'l>,
    pub max_rules: usize,
    /// The words before this one have been given out.
    given: usize,
    /// The first form that the last group has been given out with.
    first_given: Option<FormId>,
    /// The group whose calls are being run.
    group: std::ops::Range<usize>,
    calls: Calls,
    next_call: usize,
    has_started: bool,
    has_stopped: bool,
    truncated: bool,
    /// Cells that have been derived since the caller last took a word.
    pub wasted: usize,
    /// Cells of the structures that wait for their rules.
    held: usize,
    /// Whether a rule has given a word that the compiler does not know.
    has_unknown_words: bool,
    extras: Option<Box<Extras<'l>>>,
}

impl<'l> Search<'l> {
    #[inline]
    pub fn new(engine: &'l Engine<'l>, route: Route) -> Self {
        Search {
            tree: Tree::new(engine, route),
            max_rules: usize::MAX,
            given: 0,
            first_given: None,

            group: 0..0,
            calls: Calls::new(),
            next_call: 0,
            has_started: false,
            has_stopped: false,
            truncated: false,
            wasted: 0,
            held: 0,
            has_unknown_words: false,
            extras: None,
        }
    }

    #[inline]
    pub fn entry(&self) -> EntryId {
        self.tree.route.entry()
    }

    /// Skips the branches that cannot fit the node `at` of `context`.
    pub fn guide(&mut self, context: Arc<Built>, at: Address) {
        self.extras.get_or_insert_default().guide = Some(Guide::new(&self.tree, context, at));
    }

    #[inline]
    fn current_guide(&self) -> Option<&Guide> {
        self.extras.as_ref()?.guide.as_ref()
    }

    pub fn stop(&mut self) {
        (self.has_started, self.has_stopped, self.given) = (true, true, self.tree.nodes.len());
    }

    /// Notes that a limit may have cost a word.
    pub fn note_limit(&mut self) {
        self.truncated = true;
    }

    pub fn is_truncated(&self) -> bool {
        self.truncated || self.tree.route.is_truncated()
    }

    #[inline]
    pub fn next_word(&mut self) -> Option<Body> {
        loop {
            let id = self.next_node()?;
            self.wasted += self.tree[id].rules as usize * limits::WORD_OVERHEAD;
            let body = self.tree.body(&self.tree[id]);
            match self.tree.route.occurrence().zip(body.recipe.as_ref()) {
                Some((occurrence, recipe)) if occurrence.has_removed(recipe.rules()) => {}
                _ => return Some(body),
            }
        }
    }

    fn next_node(&mut self) -> Option<NodeId> {
        if !std::mem::replace(&mut self.has_started, true) {
            self.start();
        }
        loop {
            if self.given < self.tree.nodes.len() {
                let id = NodeId::from_index(self.given);
                self.given += 1;
                let Node {
                    form,
                    starts_group,
                    is_bound,
                    ..
                } = self.tree[id];
                if starts_group
                    && self.first_given.take().is_some()
                    && let Some(extras) = &mut self.extras
                {
                    extras.others_given.clear();
                }
                if !is_bound && self.tree.route.is_goal(form) && self.is_first_with_its_form(form) {
                    return Some(id);
                }
            } else if self.has_stopped {
                return None;
            } else if let Some(&call) = self.calls.get(self.next_call) {
                self.next_call += 1;
                if self.is_over_limits() {
                    self.note_limit();
                    self.stop();
                } else {
                    self.run(call);
                }
            } else if self.group.end < self.tree.nodes.len() {
                self.call_next_group();
            } else {
                return None;
            }
        }
    }

    #[inline]
    fn is_over_limits(&self) -> bool {
        let bytes = self.tree.nodes.len() * size_of::<Node>() + self.tree.route.bytes();
        let compared = self
            .extras
            .as_ref()
            .map_or(0, |extras| extras.duplicates.held);
        self.wasted > limits::WASTED_CELLS || self.held + compared + bytes / 4 > limits::HELD_CELLS
    }

    fn start(&mut self) {
        let entries = &self.tree.engine.image.entries;
        let (state, bases) = entries.shape(entries.summaries.get(self.entry()).shape);
        for base in bases {
            self.admit(Node {
                origin: Origin::Base(base.ty),
                patch: Some(base.patch),
                plan: base.plan,
                built: None,
                form: self.tree.route.stem(),
                state,
                rules: 0,
                spelling_rules: 0,
                starts_group: self.tree.nodes.is_empty(),
                may_recur: base.may_recur,
                is_bound: base.is_bound,
            });
        }
    }

    /// Runs the predicates of the next group's words.
    #[inline]
    fn call_next_group(&mut self) {
        for node in &mut self.tree.nodes[self.group.clone()] {
            if let Some(built) = node.built.take() {
                self.held -= built.graph.cells.len();
            }
        }
        let (engine, start) = (self.tree.engine, self.group.end);
        let (image, nodes) = (&engine.image, self.tree.nodes.as_slice());
        self.group = start
            ..start
                + 1
                + nodes[start + 1..]
                    .iter()
                    .take_while(|node| !node.starts_group)
                    .count();
        self.calls.clear();
        self.next_call = 0;
        for index in self.group.clone() {
            let node = &nodes[index];
            let may_spell = image.speller.allows_rules(node.spelling_rules as usize + 1);
            let affixes = if may_spell {
                self.tree.route.affixes(image, node.form)
            } else {
                SmallVec::new()
            };
            let mut agenda = Agenda {
                speller: &image.speller,
                input: NodeId::from_index(index),
                affixes: &affixes,
                calls: &mut self.calls,
            };
            engine.interact(node.state, &mut agenda);
        }
        if !self.calls.is_sorted_by_key(|call| call.rule) {
            self.calls.sort_by_key(|call| call.rule);
        }
    }

    #[inline]
    fn run(&mut self, mut call: Call) {
        let image = &self.tree.engine.image;
        if let Some(tokens) = self.tree.route.tokens() {
            if tokens.excluded.contains(&call.rule) {
                return;
            }
            let has_plan = self.tree[call.input].plan.is_some();
            if matches!(call.code, Code::Planned) && !(has_plan && tokens.roles.are_kept[call.rule])
            {
                call.code = Code::Interpreted(ProgramId::general(call.rule));
            }
        }
        let affix = image.speller.affix_of(call.rule);
        let forms = self.forms_after(call, affix);
        if forms.is_empty()
            || self
                .current_guide()
                .is_some_and(|guide| !guide.allows(image, call.input, call.rule))
        {
            return;
        }
        RULE_APPLICATIONS.set(RULE_APPLICATIONS.get() + 1);
        self.wasted += limits::WORD_OVERHEAD;
        let input = &self.tree[call.input];
        let (plan, output) = (
            input.plan,
            Node {
                origin: Origin::Rule {
                    rule: call.rule,
                    input: call.input,
                },
                patch: None,
                plan: None,
                built: None,
                form: input.form,
                state: call.next,
                rules: input.rules + 1,
                spelling_rules: input.spelling_rules + u32::from(affix.is_some()),
                starts_group: false,
                is_bound: false,
                // Forms that differ now can be made the same later.
                may_recur: input.may_recur || forms.len() > 1,
            },
        );
        let Code::Planned = call.code else {
            return self.attempt(call, &forms, &output);
        };
        let plan = plan.expect("only a word with a plan reaches a state with certain rules");
        for result in image.automaton.planned(plan, call.rule) {
            for &form in &forms {
                self.admit_output(
                    call.rule,
                    Node {
                        patch: Some(result.patch),
                        plan: result.next,
                        built: None,
                        form,
                        may_recur: output.may_recur || result.may_recur,
                        is_bound: result.is_bound,
                        ..output
                    },
                );
            }
        }
    }

    /// The forms that a call gives its word.
    #[inline]
    fn forms_after(&mut self, call: Call, affix: Option<AffixId>) -> Forms {
        let (image, form) = (&self.tree.engine.image, self.tree[call.input].form);
        let mut forms = self.tree.route.next_forms(image, form, affix, call.next);
        if let Some(affix) = affix {
            let input = &self.tree[call.input];
            if input.spelling_rules == 0 && self.has_irregular_only_in_other_case(affix) {
                forms.clear();
            }
            // In a DELPH-IN word a spelling rule may leave the form as it is only once.
            if image.speller.every_pattern_counts.get()
                && forms.contains(&form)
                && self.tree.idle_rules(input).any(|idle| idle == call.rule)
            {
                forms.retain(|made| *made != form);
            }
        }
        forms
    }

    /// As in ACE, the irregular plural of `m.` is none of the name `M.`: a row in another letter
    /// case counts only for a stem that the rule's patterns would take too.
    #[inline]
    fn has_irregular_only_in_other_case(&self, affix: AffixId) -> bool {
        let (image, route) = (&self.tree.engine.image, &self.tree.route);
        image.entries.summaries.get(self.entry()).has_capitals
            && image
                .entries
                .get(self.entry())
                .irregular_in_other_case
                .iter()
                .any(|listed| listed == affix)
            && !image
                .speller
                .has_pattern_for(affix, route.text(route.stem()))
    }

    /// Tries a rule whose results the compiler does not know.
    #[inline(never)]
    fn attempt(&mut self, call: Call, forms: &Forms, output: &Node) {
        let (engine, input) = (self.tree.engine, self.tree.built(&self.tree[call.input]));
        if self.tree[call.input]
            .built
            .replace(Arc::clone(&input))
            .is_none()
        {
            self.held += input.graph.cells.len();
        }
        let machine = self
            .extras
            .get_or_insert_default()
            .machine
            .get_or_insert_with(|| engine.machine());
        let rule = |machine: &mut Machine| match call.code {
            Code::Generated(function) => function(machine),
            Code::Interpreted(program) => machine.interpret(program),
            Code::Planned => unreachable!("a planned call is not attempted"),
        };
        let mut results = SmallVec::<[Graph; 1]>::new();
        self.truncated |= machine
            .apply(&input.graph, rule, |graph| results.push(graph))
            .is_err();
        self.wasted += machine.work(&input.graph);
        let (signature, orth_path) = (&engine.image.signature, engine.image.orth_path);
        let respelled = engine.image.speller.affix_of(call.rule).is_some();
        for result in results {
            let is_bound = self.is_bound(&result);
            for (mut graph, &form) in std::iter::repeat_n(result, forms.len()).zip(forms) {
                let mut node = Node {
                    built: None,
                    form,
                    is_bound,
                    ..*output
                };
                if lacks_form(signature, &graph, orth_path, respelled) {
                    write_form(
                        signature,
                        &mut graph,
                        orth_path,
                        self.tree.shown_form(&node).split(' '),
                        Ending::Closed,
                    );
                }
                self.wasted += graph.cells.len();
                let is_due =
                    (node.rules as usize).is_multiple_of(limits::RULES_BETWEEN_COMPACTIONS);
                node.built = Some(if is_due {
                    Built::compacted(signature, &graph)
                } else {
                    Built::grown(signature, graph, input.compact_size)
                });
                self.has_unknown_words = true;
                self.admit_output(call.rule, node);
            }
        }
    }

    /// Whether a structure fails the grammar's test for words.
    fn is_bound(&mut self, word: &Graph) -> bool {
        let engine = self.tree.engine;
        let tests = engine.image.instances.word_tests;
        if tests.is_empty() {
            return false;
        }
        let extras = self.extras.get_or_insert_default();
        if extras.word_tests.is_empty() {
            let build = |(ty, patch)| Recipe::new(ty, patch, None).build(engine);
            extras.word_tests = Pairs::of(tests.units()).map(build).collect();
        }
        let machine = extras.machine.get_or_insert_with(|| engine.machine());
        let outcome = machine.fits_any(word, &extras.word_tests);
        self.truncated |= outcome == Err(Failure::Limit);
        outcome.is_err()
    }

    #[inline]
    fn admit_output(&mut self, rule: RuleId, mut node: Node) {
        let last = self.tree.nodes.last().map(|last| last.origin);
        node.starts_group = !matches!(last, Some(Origin::Rule { rule: same, input }) if same == rule && self.group.contains(&input.index()));
        self.admit(node);
    }

    /// Adds a word to the tree, unless it is a duplicate or can lead to no word that fits.
    #[inline]
    fn admit(&mut self, mut node: Node) {
        if self.has_stopped || self.tree.route.tokens().is_some() && !self.takes_tokens(&mut node) {
            return;
        }
        let mut branches = None;
        if let Some(extras) = &self.extras
            && let Some(guide) = &extras.guide
        {
            let Some(judged) = guide.judge(&self.tree, &mut node, &mut self.wasted) else {
                return;
            };
            branches = judged;
        }
        if self.is_duplicate(&mut node) {
            return;
        }
        if node.rules as usize > self.max_rules {
            self.truncated = true;
            self.has_stopped = true;
            return;
        }
        if let Some(extras) = &mut self.extras
            && let Some(guide) = &mut extras.guide
        {
            guide.record(branches);
        }
        self.held += node
            .built
            .as_ref()
            .map_or(0, |built| built.graph.cells.len());
        self.tree.nodes.push(node);
    }

    /// False if a word does not take its tokens. The entry does, and a word without a patch has them.
    #[inline(never)]
    fn takes_tokens(&mut self, node: &mut Node) -> bool {
        let (tree, engine) = (&self.tree, self.tree.engine);
        let is_in_doubt = node.patch.is_some() && node.rules > 0;
        let Some(tokens) = tree.route.tokens().filter(|_| is_in_doubt) else {
            return true;
        };
        let (summary, recipe) = (
            engine.image.entries.summaries.get(self.entry()),
            tree.recipe(node),
        );
        if tokens.roles.asks_no_more(engine, summary.shape, &recipe) {
            return true;
        }
        let word = recipe.with_tokens(engine);
        self.wasted += word.as_ref().map_or(0, |word| word.cells.len());
        self.truncated |= word == Err(Failure::Limit);
        node.built = word.ok().map(Built::new);
        node.built.is_some()
    }

    #[inline]
    fn is_duplicate(&mut self, node: &mut Node) -> bool {
        let tree = &self.tree;
        if !tree.engine.image.merge_duplicates.get() {
            return false;
        }
        if !node.may_recur && !self.has_unknown_words {
            return false;
        }
        let is_small = node.patch.is_some() && tree.nodes.len() < limits::STEMS_WITHOUT_TABLE;
        if is_small && tree.nodes.iter().all(|other| other.form != node.form) {
            return false;
        }
        !self
            .extras
            .get_or_insert_default()
            .duplicates
            .admits(tree, node, &mut self.wasted)
    }

    /// Where every derivation counts, two ways of spelling one are still one word. Both stay in the
    /// tree, since a structure may hold the forms on the way, and later rules may test them.
    #[inline]
    fn is_first_with_its_form(&mut self, form: FormId) -> bool {
        match self.first_given {
            _ if self.tree.engine.image.merge_duplicates.get() => true,
            None => self.first_given.replace(form).is_none(),
            Some(first) => {
                first != form
                    && self
                        .extras
                        .get_or_insert_default()
                        .others_given
                        .insert(form)
            }
        }
    }
}
