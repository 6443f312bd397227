lr_macros::lexicon!("long.lr", allow(slow_build));

fn main() {
    for word in LEXICON.lookup("as").flat_map(|entry| entry.words()) {
        let list = word.structure().get(&[features::L]).unwrap();
        println!("{}", list.list_length().unwrap());
    }
}
