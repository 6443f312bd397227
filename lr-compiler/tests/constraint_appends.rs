//! An append in a type's constraint holds wherever the type stands.

use lr_compiler::{Options, compile_text};

#[test]
fn it_holds_inside_a_type_that_is_declared_before_it() {
    let grammar = r#"
        type holder [ VALUE joined ].
        type joined [ FRONT list, BACK list, WHOLE list ].
        constraint joined := [ FRONT #front, BACK #back, WHOLE #front ++ #back ].
        entry e "e" := [ VALUE [ FRONT < top >, BACK < top, top > ] ].
    "#;
    let compiled = compile_text("appends.lr", grammar, &Options::new()).unwrap();
    let lexicon = compiled.lexicon();
    let holder = lexicon.type_named("holder").unwrap();
    assert!(holder.structure().has_waiting_appends());
    let entry = lexicon.entry("e").unwrap().structures().next().unwrap();
    let path = ["VALUE", "WHOLE"].map(|name| lexicon.feature(name).unwrap());
    assert_eq!(entry.get(&path).unwrap().list_length(), Some(3));
}
