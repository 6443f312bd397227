//! The whole compilation, step by step. Takes the grammar model, gives all that is known of it.

use lr_runtime::raw::graph::Graph;
use lr_runtime::raw::signature::Signature;
use rayon::prelude::*;

use crate::affixes::Affixes;
use crate::describe::{Scope, instances};
use crate::diagnostic::Problem;
use crate::image::table::Row;
use crate::image::{self, Parts};
use crate::interpret::{Interpreter, Rules};
use crate::method::advice::Adviser;
use crate::method::expansion::Expander;
use crate::method::follow::{self, Follow};
use crate::method::lift::{Lift, Lifter};
use crate::method::natural_classes::{self, Classes, Outline};
use crate::method::rule_predicate::Program;
use crate::method::shapes::Shapes;
use crate::method::{growth, interaction, rule_predicate, tabling};
use crate::model::{Grammar, InstanceDef};
use crate::signature::Types;
use crate::signature::closed_world::ClosedWorld;
use crate::warnings::{self, Evidence};
use crate::{Options, limits};

/// The share of the budget that one shape may have, however few there are.
const FEWEST_SHARES: usize = 160;

/// The results of all steps.
#[derive(Debug)]
pub struct Compilation {
    pub grammar: Grammar,
    pub types: Types,
    pub affixes: Affixes,
    pub shapes: Shapes,
    pub instances: Vec<Graph>,
    pub follow: Follow,
    pub classes: Classes,
    pub interpreter: Interpreter,
    /// For each rule, the shorter program that generated code runs on its certain arcs.
    pub certain_versions: Vec<Option<Program>>,
    pub image: Vec<u8>,
    pub options: Options,
}

/// `None` if `problems` has an error by the end.
pub fn run(
    mut grammar: Grammar,
    options: &Options,
    problems: &mut Vec<Problem>,
) -> Option<Compilation> {
    options.step("building the types");
    let types = Types::build(&grammar, problems)?;
    instances::drop_faulty_dispensables(&mut grammar, &types, problems);
    let (scope, signature) = (
        Scope {
            grammar: &grammar,
            types: &types,
        },
        types.signature(),
    );
    options.step("building entries and rules");
    let is_checked = grammar.settings.closed_world && !types.faulty.contains(&true);
    let world = is_checked.then(|| ClosedWorld::new(&signature));
    let affixes = Affixes::new(&grammar);
    let rules = compile_rules(scope, world.as_ref(), &affixes, problems);
    let shapes = Shapes::new(scope, world.as_ref(), problems);
    let instances: Vec<_> = grammar
        .instances
        .iter()
        .filter_map(|each| instances::structure(scope, world.as_ref(), each, problems))
        .collect();
    if problems.iter().any(|problem| problem.lint.is_none()) {
        return None;
    }

    options.step("finding the follow relation");
    let follow = follow::follow(&signature, &rules);
    options.step("expanding the lexicon");
    let expander = expander(&signature, &rules, &follow, &shapes, options);
    let adviser = adviser(&grammar, &signature, &instances);
    let lifter = Lifter {
        expander: &expander,
        adviser: &adviser,
        families: &affixes.families,
    };
    let expand = |shape: usize| {
        let automaton = expander.expand(&shapes.shapes[shape].bases, shapes.stem_words(shape));
        let evidence = Evidence::gather(&grammar, &expander, &automaton);
        let automaton = tabling::drop_duplicates(automaton, &rules, &grammar.settings);
        (Outline::of(&automaton), lifter.lift(&automaton), evidence)
    };
    let expanded: Vec<(Outline, Vec<Lift>, Evidence)> = (0..shapes.shapes.len())
        .into_par_iter()
        .map(expand)
        .collect();
    options.step("finding the natural classes");
    let classes = natural_classes::merge(
        &expander,
        &expanded.iter().map(|each| &each.0).collect::<Vec<_>>(),
    );

    options.step("writing the tables");
    let image = image::write(&Parts {
        scope,
        rules: &rules,
        affixes: &affixes,
        shapes: &shapes,
        instances: &instances,
        classes: &classes,
        lifts: expanded.iter().map(|each| each.1.as_slice()).collect(),
        unshrinking_lists: growth::unshrinking_lists(&signature, &rules, &classes),
    });
    let certain_versions = expander.needed_tests.versions(&rules);
    let interpreter = Interpreter {
        predicates: interaction::predicates(&classes, &rules),
        rules,
    };
    let options = options.clone();
    let compilation = Compilation {
        grammar,
        types,
        affixes,
        shapes,
        instances,
        follow,
        classes,
        interpreter,
        certain_versions,
        image,
        options,
    };
    compilation.options.step("looking for slips");
    problems.extend(warnings::find(
        &compilation,
        &expanded.iter().map(|each| &each.2).collect::<Vec<_>>(),
    ));
    Some(compilation)
}

fn compile_rules(
    scope: Scope,
    world: Option<&ClosedWorld>,
    affixes: &Affixes,
    problems: &mut Vec<Problem>,
) -> Rules {
    let orth_path = Row::of(scope.types.features(&scope.grammar.settings.orth_path)).0;
    let mut rules = Rules {
        affixes: affixes.of_rule.clone(),
        orth_path,
        ..Rules::default()
    };
    if let Some(excess) = scope.grammar.rules.get(limits::RULES) {
        let problem = Problem::error(format!(
            "the grammar has more than {} lexical rules",
            limits::RULES
        ));
        problems.push(
            problem
                .at(excess.name.span, "the first past the limit")
                .help("this is a limit of the compiler"),
        );
        return rules;
    }
    for rule in &scope.grammar.rules {
        rules.predicates.extend(rule_predicate::compile(
            scope,
            world,
            rule,
            &mut rules.templates,
            problems,
        ));
    }
    rules
}

pub fn expander<'a>(
    signature: &'a Signature<'a>,
    rules: &'a Rules,
    follow: &Follow,
    shapes: &Shapes,
    options: &Options,
) -> Expander<'a> {
    let budget = options.budget / shapes.shapes.len().max(FEWEST_SHARES);
    Expander::new(signature, rules, follow, options.unfurl, budget)
}

pub fn adviser(grammar: &Grammar, signature: &Signature, instances: &[Graph]) -> Adviser {
    let is_rule = |instance: &InstanceDef| {
        instance
            .status
            .is_some_and(|status| grammar.symbols.text(status) == "rule")
    };
    let phrase_rules = grammar
        .instances
        .iter()
        .zip(instances)
        .filter(|(instance, _)| is_rule(instance));
    Adviser::new(
        signature,
        &phrase_rules.map(|(_, graph)| graph).collect::<Vec<_>>(),
    )
}

impl Compilation {
    pub fn scope(&self) -> Scope<'_> {
        Scope {
            grammar: &self.grammar,
            types: &self.types,
        }
    }

    pub fn rules(&self) -> &Rules {
        &self.interpreter.rules
    }

    pub fn rule_name(&self, rule: u32) -> &str {
        self.grammar.text(self.grammar.rules[rule as usize].name)
    }

    pub fn entry_name(&self, entry: usize) -> &str {
        self.grammar.text(self.grammar.entries[entry].name)
    }
}
