//! Takes trees, gives attribute-value matrices whose values line up on a terminal.

use std::io::{self, Write};

use anstyle::Style;

use super::{Body, End, Matrices, Tree};
use crate::terminal::{self, TAG, TYPE, padding, paint, tame};

/// A wider list has a line for each element.
const WIDEST_LIST: usize = 60;

/// At least one line.
struct Block {
    lines: Vec<String>,
    /// That of the first line, in columns.
    width: usize,
}

impl Block {
    fn word(style: Style, text: &str) -> Self {
        Block {
            lines: vec![paint(style, text)],
            width: terminal::width(text),
        }
    }

    /// `lead` is `width` columns wide; the later lines move as far to the right.
    fn after(mut self, lead: &str, width: usize) -> Self {
        let blank = " ".repeat(width);
        for (index, line) in self.lines.iter_mut().enumerate() {
            line.insert_str(0, if index == 0 { lead } else { &blank });
        }
        self.width += width;
        self
    }

    fn ending_in(mut self, end: &str) -> Self {
        let last = self.lines.len() - 1;
        self.lines[last].push_str(end);
        self.width += if last == 0 { end.len() } else { 0 };
        self
    }
}

/// Several roots are separated by an arrow, as a rule's input and output.
pub fn write(out: &mut dyn Write, matrices: &Matrices) -> io::Result<()> {
    let mut write_tree = |lead: &str, tree: &Tree| {
        let lines = block(tree).after(lead, lead.len()).lines;
        lines.iter().try_for_each(|line| writeln!(out, "  {line}"))
    };
    for (index, root) in matrices.roots.iter().enumerate() {
        write_tree(if index == 0 { "" } else { "=> " }, root)?;
    }
    matrices
        .continued
        .iter()
        .try_for_each(|tree| write_tree("where ", tree))?;
    for append in &matrices.appends {
        let [front, back, whole] = append.map(|tag| paint(TAG, &format!("#{tag}")));
        writeln!(out, "  where {whole} = {front} ++ {back}")?;
    }
    Ok(())
}

fn block(tree: &Tree) -> Block {
    let tag = tree.tag.map_or(String::new(), |tag| format!("#{tag}"));
    let body = match &tree.body {
        Body::Elsewhere => return Block::word(TAG, &tag),
        Body::Type(ty) => Block::word(TYPE, ty),
        Body::Text(text) => Block::word(Style::new(), text),
        Body::Features(ty, values) => matrix(ty, values),
        Body::List(elements, end) => list(elements, end),
    };
    match tree.tag {
        Some(_) => body.after(&format!("{} ", paint(TAG, &tag)), tag.len() + 1),
        None => body,
    }
}

fn matrix(ty: &str, values: &[(&str, Tree)]) -> Block {
    let widths = values.iter().map(|(feature, _)| terminal::width(feature));
    let columns = widths.max().unwrap_or(0) + 1;
    let mut matrix = Block::word(TYPE, ty).after("┌ ", 2);
    for (feature, value) in values {
        let lead = format!("{}{}", tame(feature), padding(feature, columns));
        matrix
            .lines
            .extend(block(value).after(&lead, columns).lines);
    }
    let last = matrix.lines.len() - 1;
    for (index, line) in matrix.lines.iter_mut().enumerate().skip(1) {
        line.insert_str(0, if index == last { "└ " } else { "│ " });
    }
    matrix
}

fn list(elements: &[Tree], end: &End) -> Block {
    let Some((last, others)) = elements.split_last() else {
        return Block::word(Style::new(), "< >");
    };
    let mut parts: Vec<Block> = others
        .iter()
        .map(|each| block(each).ending_in(","))
        .collect();
    match end {
        End::Closed => parts.push(block(last)),
        End::Open => parts.push(block(last).ending_in(", ...")),
        End::Rest(rest) => parts.extend([block(last), block(rest).after(". ", 2)]),
    }
    let (count, first_width) = (parts.len(), parts[0].width);
    let width = parts.iter().map(|part| part.width + 1).sum::<usize>() - 1;
    let lines: Vec<String> = parts.into_iter().flat_map(|part| part.lines).collect();
    let inside = if lines.len() == count && width <= WIDEST_LIST {
        Block {
            lines: vec![lines.join(" ")],
            width,
        }
    } else {
        Block {
            lines,
            width: first_width,
        }
    };
    inside.after("< ", 2).ending_in(" >")
}
