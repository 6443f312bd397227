//! Looks up its arguments in `intro.lr`, and prints their words.

mod intro {
    lr_macros::lexicon!("intro.lr");
}

fn main() {
    for form in std::env::args().skip(1) {
        for entry in intro::LEXICON.lookup(&form) {
            for word in entry.words() {
                println!("{form} = {} {:?}", word.entry(), word.rules());
                println!("  {}", word.structure());
            }
        }
    }
}
