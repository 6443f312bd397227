//! Takes bytes, gives messages, and finds the next one after any that is malformed. Writes responses.
//!
//! The reader of `lsp-server` would end at the first such message.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

pub type Received = Result<Message, Malformed>;

/// A result as JSON text. A tree of values takes several times as long for a large one.
pub type Answer = Result<String, Refusal>;

pub struct Refusal(pub ErrorCode, pub String);

pub struct Malformed {
    /// Null if it is not known.
    pub id: Value,
    pub refusal: Refusal,
}

impl Malformed {
    fn unreadable(message: String) -> Self {
        Malformed {
            id: Value::Null,
            refusal: Refusal(ErrorCode::ParseError, message),
        }
    }
}

pub fn respond(out: &mut dyn Write, id: &impl Serialize, answer: Answer) -> io::Result<()> {
    let (key, content) = match answer {
        Ok(result) => ("result", result),
        Err(Refusal(code, message)) => {
            let error = json!({"code": code as i32, "message": message});
            ("error", error.to_string())
        }
    };
    let start = format!(r#"{{"jsonrpc":"2.0","id":{},"{key}":"#, json!(id));
    let length = start.len() + content.len() + 1;
    write!(out, "Content-Length: {length}\r\n\r\n{start}{content}}}")?;
    out.flush()
}

/// `None` at the end of the input.
pub fn receive(input: &mut impl BufRead) -> Option<Received> {
    let written = announced_length(input)?;
    let Ok(length) = written.parse() else {
        let message = format!("`{written}` is no Content-Length");
        return Some(Err(Malformed::unreadable(message)));
    };
    // Reading stops where the JSON ends, so a length that is too great swallows nothing.
    let mut body = serde_json::Deserializer::from_reader(input.take(length));
    Some(match Value::deserialize(&mut body) {
        Ok(value) => message(value),
        Err(error) => Err(Malformed::unreadable(format!(
            "the message is not JSON: {error}"
        ))),
    })
}

/// Reads to the end of the next header that has a length, past what is left of a faulty message.
fn announced_length(input: &mut impl BufRead) -> Option<String> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line).ok()? == 0 {
            return None;
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, written)) = line.rsplit_once("content-length:") {
            length = Some(written.trim().to_owned());
        } else if length.is_some() && line.trim().is_empty() {
            return length;
        }
    }
}

fn message(value: Value) -> Received {
    let id = value.get("id").cloned().unwrap_or_default();
    let is_object = value.is_object();
    match serde_json::from_value(value) {
        // A request with an unusable id would pass for a notification, and wait for ever.
        Ok(Message::Notification(_)) if !id.is_null() => {}
        Ok(message) if is_object => return Ok(message),
        _ => {}
    }
    Err(Malformed {
        id: Some(id)
            .filter(|id| id.is_string() || id.is_number())
            .into(),
        refusal: Refusal(
            ErrorCode::InvalidRequest,
            "this is no request, response or notification".to_owned(),
        ),
    })
}
