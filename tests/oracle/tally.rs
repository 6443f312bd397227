//! Counts what this thread's cases have exercised, so that a test can tell when it tests nothing.

use std::cell::RefCell;
use std::collections::BTreeMap;

thread_local! {
    static COUNTS: RefCell<BTreeMap<&'static str, usize>> = RefCell::default();
}

pub fn note(event: &'static str) {
    note_if(true, event);
}

pub fn note_if(happened: bool, event: &'static str) {
    if happened {
        COUNTS.with_borrow_mut(|counts| *counts.entry(event).or_default() += 1);
    }
}

#[track_caller]
pub fn assert_each_happened(events: &[&str]) {
    const OFTEN_ENOUGH: usize = 5;
    let counts = COUNTS.take();
    println!("{counts:#?}");
    for event in events {
        let count = counts.get(event).copied().unwrap_or(0);
        assert!(count >= OFTEN_ENOUGH, "`{event}` happened {count} times");
    }
}
