//! Takes a table as a spreadsheet or an editor saved it, and the names of the columns wanted;
//! gives the cells of each row, with their places.

use csv::{ReaderBuilder, StringRecord};

use crate::read::cursor::Origin;
use crate::read::files::{File, has_extension};
use crate::read::reader::{Parsed, Reader, mistake};
use crate::source::{Problem, Span, closest, limits};

#[derive(Clone)]
pub struct Cell {
    /// Trimmed; empty too where the row or the table lacks the cell.
    pub text: String,
    pub span: Span,
    pub origin: Origin,
    /// It stands in quotes that belong to the table's format and are not in `text`.
    pub is_quoted: bool,
}

struct Header<'f> {
    line: &'f str,
    separator: u8,
    names: Vec<String>,
}

pub struct Columns<'c> {
    pub required: &'c [&'c str],
    /// How many of the first columns need something in each row.
    pub filled: usize,
    pub optional: &'c [&'c str],
}

pub fn has_columns(file: &File, columns: &[&str]) -> bool {
    find_header(file, columns).is_ok_and(|header| header.columns(file, columns, &[]).is_ok())
}

/// Calls `take_row` with the cells of the required columns and then the optional ones. Gives the
/// number of rows and the place of the header, if it can be read.
pub fn read_rows(
    reader: &mut Reader<'_>,
    file: &File,
    &Columns {
        required,
        filled,
        optional,
    }: &Columns,
    mut take_row: impl FnMut(&mut Reader<'_>, &[Cell]) -> Parsed<()>,
) -> Option<(usize, Span)> {
    let found = find_header(file, required).and_then(|header| {
        let columns = header.columns(file, required, optional)?;
        if let [column] = required {
            header.check_title(file, column)?;
        }
        Ok((header, columns))
    });
    let (header, columns) = reader.accept(found)?;
    let body = &file.text[file.span_of(header.line).end as usize..];
    let mut rows = rows_of(body, header.separator);
    let mut record = StringRecord::new();
    let (mut start, mut count) = (0, 0);
    // Neither reading from memory nor cutting valid UTF-8 at ASCII bytes can fail.
    while !reader.stopped() && rows.read_record(&mut record).unwrap_or(false) {
        let end = rows.position().byte() as usize;
        let row = body[start..end].trim_matches('\n');
        start = end;
        count += usize::from(record.iter().any(|cell| !cell.trim().is_empty()));
        let taken = header.cells(file, row, &record).and_then(|cells| {
            if cells.iter().all(|cell| cell.text.is_empty()) {
                return Ok(());
            }
            let missing = Cell::new("", file.span_of(row), false);
            let cell = |column: &Option<usize>| match column.and_then(|at| cells.get(at)) {
                Some(cell) if !cell.text.is_empty() => cell.clone(),
                _ => missing.clone(),
            };
            let wanted: Vec<Cell> = columns.iter().map(cell).collect();
            // A lone cell with such signs is a comment, or a row with another separator.
let is_undivided = matches!(&cells[..], [only] if only.text.contains([',', ';', '\t', '<', '[', '#']) || only.text.contains("  "));
let needed = if is_undivided { required } else { &required[..filled] };
if let Some((name, _)) = (needed.iter().zip(&wanted)).find(|(_, c)| c.text.is_empty())
            {
                let message = format!("this row has nothing in the column `{name}`");
                let separator = describe(header.separator);
                let help = format!("fill the cell in; this table separates its cells with {separator}");
                return Err(mistake(message, missing.span, help));
            }
            take_row(reader, &wanted)
        });
        reader.accept(taken);
    }
    Some((count, file.span_of(header.line)))
}

fn rows_of(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(text.as_bytes())
}

fn describe(separator: u8) -> String {
    match separator {
        b'\t' => "tabs".to_owned(),
        _ => format!("`{}`", char::from(separator)),
    }
}

/// The first line that has all required columns, or else the one that has most.
fn find_header<'f>(file: &'f File, required: &[&str]) -> Parsed<Header<'f>> {
    // A header of one column shows no separator, so the first of these stands.
    let mut separators = if has_extension(&file.path, "csv") {
        vec![b',', b';', b'\t']
    } else {
        vec![b'\t', b',', b';']
    };
    let mut best: Option<(usize, Header<'_>)> = None;
    let lines = file.text.lines().filter(|line| !line.trim().is_empty());
    for line in lines.clone().take(limits::TABLE_TITLE_LINES) {
        let declared = line.trim_start_matches('"').as_bytes();
        if let [
            b's' | b'S',
            b'e' | b'E',
            b'p' | b'P',
            b'=',
            separator @ 1..=127,
            ..,
        ] = declared
        {
            separators = vec![*separator];
            continue;
        }
        let headers = separators.iter().map(|&sign| Header::new(line, sign));
        for header in headers {
            let has = |name: &&&str| header.names.iter().any(|other| other == **name);
            let found = required.iter().filter(has).count();
            let (most, width) = best.as_ref().map_or((0, 0), |(n, h)| (*n, h.names.len()));
            let is_same_line = best
                .as_ref()
                .is_some_and(|(_, h)| std::ptr::eq(h.line, line));
            if found > most || (found == most && is_same_line && header.names.len() > width) {
                best = Some((found, header));
            }
        }
        if (best.as_ref()).is_some_and(|(found, _)| *found == required.len()) {
            break;
        }
    }
    best.map(|(_, header)| header).ok_or_else(|| {
        let first = lines.clone().next().unwrap_or(&file.text[..0]);
        let help = format!(
            "start it with a row that names the columns `{}`, separated by {}",
            required.join("`, `"),
            match separators[..] {
                [declared] => describe(declared),
                _ => "tabs, commas or semicolons".to_owned(),
            }
        );
        mistake("the table has no header", file.span_of(first), help)
    })
}

impl<'f> Header<'f> {
    fn new(line: &'f str, separator: u8) -> Self {
        let record = rows_of(line, separator).records().flatten().next();
        let name = |cell: &str| {
            let name = cell.trim().trim_matches('"').trim();
            name.trim_start_matches('#').to_lowercase()
        };
        Header {
            line,
            separator,
            names: record.iter().flatten().map(name).collect(),
        }
    }

    /// A list without a header may hold the name of the one required column as a word, and the
    /// words above it must not pass for a title.
    fn check_title(&self, file: &File, column: &str) -> Parsed<()> {
        let filled = |header: &Header<'_>| header.names.iter().filter(|n| !n.is_empty()).count();
        let span = file.span_of(self.line);
        let like_rows = file.text[..span.start as usize]
            .lines()
            .filter(|line| !line.starts_with(['#', ';']) && !line.contains('='))
            .filter(|line| filled(&Header::new(line, self.separator)) == filled(self));
        if like_rows.count() < 2 {
            return Ok(());
        }
        let message = format!("it is unclear whether `{column}` here is the header or a word");
        let help = "put a header in the first line, or start each line of the title with `#`";
        Err(mistake(message, span, help))
    }

    fn columns(
        &self,
        file: &File,
        required: &[&str],
        optional: &[&str],
    ) -> Parsed<Vec<Option<usize>>> {
        let span = file.span_of(self.line);
        let mut columns = Vec::new();
        for wanted in required.iter().chain(optional) {
            let mut found = (0..self.names.len()).filter(|&at| self.names[at] == *wanted);
            let column = found.next();
            if found.next().is_some() {
                let message = format!("the table has two columns `{wanted}`");
                return Err(mistake(message, span, "rename or remove one of the two"));
            }
            if column.is_none() && required.contains(wanted) {
                let others = self.names.iter().map(String::as_str);
                let help = match closest(wanted, others.filter(|name| !required.contains(name))) {
                    Some(other) => format!("should the column `{other}` be named `{wanted}`?"),
                    None => format!("it needs the columns `{}`", required.join("`, `")),
                };
                let problem = Problem::error(format!("the table has no column `{wanted}`"))
                    .at(span, format!("separated by {}", describe(self.separator)))
                    .help(help);
                return Err(problem.into());
            }
            columns.push(column);
        }
        Ok(columns)
    }

    /// Finds each cell in the row as written. That also brings out faulty quotes, over which the
    /// `csv` crate passes in silence although they swallow rows.
    fn cells(&self, file: &File, row: &str, record: &StringRecord) -> Parsed<Vec<Cell>> {
        let mut cells = Vec::with_capacity(record.len());
        let mut rest = row;
        for value in record {
            let is_quoted = rest.starts_with('"');
            let written = match is_quoted {
                true => format!("\"{}\"", value.replace('"', "\"\"")),
                false => value.to_owned(),
            };
            let is_lone_quote = value.starts_with(['\n', char::from(self.separator)]);
            // Prose may run over several lines, but a tab on a later one is that of another row.
            let holds_rows = value.split_once('\n').is_some_and(|(_, later)| {
                is_lone_quote || self.separator == b'\t' && later.contains('\t')
            });
            if !rest.starts_with(&written) || holds_rows {
                let line = rest.lines().next().unwrap_or(rest);
                let message = "a cell starts with a quote but does not end with one";
                let help = r#"put the whole cell in quotes, and write each quote in it as `""`"#;
                return Err(mistake(message, file.span_of(line), help));
            }
            let (written, after) = rest.split_at(written.len());
            let inside = &written[usize::from(is_quoted)..written.len() - usize::from(is_quoted)];
            let cell = Cell::new(value.trim(), file.span_of(inside.trim()), is_quoted);
            if cells.len() >= self.names.len() && !cell.text.is_empty() {
                let separator = describe(self.separator);
                let help = format!(
                    "a cell that holds {separator} must stand in quotes, with no space before them"
                );
                let message = "this row has more cells than the header";
                return Err(mistake(message, cell.span, help));
            }
            cells.push(cell);
            rest = after.get(1..).unwrap_or(after);
        }
        Ok(cells)
    }
}

impl Cell {
    fn new(text: &str, span: Span, is_quoted: bool) -> Self {
        let is_plain_space = |letter: char| letter.is_ascii() || !letter.is_whitespace();
        let text = text.replace(|letter| !is_plain_space(letter), " ");
        let is_verbatim = text.len() == (span.end - span.start) as usize;
        Cell {
            text,
            span,
            origin: match is_verbatim {
                true => Origin::Verbatim(span),
                false => Origin::Within(span),
            },
            is_quoted,
        }
    }

    /// The cell as plain text. After padding, `csv` leaves the quotes around a cell in it.
    pub fn plain(&self) -> &str {
        let inside = (self.text.strip_prefix('"')).and_then(|text| text.strip_suffix('"'));
        inside.filter(|_| !self.is_quoted).unwrap_or(&self.text)
    }

    /// The cell as a stem or form.
    pub fn word(&self) -> Parsed<Box<str>> {
        if self.text.contains('\n') {
            let help = "look for a stray quote at the start of the cell";
            return Err(mistake("a word runs over several lines", self.span, help));
        }
        crate::read::reader::word(self.plain(), self.span)
    }
}
