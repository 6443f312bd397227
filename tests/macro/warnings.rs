mod shown {
    lr_macros::lexicon!("../messages/warnings.lr");
}
mod by_arguments {
    lr_macros::lexicon!(
        "../messages/warnings.lr",
        allow(unused_rule, single-tag, endless_rules, cut_reentrancy),
        deny(idle_rule),
    );
}
mod by_grammar {
    lr_macros::lexicon!("levels.lr");
}
mod overruled {
    lr_macros::lexicon!("levels.lr", allow(single_tag), unfurl = 1);
}

// A misspelled name is an error in Rust too.
fn main() {
    println!("{}", overruled::types::VREB);
}
