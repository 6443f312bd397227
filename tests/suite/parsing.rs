//! What a parser relies on: constraints that end a search, the filters, and cheap failures.

use lr_compiler::{Compiled, Options, compile_text};
use lr_runtime::{Lexicon, Structure, SubsumptionIndex, UnifyError};

fn compiled(text: &str) -> Compiled {
    compile_text("small.lr", text, &Options::new()).unwrap()
}

/// The rules of the words of `form` that fit the instance `wanted`, by `constrain` and by `resolve`.
#[track_caller]
fn assert_ends_with(text: &str, form: &str, expected: &[&str]) {
    let compiled = compiled(text);
    let lexicon = compiled.lexicon();
    let (entry, wanted) = (
        lexicon.lookup(form).next().unwrap(),
        lexicon.instance("wanted").unwrap().structure(),
    );
    assert!(entry.may_be_endless() && entry.should_delay());
    let mut words = entry.constrain(&wanted).unwrap().words();
    let rules = |word: &lr_runtime::Word| format!("{:?}", word.rules());
    assert_eq!(
        Vec::from_iter(words.by_ref().map(|word| rules(&word))),
        expected
    );
    let mut resolutions = entry.delay().unify(&wanted).unwrap().resolve();
    assert_eq!(
        Vec::from_iter(resolutions.by_ref().map(|each| rules(&each.words()[0]))),
        expected
    );
    assert!(!words.truncated() && !resolutions.truncated());
}

const AUXILIARY: &str = r#"
type phrase > np, pp.
type step > stem, finite.
type verb [ STEP step, RAISED list, COMPS list, GAPS list, DONE list ].
entry will "will" := [ STEP stem, RAISED #all, COMPS #all, GAPS < > ].
"#;

#[test]
fn a_closed_list_ends_a_cycle_that_consumes_it() {
    let rule = "rule drop := [ COMPS < phrase . #rest > ] => [ COMPS #rest ].";
    let text = format!("{AUXILIARY} {rule} instance wanted := [ RAISED < np, pp > ].");
    assert_ends_with(&text, "will", &["[]", "[drop]", "[drop, drop]"]);
}

#[test]
fn no_word_is_given_whose_appends_have_no_solution() {
    let rule = "rule gap := [ COMPS #a ++ < #gap & pp > ++ #b, GAPS #gaps ] => [ COMPS #a ++ #b, GAPS < #gap . #gaps > ].";
    let text = format!("{AUXILIARY} {rule} instance wanted := [ RAISED < np, pp, np > ].");
    assert_ends_with(&text, "will", &["[]", "[gap]"]);
}

#[test]
fn a_constraint_reaches_a_value_that_a_later_rule_moves() {
    let rules = r#"
rule drop := [ STEP stem, COMPS < phrase . #rest > ] => [ COMPS #rest ].
rule finite := [ STEP stem, RAISED #all ] => [ STEP finite, RAISED < >, DONE #all ]  suffix "" -> "s".
"#;
    let text = format!("{AUXILIARY} {rules} instance wanted := [ DONE < np > ].");
    assert_ends_with(&text, "wills", &["[finite]", "[drop, finite]"]);
}

#[test]
fn a_growing_list_ends_a_cycle_although_a_later_rule_shortens_it() {
    let rules = r#"
rule add := [ STEP stem, GAPS #gaps ] => [ GAPS < pp . #gaps > ].
rule fill := [ STEP stem, GAPS < pp . #gaps > ] => [ STEP finite, GAPS #gaps ].
"#;
    let text = format!("{AUXILIARY} {rules} instance wanted := [ GAPS < pp > ].");
    assert_ends_with(&text, "will", &["[add]", "[add, add, fill]"]);
}

const PHRASES: &str = r#"
type head > noun, verb.
type number > singular, plural.
type sign [ HEAD head, NUMBER number, SUBJ list, ARGS list ].
entry dog "dog" := [ HEAD noun, NUMBER singular, SUBJ < > ].
entry bark "bark" := [ HEAD verb, SUBJ < [ HEAD noun, NUMBER plural ] > ].
rule plural := [ HEAD noun, NUMBER singular ] => [ NUMBER plural ]  suffix "" -> "s".
instance clause : rule := [ HEAD verb, SUBJ < >, ARGS < #subject, [ HEAD verb, SUBJ < #subject > ] > ].
instance bare : rule := [ HEAD noun, ARGS < [ HEAD noun, NUMBER plural ] > ].
instance root := [ HEAD verb ].
set deleted-daughters := ARGS.
"#;

fn word<'l>(lexicon: &'l Lexicon<'l>, form: &str) -> Structure<'l> {
    lexicon
        .lookup(form)
        .flat_map(|entry| entry.words())
        .next()
        .unwrap()
        .into_structure()
}

#[test]
fn the_filters_reject_just_what_does_not_unify_in_a_simple_grammar() {
    let compiled = compiled(PHRASES);
    let lexicon = compiled.lexicon();
    let rules = Vec::from_iter(
        lexicon
            .instances()
            .filter(|rule| rule.daughters().len() > 0),
    );
    let keys = rules
        .iter()
        .map(|rule| rule.daughters().position(|daughter| daughter.is_key()));
    assert_eq!(Vec::from_iter(keys), [Some(1), Some(0)]);
    for (rule, daughter) in rules
        .iter()
        .flat_map(|rule| rule.daughters().map(move |each| (rule, each)))
    {
        let fits = |sign: &Structure| rule.structure().unify_at(&daughter.path(), sign).is_some();
        for entry in ["dog", "dogs", "bark"]
            .into_iter()
            .flat_map(|form| lexicon.lookup(form))
        {
            let word = entry.words().next().unwrap();
            let answers = [
                daughter.may_take_word(&word),
                daughter.may_take_entry(&entry),
            ];
            assert_eq!(answers, [fits(word.structure()); 2], "{word:?} in {rule}");
        }
        for &other in &rules {
            let mother = other
                .structure()
                .without(&Vec::from_iter(lexicon.deleted_daughters()));
            assert_eq!(
                daughter.may_follow(other),
                fits(&mother),
                "{other} in {rule}"
            );
        }
    }
}

#[test]
fn a_failing_unification_allocates_nothing() {
    let compiled = compiled(PHRASES);
    let lexicon = compiled.lexicon();
    let clause = lexicon.instance("clause").unwrap();
    let paths = Vec::from_iter(clause.daughters().map(|daughter| daughter.path()));
    let (rule, dog, bark) = (
        clause.structure(),
        word(&lexicon, "dog"),
        word(&lexicon, "bark"),
    );
    let with_subject = rule.unify_at(&paths[0], &dog).unwrap();
    let arguments = [lexicon.feature("ARGS").unwrap()];
    let shared = lexicon
        .top()
        .with_shared(&arguments, &[lexicon.feature("SUBJ").unwrap()])
        .unwrap();
    let allocated = crate::memory::allocations_in(|| {
        assert_eq!(
            rule.try_unify_at(&paths[1], &dog).err(),
            Some(UnifyError::Clash)
        );
        assert!(with_subject.unify_at(&paths[1], &bark).is_none());
        // Only the reentrancy shows this clash.
        assert!(rule.unify(&shared).is_none());
    });
    assert_eq!(allocated, 0);
}

#[test]
fn a_restricted_structure_lacks_the_feature_at_any_depth() {
    let compiled = compiled(PHRASES);
    let lexicon = compiled.lexicon();
    let number = [lexicon.feature("NUMBER").unwrap()];
    let [dog, dogs, bark] =
        ["dog", "dogs", "bark"].map(|form| word(&lexicon, form).restricted(&number));
    assert_eq!(dog, dogs);
    assert_eq!(
        bark.to_string(),
        "sign & [ ARGS list, HEAD verb, SUBJ < sign & [ ARGS list, HEAD noun, SUBJ list ] > ]"
    );
}

const PARTS: &str = r#"
type number > singular, plural.
type part [ NUMBER number, NAME string ].
type whole [ LEFT part, RIGHT part ].
instance any := whole.
instance left-singular := [ LEFT.NUMBER singular ].
instance right-plural := [ RIGHT.NUMBER plural ].
instance left-a := [ LEFT.NAME "a" ].
instance left-b := [ LEFT.NAME "b" ].
instance right-a := [ RIGHT.NAME "a" ].
instance same-number := [ LEFT.NUMBER #number, RIGHT.NUMBER #number ].
instance same-part := [ LEFT #part, RIGHT #part ].
"#;

/// The instances of `PARTS`, and what any two of them unify to.
fn combinations<'l>(lexicon: &'l Lexicon<'l>) -> Vec<Structure<'l>> {
    let all = || lexicon.instances().map(|instance| instance.structure());
    let with_others = |one: Structure<'l>| all().filter_map(move |other| one.unify(&other));
    all().flat_map(with_others).collect()
}

#[test]
fn a_failed_unification_leaves_no_trace_in_the_next() {
    let compiled = compiled(PARTS);
    let lexicon = compiled.lexicon();
    let instance = |name| lexicon.instance(name).unwrap().structure();
    let disagreeing = instance("left-singular").unify(&instance("right-plural"));
    let (disagreeing, before) = (disagreeing.unwrap(), combinations(&lexicon));
    for sharing in ["same-number", "same-part"] {
        // Only the reentrancy shows this clash, so nodes have been merged by then.
        assert_eq!(instance(sharing).unify(&disagreeing), None);
        assert_eq!(combinations(&lexicon), before);
    }
}

#[test]
fn the_index_answers_as_subsumes_does() {
    let compiled = compiled(PARTS);
    let lexicon = compiled.lexicon();
    let mut all = combinations(&lexicon);
    let number = [lexicon.feature("NUMBER").unwrap()];
    all.extend(Vec::from_iter(
        all.iter().map(|each| each.restricted(&number)),
    ));
    all.reverse();
    for count in (1..all.len()).step_by(7) {
        let mut index = SubsumptionIndex::new();
        for (place, member) in all[..count].iter().enumerate() {
            index.insert(member.clone(), place);
        }
        for asked in &all {
            let oldest = (0..count).find(|&place| all[place].subsumes(asked));
            assert_eq!(index.find_subsuming(asked).copied(), oldest, "{asked}");
            let subsumed = (0..count).filter(|&place| place != 0 && asked.subsumes(&all[place]));
            let removed = index.clone().remove_subsumed(asked, |&place| place != 0);
            assert_eq!(removed, Vec::from_iter(subsumed), "{asked}");
        }
    }
}

#[test]
fn delay_is_not_advised_where_the_lifted_structure_takes_a_new_kind_of_sister() {
    let grammar = r#"
type head > noun, particle, verb.
type sign [ HEAD head, COMPS list, ARGS list ].
entry take "take" := [ HEAD verb, COMPS < [ HEAD noun ] > ].
rule swap := [ COMPS < [ HEAD noun ] > ] => [ COMPS < [ HEAD particle ] > ].
set deleted-daughters := ARGS.
"#;
    let should_delay = |mother: &str| {
        let daughters = "ARGS < [ HEAD verb, COMPS < #sister > ], #sister >";
        let rule = format!("instance phrase : rule := [ HEAD {mother}, {daughters} ].");
        let compiled = compiled(&format!("{grammar} {rule}"));
        let lexicon = compiled.lexicon();
        let entry = lexicon.lookup("take").next().unwrap();
        assert_eq!(entry.words().count(), 2);
        entry.should_delay()
    };
    assert!(should_delay("noun"));
    // Neither word takes a verbal phrase, and what they share does.
    assert!(!should_delay("verb"));
}
