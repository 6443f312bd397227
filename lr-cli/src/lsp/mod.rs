//! `lr lsp`, the language server. Takes an editor's messages, gives it answers and diagnostics.
//!
//! One thread reads messages, one answers them, and each grammar has one that compiles it. The
//! one that answers never waits for a compilation, and leaves whole files to a side thread.

mod answers;
mod convert;
mod diagnostics;
mod discovery;
mod event;
mod files;
mod limits;
mod memory;
mod project;
mod server;
mod side_thread;
mod transport;
mod worker;
mod workspace;

use std::io::{self, BufReader, Write};
use std::sync::mpsc;
use std::thread;

use lr_compiler::Options;

use crate::args::Settings;
use crate::failure::Outcome;
use event::Event;
use server::Server;
use side_thread::SideThread;
use workspace::Workspace;

pub fn run(settings: &Settings, out: &mut dyn Write) -> Outcome {
    let mut options = Options::new().unfurl(settings.unfurl.into());
    for &(lint, level) in &settings.levels {
        options = options.lint(lint, level);
    }
    let (sender, events) = mpsc::channel();
    let workspace = Workspace::new(options, sender.clone());
    let side_thread = SideThread::start(sender.clone())?;
    thread::Builder::new().spawn(move || {
        let mut input = BufReader::new(io::stdin());
        while let Some(received) = transport::receive(&mut input) {
            _ = sender.send(Event::Received(received));
        }
        _ = sender.send(Event::Closed);
    })?;
    Server::new(workspace, side_thread, out).serve(&events)
}
