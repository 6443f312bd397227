//! Takes a file's text and what it holds; gives the names in it and what can be written where.

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::outline::{Class, Content, Extent, Link, Mark, NameKind, Outline, Role, Statement};
use super::scan;
use super::sketch::{Sketch, Wanted};
use super::text::Text;

/// Equal for all ways to write one name.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Name {
    pub kind: NameKind,
    /// In lower case.
    pub text: String,
}

impl Name {
    pub(super) fn new(kind: NameKind, written: &str, content: Content) -> Self {
        let composed: Cow<str> = match content {
            Content::Lr if !written.is_ascii() => String::from_iter(written.nfc()).into(),
            _ => written.into(),
        };
        let text = composed.to_lowercase();
        Name { kind, text }
    }
}

#[derive(Debug)]
pub struct Document {
    pub text: Arc<Text>,
    pub content: Content,
    outline: Outline,
    /// The names of a word list, which need not be spelled in its text: `give` defines `give_verb`.
    listed: FxHashMap<(usize, NameKind), String>,
}

/// The place of a word that is being typed.
pub struct Gap<'d> {
    pub word: Extent,
    /// Its statement, as far as the word.
    pub sketch: Sketch<'d>,
}

impl Document {
    pub fn new(text: Arc<Text>, content: Content) -> Self {
        Document {
            outline: scan::outline(&text.for_lexers(), content),
            listed: FxHashMap::default(),
            text,
            content,
        }
    }

    /// The same file with another text.
    pub fn changed_to(&self, text: Arc<Text>) -> Self {
        if self.content == Content::Table {
            return Document::new(text, self.content);
        }
        let (old, new) = (self.text.for_lexers(), text.for_lexers());
        Document {
            outline: scan::outline_again(&self.outline, &old, &new, self.content),
            listed: FxHashMap::default(),
            text,
            content: self.content,
        }
    }

    pub(super) fn table(text: Arc<Text>, mut names: Vec<(Mark, String)>) -> Self {
        names.sort_by_key(|(mark, _)| mark.extent.start());
        names.dedup();
        let mut table = Document::new(text, Content::Table);
        for (mark, name) in names {
            let Class::Name(kind, role) = mark.class else {
                continue;
            };
            let start = mark.extent.start();
            table.listed.insert((start, kind), name);
            table.outline.marks.push(mark);
            if role == Role::Defines {
                let [first, last] = [start, mark.extent.end()].map(|at| table.text.line_of(at));
                let (start, end) = (table.text.line(first).start, table.text.line(last).end);
                table.outline.statements.push(Statement {
                    extent: Extent::new(start, end),
                    subject: Some(mark),
                    content: Content::Table,
                    depth: 0,
                });
            }
        }
        table
    }

    pub fn marks(&self) -> &[Mark] {
        &self.outline.marks
    }

    pub fn statements(&self) -> &[Statement] {
        &self.outline.statements
    }

    pub fn links(&self) -> &[Link] {
        &self.outline.links
    }

    pub fn slice(&self, extent: Extent) -> &str {
        &self.text.as_str()[extent.range()]
    }

    /// The marks that lie in a range, in whole or in part.
    pub fn marks_in(&self, extent: Extent) -> &[Mark] {
        let marks = self.marks();
        let marks = &marks[marks.partition_point(|mark| mark.extent.end() <= extent.start())..];
        &marks[..marks.partition_point(|mark| mark.extent.start() < extent.end())]
    }

    /// A name as this file spells it.
    pub fn spelling(&self, mark: Mark) -> &str {
        match mark.class {
            Class::Name(kind, _) if self.content == Content::Table => {
                let listed = self.listed.get(&(mark.extent.start(), kind));
                listed.map_or("", String::as_str)
            }
            _ => self.slice(mark.extent),
        }
    }

    pub fn name(&self, mark: Mark) -> Option<Name> {
        let Class::Name(kind, _) = mark.class else {
            return None;
        };
        Some(Name::new(kind, self.spelling(mark), self.content))
    }

    /// The name under a cursor, or else the one that ends there. The `@` of a template counts.
    pub fn name_at(&self, offset: usize) -> Option<(Mark, Name)> {
        let is_at_sign = self.text.as_str()[offset..].starts_with('@');
        let offset = offset + usize::from(is_at_sign && self.content == Content::Lr);
        let near = self.marks_in(Extent::new(offset.saturating_sub(1), offset + 1));
        let mut named = near
            .iter()
            .filter_map(|&mark| Some((mark, self.name(mark)?)));
        named.next_back()
    }

    pub fn mentions<'d>(&'d self, name: &'d Name) -> impl Iterator<Item = (Mark, Role)> + 'd {
        self.marks()
            .iter()
            .filter_map(move |&mark| match mark.class {
                Class::Name(kind, role) if kind == name.kind => {
                    let written = self.spelling(mark);
                    let is_same = match written.is_ascii() {
                        true => written.eq_ignore_ascii_case(&name.text),
                        false => Name::new(kind, written, self.content) == *name,
                    };
                    is_same.then_some((mark, role))
                }
                _ => None,
            })
    }

    /// The last statement that starts at the offset or before it.
    pub fn statement_at(&self, offset: usize) -> Option<&Statement> {
        let all = self.statements();
        all[..all.partition_point(|each| each.extent.start() <= offset)].last()
    }

    pub fn sketch(&self, statement: &Statement) -> Sketch<'_> {
        self.sketch_until(statement.extent, statement.content)
    }

    /// `None` in a string, a tag, a comment or a table.
    pub fn gap_at(&self, offset: usize) -> Option<Gap<'_>> {
        if self.content == Content::Table || self.text.as_str()[..offset].ends_with('#') {
            return None;
        }
        let before = self.marks_in(Extent::new(offset.saturating_sub(1), offset));
        let word = match before.last() {
            // It stands in a pattern, where the rest of the statement has no say.
            Some(&Mark {
                extent: word,
                class: Class::Name(kind @ (NameKind::Letters | NameKind::Map), Role::Uses),
            }) => {
                let mut sketch = self.sketch_until(Extent::default(), self.content);
                sketch.wanted = Wanted::Name(kind);
                return Some(Gap { word, sketch });
            }
            Some(mark) if matches!(mark.class, Class::Name(..) | Class::Keyword) => mark.extent,
            Some(_) => return None,
            None if self.is_after_line_comment(offset) => return None,
            None => Extent::new(self.unmarked_word_start(offset), offset),
        };
        let statement = word.start().checked_sub(1);
        let sketch = match statement.and_then(|before| self.statement_at(before)) {
            Some(it) => self.sketch_until(Extent::new(it.extent.start(), word.start()), it.content),
            None => self.sketch_until(Extent::default(), self.content),
        };
        Some(Gap { word, sketch })
    }

    /// A comment's mark leaves out the spaces at its end.
    fn is_after_line_comment(&self, offset: usize) -> bool {
        let line = self.text.line(self.text.line_of(offset));
        let last = self.marks_in(Extent::new(line.start, offset)).last();
        last.is_some_and(|mark| {
            let last_line = self.slice(mark.extent).lines().next_back();
            mark.class == Class::Comment && last_line.is_some_and(|line| line.contains(';'))
        })
    }

    /// Half a keyword has no mark.
    fn unmarked_word_start(&self, offset: usize) -> usize {
        let before = &self.text.as_str()[..offset];
        before.trim_end_matches(char::is_alphabetic).len()
    }

    fn sketch_until(&self, extent: Extent, content: Content) -> Sketch<'_> {
        let text = self.text.for_lexers();
        let (steps, wanted) = scan::sketch(&text[..extent.end()], extent.start(), content);
        Sketch {
            text: self.text.as_str(),
            content,
            steps,
            wanted,
        }
    }
}
