//! A lexicon does no work before its first lookup. Each test has a lexicon of its own, so that
//! nothing else can have used it first.

use allocation_counter::measure;

lr_macros::lexicon!("doc/nouns.lr");

#[test]
fn the_first_lookup_allocates_no_more_than_any_later_one() {
    let reading = measure(|| {
        assert_eq!(
            LEXICON.entries().next().map(|entry| entry.stem()),
            Some("cat")
        );
        assert!(types::NUMBER.subsumes(types::PLURAL));
    });
    assert_eq!(reading.count_total, 0);

    let look_up = || {
        let words = LEXICON.lookup("cats").flat_map(|entry| entry.words());
        assert_eq!(words.count(), 1);
    };
    let (first, second) = (measure(look_up), measure(look_up));
    assert!(first.count_total > 0, "the allocator counts");
    assert_eq!(first.count_total, second.count_total);
    assert_eq!(first.bytes_total, second.bytes_total);
    assert_eq!(first.bytes_current, 0, "nothing is kept for later lookups");
}

#[test]
fn lookup_alone_runs_no_rule() {
    mod other {
        lr_macros::lexicon!("doc/nouns.lr");
    }
    let before = lr_runtime::rule_applications();
    let entry = other::LEXICON.lookup("cats").next().unwrap();
    let mut words = entry.words();
    assert_eq!(lr_runtime::rule_applications(), before);
    assert!(words.next().is_some());
    assert_eq!(lr_runtime::rule_applications(), before + 1);
}
