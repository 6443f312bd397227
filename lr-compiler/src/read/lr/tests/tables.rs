//! Word lists and tables of irregular forms.

use crate::read::testing::*;

const GRAMMAR: &str = r##"entries "t.csv" := @v.
    template v("#pred", #frame) := [ P #pred, F #frame ]. template np := noun."##;

fn read(table: &str) -> Outcome {
    read_files(&[("g.lr", GRAMMAR), ("t.csv", table)])
}

#[test]
fn every_way_of_saving_gives_the_same_entry() {
    for table in [
        "form\tpred\tframe\ngive up\tQuit\t< @np, \"x\" >\n",
        "form,pred,frame\r\ngive up,Quit,\"< @np, \"\"x\"\" >\"",
        "frame;note;pred;form\n< @np, \"x\" >;\"two\nlines\";Quit;give up\n",
        "\u{feff}sep=|\nform|pred|frame\ngive up|Quit|< @np, \"x\" >",
        "Verbs, by form;;\n\n FORM ;\"Pred\";#frame;;\n;;;;\n\ngive\u{a0}up ; Quit ;< @np, \"x\" >;;;\n \n",
        "form; pred; frame\n \"give up\"; \"Quit\"; < @np,\u{a0}\"x\" >",
    ] {
        let wanted = [r#"give_up_v give up [P "Quit", F <noun, "x">]"#];
        assert_eq!(show_entries(&read(table).clean()), wanted, "{table}");
    }
}

#[test]
fn rows_without_a_name_take_none_that_is_written() {
    let table = "form,name,pred,frame\ngo,,a,b\nGo,,a,b\ngo,,a,b\nx,go_v_2,a,b";
    let grammar = read(table).clean();
    let names: Vec<_> = grammar
        .entries
        .iter()
        .map(|e| grammar.text(e.name))
        .collect();
    assert_eq!(names, ["go_v", "go_v_3", "go_v_4", "go_v_2"]);
}

#[test]
fn a_bad_row_is_reported_at_its_line() {
    for (row, wanted) in [
        (
            ",a,b",
            "t.csv:4:1 this row has nothing in the column `form`",
        ),
        (
            "go,a,< b, c >",
            "t.csv:4:11 this row has more cells than the header",
        ),
        (
            "gö,a, b & ]",
            "t.csv:4:11 expected a description, found `]`",
        ),
        (
            "go,a,\"\"\"é\"\" b\"",
            "t.csv:4:7 expected the end of the description",
        ),
        ("go,a,@pn", "t.csv:4:6 unknown template `pn`"),
        ("go,\"a\"b,c", "t.csv:4:4 a cell starts with a quote"),
        ("go,\"a,b", "t.csv:4:4 a cell starts with a quote"),
        ("go,\",b\nrun,\",b", "t.csv:4:4 a cell starts with a quote"),
        (
            "\"go\nrun\",a,b",
            "t.csv:4:2 a word runs over several lines",
        ),
    ] {
        let outcome = read(&format!("form,pred,frame\nok,a,b\n\n{row}\nlast,a,b\n"));
        outcome.assert_one(wanted);
        assert!(show_entries(&outcome.grammar.unwrap())[0].starts_with("ok_v"));
    }
    read("form,pred,frame,name\na,b,c,n\nd,e,f,N")
        .assert_one("t.csv:3:7 t.csv:2:7 entry `n` is defined twice");
}

#[test]
fn a_bad_header_names_the_cause() {
    for (table, wanted) in [
        ("", "t.csv:1:1 the table has no header"),
        ("go,a,b", "t.csv:1:1 the table has no header"),
        ("sep=;\nform,pred,frame", "separated by `;`"),
        (
            "Verbs\nform;pred;frmae",
            "2:1 the table has no column `frame`; should the column `frmae`",
        ),
        ("form,pred,frame,Form", "the table has two columns `form`"),
    ] {
        read(table).assert_one(wanted);
    }
}

#[test]
fn words_are_not_taken_for_a_title() {
    let grammar = r#"entries "t.tsv" := @n. template n := a."#;
    let read = |table| read_files(&[("g.lr", grammar), ("t.tsv", table)]);
    read("cat\ndog\nform\ngoat").assert_one("t.tsv:3:1 it is unclear whether `form`");
    let grammar = read("Nouns\n# all of them\nform\nform\n1,000").clean();
    assert_eq!(show_entries(&grammar), ["form_n form a", "1,000_n 1,000 a"]);
}

#[test]
fn irregular_forms_come_from_a_table() {
    let outcome = read_files(&[
        ("g.lr", r#"irregulars "t.tsv". rule past := a => b."#),
        (
            "t.tsv",
            "Stem\tRule\tForm\ngo\tPAST\twent\na\tpats\tb\nc\tpats\td\n",
        ),
    ]);
    outcome.assert_one("t.tsv:3:3 unknown rule `pats`; did you mean `past`?");
    assert_eq!(show_irregulars(&outcome.grammar.unwrap()), ["past go>went"]);
}

#[test]
fn no_damage_loses_the_last_row_in_silence() {
    let rows = "é,\"a \"\"b\"\"\",\"< c, d >\"\n\n\"f\",g,h\n";
    for damaged in mutations(rows, "\"é,\n\u{feff}") {
        let outcome = read(&format!("form,pred,frame\n{damaged}\nlast,a,b"));
        let entries = show_entries(outcome.grammar.as_ref().unwrap());
        let has_last = entries.last().is_some_and(|e| e.starts_with("last_v"));
        assert!(has_last || !outcome.problems.is_empty(), "{damaged}");
    }
}

#[test]
fn stray_quotes_do_not_swallow_rows_separated_by_tabs() {
    let outcome = read("form\tpred\tframe\tnote\ngo\ta\tb\t\"cf.\nwalk\ta\tb\t12\"\n");
    outcome.assert_one("t.csv:2:8 a cell starts with a quote");
}
