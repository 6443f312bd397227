//! Takes events one at a time, and keeps to the order of things that the protocol lays down.

use std::io::{self, Write};
use std::sync::atomic::Ordering;
use std::sync::mpsc::{Receiver, RecvTimeoutError};

use lr_compiler::editor::{self, Progress};
use lsp_server::{ErrorCode, Message, Notification};
use lsp_types::notification::{
    self, DidChangeConfiguration, DidChangeTextDocument, DidChangeWatchedFiles,
    DidCloseTextDocument, DidOpenTextDocument, DidSaveTextDocument, Exit, LogMessage,
    Notification as _, PublishDiagnostics, ShowMessage,
};
use lsp_types::request::{Initialize, Request as _, Shutdown};
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    LogMessageParams, MessageType, ShowMessageParams,
};
use serde_json::{Value, from_value, json};

use super::answers::{self, Abilities, Reply};
use super::diagnostics::Published;
use super::event::{Event, Report};
use super::side_thread::SideThread;
use super::transport::{self, Malformed, Refusal};
use super::workspace::Workspace;
use super::{convert, limits};
use crate::failure::{Failure, Outcome};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    New,
    Running,
    ShutDown,
}

/// What has to be caught up with. That waits until no more edits do.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Backlog {
    #[default]
    Nothing,
    Texts,
    /// Files may belong to other grammars now.
    Grammars,
}

pub struct Server<'o> {
    workspace: Workspace,
    side_thread: SideThread,
    out: &'o mut dyn Write,
    phase: Phase,
    backlog: Backlog,
    abilities: Abilities,
    published: Published,
}

impl<'o> Server<'o> {
    pub fn new(workspace: Workspace, side_thread: SideThread, out: &'o mut dyn Write) -> Self {
        Server {
            workspace,
            side_thread,
            out,
            phase: Phase::New,
            backlog: Backlog::Nothing,
            abilities: Abilities::default(),
            published: Published::default(),
        }
    }

    pub fn serve(mut self, events: &Receiver<Event>) -> Outcome {
        loop {
            match self.next_event(events)? {
                Event::Closed => break,
                Event::Received(Ok(Message::Notification(it))) if it.method == Exit::METHOD => {
                    break;
                }
                Event::Received(Ok(Message::Notification(it))) => self.notice(it)?,
                Event::Received(Ok(Message::Request(request))) => {
                    self.catch_up()?;
                    match self.reply(&request.method, request.params)? {
                        Reply::Now(answer) => transport::respond(self.out, &request.id, answer)?,
                        Reply::Later(work) => self.side_thread.answer(request.id, work),
                    }
                }
                Event::Answered(id, answer) => transport::respond(self.out, &id, answer)?,
                Event::Received(Ok(Message::Response(_))) => {}
                Event::Received(Err(Malformed { id, refusal })) => {
                    transport::respond(self.out, &id, Err(refusal))?
                }
                Event::Compiled(report) => {
                    self.catch_up()?;
                    self.take_report(report)?;
                }
            }
        }
        // Freeing the grammars would only delay the exit.
        std::mem::forget(self.workspace);
        match self.phase {
            Phase::ShutDown => Ok(()),
            _ => Err(Failure::Input(
                "the editor left without `shutdown`".to_owned(),
            )),
        }
    }

    fn next_event(&mut self, events: &Receiver<Event>) -> io::Result<Event> {
        if let Ok(event) = events.try_recv() {
            return Ok(event);
        }
        loop {
            self.catch_up()?;
            match events.recv_timeout(limits::DISK_CHECK_INTERVAL) {
                Ok(event) => return Ok(event),
                Err(RecvTimeoutError::Timeout) => self.backlog = Backlog::Texts,
                Err(RecvTimeoutError::Disconnected) => return Ok(Event::Closed),
            }
        }
    }

    fn catch_up(&mut self) -> io::Result<()> {
        match std::mem::take(&mut self.backlog) {
            Backlog::Nothing => return Ok(()),
            Backlog::Texts => self.workspace.refresh()?,
            Backlog::Grammars => self.workspace.regroup()?,
        }
        self.publish()
    }

    fn reply(&mut self, method: &str, params: Value) -> io::Result<Reply> {
        let refusal = |code, message: &str| Err(Refusal(code, message.to_owned()));
        let answer = match (self.phase, method) {
            (Phase::New, Initialize::METHOD) => Ok(self.initialize(&params)?.to_string()),
            (Phase::New, _) => refusal(ErrorCode::ServerNotInitialized, "send `initialize` first"),
            (Phase::ShutDown, _) => refusal(ErrorCode::InvalidRequest, "the server is shut down"),
            (_, Initialize::METHOD) => refusal(ErrorCode::InvalidRequest, "already initialized"),
            (_, Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null.to_string())
            }
            _ => {
                return Ok(answers::reply(
                    &self.workspace,
                    self.abilities,
                    method,
                    params,
                ));
            }
        };
        Ok(Reply::Now(answer))
    }

    /// Looks only at what it needs, so that a slip elsewhere in the parameters does no harm.
    fn initialize(&mut self, params: &Value) -> io::Result<Value> {
        self.phase = Phase::Running;
        self.abilities = Abilities::of(&params["capabilities"]);
        let folders = params["workspaceFolders"].as_array().into_iter().flatten();
        let uris = folders.map(|it| &it["uri"]).chain([&params["rootUri"]]);
        let paths = uris.filter_map(|uri| convert::path(&uri.as_str()?.parse().ok()?));
        self.workspace.folders = paths.collect();
        self.workspace.folders.dedup();
        self.configure(&params["initializationOptions"])?;
        Ok(json!({
            "capabilities": answers::capabilities(),
            "serverInfo": {"name": "lr", "version": env!("CARGO_PKG_VERSION")},
        }))
    }

    /// Takes `grammar` or `lr.grammar`. Settings that have neither change nothing.
    fn configure(&mut self, settings: &Value) -> io::Result<()> {
        let Some(setting) = settings["lr"].get("grammar").or(settings.get("grammar")) else {
            return Ok(());
        };
        let written = setting.as_str().filter(|path| !path.is_empty());
        let base = self.workspace.folders.first().cloned().unwrap_or_default();
        let chosen = written.map(|path| editor::identity(&base.join(path)));
        if let Some(missing) = chosen.as_ref().filter(|path| !path.is_file()) {
            let message = format!("the setting `grammar` names no file: {}", missing.display());
            let typ = MessageType::WARNING;
            self.send::<ShowMessage>(ShowMessageParams { typ, message })?;
        }
        self.workspace.chosen = chosen;
        Ok(())
    }

    fn notice(&mut self, notification: Notification) -> io::Result<()> {
        if self.phase != Phase::Running {
            return Ok(());
        }
        let Notification { method, params } = notification;
        let backlog = match method.as_str() {
            DidOpenTextDocument::METHOD => from_value(params).map(|it| self.open(it)),
            DidChangeTextDocument::METHOD => from_value(params).map(|it| self.change(&it)),
            DidCloseTextDocument::METHOD => from_value(params).map(|it| self.close(&it)),
            DidSaveTextDocument::METHOD | DidChangeWatchedFiles::METHOD => Ok(Backlog::Grammars),
            DidChangeConfiguration::METHOD => {
                self.configure(&params["settings"])?;
                Ok(Backlog::Grammars)
            }
            _ => Ok(Backlog::Nothing),
        };
        match backlog {
            Ok(backlog) => self.backlog = self.backlog.max(backlog),
            Err(error) => self.log(MessageType::ERROR, format!("faulty `{method}`: {error}"))?,
        }
        Ok(())
    }

    fn open(&mut self, params: DidOpenTextDocumentParams) -> Backlog {
        let it = params.text_document;
        if let Some(path) = convert::path(&it.uri) {
            self.workspace
                .files
                .open(&path, it.uri, it.version, &it.text);
        }
        Backlog::Grammars
    }

    fn change(&mut self, params: &DidChangeTextDocumentParams) -> Backlog {
        let it = &params.text_document;
        if let Some(path) = convert::path(&it.uri) {
            (self.workspace.files).change(&path, it.version, &params.content_changes);
        }
        Backlog::Texts
    }

    fn close(&mut self, params: &DidCloseTextDocumentParams) -> Backlog {
        if let Some(path) = convert::path(&params.text_document.uri) {
            self.workspace.files.close(&path);
        }
        Backlog::Grammars
    }

    fn take_report(&mut self, report: Report) -> io::Result<()> {
        let mut projects = self.workspace.projects.iter_mut();
        let project = projects.find(|project| project.root.path == report.grammar);
        let Some(project) = project else {
            return Ok(());
        };
        if report.is_stale.load(Ordering::Relaxed) {
            if let Progress::Done(_, knowledge) = report.progress {
                project.free(knowledge.map(Into::into));
            }
            return Ok(());
        }
        let is_done = matches!(report.progress, Progress::Done(..));
        project.take(report.progress);
        self.publish()?;
        if is_done {
            let message = format!("checked {}", report.grammar.display());
            self.log(MessageType::LOG, message)?;
        }
        Ok(())
    }

    fn publish(&mut self) -> io::Result<()> {
        let mut changed = self.published.update(&self.workspace).into_iter();
        changed.try_for_each(|params| self.send::<PublishDiagnostics>(params))
    }

    fn log(&mut self, typ: MessageType, message: String) -> io::Result<()> {
        self.send::<LogMessage>(LogMessageParams { typ, message })
    }

    fn send<N: notification::Notification>(&mut self, params: N::Params) -> io::Result<()> {
        Message::from(Notification::new(N::METHOD.to_owned(), params)).write(&mut self.out)
    }
}
