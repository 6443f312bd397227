//! Takes the path of a file that a grammar names; gives its text, recorded in the sources.

use std::fs;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use lr_runtime::internal::spelling::composed;

use super::decode::{self, Content, Language};
use super::reader::{Failure, Parsed, Reader, check_nesting};
use crate::source::{FileId, Lint, Problem, SourceFile, Span, limits};

/// A file's own copy of its text, so that other files can be added while it is parsed.
pub struct File {
    pub id: FileId,
    pub path: PathBuf,
    pub text: String,
}

impl File {
    pub fn span(&self, start: usize, end: usize) -> Span {
        Span {
            file: self.id,
            start: start as u32,
            end: end as u32,
        }
    }

    /// The place of a slice of `self.text`.
    pub fn span_of(&self, part: &str) -> Span {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        self.span(start, start + part.len())
    }
}

pub fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

/// What is the same for all paths to one file, even to one that has not been saved yet.
pub fn identity(path: &Path) -> PathBuf {
    let unsaved = || {
        let folder = fs::canonicalize(path.parent()?).ok()?;
        Some(folder.join(path.file_name()?))
    };
    let found = fs::canonicalize(path).ok().or_else(unsaved);
    found.unwrap_or_else(|| path.to_owned())
}

/// The path that `written` stands for inside `file`.
pub fn beside(file: &Path, written: &str) -> PathBuf {
    let mut path = file.parent().unwrap_or(Path::new("")).to_owned();
    for component in Path::new(written).components() {
        match component {
            Component::CurDir => {}
            // After a link, `..` leads somewhere else than dropping the link's name would.
            Component::ParentDir if is_plain_folder(&path) => _ = path.pop(),
            _ => path.push(component),
        }
    }
    path
}

fn is_plain_folder(path: &Path) -> bool {
    path.file_name().is_some() && fs::symlink_metadata(path).is_ok_and(|found| found.is_dir())
}

impl Reader<'_> {
    /// The path that `written` stands for in the file of `span`.
    pub fn path_at(&self, span: Span, written: &str) -> PathBuf {
        let file = self.sources.file(span);
        beside(file.map_or(Path::new(""), |file| &file.path), written)
    }

    /// Reads the file that is named at `span`, or reports why not.
    pub fn load(&mut self, path: &Path, span: Span, content: Content) -> Option<File> {
        if let Some(text) = self.sources.unsaved.get(&identity(path)).cloned() {
            return self.load_text(path, &text);
        }
        let bytes = self.bytes_of(path, span);
        let file = self.accept(bytes).and_then(|bytes| {
            let decoded = decode::decode(&bytes, content, self.language);
            let file = self.record(path, decoded.text, &bytes);
            let Some((problem, line)) = decoded.problem else {
                return Some(file);
            };
            let is_warning = problem.lint.is_some();
            let line = file.text.lines().nth(line).unwrap_or(&file.text);
            self.report(problem.at(file.span_of(line), ""));
            is_warning.then_some(file)
        });
        self.incomplete |= file.is_none();
        file
    }

    /// Like `load`, for a file that the grammar can do without. If it is not there, that is reported
    /// under the name `lint`.
    pub fn load_if_present(&mut self, path: &Path, span: Span, lint: Lint) -> Option<File> {
        if path.exists() || self.sources.unsaved.contains_key(&identity(path)) {
            return self.load(path, span, Content::Grammar);
        }
        let failure = self.unreadable(path, span, &io::ErrorKind::NotFound.into());
        self.report(failure.named(lint));
        self.lacks_files |= lint == Lint::MissingFile;
        None
    }

    pub fn load_text(&mut self, name: &Path, text: &str) -> Option<File> {
        let counted = self.count_bytes(name, text.len() as u64, Span::NOWHERE);
        self.accept(counted)?;
        Some(self.record(name, decode::normalize(text), text.as_bytes()))
    }

    /// Notes that a file is being read, until [`Self::leave`]; false if it must not be.
    pub fn enter(&mut self, path: &Path, span: Span) -> bool {
        let identity = identity(path);
        let open = &self.open_files;
        if let Some(start) = open.iter().position(|(other, _)| *other == identity) {
            let chain = open[start..].iter().map(|(_, shown)| shown.as_path());
            let chain = chain.chain([path]).map(|path| path.display().to_string());
            let problem = Problem::error(format!("`{}` includes itself", path.display()))
                .at(span, "the cycle closes here")
                .note(chain.collect::<Vec<_>>().join(" includes "))
                .help("remove one of these includes");
            self.report(problem);
            return false;
        }
        if self.accept(check_nesting(open.len(), span)).is_none() {
            return false;
        }
        self.open_files.push((identity, path.to_owned()));
        true
    }

    pub fn leave(&mut self) {
        self.open_files.pop();
    }

    fn record(&mut self, path: &Path, text: String, bytes: &[u8]) -> File {
        // TDL's patterns and names see the code points that were written, as in ACE.
        let text = match self.language {
            Language::Lr if !text.is_ascii() => composed(&text).into_owned(),
            _ => text,
        };
        let id = self.sources.files.add(SourceFile {
            path: path.to_owned(),
            text: text.clone(),
            hash: blake3::hash(bytes),
        });
        File {
            id,
            path: path.to_owned(),
            text,
        }
    }

    fn bytes_of(&mut self, path: &Path, span: Span) -> Parsed<Vec<u8>> {
        let found = fs::metadata(path).map_err(|error| self.unreadable(path, span, &error))?;
        // Opening a pipe would wait for ever, and a device may have no end.
        if !found.is_file() {
            let problem = Problem::error(format!("`{}` is not a regular file", path.display()))
                .at(span, "")
                .help("name a text file, not a folder, pipe or device");
            return Err(problem.into());
        }
        self.count_bytes(path, found.len(), span)?;
        let mut bytes = Vec::with_capacity(found.len() as usize);
        fs::File::open(path)
            .and_then(|file| file.take(limits::FILE_BYTES).read_to_end(&mut bytes))
            .map_err(|error| self.unreadable(path, span, &error))?;
        Ok(bytes)
    }

    fn count_bytes(&mut self, path: &Path, size: u64, span: Span) -> Parsed<()> {
        if size > limits::FILE_BYTES {
            let what = format!("bytes in `{}`", path.display());
            let help = "split it into several files";
            return Err(Failure::limit(&what, limits::FILE_BYTES, span, help));
        }
        self.total_bytes += size;
        if self.total_bytes > limits::TOTAL_BYTES {
            let what = "bytes in all files together";
            let help = "split the grammar into several lexicons";
            return Err(Failure::limit(what, limits::TOTAL_BYTES, span, help));
        }
        Ok(())
    }

    fn unreadable(&mut self, path: &Path, span: Span, error: &io::Error) -> Failure {
        // Its appearing must bring on a new build.
        self.sources.absent.push(path.to_owned());
        if error.kind() != io::ErrorKind::NotFound {
            return Problem::error(format!("cannot read `{}`: {error}", path.display()))
                .at(span, "")
                .help("check the path and the file's permissions")
                .into();
        }
        let folder = path.parent().filter(|path| !path.as_os_str().is_empty());
        let neighbours: Vec<String> = fs::read_dir(folder.unwrap_or(Path::new(".")))
            .into_iter()
            .flatten()
            .filter_map(|entry| entry.ok()?.file_name().into_string().ok())
            .collect();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let otherwise = if span == Span::NOWHERE {
            "check the path"
        } else {
            "a path counts from the folder of the file that it is written in"
        };
        Problem::error(format!("there is no file `{}`", path.display()))
            .at(span, "")
            .suggest(&name, neighbours.iter().map(String::as_str), otherwise)
            .into()
    }
}

#[cfg(test)]
mod tests;
