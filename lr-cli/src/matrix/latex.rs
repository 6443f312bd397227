//! Takes trees, gives them as the LaTeX package langsci-avm writes matrices.

use std::io::{self, Write};

use super::{Body, End, Matrices, Tree};
use crate::terminal::tame;

/// Several roots are parted by an arrow, as a rule's input and output.
pub fn write(out: &mut dyn Write, matrices: &Matrices) -> io::Result<()> {
    let mut write_tree = |lead: &str, tree: &Tree| {
        let mut text = String::new();
        add(&mut text, tree, 1);
        writeln!(out, "{lead}\\avm{{{text}}}")
    };
    for (index, root) in matrices.roots.iter().enumerate() {
        write_tree(if index == 0 { "" } else { "$\\mapsto$ " }, root)?;
    }
    matrices
        .continued
        .iter()
        .try_for_each(|tree| write_tree("where ", tree))?;
    for [front, back, whole] in &matrices.appends {
        writeln!(
            out,
            "where \\avm{{\\tag{{{whole}}}}} = \\avm{{\\tag{{{front}}} \\+ \\tag{{{back}}}}}"
        )?;
    }
    Ok(())
}

fn add(text: &mut String, tree: &Tree, depth: usize) {
    if let Some(tag) = tree.tag {
        let space = if matches!(tree.body, Body::Elsewhere) {
            ""
        } else {
            " "
        };
        text.push_str(&format!("\\tag{{{tag}}}{space}"));
    }
    match &tree.body {
        Body::Elsewhere => {}
        Body::Type(name) => text.push_str(&escape(name)),
        Body::Text(string) => text.push_str(&format!("\\textup{{{}}}", escape(string))),
        Body::Features(ty, values) => {
            text.push_str(&format!("[\\type*{{{}}}", escape(ty)));
            for (index, (feature, value)) in values.iter().enumerate() {
                let row_end = if index == 0 { "" } else { " \\\\" };
                // The package sets features in small capitals, which need lower case.
                let (indent, feature) = ("  ".repeat(depth), escape(&feature.to_lowercase()));
                text.push_str(&format!("{row_end}\n{indent}{feature} & "));
                add(text, value, depth + 1);
            }
            text.push(']');
        }
        Body::List(elements, end) => {
            text.push('<');
            for (index, element) in elements.iter().enumerate() {
                text.push_str(if index == 0 { "" } else { ", " });
                add(text, element, depth);
            }
            match end {
                End::Closed if elements.is_empty() => text.push_str(" >"),
                End::Closed => text.push('>'),
                End::Open => text.push_str(", \\ldots>"),
                End::Rest(rest) => {
                    text.push_str("> \\+ ");
                    add(text, rest, depth);
                }
            }
        }
    }
}

/// Brackets are the package's own syntax, so they are written by their codes.
pub fn escape(text: &str) -> String {
    let letter = |letter: char| match letter {
        '#' | '$' | '%' | '&' | '_' => format!("\\{letter}"),
        '\\' => "\\textbackslash{}".to_owned(),
        '{' => "\\textbraceleft{}".to_owned(),
        '}' => "\\textbraceright{}".to_owned(),
        '<' => "\\textless{}".to_owned(),
        '>' => "\\textgreater{}".to_owned(),
        '|' => "\\textbar{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        '[' | ']' | '(' | ')' | '!' | '"' | '*' => format!("\\symbol{{{}}}", u32::from(letter)),
        _ => letter.to_string(),
    };
    tame(text).chars().map(letter).collect()
}
