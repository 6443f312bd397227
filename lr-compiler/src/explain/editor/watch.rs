//! An editor's line to a running compilation.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};

use crate::source::Problem;

#[derive(Clone, Debug)]
pub struct Watch {
    is_stale: Arc<AtomicBool>,
    checked: Sender<Vec<Problem>>,
}

/// What a compilation unwinds with when nobody wants its result any more.
pub struct Stale;

impl Watch {
    pub fn new(is_stale: Arc<AtomicBool>) -> (Self, Receiver<Vec<Problem>>) {
        let (checked, receiver) = mpsc::channel();
        (Watch { is_stale, checked }, receiver)
    }

    /// Unwinds without a message, so that no step has to pass on that it was given up.
    pub fn stop_if_stale(&self) {
        if self.is_stale.load(Ordering::Relaxed) {
            std::panic::resume_unwind(Box::new(Stale));
        }
    }

    /// Tells that the grammar has passed its checks, with these warnings.
    pub fn checked(&self, problems: &[Problem]) {
        // The compilation is as good with no one listening.
        _ = self.checked.send(problems.to_vec());
    }
}
