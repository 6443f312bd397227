//! Takes the REPP files that a config names; gives the tokenizer's rules, group by group.

use std::path::Path;

use lr_runtime::internal::format::text::GroupId;
use lr_runtime::internal::ids::{Id, IdVec};
use rustc_hash::FxHashMap;

use super::decode::{Content, Language};
use super::files::{File, beside};
use super::reader::{Parsed, Reader, check_nesting, mistake};
use crate::model::{ConfigValue, Grammar};
use crate::source::{Lint, Problem, Sources, Span};

#[derive(Default)]
pub struct Tokenizer {
    /// The modules, the main one first, and then their numbered groups. No call leads back to its
    /// own group.
    pub groups: IdVec<GroupId, Vec<Line>>,
    pub separator: Option<ConfigValue>,
}

pub struct Line {
    /// Its file's name and its number.
    pub name: String,
    pub span: Span,
    pub operation: Operation,
}

pub enum Operation {
    Rewrite(ConfigValue, ConfigValue),
    Mask(ConfigValue),
    Call(GroupId),
    Repeat(GroupId),
}

struct Loader<'r> {
    reader: Reader<'r>,
    tokenizer: Tokenizer,
    modules: FxHashMap<String, GroupId>,
    /// Those of the module that is being read. A group may be called before it is defined.
    numbered: FxHashMap<String, Numbered>,
    /// The module, and the groups that have been opened within it.
    open: Vec<(GroupId, Span)>,
}

struct Numbered {
    id: GroupId,
    first_use: Span,
    is_defined: bool,
}

/// With no `preprocessor` in the config, the tokenizer has no groups.
pub fn read_tokenizer(
    grammar: &Grammar,
    sources: &mut Sources,
    problems: &mut Vec<Problem>,
) -> Tokenizer {
    let values = |key| grammar.config.get(key).into_iter().flatten();
    let Some(main) = values("preprocessor").next() else {
        return Tokenizer::default();
    };
    let mut loader = Loader {
        reader: Reader::new(Language::Tdl, sources, problems),
        tokenizer: Tokenizer::default(),
        modules: FxHashMap::default(),
        numbered: FxHashMap::default(),
        open: Vec::new(),
    };
    let mut files = vec![(loader.tokenizer.groups.add(Vec::new()), main)];
    for value in values("preprocessor-modules") {
        let name = value.text.rsplit('/').next().unwrap_or_default();
        let name = name.split('.').next().unwrap_or_default();
        let id = loader.tokenizer.groups.add(Vec::new());
        loader.modules.insert(name.to_owned(), id);
        files.push((id, value));
    }
    for (id, value) in files {
        loader.module(id, value);
    }
    if loader.tokenizer.separator.is_none() && !loader.reader.incomplete {
        let message = "the tokenizer does not say what separates tokens";
        let help = r"add a line such as `:[ \t]+` to this file";
        loader.reader.report(mistake(message, main.span, help));
    }
    let mut depths = IdVec::filled(None, loader.tokenizer.groups.len());
    let checked = depth(
        &loader.tokenizer,
        &mut vec![GroupId::default()],
        &mut depths,
    );
    loader.reader.accept(checked);
    loader.tokenizer
}

/// How deep the calls of the last of `callers` go.
fn depth(
    tokenizer: &Tokenizer,
    callers: &mut Vec<GroupId>,
    known: &mut IdVec<GroupId, Option<usize>>,
) -> Parsed<usize> {
    let (group, mut deepest) = (callers[callers.len() - 1], 0);
    if let Some(depth) = known[group] {
        return Ok(depth);
    }
    for line in &tokenizer.groups[group] {
        let (Operation::Call(called) | Operation::Repeat(called)) = line.operation else {
            continue;
        };
        if callers.contains(&called) {
            let help = "a numbered group is repeated by its one call; remove this one";
            return Err(mistake("a group calls itself", line.span, help));
        }
        check_nesting(callers.len(), line.span)?;
        callers.push(called);
        deepest = deepest.max(1 + depth(tokenizer, callers, known)?);
        callers.pop();
        check_nesting(deepest, line.span)?;
    }
    known[group] = Some(deepest);
    Ok(deepest)
}

impl Loader<'_> {
    fn module(&mut self, id: GroupId, value: &ConfigValue) {
        self.open = vec![(id, value.span)];
        self.file(&self.reader.path_at(value.span, &value.text), value.span);
        if let [_, .., (_, span)] = self.open[..] {
            let help = "end it with a line that has only `#`";
            self.reader
                .report(mistake("this group is never closed", span, help));
        }
        let mut numbered = Vec::from_iter(self.numbered.drain());
        numbered.sort_by_key(|(_, group)| group.id.index());
        for (number, group) in numbered.iter().filter(|(_, group)| !group.is_defined) {
            let message = format!("there is no group {number}");
            let help = format!("put its rules between the lines `#{number}` and `#`");
            self.reader.report(mistake(message, group.first_use, help));
        }
    }

    fn file(&mut self, path: &Path, span: Span) {
        if !self.reader.enter(path, span) {
            return;
        }
        if let Some(file) = self.reader.load(path, span, Content::Grammar) {
            for (number, line) in (1..).zip(file.text.lines()) {
                if self.reader.stopped() {
                    break;
                }
                let read = self.line(&file, number, line);
                self.reader.accept(read);
            }
        }
        self.reader.leave();
    }

    fn line(&mut self, file: &File, number: usize, line: &str) -> Parsed<()> {
        let span = file.span_of(line);
        self.reader.start_statement();
        self.reader.count_terms(1, span)?;
        let Some(operator) = line.trim_end().chars().next() else {
            return Ok(());
        };
        let rest = &line[operator.len_utf8()..];
        let field = rest.split('\t').next().unwrap_or(rest);
        let value = |text: &str| ConfigValue {
            text: text.into(),
            span: file.span_of(text),
        };
        let operation = match (operator, field.trim()) {
            (';' | '@', _) => return Ok(()),
            (':', _) => {
                self.tokenizer.separator = Some(value(field));
                return Ok(());
            }
            ('<', name) => {
                self.file(&beside(&file.path, name), span);
                return Ok(());
            }
            ('#', name) => return self.open_or_close(name, span),
            ('>', name) if is_number(name) => Operation::Repeat(self.numbered(name, span).id),
            ('>', name) => match self.modules.get(name) {
                Some(&module) => Operation::Call(module),
                // The config says which modules are in use.
                None => return Ok(()),
            },
            ('=', _) => Operation::Mask(value(field)),
            ('!', _) if field.len() < rest.len() => {
                let replacement = rest[field.len()..].trim_start_matches('\t');
                Operation::Rewrite(value(field), value(replacement))
            }
            ('!', _) => {
                let help = "put a tab between the pattern and what replaces it";
                return Err(mistake("this rule has no replacement", span, help));
            }
            _ => {
                // Old tokenizers have such lines for the LKB, and ACE passes over them.
                let problem =
                    Problem::warning(Lint::FaultyTokenizer, "this line is no tokenizer rule")
                        .at(span, "it is ignored")
                        .help("start it with one of `! = : # > < @`, or with `;` for a comment");
                return Err(problem.into());
            }
        };
        let file_name = file.path.file_name().unwrap_or_default();
        let (group, _) = self.open[self.open.len() - 1];
        self.tokenizer.groups[group].push(Line {
            name: format!("{}:{number}", file_name.display()),
            span,
            operation,
        });
        Ok(())
    }

    fn open_or_close(&mut self, name: &str, span: Span) -> Parsed<()> {
        if name.is_empty() && self.open.len() > 1 {
            self.open.pop();
            return Ok(());
        }
        if !is_number(name) {
            let help = "a group starts with a line such as `#1`, and ends with `#`";
            return Err(mistake("this neither opens nor closes a group", span, help));
        }
        // A number that is used again stands for the new group from there on.
        if self.numbered(name, span).is_defined {
            self.numbered.remove(name);
        }
        let group = self.numbered(name, span);
        group.is_defined = true;
        let id = group.id;
        self.open.push((id, span));
        Ok(())
    }

    fn numbered(&mut self, number: &str, span: Span) -> &mut Numbered {
        let new = || Numbered {
            id: self.tokenizer.groups.add(Vec::new()),
            first_use: span,
            is_defined: false,
        };
        self.numbered.entry(number.to_owned()).or_insert_with(new)
    }
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
