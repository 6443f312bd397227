//! Takes a word and a rule that does not apply to it, gives what stops the rule.

use lr_runtime::raw::graph::{Failure, Graph, Unifier};

use super::clash::{Clash, Written};
use crate::interpret;
use crate::method::rule_predicate::input_path;
use crate::model::RuleBody;
use crate::pipeline::Compilation;

#[derive(Clone, Debug)]
pub enum Obstacle {
    /// The word does not unify with the rule's input. The word's value is the first.
    Input(Clash),
    /// What is handed on does not fit the rule's output.
    Output(Clash),
    Cycle,
    /// No lists satisfy an append.
    Append,
    /// No species of some node fits, or the result is too large.
    Other,
}

impl Compilation {
    /// The description of a rule's input (`side` 0) or output (1).
    pub fn written_in(&self, rule: u32, side: usize) -> Written<'_> {
        match &self.grammar.rules[rule as usize].body {
            RuleBody::Transfer { input, output } => Written::at_root([input, output][side]),
            RuleBody::Whole(term) if side == 0 => Written {
                term,
                prefix: input_path(self.scope()).unwrap_or_default(),
            },
            RuleBody::Whole(term) => Written::at_root(term),
        }
    }

    /// `word` is what `earlier` rules have made of `entry`. Of a disjunctive rule it tells of the
    /// alternative that gets furthest.
    pub fn obstacle(&self, entry: usize, earlier: &[u32], word: &Graph, rule: u32) -> Obstacle {
        let signature = self.types.signature();
        let history = earlier
            .iter()
            .rev()
            .flat_map(|&rule| [self.written_in(rule, 1), self.written_in(rule, 0)]);
        let mut written = vec![self.written_in(rule, 0)];
        written.extend(history.chain([Written::at_root(&self.grammar.entries[entry].body)]));
        let programs = &self.rules().predicates[rule as usize].alternatives;
        let mut first = None;
        for program in programs {
            let mut unifier = Unifier::new(&signature, word.clone());
            let input = unifier.graph.absorb(&program.structure);
            if unifier
                .unify(word.root, input)
                .and_then(|()| unifier.settle())
                .is_none()
            {
                let find = |written: &[Written]| {
                    Clash::find(self.scope(), &unifier, &[(word.root, written)])
                        .map(|clash| word_first(clash, &unifier, word))
                };
                // The word's history may also have what the rule needs, and the other way round.
                let clash = || {
                    let mut clash = find(&written[1..])?;
                    clash.origins[1] = find(&written[..1])?.origins[1].take();
                    Some(clash)
                };
                first.get_or_insert_with(|| {
                    clash().map_or(without_clash(unifier.failure), Obstacle::Input)
                });
                continue;
            }
            let mut machine = self.rules().machine(&signature);
            machine.apply(
                word,
                None,
                |machine| interpret::run_program(program, machine),
                drop,
            );
            let output = machine.sites().first().map_or(word.root, |site| site.new);
            written[0] = self.written_in(rule, 1);
            let clash = Clash::find(
                self.scope(),
                &machine.unifier,
                &[(output, &written), (word.root, &written[1..])],
            );
            return clash.map_or(without_clash(machine.unifier.failure), Obstacle::Output);
        }
        first.unwrap_or(Obstacle::Other)
    }
}

fn word_first(mut clash: Clash, unifier: &Unifier, word: &Graph) -> Clash {
    let signature = unifier.signature;
    let own = word.view().follow(signature, clash.path.iter().copied());
    let is_own = |value: &super::origin::Value| match (value, own) {
        (super::origin::Value::Type(ty), Some(own)) => signature.subsumes(own.ty(signature), *ty),
        (super::origin::Value::Text(text), Some(own)) => own.text() == Some(text),
        (_, None) => false,
    };
    if is_own(&clash.values[1]) && !is_own(&clash.values[0]) {
        clash.values.reverse();
        clash.origins.reverse();
    }
    clash
}

fn without_clash(failure: Failure) -> Obstacle {
    match failure {
        Failure::Cycle => Obstacle::Cycle,
        Failure::Append(_) => Obstacle::Append,
        _ => Obstacle::Other,
    }
}
