/// Prints the forms of all three lexicons, after a look at the constants for awkward names.
fn main() {
    use full::types as t;
    let types = [t::PLUS, t::STAR_TOP_STAR, t::_3SG, t::TYPE, t::U00ED_N, t::IN, t::A_MINUS_B, t::A_B];
    let names = types.map(lr_runtime::Type::name);
    assert_eq!(names, ["+", "*top*", "3sg", "type", "ín", "in", "a-b", "a_b"]);
    assert_eq!(full::rules::GE_MINUS_T.name(), "ge-t");
    assert_eq!(full::instances::SELF.name(), "self");
    let cafe = full::LEXICON.entry("café").unwrap();
    assert!(cafe.words().any(|word| word.rules() == [full::rules::STAR]));

    for lexicon in [&full::LEXICON, &delphin::LEXICON, &clauses::LEXICON] {
        for word in lexicon.entries().flat_map(|entry| entry.words().max_rules(1)) {
            println!("{}", word.form());
        }
    }
}
