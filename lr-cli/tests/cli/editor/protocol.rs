//! The order of messages, and faulty ones.

use serde_json::{Value, json};

use super::client::Client;
use super::session::Session;

#[test]
fn it_serves_between_initialize_and_shutdown() {
    let mut client = Client::start();
    let early = client.response("textDocument/hover", json!({}));
    assert_eq!(early["error"]["code"], -32002);
    let result = client.result("initialize", json!({"capabilities": {}}));
    assert_eq!(result["capabilities"]["positionEncoding"], "utf-16");
    client.result("shutdown", Value::Null);
    let late = client.response("textDocument/hover", json!({}));
    assert_eq!(late["error"]["code"], -32600);
    client.notify("exit", Value::Null);
    assert_eq!(client.server.wait().unwrap().code(), Some(0));
}

#[test]
fn it_ends_when_the_editor_is_gone() {
    let mut session = Session::on("lr", "main.lr");
    drop(session.client.server.stdin.take());
    assert_eq!(session.client.server.wait().unwrap().code(), Some(1));
}

#[test]
fn a_malformed_message_gets_an_error_and_the_next_one_an_answer() {
    let mut session = Session::on("lr", "main.lr");
    let framed = |body: &str| format!("Content-Length: {}\r\n\r\n{body}", body.len()).into_bytes();
    let cases = [
        (framed("{\"jsonrpc\": "), -32700),
        (framed(""), -32700),
        (framed(&"[".repeat(10_000)), -32700),
        (b"Content-Length: 4\r\n\r\n\"\xff\xfe\"".to_vec(), -32700),
        (b"Content-Length: many\r\n\r\n{}".to_vec(), -32700),
        (b"Content-Length: 3\r\n\r\n{\"id\": 1}".to_vec(), -32700),
        (b"Content-Length: 99999999999\r\n\r\n{}".to_vec(), -32600),
        (framed("[1, 2]"), -32600),
        (framed(r#"{"id": {}, "method": "shutdown"}"#), -32600),
        (framed(r#"{"id": 0, "method": "no/such"}"#), -32601),
        (
            framed(r#"{"id": 0, "method": "textDocument/hover", "params": 7}"#),
            -32602,
        ),
    ];
    for (bytes, code) in cases {
        session.client.send_bytes(&bytes);
        let response = session.client.next_response();
        assert_eq!(response["error"]["code"], code, "{response}");
        assert_eq!(session.places("definition", "main.lr", "$@noun").len(), 1);
    }
    session.client.send_bytes(b"no header at all\r\n\r\n");
    session
        .client
        .notify("textDocument/didChange", json!({"textDocument": 1}));
    assert_eq!(session.places("definition", "main.lr", "$@noun").len(), 1);
}

#[test]
fn there_is_nothing_at_a_place_that_does_not_exist() {
    let mut session = Session::on("lr", "main.lr");
    let far = json!({"line": u32::MAX, "character": u32::MAX});
    for uri in [
        &session.uri("main.lr"),
        &session.uri("none.lr"),
        "untitled:1",
    ] {
        let params = json!({"textDocument": {"uri": uri}, "position": far});
        assert_eq!(
            session.client.result("textDocument/hover", params),
            Value::Null
        );
    }
}
