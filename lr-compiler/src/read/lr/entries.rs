//! Takes `entry` statements and word lists; gives the entries, each with a name of its own.

use rustc_hash::FxHashMap;

use super::description::{Description, Parser};
use super::expand::Expander;
use super::lexer::next_token;
use super::spelling::Alphabet;
use super::statement::{Parameter, Statement, head_word};
use super::table::{Cell, Columns, read_rows};
use super::templates::{Template, Templates};
use crate::model::{EntryDef, Guess, Name, Symbol};
use crate::read::cursor::Cursor;
use crate::read::decode::Content;
use crate::read::files::File;
use crate::read::reader::{Parsed, Reader};
use crate::source::{Lint, Problem, Span};

struct Entries<'e> {
    templates: &'e Templates<'e>,
    definitions: Vec<EntryDef>,
    names: FxHashMap<Symbol, Span>,
    /// The rows without a name. They are numbered last, so as to take no name that is written.
    unnamed: Vec<usize>,
}

pub fn gather(
    reader: &mut Reader<'_>,
    statements: &[Statement],
    templates: &Templates<'_>,
    alphabet: &mut Alphabet,
) -> Vec<EntryDef> {
    let mut entries = Entries {
        templates,
        definitions: Vec::new(),
        names: FxHashMap::default(),
        unnamed: Vec::new(),
    };
    for statement in statements {
        match statement {
            _ if reader.stopped() => break,
            Statement::Entry {
                name,
                stem,
                head,
                body,
            } if reader.define("entry", *name, &mut entries.names) => {
                entries.add(reader, *name, (stem.clone(), *head), None, body);
            }
            Statement::Entries {
                path,
                span,
                template: name,
            } => {
                let template = templates.find(reader, *name);
                let path = reader.path_at(*span, path);
                if let (Some(file), Some(template)) =
                    (reader.load(&path, *span, Content::Table), template)
                {
                    entries.add_list(reader, &file, template);
                }
            }
            _ => {}
        }
    }
    for statement in statements {
        if let Statement::Generic(name, pattern, body) = statement
            && reader.define("entry", *name, &mut entries.names)
            && let Some(resolved) = alphabet.resolve(reader, pattern)
        {
            // It has no stem of its own, so its name stands for one.
            let stem = (reader.text(*name).into(), None);
            entries.add(
                reader,
                *name,
                stem,
                Some(Guess::Matching(resolved.from)),
                body,
            );
        }
    }
    entries.number_repeats(reader);
    entries.definitions
}

impl Entries<'_> {
    fn add(
        &mut self,
        reader: &mut Reader<'_>,
        name: Name,
        (stem, head): (Box<str>, Option<usize>),
        guess: Option<Guess>,
        body: &Description,
    ) {
        let head = head.filter(|_| stem.contains(' '));
        match Expander::new(reader, self.templates, name.span).expand(body) {
            Some(body) => self.definitions.push(EntryDef {
                name,
                stem: Some(stem),
                head,
                guess,
                body,
            }),
            None => _ = reader.faulty_entries.insert(name.symbol),
        }
    }

    fn add_list(&mut self, reader: &mut Reader<'_>, file: &File, template: &Template<'_>) {
        let parameters = template.parameters.iter();
        let columns: Vec<String> = parameters.map(|p| reader.text(p.name).into()).collect();
        let columns = columns.iter().map(String::as_str);
        let required: Vec<&str> = ["form"].into_iter().chain(columns).collect();
        let columns = Columns {
            required: &required,
            filled: 1,
            optional: &["name", "head-word"],
        };
        // A template may take that column for a purpose of its own.
        let has_heads = !required.contains(&"head-word");
        let rows = read_rows(reader, file, &columns, |reader, cells| {
            self.add_row(reader, template, cells, has_heads)
        });
        if let Some((0, header)) = rows {
            let warning = Problem::warning(Lint::EmptyWordList, "this word list has no rows");
            reader.report(
                warning
                    .at(header, "nothing comes after its header")
                    .help("add its words, or remove its `entries` statement"),
            );
        }
    }

    /// The cells are the form, the arguments, the name and the head word.
    fn add_row(
        &mut self,
        reader: &mut Reader<'_>,
        template: &Template<'_>,
        cells: &[Cell],
        has_heads: bool,
    ) -> Parsed<()> {
        let (form, written_name) = (&cells[0], &cells[cells.len() - 2]);
        let stem = form.word()?;
        let head = match &cells[cells.len() - 1] {
            cell if has_heads && !cell.text.is_empty() => head_in(reader, &stem, cell)?,
            _ => None,
        };
        let arguments = (template.parameters.iter().zip(&cells[1..]))
            .map(|(parameter, cell)| argument(reader, parameter, cell))
            .collect::<Parsed<_>>()?;
        let body = Description::Call(template.name, arguments);
        if written_name.text.is_empty() {
            let name = format!("{}_{}", stem.replace(' ', "_"), reader.text(template.name));
            let name = reader.name(&name, form.span);
            let index = self.definitions.len();
            self.add(reader, name, (stem, head), None, &body);
            self.unnamed.extend(index..self.definitions.len());
        } else {
            let name = reader.name(&written_name.word()?, written_name.span);
            if reader.define("entry", name, &mut self.names) {
                self.add(reader, name, (stem, head), None, &body);
            }
        }
        Ok(())
    }

    fn number_repeats(&mut self, reader: &mut Reader<'_>) {
        let mut last_numbers = FxHashMap::default();
        for &index in &self.unnamed {
            let name = &mut self.definitions[index].name;
            let plain = *name;
            while self.names.contains_key(&name.symbol) {
                let number = last_numbers.entry(plain.symbol).or_insert(1_usize);
                *number += 1;
                *name = reader.name(&format!("{}_{number}", reader.text(plain)), plain.span);
            }
            self.names.insert(name.symbol, name.span);
        }
    }
}

/// The word of a stem that a cell names, by its number or as it is spelled.
fn head_in(reader: &mut Reader<'_>, stem: &str, cell: &Cell) -> Parsed<Option<usize>> {
    let text = cell.plain();
    if text.bytes().all(|byte| byte.is_ascii_digit()) {
        return head_word(stem, text, cell.span).map(Some);
    }
    let place = stem.split(' ').position(|word| word == text);
    if place.is_none() && text != stem {
        let warning = Problem::warning(
            Lint::IgnoredCell,
            format!("{stem:?} has no word {text:?}, so it gets no head word"),
        );
        reader.report(
            warning
                .at(cell.span, "")
                .help("write the number of the word that takes the affixes, or rename the column"),
        );
    }
    Ok(place)
}

fn argument(reader: &mut Reader<'_>, parameter: &Parameter, cell: &Cell) -> Parsed<Description> {
    if cell.text.is_empty() {
        return Ok(Description::Features(Vec::new()));
    }
    if parameter.is_text {
        return Ok(Description::Text(cell.plain().into(), cell.span));
    }
    let cursor = Cursor::new(&cell.text, cell.origin, next_token);
    // The terms count when the row is expanded.
    let total_terms = reader.total_terms;
    reader.start_statement();
    let description = Parser { reader, cursor }.whole_description();
    reader.total_terms = total_terms;
    description
}
