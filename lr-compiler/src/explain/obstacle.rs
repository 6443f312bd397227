//! Takes a word and a rule that does not apply to it, gives what stops the rule.

use lr_runtime::internal::derive::Machine;
use lr_runtime::internal::graph::{Cause, Graph, Unifier};
use lr_runtime::internal::ids::{EntryId, RuleId};

use crate::emit::Findings;
use crate::model::RuleBody;
use crate::rules::input_path;
use crate::typing::Value;
use crate::typing::clash::{Clash, Written};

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

impl Findings {
    /// The description of a rule's input (`side` 0) or output (1).
    pub fn written_in(&self, rule: RuleId, side: usize) -> Written<'_> {
        match &self.grammar.rules[rule].body {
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
    pub fn obstacle(
        &self,
        entry: EntryId,
        earlier: &[RuleId],
        word: &Graph,
        rule: RuleId,
    ) -> Obstacle {
        let signature = self.types.signature();
        let history = earlier
            .iter()
            .rev()
            .flat_map(|&rule| [self.written_in(rule, 1), self.written_in(rule, 0)]);
        let mut written = vec![self.written_in(rule, 0)];
        written.extend(history.chain([Written::at_root(&self.grammar.entries[entry].body)]));
        let interpreter = self.interpreter();
        let mut first = None;
        for (alternative, program) in self.rules.predicates[rule].iter().enumerate() {
            let mut unifier = Unifier::new(&signature, word.clone());
            let input = unifier.graph.absorb(&program.structure);
            if unifier
                .unify(word.root, input)
                .and_then(|()| unifier.settle())
                .is_err()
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
                    clash().map_or(without_clash(unifier.cause), Obstacle::Input)
                });
                continue;
            }
            let mut machine = interpreter.machine();
            let run =
                |machine: &mut Machine| machine.interpret(self.rules.program_of(rule, alternative));
            if machine.apply(word, run, drop).is_err() {
                return Obstacle::Other;
            }
            let output = machine.output_under_way().unwrap_or(word.root);
            written[0] = self.written_in(rule, 1);
            let clash = Clash::find(
                self.scope(),
                &machine.unifier,
                &[(output, &written), (word.root, &written[1..])],
            );
            return clash.map_or(without_clash(machine.unifier.cause), Obstacle::Output);
        }
        first.unwrap_or(Obstacle::Other)
    }
}

fn word_first(mut clash: Clash, unifier: &Unifier, word: &Graph) -> Clash {
    let signature = unifier.signature;
    let own = word.view().follow(signature, clash.path.iter().copied());
    let is_own = |value: &Value| match (value, own) {
        (Value::Type(ty), Some(own)) => signature.subsumes(own.ty(signature), *ty),
        (Value::Text(text), Some(own)) => own.text() == Some(text),
        (_, None) => false,
    };
    if is_own(&clash.values[1]) && !is_own(&clash.values[0]) {
        clash.values.reverse();
        clash.origins.reverse();
    }
    clash
}

fn without_clash(cause: Cause) -> Obstacle {
    match cause {
        Cause::Cycle => Obstacle::Cycle,
        Cause::Append(_) => Obstacle::Append,
        _ => Obstacle::Other,
    }
}
