//! DELPH-IN grammars with slips. Where ACE 0.9.30 compiles the same slip, the words here are its words.

use lr_compiler::{Compiled, Diagnostic, Level, Lint, Options};

use crate::folder::Folder;

const SETTINGS: &str = "orth-path := STEM. deleted-daughters := ARGS.\n";

const BASE: &str = r#"
:begin :type.
list := *top*.
cons := list & [ FIRST *top*, REST list ].
null := list.
bool := *top*.
yes := bool.
no := bool.
sign := *top* & [ STEM list, DONE bool, MARK *top*, ARGS list ].
stem := sign & [ DONE no ].
rich := stem & [ EXTRA bool ].
poor := stem.
frame := *top* & [ SLOT bool ].
ending := sign & [ DONE yes, ARGS < [ DONE no ] > ].
:end :type.
:begin :instance :status lex-entry.
pim := stem & [ STEM < "pim" >, MARK no ].
:end :instance.
:begin :instance :status lex-rule.
plural := %suffix (* s) ending.
:end :instance.
"#;

fn types(text: &str) -> String {
    format!(":begin :type.\n{text}\n:end :type.\n")
}

fn entries(text: &str) -> String {
    format!(":begin :instance :status lex-entry.\n{text}\n:end :instance.\n")
}

fn rules(text: &str) -> String {
    format!(":begin :instance :status lex-rule.\n{text}\n:end :instance.\n")
}

/// The entry `tol`, with more features.
fn tol(features: &str) -> String {
    entries(&format!("tol := stem & [ STEM < \"tol\" >{features} ]."))
}

/// A rule that adds `u` to what fits `input`.
fn adds_u(input: &str) -> String {
    rules(&format!(
        "dual := %suffix (* u) ending & [ ARGS < {input} > ]."
    ))
}

fn folder(settings: &str, more: &str) -> Folder {
    Folder::with(&[
        (
            "ace/config.tdl",
            format!("grammar-top := \"../top\".\n{SETTINGS}{settings}"),
        ),
        ("top.tdl", format!("{BASE}{more}")),
        ("ace/more.tdl", "irregular-forms := forms.tab.".to_owned()),
        ("ace/forms.tab", "tul plural tol".to_owned()),
    ])
}

/// The forms that have an analysis, other than `pim` and `pims`, which always do.
fn words(compiled: &Compiled) -> String {
    let lexicon = compiled.lexicon();
    let is_word = |form: &&str| {
        lexicon
            .lookup(form)
            .any(|entry| entry.words().next().is_some())
    };
    assert!(["pim", "pims"].iter().all(is_word));
    let forms = ["pimu", "upim", "tol", "tols", "tolu", "tul"];
    Vec::from_iter(forms.into_iter().filter(is_word)).join(" ")
}

/// The slip gives one warning, which can be denied.
#[track_caller]
fn assert_slip(settings: &str, more: &str, lint: Lint, wanted: &str) {
    let folder = folder(settings, more);
    let options = Options::new().lint(Lint::UnusedRule, Level::Allow);
    let compiled = folder.compile(&options).unwrap();
    let lints = Vec::from_iter(compiled.warnings().iter().map(Diagnostic::lint));
    assert_eq!(lints, [Some(lint)], "{settings}{more}");
    assert_eq!(words(&compiled), wanted, "{settings}{more}");
    assert!(folder.compile(&options.lint(lint, Level::Deny)).is_err());
}

#[test]
fn text_that_defines_nothing_is_skipped() {
    let unfinished = ":begin :instance :status lex-entry.\ntol := stem & [ STEM < \"tol\" > ]";
    for (more, wanted) in [
        (entries("[ DONE yes ].") + &tol(""), "tol tols"),
        (types("stem: + [ DONE yes ].") + &tol(""), "tol tols"),
        (":load \"all\".\n".to_owned() + &tol(""), "tol tols"),
        (tol("").replace("].", "] & \"a remark\"."), "tol tols"),
        (tol("").replace("lex-entry", "lex-entyr"), ""),
        (
            tol("").replace(":instance :status lex-entry", ":entries"),
            "",
        ),
        (format!("{unfinished}.").replace(":begin", ";"), ""),
        (unfinished.to_owned(), ""),
        (format!("#| never closed\n{}", tol("")), ""),
    ] {
        assert_slip("", &more, Lint::SkippedText, wanted);
    }
}

#[test]
fn a_faulty_setting_is_skipped() {
    for settings in ["what is this.", "ortho-max-rules := 3 4.", ":frobnicate."] {
        assert_slip(settings, "", Lint::SkippedText, "");
    }
    assert_slip(
        "irregular-forms := gone.tab.",
        "",
        Lint::IgnoredIrregular,
        "",
    );
}

#[test]
fn a_faulty_entry_or_rule_leaves_the_others() {
    let dual = |body: &str| rules(&format!("dual := %suffix (* u) {body}.")) + &tol("");
    for (more, wanted) in [
        (tol(", DONE yes"), ""),
        (tol(", MARK maybe"), ""),
        (tol(", MARK.SIZE yes"), ""),
        (tol("").replace("\"tol\"", "\"tol\", yes"), ""),
        (entries("tol := stem."), ""),
        (dual("sign"), "tol tols"),
        (dual("sign & [ ARGS < sign, sign > ]"), "tol tols"),
        (dual("ending & [ DONE no ]"), "tol tols"),
    ] {
        assert_slip("", &more, Lint::FaultyDefinition, wanted);
    }
}

#[test]
fn irregular_forms_keep_their_rule_when_an_earlier_one_is_left_out() {
    let more = rules("broken := sign.\ndual := %suffix (* u) ending.") + &tol("");
    let folder = folder("irregular-forms := forms.tab.", &more);
    std::fs::write(
        folder.path().join("ace/forms.tab"),
        "tul dual tol\ntols broken tol",
    )
    .unwrap();
    assert_eq!(
        words(&folder.compile(&Options::new()).unwrap()),
        "pimu tol tols tul"
    );
}

#[test]
fn a_faulty_instance_is_one_warning() {
    for status in ["", ":status rule", ":status label"] {
        let more =
            format!(":begin :instance {status}.\nstale := sign & [ MARK.A yes, MARK.B no ].");
        assert_slip("", &more, Lint::IgnoredInstance, "");
    }
}

#[test]
fn a_feature_that_does_not_fit_the_root_leaves_the_rest() {
    for (more, wanted) in [
        (tol(", SLOT yes"), "tol tols"),
        (tol(", NOWHERE yes"), "tol tols"),
        (
            tol(", SLOT #it & yes, MARK #it") + &adds_u("[ MARK no ]"),
            "pimu tol tols",
        ),
        (tol(", EXTRA yes") + &adds_u("poor"), "pimu tol tols tolu"),
        (
            tol(", EXTRA yes") + &adds_u("[ EXTRA no ]"),
            "pimu tol tols",
        ),
        (
            tol(", MARK yes, MARK no") + &adds_u("[ MARK yes ]"),
            "tol tols tolu",
        ),
        (
            rules("dual := %suffix (* u) ending & [ SLOT yes ]."),
            "pimu",
        ),
    ] {
        assert_slip("", &more, Lint::MisplacedFeature, wanted);
    }
}

#[test]
fn the_later_of_two_types_introduces_their_feature() {
    let homes = "low := *top* & [ PITCH no ].\nhigh := *top* & [ PITCH bool ].";
    let joined = format!("{homes}\nboth := low & high.");
    for (more, wanted) in [
        (
            types(homes) + &tol(", MARK.PITCH yes") + &adds_u("[ MARK high ]"),
            "tol tols tolu",
        ),
        (
            types(homes) + &tol(", MARK.PITCH yes") + &adds_u("[ MARK low ]"),
            "tol tols",
        ),
        (
            types(&joined) + &tol(", MARK both") + &adds_u("[ MARK.PITCH yes ]"),
            "tol tols",
        ),
        (
            types(&joined) + &tol(", MARK low") + &adds_u("[ MARK.PITCH no ]"),
            "tol tols tolu",
        ),
    ] {
        assert_slip("", &more, Lint::FeatureIntroducedTwice, wanted);
    }
}

#[test]
fn affixes_without_effect() {
    for (more, wanted) in [
        (
            rules("dual := %suffix (!x !xu) (l lu) ending.") + &tol(""),
            "tol tols tolu",
        ),
        (
            rules("%prefix (* u)\ndual := ending\n%suffix (* u)\n."),
            "pimu",
        ),
        (
            tol("").replace(":= stem", ":= %suffix (* u) stem"),
            "tol tols",
        ),
    ] {
        assert_slip("", &more, Lint::IgnoredAffix, wanted);
    }
}

#[test]
fn a_regular_expression_in_a_rule_matches_no_other_string() {
    let more = tol(", MARK \"a\"") + &adds_u("[ MARK ^a$ ]");
    assert_slip("", &more, Lint::StrayRegex, "tol tols");
}

#[test]
fn two_errors_can_be_allowed() {
    for (more, lint) in [
        (entries(":include \"gone\"."), Lint::MissingFile),
        (
            entries("bad := stem & [ STEM ]."),
            Lint::UnreadableDefinition,
        ),
    ] {
        let folder = folder("", &(more + &tol("")));
        let error = folder.compile(&Options::new()).unwrap_err();
        assert_eq!(
            Vec::from_iter(error.diagnostics().iter().map(Diagnostic::lint)),
            [Some(lint)]
        );
        let compiled = folder.compile(&Options::new().lint(lint, Level::Allow));
        assert_eq!(words(&compiled.unwrap()), "tol tols");
    }
}

#[test]
fn a_folder_stands_for_its_config_and_that_may_have_an_environment() {
    let folder = folder(
        ":begin :config.\n:include \"more\".\n:end :config.",
        &tol(""),
    );
    let compiled = lr_compiler::compile(folder.path(), &Options::new()).unwrap();
    assert_eq!(
        (compiled.warnings(), &*words(&compiled)),
        (&[][..], "tol tul")
    );
}

#[test]
fn patterns_and_names_keep_their_code_points() {
    let more = entries(
        "ba\u{301} := stem & [ STEM < \"ba\u{301}\" > ].\nbá := stem & [ STEM < \"bo\" > ].",
    ) + &rules("low := %suffix (\u{301} \u{300}) ending.");
    let compiled = folder("", &more).compile(&Options::new()).unwrap();
    let lexicon = compiled.lexicon();
    for (form, entry) in [
        ("ba\u{300}", "ba\u{301}"),
        ("bà", "ba\u{301}"),
        ("bo", "bá"),
    ] {
        let found = lexicon.lookup(form).flat_map(|entry| entry.words());
        assert_eq!(
            Vec::from_iter(found.map(|word| word.entry().name())),
            [entry]
        );
    }
}

#[test]
fn a_declared_encoding_counts_where_the_bytes_are_valid_utf_8() {
    for (coding, written, meant) in [("iso-2022-jp", "\x1b$B8$\x1b(B", "犬"), ("gbk", "è", "猫")]
    {
        let folder = folder("", &entries(":include \"more\"."));
        let text = format!("; coding: {coding}\nit := stem & [ STEM < \"{written}\" > ].");
        std::fs::write(folder.path().join("more.tdl"), text).unwrap();
        let compiled = folder.compile(&Options::new()).unwrap();
        assert_eq!(compiled.lexicon().entry("it").unwrap().stem(), meant);
    }
}

#[test]
fn a_kept_grammar_is_the_compiled_one() {
    let folder = folder("", &tol(", SLOT yes"));
    let options = Options::new().cache(folder.path().join("kept"));
    let [fresh, kept] = [(); 2].map(|()| folder.compile(&options).unwrap());
    assert!(kept.inspector(&kept.lexicon()).is_none());
    assert_eq!(kept.warnings(), fresh.warnings());
    assert_eq!(kept.to_rust(), fresh.to_rust());

    // A file that was not there counts as read too.
    std::fs::write(folder.path().join("irregs.tab"), "tul plural tol").unwrap();
    assert_eq!(words(&folder.compile(&options).unwrap()), "tol tul");
}

#[test]
fn the_quick_check_knows_what_a_typed_list_demands_of_its_elements() {
    let lists = types(
        "yes-list := list.
         yes-cons := yes-list & cons & [ FIRST yes, REST yes-list ].
         yes-null := yes-list & null.",
    );
    let marks = [
        ("none", "null", true),
        ("open", "list", true),
        ("vague", "< bool >", true),
        ("two", "< yes, yes >", true),
        ("first", "< no >", false),
        ("second", "< yes, no >", false),
    ];
    let entry = |(name, mark, _)| format!("{name} := stem & [ STEM < \"{name}\" >, MARK {mark} ].");
    let text = format!(
        "{lists}{}:begin :instance :status rule.
         wrap := sign & [ ARGS < [ MARK yes-list ] > ].
         :end :instance.",
        entries(&marks.map(entry).join("\n"))
    );
    let compiled = folder("", &text).compile(&Options::new()).unwrap();
    let lexicon = compiled.lexicon();
    let rule = lexicon.instance("wrap").unwrap();
    let daughter = rule.daughters().next().unwrap();
    for (name, _, fits) in marks {
        let word = lexicon.lookup(name).next().unwrap().words().next().unwrap();
        let mother = rule
            .structure()
            .unify_at(&daughter.path(), word.structure());
        let answers = [daughter.may_take_word(&word), mother.is_some()];
        assert_eq!(answers, [fits; 2], "{name}");
    }
}
