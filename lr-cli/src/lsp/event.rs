//! What the answering thread waits for.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use lr_compiler::editor::Progress;
use lsp_server::RequestId;

use super::transport::{Answer, Received};

pub enum Event {
    Received(Received),
    /// Standard input has ended.
    Closed,
    Compiled(Report),
    Answered(RequestId, Answer),
}

pub struct Report {
    pub grammar: PathBuf,
    /// Set once the text has changed again, which may be after this was sent.
    pub is_stale: Arc<AtomicBool>,
    pub progress: Progress,
}
