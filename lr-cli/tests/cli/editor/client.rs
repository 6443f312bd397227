//! The editor's end of `lr lsp`, for the tests and the benchmark.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

/// Turns a server that hangs into a failure. It is no measure of speed.
const PATIENCE: Duration = Duration::from_secs(300);

pub struct Client {
    pub server: Child,
    messages: Receiver<(Vec<u8>, Instant)>,
    /// When the last message had come in, before it was parsed.
    pub arrival: Instant,
    /// The last id of a request or version of a text.
    serial: u32,
    /// The latest `publishDiagnostics` for each URI.
    pub published: HashMap<String, Value>,
    /// How many compilations have come to their end.
    pub checks: usize,
}

impl Client {
    pub fn start() -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lr"));
        command
            .arg("lsp")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        thread::spawn(move || {
            while let Some(body) = read_body(&mut output) {
                _ = sender.send((body, Instant::now()));
            }
        });
        Client {
            server,
            messages,
            arrival: Instant::now(),
            serial: 0,
            published: HashMap::new(),
            checks: 0,
        }
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.server
            .stdin
            .as_mut()
            .unwrap()
            .write_all(bytes)
            .unwrap();
    }

    pub fn send(&mut self, body: &str) {
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    pub fn receive(&mut self) -> Value {
        let body;
        (body, self.arrival) = self
            .messages
            .recv_timeout(PATIENCE)
            .expect("the server is silent");
        let message: Value = serde_json::from_slice(&body).unwrap();
        let params = &message["params"];
        if message["method"] == "textDocument/publishDiagnostics" {
            let uri = params["uri"].as_str().unwrap().to_owned();
            self.published.insert(uri, params.clone());
        }
        let logged = params["message"].as_str().unwrap_or_default();
        self.checks += usize::from(logged.starts_with("checked "));
        message
    }

    pub fn next_response(&mut self) -> Value {
        loop {
            let message = self.receive();
            if message.get("id").is_some() {
                return message;
            }
        }
    }

    pub fn response(&mut self, method: &str, params: Value) -> Value {
        self.serial += 1;
        let id = self.serial;
        let request = json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params});
        self.send(&request.to_string());
        let response = self.next_response();
        assert_eq!(response["id"], id, "{response}");
        response
    }

    pub fn result(&mut self, method: &str, params: Value) -> Value {
        let mut response = self.response(method, params);
        assert_eq!(response["error"], Value::Null, "{method}");
        response["result"].take()
    }

    pub fn open(&mut self, path: &Path, text: &str) {
        let document = json!({"uri": uri(path), "languageId": "", "version": 0, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    /// Gives the new version.
    pub fn change(&mut self, path: &Path, range: Value, text: &str) -> u32 {
        self.serial += 1;
        let params = json!({
            "textDocument": {"uri": uri(path), "version": self.serial},
            "contentChanges": [{"range": range, "text": text}],
        });
        self.notify("textDocument/didChange", params);
        self.serial
    }

    pub fn wait_for_check(&mut self) {
        let before = self.checks;
        while self.checks == before {
            self.receive();
        }
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

fn read_body(output: &mut BufReader<impl Read>) -> Option<Vec<u8>> {
    let mut header = String::new();
    output.read_line(&mut header).ok()?;
    output.read_line(&mut header).ok()?;
    let length = header.strip_prefix("Content-Length: ")?.trim();
    let mut body = vec![0; length.parse().ok()?];
    output.read_exact(&mut body).ok()?;
    Some(body)
}

pub fn uri(path: &Path) -> String {
    let escaped = utf8_percent_encode(path.to_str().unwrap(), NON_ALPHANUMERIC).to_string();
    let kept = [("%2F", "/"), ("%2E", "."), ("%2D", "-"), ("%5F", "_")];
    let keep = |uri: String, (code, sign)| uri.replace(code, sign);
    kept.into_iter().fold(format!("file://{escaped}"), keep)
}

/// The position of an offset, in a text whose lines end in line feeds.
pub fn position(text: &str, offset: usize) -> Value {
    let line = text[..offset].rsplit('\n').next().unwrap();
    json!({"line": text[..offset].matches('\n').count(), "character": line.encode_utf16().count()})
}
