//! What a scan finds in a file: its statements, its names, and the files that it names.

use std::ops::Range;

/// Each kind has its own names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NameKind {
    Type,
    Feature,
    Template,
    Rule,
    Entry,
    Instance,
    Letters,
    Map,
}

/// What a file holds. In TDL that depends on where the file is included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Content {
    Lr,
    /// An ACE config.
    Settings,
    /// TDL whose definitions are of this kind until a `:begin` says otherwise.
    Tdl(NameKind),
    Table,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The name of its own statement.
    Defines,
    /// A subtype or a feature that the statement of a type lists.
    Declares,
    Uses,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Name(NameKind, Role),
    Keyword,
    Tag,
    Text,
    Comment,
}

/// A range of offsets, in half the room of a `Range<usize>`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Extent {
    start: u32,
    end: u32,
}

impl Extent {
    pub fn new(start: usize, end: usize) -> Self {
        Extent {
            start: start as u32,
            end: end as u32,
        }
    }

    pub fn start(self) -> usize {
        self.start as usize
    }

    pub fn end(self) -> usize {
        self.end as usize
    }

    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    /// A cursor just behind a word is still on it.
    pub fn touches(self, offset: usize) -> bool {
        self.start() <= offset && offset <= self.end()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mark {
    pub extent: Extent,
    pub class: Class,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Statement {
    pub extent: Extent,
    /// The name that it defines or adds to.
    pub subject: Option<Mark>,
    /// What the file holds where the statement starts.
    pub content: Content,
    /// How many `:begin`s are open there.
    pub depth: usize,
}

/// The mention of another file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Link {
    pub extent: Extent,
    pub written: String,
    pub content: Content,
    /// It is a config's `grammar-top`, of which only the last counts.
    pub is_top: bool,
}

/// Each list is in the order of the text.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Outline {
    pub marks: Vec<Mark>,
    pub statements: Vec<Statement>,
    pub links: Vec<Link>,
}
