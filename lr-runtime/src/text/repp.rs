//! Runs a REPP tokenizer: rewrites a line by its rules, and splits it.

use std::ops::Range;

use super::error::{Budget, ScanError, Scanned};
use super::expressions::Expressions;
use super::firing::{Firing, Item, Stage, Trace};
use super::input::InputToken;
use super::line::Line;
use crate::format::text::{Action, ExpressionId, GroupId, Letters, Piece, TextRules};
use crate::limits;

struct Tokenizer<'a, 'l> {
    rules: &'a TextRules,
    expressions: &'a Expressions,
    trace: &'a mut Trace<'l>,
    line: Line,
    letters: Letters,
    budget: Budget,
}

pub(super) fn tokenize(
    rules: &TextRules,
    expressions: &Expressions,
    text: &str,
    trace: &mut Trace,
) -> Scanned<Vec<InputToken>> {
    let mut tokenizer = Tokenizer {
        rules,
        expressions,
        trace,
        line: Line::new(text),
        letters: Letters::of(text),
        budget: Budget(limits::TOKENIZER_WORK),
    };
    if !rules.groups.is_empty() {
        tokenizer.run(GroupId::default())?;
    }
    tokenizer.split()
}

/// Where the search goes on after a match. An empty match is not made twice.
fn after(text: &str, found: &Range<usize>) -> Option<usize> {
    let next = text[found.end..].chars().next()?;
    Some(found.end + if found.is_empty() { next.len_utf8() } else { 0 })
}

impl Tokenizer<'_, '_> {
    /// Says whether a rule has changed the line.
    fn run(&mut self, group: GroupId) -> Scanned<bool> {
        let mut has_changed = false;
        for step in &self.rules.groups[group] {
            self.budget.spend(1, &step.name)?;
            match step.action {
                Action::Rewrite { pattern, .. } | Action::Mask { pattern }
                    if !self.expressions.may_match(pattern, self.letters) => {}
                Action::Rewrite {
                    pattern,
                    ref replacement,
                } => has_changed |= self.rewrite(&step.name, pattern, replacement)?,
                Action::Mask { pattern } => {
                    for found in self.matches(&step.name, pattern)? {
                        self.line.mask(found);
                    }
                }
                Action::Call { group } => has_changed |= self.run(group)?,
                Action::Repeat { group } => has_changed |= self.repeat(group)?,
            }
        }
        Ok(has_changed)
    }

    fn repeat(&mut self, group: GroupId) -> Scanned<bool> {
        let (mut before, mut has_changed) = (self.line.text.clone(), false);
        while self.run(group)? && self.line.text != before {
            before.clone_from(&self.line.text);
            has_changed = true;
        }
        Ok(has_changed)
    }

    fn rewrite(
        &mut self,
        name: &str,
        pattern: ExpressionId,
        replacement: &[Piece],
    ) -> Scanned<bool> {
        let old = &self.line;
        self.budget
            .spend(old.text.len() + limits::SEARCH_OVERHEAD, name)?;
        let mut search = self.expressions.search(pattern, &old.text, name)?;
        let (mut new, mut copied, mut from) = (None::<Line>, 0, Some(0));
        while let Some(start) = from
            && let Some(groups) = search.groups(start)?
            && let Some(found) = groups.get(0)
        {
            self.budget.spend(limits::SEARCH_OVERHEAD, name)?;
            if old.allows(&groups, replacement) {
                let new = new.get_or_insert_default();
                new.copy(old, copied..found.start);
                new.replace(old, &groups, replacement);
                copied = found.end;
                if new.text.len() > limits::REWRITTEN_BYTES {
                    return Err(ScanError::endless(name));
                }
                // As in ACE, `^` matches again once the start of the line has been deleted.
                if new.text.is_empty() {
                    search.start = copied;
                }
            }
            from = after(&old.text, &found);
        }
        let Some(mut new) = new else {
            return Ok(false);
        };
        new.copy(old, copied..old.text.len());
        let has_changed = new.text != old.text;
        if has_changed && let Some(trace) = self.trace {
            self.budget
                .spend(limits::TRACE_COST * new.text.len(), name)?;
            trace.push(Firing {
                stage: Stage::Tokenizer,
                rule: name.to_owned(),
                inputs: vec![Item::new(&old.text, None, None)],
                context: Vec::new(),
                outputs: vec![Item::new(&new.text, None, None)],
            });
        }
        (self.letters, self.line) = (Letters::of(&new.text), new);
        Ok(has_changed)
    }

    fn matches(&mut self, name: &str, pattern: ExpressionId) -> Scanned<Vec<Range<usize>>> {
        let text = &self.line.text;
        self.budget.spend(text.len(), name)?;
        let search = self.expressions.search(pattern, text, name)?;
        let (mut matches, mut from) = (Vec::new(), Some(0));
        while let Some(start) = from
            && let Some(found) = search.find(start)?
        {
            self.budget.spend(limits::SEARCH_OVERHEAD, name)?;
            from = after(text, &found);
            matches.push(found);
        }
        Ok(matches)
    }

    fn split(mut self) -> Scanned<Vec<InputToken>> {
        let gaps = match self.rules.separator {
            Some(separator) => self.matches("that splits the line", separator)?,
            None => {
                let spaces = self.line.text.match_indices(char::is_whitespace);
                spaces.map(|(at, space)| at..at + space.len()).collect()
            }
        };
        let (line, end) = (&self.line, self.line.text.len());
        let (mut tokens, mut start, mut reached) = (Vec::new(), 0, 0);
        for gap in gaps.into_iter().chain(std::iter::once(end..end)) {
            if start < gap.start {
                let characters = line.source(start..gap.start).unwrap_or(reached..reached);
                reached = characters.end;
                tokens.push(InputToken::new(&line.text[start..gap.start]).characters(characters));
            }
            start = gap.end;
        }
        Ok(tokens)
    }
}
