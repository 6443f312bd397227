//! Takes numbered nodes, gives them as the LaTeX package langsci-avm writes matrices.

use std::io::{self, Write};

use lr_compiler::inspect::{ListTypes, Nodes};

use super::{Body, End, Matrices, Tree};
use crate::terminal::tame;

/// TeX allows 255 groups inside each other, and the package opens nine for each level.
const DEEPEST: usize = 20;

/// On a line of its own, since a matrix may fill the width of the page.
const WHERE: &str = "\\par where ";

/// Several roots are separated by an arrow, as a rule's input and output.
pub fn write(out: &mut dyn Write, nodes: &Nodes, lists: ListTypes) -> io::Result<()> {
    let matrices = Matrices::no_deeper_than(DEEPEST, nodes, lists);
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
        .try_for_each(|tree| write_tree(WHERE, tree))?;
    for [front, back, whole] in &matrices.appends {
        writeln!(
            out,
            "{WHERE}\\avm{{\\tag{{{whole}}}}} = \\avm{{\\tag{{{front}}} \\+ \\tag{{{back}}}}}"
        )?;
    }
    writeln!(out, "\\par\\medskip")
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
        Body::Type(sign @ ("+" | "-")) => text.push_str(&format!("${sign}$")),
        // Inside a list, the package would take a bare name for a feature.
        Body::Type(name) => text.push_str(&format!("\\type{{{}}}", escape(name))),
        Body::Text(quoted) => {
            let string = escape(&unquoted(quoted));
            text.push_str(&format!("\\textnormal{{``{string}''}}"));
        }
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

/// The string that is written so in a grammar.
fn unquoted(quoted: &str) -> String {
    let mut letters = quoted[1..quoted.len() - 1].chars();
    let next = || match letters.next()? {
        '\\' => letters.next(),
        letter => Some(letter),
    };
    std::iter::from_fn(next).collect()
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
        // The text fonts have only curly quotes, and join them with their neighbours.
        '"' => "\\texttt{\\symbol{34}}".to_owned(),
        '\'' => "\\textquotesingle{}".to_owned(),
        '`' => "\\textasciigrave{}".to_owned(),
        '[' | ']' | '(' | ')' | '!' | '*' => format!("\\symbol{{{}}}", u32::from(letter)),
        _ => letter.to_string(),
    };
    let mut escaped: String = tame(text).chars().map(letter).collect();
    // Two of these would become a dash or a quote. Unlike `{}`, a kern keeps them apart in every engine.
    for (pair, apart) in [("--", "-\\kern0pt-"), (",,", ",\\kern0pt,")] {
        while escaped.contains(pair) {
            escaped = escaped.replace(pair, apart);
        }
    }
    escaped
}
