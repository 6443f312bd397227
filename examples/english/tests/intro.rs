//! What the program prints for the words of `intro.lr`.

use std::process::Command;

#[test]
fn gave_and_given() {
    let mut program = Command::new(env!("CARGO_BIN_EXE_english"));
    let output = program.args(["gave", "gived", "given"]).output().unwrap();
    let wanted = "\
gave = give [past]
  verb & [ COMPS < np & [ ROLE theme ], pp & [ ROLE goal ] >, FORM past, SUBJ np & [ ROLE agent ] ]
gave = give [dative, past]
  verb & [ COMPS < np & [ ROLE goal ], np & [ ROLE theme ] >, FORM past, SUBJ np & [ ROLE agent ] ]
given = give [passive]
  verb & [ COMPS < pp & [ ROLE goal ] >, FORM passive, SUBJ np & [ ROLE theme ] ]
given = give [dative, passive]
  verb & [ COMPS < np & [ ROLE theme ] >, FORM passive, SUBJ np & [ ROLE goal ] ]
";
    assert_eq!(String::from_utf8(output.stdout).unwrap(), wanted);
}
