//! The example grammars on the sentences of `sentences/`, and the command's messages.

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use chart_parser::{Limit, Mode, Settings, parse, with_grammar};

const MODES: [Mode; 3] = [Mode::Eager, Mode::Delayed, Mode::Advised];

/// The trees in sorted order, and the limits that were reached.
fn trees(grammar: &str, sentence: &str, mode: Mode) -> (Vec<String>, Vec<Limit>) {
    let tokens: Vec<&str> = sentence.split(' ').collect();
    let found = with_grammar(grammar, |grammar| {
        let outcome = parse(grammar, &tokens, mode, Settings::default());
        let mut trees: Vec<_> = outcome.trees.iter().map(ToString::to_string).collect();
        trees.sort();
        Ok((trees, outcome.limits.into_iter().collect()))
    });
    found.unwrap()
}

fn check_sentences(grammar: &str, table: &str) {
    for (sentence, count) in table.lines().map(|row| row.split_once('\t').unwrap()) {
        let (eager, _) = trees(grammar, sentence, Mode::Eager);
        assert_eq!(eager.len().to_string(), count, "{sentence}: {eager:#?}");
        for mode in [Mode::Delayed, Mode::Advised] {
            let whole = (eager.clone(), Vec::new());
            assert_eq!(trees(grammar, sentence, mode), whole, "{sentence} {mode:?}");
        }
    }
}

/// The exit status, standard output and standard error.
fn run(arguments: &[&str], input: &str) -> (Option<i32>, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_chart-parser"));
    let command = command.args(arguments).stdin(Stdio::piped());
    let command = command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all(input.as_bytes()).unwrap();
    drop(stdin);
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    let status = output.status.code();
    (status, text(output.stdout), text(output.stderr))
}

/// A grammar of two words with these further statements, in a file.
fn small_grammar(statements: &str) -> tempfile::TempPath {
    let mut file = tempfile::NamedTempFile::with_suffix(".lr").unwrap();
    let start = r#"type sign [ COMPS list, ARGS list ].
        entry it "it" := [ COMPS < > ].  entry eat "eat" := [ COMPS < sign, sign > ].
        instance root := [ COMPS < > ].  set deleted-daughters := ARGS."#;
    write!(file, "{start} {statements}").unwrap();
    file.into_temp_path()
}

#[test]
fn english() {
    check_sentences("english", include_str!("../sentences/english.tsv"));
}

#[test]
fn german() {
    check_sentences("german", include_str!("../sentences/german.tsv"));
}

#[test]
fn adjuncts() {
    check_sentences("adjuncts", include_str!("../sentences/adjuncts.tsv"));
}

#[test]
fn a_flipped_auxiliary_precedes_the_double_infinitive() {
    let tree = concat!(
        r#"(complementizer-clause ("dass" dass) (complement-head ("er" er_pronoun) "#,
        r#"(flipped-complex ("hat" haben third-singular flip) (verbal-complex "#,
        r#"("lachen" lachen_verb) ("müssen" müssen substitute-infinitive)))))"#,
    );
    let (found, _) = trees("german", "dass er hat lachen müssen", Mode::Delayed);
    assert_eq!(found, [tree]);
}

#[test]
fn a_fronted_verb_takes_one_complement_and_leaves_the_other() {
    let tree = concat!(
        r#"(filler-head (complement-head ("es" es_pronoun) ("geben" geben_verb)) "#,
        r#"(head-complement (head-complement ("wird" werden third-singular verb-first partial-vp) "#,
        r#"("er" er_pronoun)) ("mir" mir_pronoun)))"#,
    );
    let (found, _) = trees("german", "es geben wird er mir", Mode::Delayed);
    assert_eq!(found, [tree]);
}

#[test]
fn only_eager_parsing_needs_a_bound_on_endless_words() {
    for mode in MODES {
        let (found, limits) = trees("adjuncts", "Kim sang again twice yesterday", mode);
        assert!(found[0].contains("sing add-adjunct add-adjunct add-adjunct past"));
        assert_eq!(limits.contains(&Limit::Words), mode == Mode::Eager);
    }
}

#[test]
fn a_unary_rule_does_not_loop_on_open_valence() {
    let grammar = small_grammar(
        "set roots := root.
         rule drop := [ COMPS < sign . #rest > ] => [ COMPS #rest ].
         instance skip : rule := [ COMPS #rest, ARGS < [ COMPS < sign . #rest > ] > ].",
    );
    for mode in MODES {
        // Each of two complements is dropped or skipped, and all dropping comes first.
        let (found, limits) = trees(grammar.to_str().unwrap(), "eat", mode);
        assert_eq!((found.len(), limits), (3, vec![]));
        // An entry to which no rule has applied is no parse.
        assert_eq!(trees(grammar.to_str().unwrap(), "it", mode).0, [""; 0]);
    }
}

#[test]
fn delay_against_the_advice_does_not_fill_the_chart() {
    // What the two words of `mix` share takes any number of sisters, and each phrase records its own.
    let grammar = small_grammar(
        r#"set roots := root.
           type sign > mixed, phrase.
           type phrase [ LEFT sign, RIGHT sign ].
           entry mix "mix" := mixed & [ COMPS < sign > ].
           rule bare := mixed & [ COMPS < sign > ] => [ COMPS < > ].
           instance take : rule := phrase & [ COMPS #rest, LEFT #head, RIGHT #sister,
             ARGS < #head & [ COMPS < #sister . #rest > ], #sister & [ COMPS < > ] > ]."#,
    );
    let sentence = ["mix"; 14].join(" ");
    let parses = |mode| trees(grammar.to_str().unwrap(), &sentence, mode);
    let eager = parses(Mode::Eager);
    assert_eq!((eager.0.len(), &eager.1), (1, &vec![]));
    assert_eq!(parses(Mode::Delayed), eager);
}

#[test]
fn a_true_loop_is_cut_and_reported() {
    let grammar = small_grammar("set roots := root. instance again : rule := [ ARGS < sign > ].");
    let (_, limits) = trees(grammar.to_str().unwrap(), "it", Mode::Advised);
    assert_eq!(limits, [Limit::UnaryRules]);
}

#[test]
fn the_command_prints_a_count_for_each_line() {
    let input = "\u{feff}Kim sleeps\r\n\nKim snores\nwho did  Kim show the baby";
    let wanted = (Some(0), "1\n0\n0\n2\n".to_owned(), String::new());
    assert_eq!(run(&["english", "--count"], input), wanted);
}

#[test]
fn the_command_says_why_parses_are_missing() {
    let (_, _, messages) = run(&["english", "--max-edges", "2"], "Kim sleeps");
    assert!(messages.contains("line 1: parses may be missing: the chart is full"));
    let (_, _, messages) = run(&["english"], "New York snores");
    assert_eq!(messages, "line 1: `snores` is no word\n");
}

#[test]
fn a_grammar_that_cannot_be_parsed_with_is_refused() {
    for (statements, wanted) in [
        ("", "names no root"),
        ("set roots := root. instance r : rule := sign.", "`r` needs"),
        ("set roots := rot.", "did you mean `root`"),
    ] {
        let (status, _, messages) = run(&[small_grammar(statements).to_str().unwrap()], "");
        assert_eq!(status, Some(1));
        assert!(messages.contains(wanted), "{messages}");
    }
}

/// The test grammar for running text, with a rule for an article, a noun and a period.
fn grammar_with_tokenizer() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/grammars/text");
    for file in fs::read_dir(source).unwrap().map(Result::unwrap) {
        let more = match file.file_name().to_str() {
Some("config.tdl") => "parsing-roots := root.",
Some("top.tdl") => {
":begin :instance. root := sign. :end :instance.
                 :begin :instance :status rule.
                 phrase := sign & [ HEAD verb, ARGS < [ HEAD other ], [ HEAD noun ], [ HEAD other ] > ].
                 :end :instance."
}
_ => "",
};
        let text = fs::read_to_string(file.path()).unwrap() + more;
        fs::write(folder.path().join(file.file_name()), text).unwrap();
    }
    folder
}

#[test]
fn raw_sentences_go_through_the_tokenizer() {
    let folder = grammar_with_tokenizer();
    let config = folder.path().join("config.tdl");
    let config = config.to_str().unwrap();
    for mode in ["eager", "delayed", "advised"] {
        // Token mapping joins `e mail`, and leaves its two tokens as an alternative.
        let input = "The dogs.\nthe e mail.\nthe 12.\nthe cat.\n";
        let (status, out, messages) = run(&[config, "--mode", mode], input);
        let counts = Vec::from_iter(out.lines().filter(|line| line.starts_with(';')));
        let wanted = [
            "; The dogs.: 1",
            "; the e mail.: 1",
            "; the 12.: 0",
            "; the cat.: 0",
        ];
        assert_eq!((status, &counts[..]), (Some(0), &wanted[..]));
        assert!(out.contains(r#"("dogs" dog plural)"#), "{out}");
        assert_eq!(messages, "line 4: `cat` is no word\n");
    }
    let (_, _, messages) = run(&[config, "--tokenized"], "the dogs.");
    assert_eq!(messages, "line 1: `dogs.` is no word\n");
}
