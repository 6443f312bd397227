//! Takes `entry` statements and word lists; gives the entries, each with a name of its own.

use rustc_hash::FxHashMap;

use super::description::{Description, Parser};
use super::expand::Expander;
use super::lexer::next_token;
use super::statement::{Parameter, Statement};
use super::table::{Cell, read_rows};
use super::templates::{Template, Templates};
use crate::model::{EntryDef, Name, Symbol};
use crate::read::cursor::Cursor;
use crate::read::decode::Content;
use crate::read::files::File;
use crate::read::reader::{Parsed, Reader};
use crate::source::Span;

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
            Statement::Entry(name, stem, body)
                if reader.define("entry", *name, &mut entries.names) =>
            {
                entries.add(reader, *name, stem.clone(), body);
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
    entries.number_repeats(reader);
    entries.definitions
}

impl Entries<'_> {
    fn add(&mut self, reader: &mut Reader<'_>, name: Name, stem: Box<str>, body: &Description) {
        if let Some(body) = Expander::new(reader, self.templates, name.span).expand(body) {
            let stem = Some(stem);
            self.definitions.push(EntryDef { name, stem, body });
        }
    }

    fn add_list(&mut self, reader: &mut Reader<'_>, file: &File, template: &Template<'_>) {
        let parameters = template.parameters.iter();
        let columns: Vec<String> = parameters.map(|p| reader.text(p.name).into()).collect();
        let columns = columns.iter().map(String::as_str);
        let required: Vec<&str> = ["form"].into_iter().chain(columns).collect();
        read_rows(reader, file, &required, &["name"], |reader, cells| {
            self.add_row(reader, template, cells)
        });
    }

    /// The cells are the form, the arguments and the name.
    fn add_row(
        &mut self,
        reader: &mut Reader<'_>,
        template: &Template<'_>,
        cells: &[Cell],
    ) -> Parsed<()> {
        let (form, written_name) = (&cells[0], &cells[cells.len() - 1]);
        let stem = form.word()?;
        let arguments = (template.parameters.iter().zip(&cells[1..]))
            .map(|(parameter, cell)| argument(reader, parameter, cell))
            .collect::<Parsed<_>>()?;
        let body = Description::Call(template.name, arguments);
        if written_name.text.is_empty() {
            let name = format!("{}_{}", stem.replace(' ', "_"), reader.text(template.name));
            let name = reader.name(&name, form.span);
            let index = self.definitions.len();
            self.add(reader, name, stem, &body);
            self.unnamed.extend(index..self.definitions.len());
        } else {
            let name = reader.name(&written_name.word()?, written_name.span);
            if reader.define("entry", name, &mut self.names) {
                self.add(reader, name, stem, &body);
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

fn argument(reader: &mut Reader<'_>, parameter: &Parameter, cell: &Cell) -> Parsed<Description> {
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
