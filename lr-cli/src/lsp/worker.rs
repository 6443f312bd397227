//! The thread that compiles one grammar. Takes its texts, gives reports on the newest.

use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::{io, thread};

use lr_compiler::Options;
use lr_compiler::editor::{Knowledge, Note, Progress, Snapshot, Task};

use super::event::{Event, Report};
use super::{limits, memory};

/// Dropping it ends the thread.
pub struct Worker {
    orders: Sender<Order>,
    /// That of the newest compilation.
    is_stale: Arc<AtomicBool>,
}

enum Order {
    Compile(Vec<Snapshot>, Arc<AtomicBool>),
    /// Freeing a large grammar takes too long for the thread that answers.
    Free(Arc<Knowledge>),
}

struct Compiler {
    grammar: PathBuf,
    options: Options,
    events: Sender<Event>,
}

impl Worker {
    pub fn start(grammar: &Path, options: &Options, events: &Sender<Event>) -> io::Result<Self> {
        let compiler = Compiler {
            grammar: grammar.to_owned(),
            options: options.clone(),
            events: events.clone(),
        };
        let (orders, received) = mpsc::channel();
        thread::Builder::new().spawn(move || compiler.work(&received))?;
        let is_stale = Arc::default();
        Ok(Worker { orders, is_stale })
    }

    /// Gives up any earlier compilation.
    pub fn compile(&mut self, files: Vec<Snapshot>) {
        std::mem::take(&mut self.is_stale).store(true, Ordering::Relaxed);
        let order = Order::Compile(files, Arc::clone(&self.is_stale));
        _ = self.orders.send(order);
    }

    pub fn free(&self, knowledge: Arc<Knowledge>) {
        _ = self.orders.send(Order::Free(knowledge));
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.is_stale.store(true, Ordering::Relaxed);
    }
}

impl Compiler {
    fn work(&self, orders: &Receiver<Order>) {
        let mut newest = None;
        loop {
            let order = match newest {
                Some(_) => orders.recv_timeout(limits::TYPING_PAUSE),
                None => orders.recv().map_err(RecvTimeoutError::from),
            };
            match order {
                Ok(Order::Compile(files, is_stale)) => newest = Some((files, is_stale)),
                Ok(Order::Free(knowledge)) => {
                    drop(knowledge);
                    memory::release_freed();
                }
                Err(RecvTimeoutError::Timeout) => {
                    if let Some((files, is_stale)) = newest.take() {
                        self.compile(&files, &is_stale);
                        memory::release_freed();
                    }
                }
                Err(RecvTimeoutError::Disconnected) => return,
            }
        }
    }

    fn compile(&self, files: &[Snapshot], is_stale: &Arc<AtomicBool>) {
        let task = Task {
            grammar: &self.grammar,
            files,
            options: &self.options,
            is_stale,
            patience: limits::PARTIAL_DIAGNOSTICS_DELAY,
        };
        let mut report = |progress| {
            _ = self.events.send(Event::Compiled(Report {
                grammar: self.grammar.clone(),
                is_stale: Arc::clone(is_stale),
                progress,
            }));
        };
        if panic::catch_unwind(AssertUnwindSafe(|| task.run(&mut report))).is_err() {
            let note = Note {
                is_error: true,
                lint: None,
                message: "the compiler failed on this text; that is a fault of `lr`".to_owned(),
                spots: Vec::new(),
                fix: None,
            };
            report(Progress::Done(vec![note], None));
        }
    }
}
