//! Navigation, hover, completion and highlighting.

use serde_json::json;

use super::session::{Session, items, number, string};

#[track_caller]
fn assert_definitions(session: &mut Session, cases: &[(&str, &str, &str)]) {
    for (file, cursor, expected) in cases {
        let found = session.places("definition", file, cursor);
        assert_eq!(found, [*expected], "{cursor}");
    }
}

#[track_caller]
fn assert_hover(session: &mut Session, file: &str, cursor: &str, parts: &[&str]) {
    let hover = session.ask("hover", file, cursor);
    let text = string(&hover["contents"]["value"]);
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in:\n{text}");
    }
}

/// What is offered after `typed` at the end of the file, the best first.
fn offers(session: &mut Session, file: &str, typed: &str) -> Vec<String> {
    let whole = session.text(file).to_owned();
    let longer = format!("{whole}{typed}");
    session.replace(file, &whole, &longer);
    let offers = session.ask_at("completion", file, longer.len());
    session.replace(file, &longer, &whole);
    Vec::from_iter(items(&offers).map(|it| string(&it["label"]).to_owned()))
}

#[test]
fn definitions_in_lr() {
    let cases = [
        ("main.lr", "HEAD $noun", "types.lr:4:6 noun"),
        ("main.lr", "CASE nom$ ]", "types.lr:1:13 nom"),
        ("main.lr", "~$nom", "types.lr:1:13 nom"),
        ("main.lr", "HEAD.$FORM base", "types.lr:5:13 FORM"),
        ("main.lr", "index := HEAD.$FORM", "types.lr:5:13 FORM"),
        ("main.lr", "words := $word", "types.lr:6:6 word"),
        ("main.lr", "$@verb(< >)", "main.lr:4:10 verb"),
        ("main.lr", ":= @$noun.", "main.lr:5:10 noun"),
        ("main.lr", "irregular $past", "main.lr:15:6 past"),
        ("main.lr", "FORM $past", "types.lr:2:19 past"),
        ("main.lr", "past $give_up", "main.lr:8:7 give_up"),
        ("main.lr", "\"{$C}\"", "main.lr:13:9 C"),
        ("main.lr", "{$voiced(C)}", "main.lr:14:5 voiced"),
        ("main.lr", "{voiced($C)}", "main.lr:13:9 C"),
        ("main.lr", "\"$types.lr", "types.lr:1:1 "),
        ("nouns.tsv", "$acc", "types.lr:1:18 acc"),
        ("nouns.tsv", "~$dat", "types.lr:1:23 dat"),
    ];
    assert_definitions(&mut Session::on("lr", "main.lr"), &cases);
}

#[test]
fn definitions_in_tdl() {
    let cases = [
        ("lexicon.tdl", "é := $noun-lex", "types.tdl:11:1 noun-lex"),
        ("top.tdl", "$NUM", "types.tdl:10:30 NUM"),
        ("top.tdl", "\"$lexicon", "lexicon.tdl:1:1 "),
        ("ace/config.tdl", "$STEM", "types.tdl:10:19 STEM"),
    ];
    assert_definitions(&mut Session::on("tdl", "lexicon.tdl"), &cases);
}

#[test]
fn references_keep_the_kinds_of_names_apart() {
    let mut session = Session::on("lr", "main.lr");
    let mut references = |cursor| session.places("references", "main.lr", cursor);
    let of_rule = ["main.lr:15:6 past", "main.lr:17:11 past"];
    assert_eq!(references("rule $past"), of_rule);
    let of_type = [
        "main.lr:15:48 past",
        "main.lr:16:27 past",
        "types.lr:2:19 past",
    ];
    assert_eq!(references("FORM $past"), of_type);
    let of_entry = ["main.lr:8:7 give_up", "main.lr:17:16 give_up"];
    assert_eq!(references("entry $give_up"), of_entry);
    let of_template = ["main.lr:5:10 noun", "main.lr:10:25 noun"];
    assert_eq!(references("template $noun"), of_template);

    let mut session = Session::on("tdl", "top.tdl");
    let of_feature = [
        "top.tdl:10:40 NUM",
        "types.tdl:10:30 NUM",
        "types.tdl:11:22 NUM",
    ];
    assert_eq!(session.places("references", "top.tdl", "$NUM"), of_feature);
}

#[test]
fn the_outline_has_statements_and_what_types_declare() {
    let outline = |session: &mut Session, file| {
        let symbols = session.ask_at("documentSymbol", file, 0);
        let shown = items(&symbols).map(|symbol| {
            let children = symbol["children"].as_array().into_iter().flatten();
            let names = [symbol]
                .into_iter()
                .chain(children)
                .map(|it| string(&it["name"]));
            Vec::from_iter(names).join(">")
        });
        Vec::from_iter(shown).join(" ")
    };
    let mut session = Session::on("lr", "main.lr");
    let expected = "verb noun walk give_up größe guess C voiced past again";
    assert_eq!(outline(&mut session, "main.lr"), expected);
    assert_eq!(outline(&mut session, "nouns.tsv"), "chien_noun çà_noun");
    let mut session = Session::on("tdl", "types.tdl");
    let expected =
        "string list null cons>FIRST>REST number sg pl sign>STEM>NUM noun-lex inflection>ARGS";
    assert_eq!(outline(&mut session, "types.tdl"), expected);
}

#[test]
fn hover_in_lr() {
    let session = &mut Session::on("lr", "main.lr");
    let parts = ["Supertypes: `word`\n", "COMPS list", "HEAD  noun"];
    assert_hover(session, "types.lr", "$pronoun", &parts);
    assert_hover(session, "types.lr", "$acc", &["Supertypes: `case`\n"]);
    let parts = ["Introduced by `noun`", "Value: `case`"];
    assert_hover(session, "main.lr", "$CASE", &parts);
    let parts = ["Handed on:", "COMPS", "Can be followed by: `again`\n"];
    assert_hover(session, "main.lr", "rule $past", &parts);
    let parts = ["walk\nwalged    past\nrewalged  past again\n"];
    assert_hover(session, "main.lr", "$walk", &parts);
    assert_hover(session, "main.lr", "$give_up", &["gave up"]);
    assert_hover(session, "main.lr", "@$verb", &["template verb(#comps) :="]);
    assert_hover(session, "main.lr", "$guess", &["generic guess"]);
}

#[test]
fn hover_in_tdl() {
    let session = &mut Session::on("tdl", "lexicon.tdl");
    let parts = ["Supertypes: `sign`\n", "Constraint:", "STEM"];
    assert_hover(session, "lexicon.tdl", "$noun-lex", &parts);
    assert_hover(session, "lexicon.tdl", "caf$é", &["café\ncafés  plural\n"]);
    assert_hover(session, "top.tdl", "$plural", &["Can be followed by: none"]);
}

#[test]
fn a_faulty_text_is_answered_from_the_last_good_compilation() {
    let mut session = Session::on("lr", "main.lr");
    let unfinished = "entry new_one \"x\" := [ HEAD [\n\nentry walk";
    session.edit("main.lr", "entry walk", unfinished);
    assert_eq!(session.diagnostics("main.lr")[0]["severity"], 1);
    assert_hover(&mut session, "main.lr", "$walk", &["rewalged"]);
    let cases = [
        ("main.lr", "irregular $past", "main.lr:17:6 past"),
        ("main.lr", "$new_one", "main.lr:7:7 new_one"),
    ];
    assert_definitions(&mut session, &cases);
}

#[test]
fn a_tdl_entry_keeps_its_forms_while_a_new_fault_leaves_it_out() {
    let mut session = Session::on("tdl", "lexicon.tdl");
    session.edit("lexicon.tdl", r#""dog" >"#, r#""cat" >, NUM pl"#);
    assert_hover(&mut session, "lexicon.tdl", "$dog :=", &["dogs"]);
    session.edit("lexicon.tdl", ", NUM pl", "");
    assert_hover(&mut session, "lexicon.tdl", "$dog :=", &["cats"]);
}

#[test]
fn completion_in_lr_offers_what_fits_the_path() {
    let mut session = Session::on("lr", "main.lr");
    let cases = [
        ("entry e \"e\" := [ HEAD.", "CASE FORM"),
        ("entry e \"e\" := [ HEAD verb & [ ", "FORM"),
        ("entry e \"e\" := [ HEAD.FORM ", "base form past repeated"),
        ("entry e \"e\" := [ HEAD.FORM pa", "base form past repeated"),
        (
            "entry e \"e\" := [ HEAD.FORM base | ",
            "base form past repeated",
        ),
        ("entry e \"e\" := [ HEAD.CASE ~", "acc case dat nom"),
        ("entry e \"e\" := [ HEAD ~noun & [ ", "CASE FORM"),
        ("template t := [ HEAD.FORM / ", "base form past repeated"),
        ("template t := [ HEAD head / [ ", "CASE FORM"),
        ("entry e \"e\" := [ COMPS < noun & [ ", "CASE"),
        ("entry e \"e\" := @verb(< >) & [ HEAD.", "FORM"),
        ("entry e \"e\" := @noun(", "acc case dat nom"),
        ("entry e \"e\" := @", "noun verb"),
        ("constraint pronoun := [ HEAD.", "CASE"),
        ("rule r := [ HEAD noun ] => [ HEAD.", "CASE FORM"),
        ("irregular ", "again past"),
        ("entry e \"e", ""),
        ("; a comment on ", ""),
    ];
    for (typed, expected) in cases {
        let offers = offers(&mut session, "main.lr", typed);
        assert_eq!(offers.join(" "), expected, "{typed}");
    }
    let keywords = offers(&mut session, "main.lr", "gen");
    assert!(keywords.contains(&"generic".to_owned()), "{keywords:?}");
    let maps = session.ask("completion", "main.lr", "{voi$ced");
    assert_eq!(
        Vec::from_iter(items(&maps).map(|it| &it["label"])),
        ["voiced"]
    );
}

#[test]
fn completion_in_tdl_offers_what_fits_the_path() {
    let mut session = Session::on("tdl", "lexicon.tdl");
    let cases = [
        ("cat := noun-lex & [ ", "NUM STEM"),
        ("cat := sign & [ ", "NUM STEM ARGS"),
        ("cat := sign & [ NUM ", "number pl sg"),
        ("cat := inflection & [ ARGS < [ NUM ", "sg"),
    ];
    for (typed, expected) in cases {
        let offers = offers(&mut session, "lexicon.tdl", typed);
        assert_eq!(offers.join(" "), expected, "{typed}");
    }
}

/// For each line, its tokens as `text:kind`.
fn highlighted(session: &mut Session, file: &str) -> Vec<String> {
    let kinds = "type feature template rule entry letters keyword tag string comment";
    let kinds = Vec::from_iter(kinds.split(' '));
    let tokens = session.ask_at("semanticTokens/full", file, 0);
    let numbers = Vec::from_iter(items(&tokens["data"]).map(number));
    let mut lines = vec![Vec::new(); session.text(file).lines().count()];
    let (mut line, mut column) = (0, 0);
    for token in numbers.chunks(5) {
        line += token[0];
        column = token[1] + if token[0] == 0 { column } else { 0 };
        let at = |character| json!({"line": line, "character": character});
        let range = json!({"start": at(column), "end": at(column + token[2])});
        lines[line].push(format!(
            "{}:{}",
            session.slice(file, &range),
            kinds[token[3]]
        ));
    }
    Vec::from_iter(lines.iter().map(|tokens| tokens.join(" ")))
}

#[test]
fn semantic_tokens_tell_the_kinds_of_names() {
    let lines = highlighted(&mut Session::on("lr", "main.lr"), "main.lr");
    let expected = "entry:keyword give_up:entry \"give up\":string head:keyword verb:template \
                    noun:type CASE:feature nom:type";
    assert_eq!(lines[7], expected);
    let expected = "entry:keyword größe:entry \"𝔤röße\":string HEAD:feature noun:type \
                    CASE:feature nom:type";
    assert_eq!(lines[8], expected);
    let expected = "suffix:keyword \"{:string C:letters }\":string \
                    \"{:string voiced:letters (:string C:letters )}ed\":string";
    assert!(lines[14].ends_with(expected), "{}", lines[14]);

    let lines = highlighted(&mut Session::on("tdl", "types.tdl"), "types.tdl");
    assert_eq!(
        lines[7..9],
        ["#| A sign:comment", "   has a stem. |#:comment"]
    );
    assert_eq!(lines[10], "noun-lex:type sign:type NUM:feature sg:type");
}

#[test]
fn every_request_is_answered_while_a_file_is_typed_letter_by_letter() {
    let files = [
        ("lr", "main.lr"),
        ("lr", "types.lr"),
        ("tdl", "types.tdl"),
        ("tdl", "top.tdl"),
        ("tdl", "ace/config.tdl"),
    ];
    let methods = [
        "completion",
        "hover",
        "references",
        "documentSymbol",
        "semanticTokens/full",
    ];
    for (fixture, file) in files {
        let mut session = Session::on(fixture, file);
        let whole = session.text(file).to_owned();
        for (end, _) in whole.char_indices() {
            let old = session.text(file).to_owned();
            session.replace(file, &old, &whole[..end]);
            for method in methods {
                // It fails on an error response.
                session.ask_at(method, file, end);
            }
        }
    }
}
