//! Fixed grammars whose words were worked out from the rules of the language.

use lr_compiler::{Compiled, Options, compile_text};
use lr_runtime::{Lexicon, Structure};

mod clauses {
    lr_macros::lexicon!("grammars/clauses.lr");
}

/// Each entry of `clauses.lr`, with `PET` and `GUEST` of each word that is derived from it.
const DERIVED: [(&str, &[&str]); 16] = [
    ("tag", &["PET cat & [ TAME + ]"]),
    ("list", &["PET < bool, ... >"]),
    ("append", &["PET < small, size >, GUEST < >"]),
    ("fresh", &["PET pet & [ TAME + ]"]),
    ("keep", &["PET terrier & [ TAME +, BARKS + ]"]),
    ("narrow", &["PET pet & [ SIZE large, TAME - ]"]),
    ("text", &[r#"PET "Rex", GUEST "Kit""#]),
    ("change", &["PET cat & [ SIZE large, TAME + ]"]),
    ("exclude", &["PET terrier & [ TAME +, BARKS - ]"]),
    ("both", &["PET #1 & cat & [ TAME +, PURRS - ], GUEST #1"]),
    ("neither", &[]),
    ("bind", &["PET cat & [ PURRS + ]"]),
    ("fail", &[]),
    ("open", &["PET dog & [ TAME +, BARKS + ]"]),
    (
        "split",
        &[
            "PET terrier & [ TAME -, BARKS + ]",
            "PET pet & [ SIZE small, TAME - ]",
        ],
    ),
    (
        "survive",
        &["PET small, GUEST small", "PET large, GUEST large"],
    ),
];

fn compiled(text: &str) -> Compiled {
    compile_text("g.lr", text, &Options::new()).unwrap()
}

fn derived<'l>(lexicon: &'l Lexicon<'l>, entry: &str) -> Vec<String> {
    let words = lexicon.entry(entry).unwrap().words().skip(1);
    let mut texts: Vec<_> = words.map(|word| word.structure().to_string()).collect();
    texts.sort();
    texts
}

#[test]
fn each_clause_of_what_a_rule_means() {
    let grammar = include_str!("../grammars/clauses.lr");
    assert_eq!(clauses::LEXICON.entries().len(), DERIVED.len());
    for (entry, words) in DERIVED {
        let instance = |(number, word)| format!("instance i{number} := [ CASE done, {word} ].");
        let instances = String::from_iter(words.iter().enumerate().map(instance));
        let interpreted = compiled(&format!("{grammar}{instances}"));
        let lexicon = interpreted.lexicon();
        let instances = lexicon.instances();
        let mut wanted: Vec<_> = instances.map(|each| each.structure().to_string()).collect();
        wanted.sort();
        assert_eq!(derived(&lexicon, entry), wanted, "{entry}");
        assert_eq!(derived(&clauses::LEXICON, entry), wanted, "{entry}");
    }
}

const LISTS: &str = "type w [ L list, M list, K top ]. type bool > +, -.";

fn instances<'l>(lexicon: &'l Lexicon<'l>) -> Vec<Structure<'l>> {
    lexicon.instances().map(|each| each.structure()).collect()
}

#[test]
fn the_order_of_waiting_appends_does_not_matter() {
    let compiled = compiled(&format!(
        "{LISTS} instance one := [ L list ++ < + > & list ++ < - > ].
         instance other := [ L list ++ < - > & list ++ < + > ]."
    ));
    let lexicon = compiled.lexicon();
    let [one, other] = &instances(&lexicon)[..] else {
        unreachable!()
    };
    assert_eq!(one, other);
    assert!(one.subsumes(other));
    assert_eq!(&one.generalize(other), one);
}

#[test]
fn an_append_subsumes_just_the_lists_that_satisfy_it() {
    let compiled = compiled(&format!(
        "{LISTS} instance picks := [ L #a ++ < #x > ++ #b, M #a ++ #b, K #x ].
         instance picked := [ L < #1, #2, #3 >, M < #1 & +, #3 & + >, K #2 & - ].
         instance swapped := [ L < #1, #2 . #3 >, M < #2 . #3 >, K #2 & [ K #1 ] ].
         instance twice := [ L #half ++ #half ].
         instance odd := [ L < +, -, + > ]."
    ));
    let lexicon = compiled.lexicon();
    let [picks, picked, swapped, twice, odd] = &instances(&lexicon)[..] else {
        unreachable!()
    };
    assert!(picks.subsumes(picks) && twice.subsumes(twice));
    let one_way = picks.unify(picked).unwrap().split_appends().next().unwrap();
    assert!(picks.subsumes(&one_way));
    assert!(!picks.subsumes(swapped) && !twice.subsumes(odd) && !picked.subsumes(picks));
}

#[test]
fn a_species_that_breaks_a_waiting_append_gives_no_word() {
    let compiled = compiled(&format!(
        "{LISTS} entry e \"e\" := [ K + ].
         rule r := [ K +, M list ++ cons ] => [ K -, M.FIRST new bool ]."
    ));
    let words = derived(&compiled.lexicon(), "e");
    assert!(
        matches!(&words[..], [only] if only.contains("++")),
        "{words:?}"
    );
}

#[test]
fn resolving_does_not_double_an_append() {
    let compiled = compiled(&format!("{LISTS} entry e \"e\" := [ L list ++ < + > ]."));
    let lexicon = compiled.lexicon();
    let entry = lexicon.lookup("e").next().unwrap();
    let resolved = entry.delay().resolve().next().unwrap();
    assert_eq!(
        resolved.structure(),
        entry.words().next().unwrap().structure()
    );
}

#[test]
fn a_word_whose_hidden_append_cannot_hold_resolves_nothing() {
    let compiled = compiled(&format!(
        "{LISTS} entry e \"a\" := [ K +, L #half ++ #half ].
         rule r := [ K +, L #front ++ < top > ] => [ K -, L #front ].
         instance even := [ K -, L < > ]. instance odd := [ K -, L < top > ]."
    ));
    let lexicon = compiled.lexicon();
    let delayed = lexicon.lookup("a").next().unwrap().delay();
    let resolutions = |wanted: &Structure| delayed.unify(wanted).unwrap().resolve().count();
    assert_eq!(
        Vec::from_iter(instances(&lexicon).iter().map(resolutions)),
        [0, 1]
    );
}

#[test]
fn the_irregular_form_of_one_word_among_several_may_be_several_words() {
    let compiled = compiled(
        r#"type degree > plain, more. entry e "bad very bad" := plain.
           rule last := plain => more suffix "" -> "er". irregular last "bad" -> "far worse".
           rule first := plain => more prefix "" -> "un". irregular first "bad" -> "not so good"."#,
    );
    let lexicon = compiled.lexicon();
    for (form, rule) in [
        ("bad very far worse", "last"),
        ("not so good very bad", "first"),
    ] {
        let tokens: Vec<&str> = form.split(' ').collect();
        let (length, entry) = lexicon.lookup_tokens(&tokens).next().unwrap();
        let rules = entry.words().next().unwrap().rules();
        assert_eq!((length, rules[0].name()), (tokens.len(), rule));
    }
    assert_eq!(lexicon.lookup("far worse very bad").count(), 0);
}

#[cfg(has_paper)]
mod paper {
    use std::collections::BTreeMap;

    use lr_runtime::{FlatNode, Lexicon};

    mod example {
        lr_macros::lexicon!("../../shared/paper/example.lr");
    }
    mod transfer {
        lr_macros::lexicon!("../../shared/paper/transfer.lr", allow(cut_reentrancy));
    }

    /// A structure as the tables of right answers spell it.
    fn spell(nodes: &[FlatNode], at: usize, tags: &mut BTreeMap<usize, usize>) -> String {
        if let Some(tag) = tags.get(&at) {
            return format!("#{tag}");
        }
        let FlatNode::Typed { ty, features } = &nodes[at] else {
            panic!("these grammars have no strings");
        };
        let uses = |node: &FlatNode| match node {
            FlatNode::Typed { features, .. } => features.values().filter(|&&to| to == at).count(),
            FlatNode::Text { .. } => 0,
        };
        let mut text = ty.to_string();
        if nodes.iter().map(uses).sum::<usize>() > 1 {
            tags.insert(at, tags.len() + 1);
            text = format!("#{}={ty}", tags.len());
        }
        let arc = |(feature, &to)| format!("{feature} {}", spell(nodes, to, tags));
        let arcs: Vec<String> = features.iter().map(arc).collect();
        if !arcs.is_empty() {
            text += &format!("[{}]", arcs.join(", "));
        }
        text
    }

    #[test]
    fn the_papers_grammars_expand_to_their_tables() {
        let lexicons: [(_, &Lexicon); 2] = [
            ("example", &example::LEXICON),
            ("transfer", &transfer::LEXICON),
        ];
        for (name, lexicon) in lexicons {
            let mut table = String::new();
            for word in lexicon.entries().flat_map(|entry| entry.words()) {
                table += word.entry().name();
                table.extend(word.rules().iter().map(|rule| format!(" {rule}")));
                let nodes = word.structure().to_flat().nodes;
                table += &format!("\t{}\n", spell(&nodes, 0, &mut BTreeMap::new()));
            }
            let path = format!("../../shared/paper/{name}.expanded.tsv");
            assert_eq!(table, std::fs::read_to_string(path).unwrap());
        }
    }
}

fn forms(lexicon: &Lexicon, entry: &str) -> Vec<String> {
    let words = lexicon.entry(entry).unwrap().words();
    words.map(|word| word.form().to_owned()).collect()
}

fn analyses(lexicon: &Lexicon, form: &str) -> Vec<String> {
    let words = lexicon.lookup(form).flat_map(|entry| entry.words());
    words.map(|word| word.form().to_owned()).collect()
}

#[test]
fn a_circumfix_takes_the_best_patterns_that_go_together() {
    let compiled = compiled(
        r#"type f > a, b. entry short "aba" := a. entry long "abba" := a.
           rule r := a => b  prefix "" -> "ge", "ab" -> "um"  suffix "" -> "t", "ba" -> "st"."#,
    );
    let lexicon = compiled.lexicon();
    assert_eq!(forms(&lexicon, "short"), ["aba", "umat"]);
    assert_eq!(forms(&lexicon, "long"), ["abba", "umst"]);
    assert_eq!(analyses(&lexicon, "umat"), ["umat"]);
}

#[test]
fn both_small_sigmas_match_the_capital() {
    let compiled = compiled(
        r#"set case insensitive. type f [ λόγος top ] > a, b.
           entry word "λόγος" := b. entry street "ΟΔΟΣ" := b. entry tongue "γλώσσα" := a.
           rule genitive := a => b  suffix "" -> "ς"."#,
    );
    let lexicon = compiled.lexicon();
    assert_eq!(analyses(&lexicon, "ΛΌΓΟΣ"), ["λόγος"]);
    assert_eq!(analyses(&lexicon, "οδος"), ["ΟΔΟΣ"]);
    assert_eq!(analyses(&lexicon, "ΓΛΏΣΣΑΣ"), ["γλώσσας"]);
    assert_eq!(forms(&lexicon, "tongue"), ["γλώσσα", "γλώσσας"]);
    assert_eq!(lexicon.feature("λόγος").unwrap().name(), "ΛΌΓΟΣ");
}

#[test]
fn a_generalization_keeps_what_is_shared_inside_a_shared_node() {
    let compiled = compiled(
        "type bool > +, -. type head [ PRD bool ]. type w [ A head, B head ].
         instance whole := [ A #head, B #head ].
         instance inside := [ A.PRD #prd, B.PRD #prd ].",
    );
    let lexicon = compiled.lexicon();
    let [whole, inside] = &instances(&lexicon)[..] else {
        unreachable!()
    };
    assert_eq!(&whole.generalize(inside), inside);
    assert_eq!(&inside.generalize(whole), inside);
}
