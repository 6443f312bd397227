//! A copy of a grammar in an editor. Places are given and shown by their text.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use tempfile::TempDir;

use super::client::{Client, position, uri};

pub struct Session {
    pub client: Client,
    pub folder: PathBuf,
    /// By the names of the files, with their unsaved changes.
    texts: HashMap<String, String>,
    _copy: TempDir,
}

impl Session {
    /// `fixture` is a folder in `fixtures/editor`.
    pub fn new(fixture: &str) -> Self {
        Session::with_options(fixture, Value::Null)
    }

    pub fn with_options(fixture: &str, options: Value) -> Self {
        let copy = TempDir::with_prefix("a grammär ").unwrap();
        let mut session = Session {
            client: Client::start(),
            folder: copy.path().canonicalize().unwrap(),
            texts: HashMap::new(),
            _copy: copy,
        };
        let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/editor");
        session.copy(&fixtures.join(fixture), "");
        let symbols = json!({"hierarchicalDocumentSymbolSupport": true});
        let params = json!({
            "rootUri": uri(&session.folder),
            "initializationOptions": options,
            "capabilities": {"textDocument": {"documentSymbol": symbols}},
        });
        session.client.result("initialize", params);
        session
    }

    /// With one file open, and its grammar compiled.
    pub fn on(fixture: &str, file: &str) -> Self {
        let mut session = Session::new(fixture);
        session.open(file);
        session.client.wait_for_check();
        session
    }

    fn copy(&mut self, from: &Path, prefix: &str) {
        for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
            let name = format!("{prefix}{}", entry.file_name().display());
            match entry.path().is_dir() {
                true => self.copy(&entry.path(), &format!("{name}/")),
                false => self.save(&name, &fs::read_to_string(entry.path()).unwrap()),
            }
        }
    }

    pub fn save(&mut self, file: &str, text: &str) {
        let path = self.folder.join(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
        self.texts.insert(file.to_owned(), text.to_owned());
    }

    pub fn text(&self, file: &str) -> &str {
        &self.texts[file]
    }

    pub fn uri(&self, file: &str) -> String {
        uri(&self.folder.join(file))
    }

    pub fn document(&self, file: &str) -> Value {
        json!({"textDocument": {"uri": self.uri(file)}})
    }

    pub fn open(&mut self, file: &str) {
        self.client.open(&self.folder.join(file), &self.texts[file]);
    }

    /// Replaces the first `old`, and gives the new version.
    pub fn replace(&mut self, file: &str, old: &str, new: &str) -> u32 {
        let text = self.texts.get_mut(file).unwrap();
        let start = text.find(old).expect(old);
        let end = start + old.len();
        let range = json!({"start": position(text, start), "end": position(text, end)});
        text.replace_range(start..end, new);
        self.client.change(&self.folder.join(file), range, new)
    }

    /// Replaces, and waits for the compilation.
    pub fn edit(&mut self, file: &str, old: &str, new: &str) {
        self.replace(file, old, new);
        self.client.wait_for_check();
    }

    /// `cursor` is some text of the file with `$` at the cursor.
    pub fn ask(&mut self, method: &str, file: &str, cursor: &str) -> Value {
        let text = self.text(file);
        let start = text.find(&cursor.replace('$', "")).expect(cursor);
        self.ask_at(method, file, start + cursor.find('$').unwrap())
    }

    /// The parameters serve every request about a place.
    pub fn ask_at(&mut self, method: &str, file: &str, offset: usize) -> Value {
        let at = position(self.text(file), offset);
        let params = json!({
            "textDocument": {"uri": self.uri(file)},
            "position": at,
            "range": {"start": at, "end": at},
            "context": {"includeDeclaration": true, "diagnostics": [], "triggerKind": 1},
        });
        self.client
            .result(&format!("textDocument/{method}"), params)
    }

    pub fn places(&mut self, method: &str, file: &str, cursor: &str) -> Vec<String> {
        let locations = self.ask(method, file, cursor);
        Vec::from_iter(items(&locations).map(|it| self.place(it)))
    }

    /// As in `types.lr:4:6 noun`, counted from 1.
    pub fn place(&self, location: &Value) -> String {
        let file = self.texts.keys().find(|it| location["uri"] == self.uri(it));
        let (file, range) = (file.unwrap(), &location["range"]);
        let [line, column] = ["line", "character"].map(|it| number(&range["start"][it]) + 1);
        format!("{file}:{line}:{column} {}", self.slice(file, range))
    }

    pub fn slice(&self, file: &str, range: &Value) -> String {
        let lines = Vec::from_iter(self.text(file).split_inclusive('\n'));
        let offset = |at: &Value| {
            let before = lines[..number(&at["line"])].concat();
            before.encode_utf16().count() + number(&at["character"])
        };
        let units = Vec::from_iter(self.text(file).encode_utf16());
        String::from_utf16(&units[offset(&range["start"])..offset(&range["end"])]).unwrap()
    }

    pub fn diagnostics(&self, file: &str) -> Vec<Value> {
        let published = self.client.published.get(&self.uri(file));
        published.map_or(Vec::new(), |it| {
            items(&it["diagnostics"]).cloned().collect()
        })
    }

    #[track_caller]
    pub fn only_diagnostic(&self, file: &str) -> Value {
        let mut all = self.diagnostics(file);
        assert_eq!(all.len(), 1, "{:#?}", self.client.published);
        all.remove(0)
    }

    #[track_caller]
    pub fn assert_no_diagnostics(&self) {
        for file in self.texts.keys() {
            assert_eq!(self.diagnostics(file), [Value::Null; 0], "{file}");
        }
    }
}

#[track_caller]
pub fn items(array: &Value) -> impl Iterator<Item = &Value> {
    array.as_array().expect("no list came").iter()
}

#[track_caller]
pub fn string(value: &Value) -> &str {
    value.as_str().expect("no string came")
}

pub fn number(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}
