//! The thread for answers about whole files. Takes their work, gives them as events, in order.

use std::sync::mpsc::{self, Sender};
use std::{io, thread};

use lsp_server::RequestId;

use super::answers::Work;
use super::event::Event;

pub struct SideThread(Sender<(RequestId, Work)>);

impl SideThread {
    pub fn start(events: Sender<Event>) -> io::Result<Self> {
        let (sender, waiting) = mpsc::channel::<(RequestId, Work)>();
        thread::Builder::new().spawn(move || {
            for (id, work) in waiting {
                _ = events.send(Event::Answered(id, work()));
            }
        })?;
        Ok(SideThread(sender))
    }

    pub fn answer(&self, id: RequestId, work: Work) {
        _ = self.0.send((id, work));
    }
}
