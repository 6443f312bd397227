//! The figures of Meurers and Minnen, from the compiler's own intermediate results.

use lr_runtime::internal::format::automaton::Action;
use lr_runtime::internal::ids::{Id, RuleId, ShapeId};
use lr_runtime::raw::{self, Generated};

use super::fresh::Fresh;
use super::options::Options;
use crate::explain::inspect::Inspector;
use crate::method::automaton::{Automaton, Proof};
use crate::method::global_automaton::GlobalAutomaton;
use crate::method::tabling;

/// Figures 1 and 10.
const SIGNATURE_AND_ENTRY: &str = r#"
    type word [ A val, B bool, C t ].
    type val > a, b.
    type bool > +, -.
    type t [ W bool, X bool, Y bool ] > t1, t2.
    type t2 [ Z list ].
    entry e "e" := word & [ A b, B -, C.W -, C.X -, C.Y -, C.Z < a, b > ].
"#;

/// Figure 6.
const RULES: [&str; 4] = [
    "rule 1 := [ B -, C [ Y - ] ] => [ A b, C.X +, C.Y + ].",
    "rule 2 := [ A b, B -, C [ W - ] ] => [ C [ W + ] ].",
    "rule 3 := [ C.W +, C.X +, C.Z < top . #tail > ] => [ C.Y +, C.Z #tail ].",
    "rule 4 := [ B -, C.W +, C.X +, C.Z < > ] => [ B +, C t2, C.X - ].",
];

fn compiled(rules: usize, unfurl: usize) -> Fresh {
    let text = format!("{SIGNATURE_AND_ENTRY} {}", RULES[..rules].join("\n"));
    Fresh::from_text("paper.lr".as_ref(), &text, &Options::new().unfurl(unfurl)).unwrap()
}

fn inspect<T>(rules: usize, look: impl FnOnce(Inspector) -> T) -> T {
    let compiled = compiled(rules, 0);
    let lexicon = raw::lexicon(&compiled.compilation.tables, &Generated::NOTHING);
    look(Inspector::new(
        &compiled.compilation,
        &compiled.sources,
        &lexicon,
    ))
}

/// The clauses of a rule's transfer predicate, each as `PATH species: FEATURES`.
fn transfer(rule: &str) -> Vec<String> {
    inspect(4, |inspector| {
        let facts = inspector.rule_facts(inspector.lexicon.rule(rule).unwrap());
        let clauses = facts.alternatives[0].transfers.iter().map(|clause| {
            assert!(clause.keeps_type);
            let (species, features) = (clause.species.join(" "), clause.features.join(" "));
            format!("{} {species}: {features}", clause.path)
                .trim()
                .to_owned()
        });
        clauses.collect()
    })
}

/// A transition as `RULE(FROM, TO)`, with each state named by the rules that lead to it.
fn arc(rule: RuleId, from: &[RuleId], to: &[RuleId]) -> String {
    let name = |route: &[RuleId]| {
        route
            .iter()
            .map(|rule| (rule.index() + 1).to_string())
            .collect::<String>()
    };
    format!("{}(q{}, q{})", rule.index() + 1, name(from), name(to))
}

fn global_arcs(automaton: &GlobalAutomaton) -> Vec<String> {
    let (states, transitions) = (&automaton.states, automaton.transitions.iter());
    transitions
        .map(|each| arc(each.rule, &states[each.from], &states[each.to]))
        .collect()
}

fn arcs(automaton: &Automaton) -> Vec<String> {
    let mut arcs = Vec::new();
    for (id, state) in automaton.states.with_ids() {
        let named = state.known_arcs().map(|each| {
            arc(
                each.rule,
                &automaton.route(id),
                &automaton.route(each.target),
            )
        });
        arcs.extend(named);
    }
    arcs
}

fn expanded(Fresh { compilation, .. }: &Fresh) -> Automaton {
    let (interpreter, shapes) = (compilation.interpreter(), &compilation.shapes);
    let expander = compilation.expander(&interpreter, compilation.effort);
    expander.expand(&shapes.shapes[ShapeId::new(0)].bases, 1)
}

fn pruned(compiled: &Fresh) -> Automaton {
    let compilation = &compiled.compilation;
    tabling::drop_duplicates(
        expanded(compiled),
        &compilation.rules,
        &compilation.grammar.settings,
    )
}

/// For each arc, `certain` or else the features that its one transfer hands on.
fn unfolded(compiled: &Fresh) -> Vec<String> {
    let (automaton, compilation) = (pruned(compiled), &compiled.compilation);
    let arcs = automaton.states.iter().flat_map(|state| state.known_arcs());
    let handed_on = arcs.map(|arc| {
        let Proof::Possible(unfolding) = &arc.proof else {
            return "certain".to_owned();
        };
        let (program, mut paths) = (&compilation.rules.predicates[arc.rule][0], Vec::new());
        for (site, &clause) in unfolding.as_ref().unwrap().clauses.with_ids() {
            for &feature in &program.sites[site].clauses[clause].handed_on {
                paths.push(
                    compilation
                        .types
                        .path_text(&[program.path_of(site), vec![feature]].concat()),
                );
            }
        }
        paths.join(" ")
    });
    handed_on.collect()
}

#[test]
fn figure_5_the_transfer_of_rule_1() {
    assert_eq!(transfer("1"), ["word: B", "C t1: W", "C t2: W Z"]);
}

#[test]
fn figure_7_the_transfers_of_rules_2_to_4() {
    assert_eq!(transfer("2"), ["word: A B", "C t1: X Y", "C t2: X Y Z"]);
    assert_eq!(transfer("3"), ["word: A B", "C t2: W X"]);
    assert_eq!(transfer("4"), ["word: A", "C t2: W Y Z"]);
}

#[test]
fn figure_8_the_follow_relation() {
    let follow = inspect(4, |inspector| {
        let rules = inspector.lexicon.rules();
        rules
            .map(|rule| format!("{rule}: {:?}", inspector.followers(rule)))
            .collect::<Vec<_>>()
    });
    assert_eq!(
        follow,
        ["1: [2, 3, 4]", "2: [1, 3, 4]", "3: [3, 4]", "4: []"]
    );
}

#[test]
fn figure_9_the_global_automaton_and_its_reduction() {
    let compilation = compiled(4, 0).compilation;
    let whole = GlobalAutomaton::new(&compilation.follow, 100).unwrap();
    let mut expected = Vec::new();
    for state in ["", "1", "2", "12", "21"] {
        expected.extend([
            format!("3(q{state}, q{state}3)"),
            format!("4(q{state}, q{state}4)"),
            format!("3(q{state}3, q{state}3)"),
            format!("4(q{state}3, q{state}34)"),
        ]);
    }
    let cycles = ["1(q12, q1)", "2(q21, q2)"];
    let others = ["1(q, q1)", "2(q, q2)", "2(q1, q12)", "1(q2, q21)"];
    expected.extend(others.into_iter().chain(cycles).map(str::to_owned));
    expected.sort();
    let mut all = global_arcs(&whole);
    all.sort();
    assert_eq!((whole.states.len(), all.len()), (20, 26));
    assert_eq!(all, expected);

    let kept = global_arcs(&whole.reduced(&compilation.interpreter()));
    all.retain(|arc| !kept.contains(arc));
    assert_eq!(all, cycles);
}

const FIGURE_11: [&str; 6] = [
    "1(q, q1)",
    "2(q, q2)",
    "2(q1, q12)",
    "3(q12, q123)",
    "3(q123, q123)",
    "4(q123, q1234)",
];

#[test]
fn figure_11_the_pruned_automaton() {
    let compiled = compiled(4, 0);
    let (mut before_tabling, after) = (arcs(&expanded(&compiled)), pruned(&compiled));
    assert_eq!(after.states.len(), 6);
    assert_eq!(arcs(&after), FIGURE_11);
    before_tabling.retain(|arc| !FIGURE_11.contains(&arc.as_str()));
    assert_eq!(before_tabling, ["1(q2, q12)"]);
}

/// The paper's `q_3` and `q_19` have the unit clause alone, so they are one predicate here.
#[test]
fn figure_13_the_interaction_predicates() {
    let mut clauses = Vec::new();
    for (state, predicate) in compiled(4, 0).compilation.classes.states.with_ids() {
        for call in predicate {
            let [state, rule, next] = [state.index(), call.rule.index() + 1, call.next.index()];
            clauses.push(format!("q{state} :- {rule}, q{next}"));
            assert_eq!(call.action == Action::Certain, state != 4);
        }
    }
    let expected = [
        "q0 :- 1, q1",
        "q0 :- 2, q2",
        "q1 :- 2, q3",
        "q3 :- 3, q4",
        "q4 :- 3, q4",
        "q4 :- 4, q2",
    ];
    assert_eq!(clauses, expected);
}

#[test]
fn figure_14_the_unfolded_transfers() {
    let in_the_cycle = ["A B C.W C.X", "A C.W C.Y C.Z"];
    assert_eq!(
        unfolded(&compiled(4, 0)),
        [&["certain"; 4][..], &in_the_cycle].concat()
    );
    assert_eq!(unfolded(&compiled(4, 1)), ["certain"; 6]);
}

#[test]
fn figure_15_the_lifted_entry() {
    inspect(2, |inspector| {
        let delayed = inspector.lexicon.lookup("e").next().unwrap();
        let lifted = "word & [ A b, B -, C t2 & [ W bool, X bool, Y bool, Z < a, b > ] ]";
        assert_eq!(delayed.structure().to_string(), lifted);

        let lifts = inspector.lifts(delayed.entry(), None, 2).shown;
        assert_eq!(lifts.len(), 1);
        assert_eq!(lifts[0].structure, inspector.brief(&delayed.structure()));
        assert_eq!(lifts[0].shared, [["B", "B"], ["C.Z", "C.Z"]]);
    });
}

#[test]
fn footnote_7_unfurling_leaves_no_cycle_and_no_failing_call() {
    let unfurled = arcs(&pruned(&compiled(4, 1)));
    assert_eq!(unfurled[..4], FIGURE_11[..4]);
    assert_eq!(unfurled[4..], ["3(q123, q1233)", "4(q1233, q12334)"]);
}
