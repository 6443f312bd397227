//! What the method proves of small grammars. It is tested from here since it needs the whole
//! pipeline before it.

use lr_runtime::internal::format::automaton::{Action, Bond};
use lr_runtime::internal::format::lifts::Advice;
use lr_runtime::internal::ids::ShapeId;

use super::fresh::Fresh;
use super::options::Options;
use crate::method::outlook::Outlooks;
use crate::method::plans;

const VERBS: &str = r#"
type form > base, past, passive.
type verb [ FORM form, COMPS list, GLOSS string ].
entry walk "walk" := [ FORM base, COMPS < top >, GLOSS "go on foot" ].
entry talk "talk" := [ FORM base, COMPS < top >, GLOSS "say some words" ].
rule past := [ FORM base ] => [ FORM past ]  suffix "" -> "ed".
rule passive := [ FORM base, COMPS < top > ] => [ FORM passive, COMPS < > ]  suffix "" -> "ed".
"#;

const SHAPE: ShapeId = ShapeId::new(0);

fn compiled(text: &str, options: &Options) -> Fresh {
    Fresh::from_text("small.lr".as_ref(), text, options).unwrap()
}

/// The clauses of the first state, as the rules' names with `?` for one that has to be tried.
fn first_clauses(Fresh { compilation, .. }: &Fresh) -> Vec<String> {
    let clauses = compilation.classes.states[compilation.classes.starts[SHAPE]].iter();
    let mark = |action| if action == Action::Certain { "" } else { "?" };
    clauses
        .map(|clause| {
            format!(
                "{}{}",
                compilation.rule_name(clause.rule),
                mark(clause.action)
            )
        })
        .collect()
}

#[test]
fn entries_that_differ_in_untested_strings_have_one_shape() {
    assert_eq!(
        compiled(VERBS, &Options::new())
            .compilation
            .shapes
            .shapes
            .len(),
        1
    );
    let tested = format!("{VERBS} rule r := [ GLOSS \"go on foot\", FORM past ] => [ FORM base ].");
    assert_eq!(
        compiled(&tested, &Options::new())
            .compilation
            .shapes
            .shapes
            .len(),
        2
    );
}

#[test]
fn only_an_explored_state_proves_that_a_rule_applies_or_does_not() {
    let text = format!("{VERBS} rule never := [ FORM base, COMPS < > ] => [ FORM past ].");
    assert_eq!(
        first_clauses(&compiled(&text, &Options::new())),
        ["past", "passive"]
    );
    assert_eq!(
        first_clauses(&compiled(&text, &Options::new().budget(0))),
        ["past?", "passive?", "never?"]
    );
}

#[test]
fn a_patch_writes_only_what_changes() {
    let compiled = compiled(VERBS, &Options::new());
    let image = compiled.compilation.image();
    let writes = compiled.compilation.generated_patches.ids().map(|id| {
        let patch = image.patches.get(id);
        assert!(patch.cells.is_empty() && patch.strings.is_empty());
        Vec::from_iter(patch.sets.map(|(_, cell)| image.names.types.get(cell.ty())))
    });
    assert_eq!(
        Vec::from_iter(writes),
        [vec!["past"], vec!["null", "passive"]]
    );
}

#[test]
fn a_word_may_recur_only_where_two_ways_lead_to_it() {
    let text =
        format!("{VERBS} rule older := [ FORM base ] => [ FORM past ]  suffix \"\" -> \"t\".");
    let compilation = compiled(&text, &Options::new()).compilation;
    let (interpreter, shapes) = (compilation.interpreter(), &compilation.shapes);
    let expander = compilation.expander(&interpreter, compilation.effort);
    let bases = &shapes.shapes[SHAPE].bases;
    let plans = plans::plans(&expander, &expander.expand(bases, 1), bases, true);
    let results = plans.plans[0]
        .iter()
        .map(|(rule, result)| (compilation.rule_name(*rule), result.may_recur));
    assert_eq!(
        Vec::from_iter(results),
        [("past", true), ("passive", false), ("older", true)]
    );
    assert!(!plans.bases[0].1.may_recur);
}

#[test]
fn an_outlook_has_what_is_kept_and_how_much_a_list_can_lose() {
    let text = r#"
type step > open, done.
type verb [ STEP step, COMPS list, OLD top, NEW top ].
entry e "e" := [ STEP open, COMPS < > ].
rule add := [ STEP open, COMPS #rest ] => [ COMPS < top . #rest > ].
rule close := [ STEP open, COMPS < top . #rest >, OLD #kept ] => [ STEP done, COMPS #rest, NEW #kept, OLD new top ].
"#;
    let compilation = compiled(text, &Options::new()).compilation;
    let outlooks = Outlooks::new(&compilation.interpreter(), &compilation.follow);
    let [add, close] = Vec::from_iter(compilation.rules.ids())[..] else {
        panic!("there are two rules")
    };
    let outlook = outlooks.of(
        &vec![vec![(add, 0_usize), (close, 1)], vec![]].into(),
        |state| state == 1,
    );
    let path = |path| compilation.types.path_text(path);
    let links = outlook[0]
        .iter()
        .map(|link| (path(&link.now), path(&link.later), link.bond));
    let link = |now: &str, later: &str, bond| (now.to_owned(), later.to_owned(), bond);
    assert_eq!(
        Vec::from_iter(links),
        [
            link("COMPS", "COMPS", Bond::Grows(-1)),
            link("OLD", "NEW", Bond::Same)
        ]
    );
    assert_eq!(outlook[1], []);
}

#[test]
fn delay_is_advised_unless_the_lifted_structure_fits_or_leaves_open_what_no_word_does() {
    let advice = |rules: &str| {
        let text = format!(
            r#"
type case > nom, acc, dat.
type sign [ CASE case, COMPS list, ARGS list ].
entry e "e" := [ CASE nom, COMPS < > ].
instance drop : rule := [ ARGS < [ COMPS < top > ] > ].
{rules}"#
        );
        let compiled = compiled(&text, &Options::new());
        Vec::from_iter(
            compiled
                .compilation
                .image()
                .lifts
                .all(SHAPE)
                .map(|lift| lift.advice),
        )
    };
    let acc = "rule acc := [ CASE nom ] => [ CASE acc ].";
    let object = "instance object : rule := [ ARGS < [ CASE acc ] > ].";
    assert_eq!(advice(&format!("{acc} {object}")), [Advice::Derive]);
    let saturated = "instance saturated : rule := [ ARGS < [ COMPS < > ] > ].";
    assert_eq!(advice(&format!("{acc} {saturated}")), [Advice::Delay]);
    assert_eq!(
        advice(&format!(
            "{acc} {saturated} instance dative : rule := [ ARGS < [ CASE dat ] > ]."
        )),
        [Advice::Derive]
    );
    assert_eq!(
        advice(&format!(
            "{saturated} rule take := [ COMPS < > ] => [ COMPS < top > ]."
        )),
        [Advice::Derive]
    );
    assert_eq!(
        advice("rule take := [ COMPS #l ] => [ COMPS < top . #l > ]."),
        [Advice::Endless]
    );
}
