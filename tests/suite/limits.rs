//! Below the limits large things just work; past one comes a refusal, or `truncated`.

use lr_compiler::{Compiled, Options, compile_text};
use lr_runtime::raw;

use crate::exercise;

fn compiled(text: &str) -> Compiled {
    compile_text("g.lr", text, &Options::new()).unwrap()
}

fn each(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(item)).join(separator)
}

fn repeated(count: usize, item: &str) -> String {
    vec![item; count].join(", ")
}

/// The test harness may have been given larger stacks.
fn on_a_default_stack(work: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(2 << 20);
    thread.spawn(work).unwrap().join().unwrap();
}

/// A list of 10,000 elements in an entry, in a type, and on each side of a rule.
pub fn long_lists() -> String {
    let [ones, others] = ["one", "other"].map(|item| repeated(10_000, item));
    format!(
        "type item > one, other, done. type w [ L list, K item ] > long, plain.
         constraint long := [ L < {ones} > ].
         entry in-type \"a\" := long & [ K one ].
         entry in-entry \"a\" := plain & [ K one, L < {ones} > ].
         rule swap := [ K one, L < {ones} > ] => plain & [ K other, L < {others} > ].
         rule more := [ K other, L #front ] => [ K done, L #front ++ < one > ] suffix \"\" -> \"s\"."
    )
}

#[test]
fn a_list_of_ten_thousand_elements_works() {
    on_a_default_stack(|| {
        let compiled = compiled(&long_lists());
        let lexicon = compiled.lexicon();
        let list = [lexicon.feature("L").unwrap()];
        let mut lengths = Vec::new();
        for entry in lexicon.lookup("a").chain(lexicon.lookup("as")) {
            for word in entry.words() {
                let structure = word.structure();
                assert!(entry.structure().subsumes(structure));
                assert_eq!(structure.unify(structure).as_ref(), Some(structure));
                assert_eq!(&structure.generalize(structure), structure);
                assert!(format!("{structure} {structure:#}").len() > 60_000);
                assert!(structure.to_flat().nodes.len() > 20_000);
                lengths.extend(structure.get(&list).unwrap().list_length());
            }
        }
        assert_eq!(lengths, [10_000, 10_000, 10_000, 10_000, 10_001, 10_001]);
    });
}

#[test]
fn a_chain_of_a_thousand_rule_applications_works() {
    on_a_default_stack(|| {
        let grammar = format!(
            "type w [ L list ]. entry e \"a\" := [ L < {} > ].",
            repeated(1_000, "top")
        );
        let shrink = "rule r := [ L < top . #rest > ] => [ L #rest ]";
        let grow = "rule r := [ L #rest ] => [ L < top . #rest > ]";
        for (rule, affix, form) in [
            (shrink, "", "a".to_owned()),
            (grow, "", "a".to_owned()),
            (
                shrink,
                r#"suffix "" -> "b""#,
                format!("a{}", "b".repeat(1_000)),
            ),
            (
                grow,
                r#"prefix "" -> "b""#,
                format!("{}a", "b".repeat(1_000)),
            ),
        ] {
            let compiled = compiled(&format!("{grammar} {rule} {affix}."));
            let lexicon = compiled.lexicon();
            let generated = lexicon.entry("e").unwrap().words().nth(1_000).unwrap();
            assert_eq!((generated.rules().len(), generated.form()), (1_000, &*form));
            let mut analysed = lexicon.lookup(&form).flat_map(|entry| entry.words());
            let analysed = analysed.find(|word| word.rules().len() == 1_000).unwrap();
            assert_eq!(analysed.structure(), generated.structure());
        }
    });
}

#[test]
fn a_chain_of_a_thousand_different_rules_works() {
    let types = each(1_001, ", ", |step| format!("s{step}"));
    let rules = each(1_000, "\n", |step| {
        format!("rule r{step} := s{step} => s{}.", step + 1)
    });
    let compiled = compiled(&format!(
        "type step > {types}. entry e \"a\" := s0. {rules}"
    ));
    let lexicon = compiled.lexicon();
    let words = lexicon.lookup("a").flat_map(|entry| entry.words());
    assert!(words.map(|word| word.rules().len()).eq(0..=1_000));
}

#[track_caller]
fn assert_refused(wanted: &str, grammar: &str) {
    let Err(error) = compile_text("g.lr", grammar, &Options::new()) else {
        panic!("`{wanted}` is not refused");
    };
    let errors = error.diagnostics().iter().filter(|each| each.is_error());
    let errors: Vec<_> = errors.collect();
    let messages: Vec<_> = errors.iter().map(|each| each.message()).collect();
    assert!(
        matches!(messages[..], [only] if only.contains(wanted)),
        "{wanted}: {messages:?}"
    );
    assert!(
        errors[0].help().is_some() && errors[0].to_string().len() < 2_000,
        "{wanted}"
    );
}

#[test]
fn text_past_a_limit_is_refused() {
    let deep = "[ FIRST ".repeat(100_000);
    assert_refused("too many levels", &format!("instance i := {deep}"));
    let long = repeated(100_001, "top");
    assert_refused("elements in a list", &format!("instance i := < {long} >."));
    let word = "a".repeat(65_537);
    assert_refused("bytes in a word", &format!("entry e \"{word}\" := top."));
    let rule = format!("rule r := top => top suffix \"\" -> \"{}\".", &word[..257]);
    assert_refused("letters in a pattern", &rule);
    let doubling = each(40, " ", |n| {
        format!("template t{n} := @t{0} & @t{0}.", n + 1)
    });
    let grammar = format!("{doubling} template t40 := top. instance i := @t0.");
    assert_refused("terms in one statement", &grammar);

    let unknown = each(1_000, "\n", |n| format!("instance i{n} := missing{n}."));
    let error = compile_text("g.lr", &unknown, &Options::new()).unwrap_err();
    assert!((200..=202).contains(&error.diagnostics().len()));
}

#[test]
fn signatures_past_a_limit_are_refused() {
    let types = each(65_001, " ", |n| format!("type t{n}."));
    assert_refused("more than 65000 types", &types);
    let features = each(4_001, " ", |n| format!("type t{n} [ F{n} top ]."));
    assert_refused("more than 4000 features", &features);
    let features = each(251, ", ", |n| format!("F{n} top"));
    assert_refused("more than 250 features", &format!("type t [ {features} ]."));

    // Each `b` is under all `a`s but one, so every set of `a`s has a meet of its own.
    let crown = each(24, " ", |a| {
        let under = each(23, ", ", |b| format!("b{}", (a + b + 1) % 24));
        format!("type a{a} > {under}.")
    });
    assert_refused("30000 added meets", &crown);
    let pairs = each(127, " ", |n| {
        let row = each(127, ", ", |other| format!("c{n}-{other}"));
        let column = each(127, ", ", |other| format!("c{other}-{n}"));
        format!("type a{n} [ A{n} top ] > {row}. type b{n} [ B{n} top ] > {column}.")
    });
    assert_refused("16000 distinct sets of features", &pairs);
    let doubling = each(40, " ", |n| {
        format!("type t{n} [ A{n} t{0}, B{n} t{0} ].", n + 1)
    });
    assert_refused("more than 2000000 nodes", &format!("{doubling} type t40."));
}

#[test]
fn entries_and_rules_past_a_limit_are_refused() {
    let rules = each(4_001, " ", |n| format!("rule r{n} := top => top."));
    assert_refused("more than 4000 lexical rules", &rules);
    let choices = |count| repeated(count, "cons | null");
    assert_refused(
        "4096 alternatives",
        &format!("entry e \"e\" := < {} >.", choices(13)),
    );
    let (choices, long) = (choices(12), repeated(3_000, "top"));
    assert_refused(
        "16777216 cells",
        &format!("entry e \"e\" := < {choices}, {long} >."),
    );
    let (parts, whole) = (["list"; 8].join(" ++ "), repeated(40, "top"));
    assert_refused(
        "too many solutions",
        &format!("entry e \"e\" := {parts} & < {whole} >."),
    );
    let shared = (0..20).fold("top".to_owned(), |inner, n| {
        format!("[ A #{n} & {inner}, B #{n} ]")
    });
    let rule = format!("type t [ A top, B top ]. rule r := top => {shared}.");
    assert_refused("more than 50000 paths", &rule);
}

#[test]
fn a_search_that_cannot_end_is_truncated() {
    let grammar = |rule: &str| {
        compiled(&format!(
            "type bool > +, -. type w [ A bool, B bool, L list ]. rule r := {rule}.
             entry e \"a\" := [ A +, B -, L < top > ]. instance never := [ A #same, B #same ]."
        ))
    };
    let doubling = grammar("[ L #l ] => [ L #l ++ #l ]");
    let lexicon = doubling.lexicon();
    let mut words = lexicon.entry("e").unwrap().words();
    assert!(words.by_ref().count() > 16 && words.truncated());

    let nesting = grammar("[ A #a, B #b, L #l ] => [ A #b, B #a, L < #l > ]");
    let lexicon = nesting.lexicon();
    let never = lexicon.instance("never").unwrap().structure();
    let mut words = lexicon.entry("e").unwrap().words().matching(&never);
    assert!(words.next().is_none() && words.truncated());
    let delayed = lexicon.lookup("a").next().unwrap().delay();
    let mut resolutions = delayed.unify(&never).unwrap().resolve();
    assert!(resolutions.next().is_none() && resolutions.truncated());
}

#[test]
fn too_many_results_of_one_application_are_truncated() {
    let (parts, whole) = (["list"; 8].join(" ++ "), repeated(60, "top"));
    let compiled = compiled(&format!(
        "entry e \"a\" := < {whole} >. rule r := {parts} => \"done\".
         instance i := {parts} & < {whole} >."
    ));
    let lexicon = compiled.lexicon();
    let mut words = lexicon.entry("e").unwrap().words();
    assert_eq!(words.by_ref().count(), 2);
    assert!(words.truncated());
    assert!(
        lexicon
            .instance("i")
            .unwrap()
            .structure()
            .split_appends()
            .truncated()
    );
}

#[test]
fn endlessly_many_stems_are_truncated() {
    let compiled = compiled(r#"entry e "abb" := top. rule r := top => top suffix "b" -> ""."#);
    let lexicon = compiled.lexicon();
    let mut found = lexicon.lookup("a");
    assert!(found.truncated());
    assert_eq!(
        found.next().unwrap().words().next().unwrap().rules().len(),
        2
    );
}

#[test]
fn lookup_takes_any_string() {
    let long = ["s", "anti", "\u{301}", " ", "é "].map(|part| part.repeat(20_000));
    let odd = [
        "",
        " ",
        "\0",
        "\u{ffff}0",
        "cafés ",
        "\u{301}s",
        "İS",
        "ge t",
        "\u{10ffff}",
    ];
    for path in ["grammars/full/main.lr", "grammars/delphin/config.tdl"] {
        let compiled = lr_compiler::compile(path, &Options::new()).unwrap();
        let lexicon = compiled.lexicon();
        for text in long.iter().map(String::as_str).chain(odd) {
            assert_eq!(lexicon.lookup(text).count(), 0);
            exercise::lookup(&lexicon, text);
        }
        assert_eq!(lexicon.lookup("cafe\u{301}s").count(), 1);
    }
}

/// `include_bytes!` promises no alignment. The tables are taken from the generated text.
#[test]
fn tables_are_read_from_any_address() {
    let compiled = compiled(include_str!("../grammars/clauses.lr"));
    let rust = compiled.to_rust();
    let literal = &rust[rust.rfind("= b\"").unwrap() + 2..=rust.rfind('"').unwrap()];
    let tables = syn::parse_str::<syn::LitByteStr>(literal).unwrap().value();
    let all_words = |lexicon: &lr_runtime::Lexicon| -> Vec<String> {
        let words = lexicon.lookup("a").flat_map(|entry| entry.words());
        words
            .map(|word| format!("{word:?} {}", word.structure()))
            .collect()
    };
    let lexicon = compiled.lexicon();
    assert_eq!(all_words(&lexicon).len(), 32);
    for offset in 0..8 {
        let shifted = [&vec![0; offset][..], &tables].concat();
        let moved = raw::lexicon(&shifted[offset..], &raw::Generated::NOTHING);
        assert_eq!(all_words(&moved), all_words(&lexicon));
    }
}
