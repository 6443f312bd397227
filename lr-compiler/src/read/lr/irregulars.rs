//! Takes the statements and tables of irregular forms; gives their rows for the known rules.

use lr_runtime::internal::format::entries::around_head;
use lr_runtime::internal::ids::{EntryId, RuleId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::statement::{Statement, Stem};
use super::table::{Cell, Columns, has_columns, read_rows};
use crate::model::{Grammar, Irregular, Name, Symbol};
use crate::read::decode::Content;
use crate::read::files::File;
use crate::read::reader::{Parsed, Reader, mistake};
use crate::source::{Lint, Problem, Span};

struct Irregulars<'g> {
    grammar: &'g Grammar,
    rules: FxHashMap<Symbol, RuleId>,
    entries: FxHashMap<Symbol, EntryId>,
    /// The names that are missing for a reason that has been reported.
    reported: FxHashSet<Symbol>,
    rows: Vec<Irregular>,
}

pub fn gather(
    reader: &mut Reader<'_>,
    statements: &[Statement],
    grammar: &Grammar,
    reported: FxHashSet<Symbol>,
) -> Vec<Irregular> {
    let listed = grammar
        .entries
        .with_ids()
        .filter(|(_, entry)| entry.guess.is_none());
    let mut all = Irregulars {
        grammar,
        rules: grammar
            .rules
            .with_ids()
            .map(|(id, rule)| (rule.name.symbol, id))
            .collect(),
        entries: listed.map(|(id, entry)| (entry.name.symbol, id)).collect(),
        reported,
        rows: Vec::new(),
    };
    for statement in statements {
        match statement {
            _ if reader.stopped() => break,
            Statement::Irregular(rule, rows) => {
                for row in rows {
                    let added = all.add(reader, *rule, &row.of, &row.form, row.span);
                    reader.accept(added);
                }
            }
            Statement::Irregulars(path, span) => {
                let path = reader.path_at(*span, path);
                if let Some(file) = reader.load(&path, *span, Content::Table) {
                    all.add_table(reader, &file);
                }
            }
            _ => {}
        }
    }
    all.hand_to_head_words(reader);
    let mut seen = FxHashSet::default();
    all.rows
        .retain(|row| seen.insert((row.rule, row.owner, row.stem.clone(), row.form.clone())));
    all.rows
}

impl Irregulars<'_> {
    fn add_table(&mut self, reader: &mut Reader<'_>, file: &File) {
        let by_entry = Columns {
            required: &["rule", "form", "entry"],
            filled: 2,
            optional: &["stem"],
        };
        if has_columns(file, by_entry.required) {
            read_rows(reader, file, &by_entry, |reader, cells| {
                let of = self.stem_in(reader, &cells[2], &cells[3])?;
                self.add_row(reader, &cells[0], &of, &cells[1])
            });
        } else {
            let by_stem = Columns {
                required: &["rule", "stem", "form"],
                filled: 3,
                optional: &[],
            };
            read_rows(reader, file, &by_stem, |reader, cells| {
                self.add_row(reader, &cells[0], &Stem::Text(cells[1].word()?), &cells[2])
            });
        }
    }

    fn stem_in(&self, reader: &mut Reader<'_>, entry: &Cell, stem: &Cell) -> Parsed<Stem> {
        let name = (!entry.text.is_empty()).then(|| reader.name(entry.plain(), entry.span));
        match name {
            None if stem.text.is_empty() => Err(mistake(
                "this row names neither a stem nor an entry",
                stem.span,
                "fill in one of the two cells",
            )),
            None => Ok(Stem::Text(stem.word()?)),
            Some(name) if stem.text.is_empty() || self.entries.contains_key(&name.symbol) => {
                Ok(Stem::Entry(name))
            }
            // The column may be older than its meaning, and hold anything.
            Some(name) => {
                let problem = self
                    .unknown_entry(reader, name)
                    .note("the row counts for every entry with its stem");
                reader.report(Problem {
                    lint: Some(Lint::IgnoredCell),
                    ..problem
                });
                Ok(Stem::Text(stem.word()?))
            }
        }
    }

    fn unknown_entry(&self, reader: &Reader<'_>, name: Name) -> Problem {
        reader.unknown(
            "entry",
            name,
            self.entries.keys().copied(),
            "name an entry, or write a stem in quotes",
        )
    }

    fn add_row(
        &mut self,
        reader: &mut Reader<'_>,
        rule: &Cell,
        of: &Stem,
        form: &Cell,
    ) -> Parsed<()> {
        let rule = reader.name(rule.plain(), rule.span);
        self.add(reader, rule, of, &form.word()?, form.span)
    }

    fn add(
        &mut self,
        reader: &mut Reader<'_>,
        rule: Name,
        of: &Stem,
        form: &str,
        span: Span,
    ) -> Parsed<()> {
        let Some(&id) = self.rules.get(&rule.symbol) else {
            if self.reported.insert(rule.symbol) {
                let help = "name the rule that this form is the result of";
                return Err(reader
                    .unknown("rule", rule, self.rules.keys().copied(), help)
                    .into());
            }
            return Ok(());
        };
        let row = |stem: &str| Irregular {
            rule: id,
            stem: stem.into(),
            form: form.into(),
            owner: None,
            span,
        };
        match of {
            Stem::Text(stem) => self.rows.push(row(stem)),
            Stem::Entry(name) => match self.entries.get(&name.symbol) {
                Some(&entry) => {
                    self.rows
                        .push(self.for_entry(entry, &row(""), !form.contains(' '))?)
                }
                None if reader.faulty_entries.contains(&name.symbol)
                    || !self.reported.insert(name.symbol) => {}
                None => return Err(self.unknown_entry(reader, *name).into()),
            },
        }
        Ok(())
    }

    /// The row as one entry's own. Its form is that of the whole stem, unless `is_of_head`.
    fn for_entry(&self, entry: EntryId, row: &Irregular, is_of_head: bool) -> Parsed<Irregular> {
        let (definition, normal) = (&self.grammar.entries[entry], self.grammar.settings.normal);
        let [before, head, after] = around_head(
            definition.stem.as_deref().unwrap_or_default(),
            definition.head,
        );
        let mut form = &*row.form;
        if !is_of_head {
            let words: Vec<&str> = form.split(' ').collect();
            let [leading, trailing] = [before, after].map(|part| part.matches(' ').count());
            let length = |words: &[&str]| words.iter().map(|word| word.len() + 1).sum::<usize>();
            let inner = (words.len() > leading + trailing).then(|| {
                length(&words[..leading])..form.len() - length(&words[words.len() - trailing..])
            });
            let is_same = |one: &str, other: &str| normal.compared(one) == normal.compared(other);
            let Some(inner) = inner.filter(|inner| {
                is_same(&form[..inner.start], before) && is_same(&form[inner.end..], after)
            }) else {
                let message = format!(
                    "{form:?} changes more than the head word of \"{before}{head}{after}\""
                );
                return Err(mistake(
                    message,
                    row.span,
                    "keep the other words as they are, or give the entry no head word",
                ));
            };
            form = &form[inner];
        }
        Ok(Irregular {
            stem: head.into(),
            form: form.into(),
            owner: Some(entry),
            ..row.clone()
        })
    }

    /// Only its head word is spelled, so an entry that has one gets a row for its whole stem as its own.
    fn hand_to_head_words(&mut self, reader: &mut Reader<'_>) {
        let normal = self.grammar.settings.normal;
        let mut by_stem = FxHashMap::<_, Vec<EntryId>>::default();
        for (id, entry) in self
            .grammar
            .entries
            .with_ids()
            .filter(|(_, entry)| entry.head.is_some())
        {
            by_stem
                .entry(normal.compared(entry.stem.as_deref().unwrap_or_default()))
                .or_default()
                .push(id);
        }
        let own: FxHashSet<_> = self
            .rows
            .iter()
            .filter_map(|row| Some((row.owner?, row.rule)))
            .collect();
        let mut handed = Vec::new();
        for row in self.rows.iter().filter(|row| row.owner.is_none()) {
            let entries = by_stem
                .get(&normal.compared(&row.stem))
                .into_iter()
                .flatten();
            for &entry in entries.filter(|&&entry| !own.contains(&(entry, row.rule))) {
                handed.extend(reader.accept(self.for_entry(entry, row, false)));
            }
        }
        self.rows.extend(handed);
    }
}
