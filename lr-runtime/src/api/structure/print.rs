//! Prints a structure as a description in the `.lr` language.

use std::fmt::{self, Write};

use crate::format::signature::Lists;
use crate::limits;
use crate::{Flat, FlatNode, Structure};

enum Piece<'f> {
    Node {
        number: usize,
        depth: usize,
    },
    Text(&'f str),
    /// A space, or where the output has several lines a new one.
    Break {
        depth: usize,
    },
}

struct Printer<'f> {
    flat: &'f Flat<'f>,
    uses: Vec<u32>,
    tags: Vec<usize>,
    tags_given: usize,
    /// The names of the types `cons`, `null` and `list`.
    lists: [&'f str; 3],
    todo: Vec<Piece<'f>>,
}

impl fmt::Display for Structure<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (flat, image) = (self.to_flat(), self.lexicon.image());
        let mut uses = vec![0; flat.nodes.len()];
        uses[0] = 1;
        for node in &flat.nodes {
            if let FlatNode::Typed { features, .. } = node {
                features.values().for_each(|&value| uses[value] += 1);
            }
        }
        flat.appends
            .as_flattened()
            .iter()
            .for_each(|&list| uses[list] += 1);
        let names =
            |lists: Lists| [lists.cons, lists.null, lists.list].map(|ty| image.names.types.get(ty));
        let (tags, lists) = (
            vec![0; uses.len()],
            image.signature.lists().map_or([""; 3], names),
        );
        let mut printer = Printer {
            flat: &flat,
            uses,
            tags,
            tags_given: 0,
            lists,
            todo: Vec::new(),
        };

        let node = |number| Piece::Node { number, depth: 0 };
        let mut pieces = vec![node(0)];
        for (index, &[front, back, whole]) in flat.appends.iter().enumerate() {
            pieces.extend([
                Piece::Break { depth: 0 },
                Piece::Text(if index == 0 { "where " } else { "and " }),
            ]);
            pieces.extend([
                node(whole),
                Piece::Text(" = "),
                node(front),
                Piece::Text(" ++ "),
                node(back),
            ]);
        }
        printer.schedule(pieces);
        printer.run(f)
    }
}

impl fmt::Debug for Structure<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)?;
        if self.pending.is_empty() {
            Ok(())
        } else {
            write!(f, " pending {:?}", self.pending)
        }
    }
}

impl<'f> Printer<'f> {
    fn schedule(&mut self, pieces: Vec<Piece<'f>>) {
        self.todo.extend(pieces.into_iter().rev());
    }

    fn run(&mut self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        while let Some(piece) = self.todo.pop() {
            match piece {
                Piece::Text(text) => f.write_str(text)?,
                Piece::Break { depth } if f.alternate() => {
                    write!(f, "\n{:1$}", "", 2 * depth.min(limits::PRINTED_DEPTH))?
                }
                Piece::Break { .. } => f.write_char(' ')?,
                Piece::Node { number, depth } => self.node(f, number, depth)?,
            }
        }
        Ok(())
    }

    fn node(&mut self, f: &mut fmt::Formatter<'_>, number: usize, depth: usize) -> fmt::Result {
        if self.tags[number] != 0 {
            return write!(f, "#{}", self.tags[number]);
        }
        if self.uses[number] > 1 {
            self.tags_given += 1;
            self.tags[number] = self.tags_given;
            write!(f, "#{} & ", self.tags_given)?;
        }
        match &self.flat.nodes[number] {
            FlatNode::Text { string } => write!(
                f,
                "\"{}\"",
                string.replace('\\', "\\\\").replace('"', "\\\"")
            ),
            FlatNode::Typed { ty, features } if features.is_empty() => {
                f.write_str(if ty == self.lists[1] { "< >" } else { ty })
            }
            FlatNode::Typed { .. } if self.first_and_rest(number).is_some() => {
                self.list(number, depth);
                Ok(())
            }
            FlatNode::Typed { ty, features } => {
                let mut pieces = Vec::new();
                for (feature, &number) in features {
                    pieces.extend([
                        Piece::Text(if pieces.is_empty() { " & [" } else { "," }),
                        Piece::Break { depth: depth + 1 },
                    ]);
                    pieces.extend([
                        Piece::Text(feature),
                        Piece::Text(" "),
                        Piece::Node {
                            number,
                            depth: depth + 1,
                        },
                    ]);
                }
                pieces.push(Piece::Text(" ]"));
                self.schedule(pieces);
                f.write_str(ty)
            }
        }
    }

    /// The parts of a node that is a plain `cons`.
    fn first_and_rest(&self, number: usize) -> Option<(usize, usize)> {
        match &self.flat.nodes[number] {
            FlatNode::Typed { ty, features } if ty == self.lists[0] && features.len() == 2 => {
                Some((*features.get("FIRST")?, *features.get("REST")?))
            }
            _ => None,
        }
    }

    fn list(&mut self, mut number: usize, depth: usize) {
        let mut pieces = Vec::new();
        while let Some((first, rest)) = self
            .first_and_rest(number)
            .filter(|_| pieces.is_empty() || self.uses[number] == 1)
        {
            pieces.extend([
                Piece::Text(if pieces.is_empty() { "< " } else { ", " }),
                Piece::Node {
                    number: first,
                    depth,
                },
            ]);
            number = rest;
        }
        match &self.flat.nodes[number] {
            FlatNode::Typed { ty, .. } if self.uses[number] == 1 && ty == self.lists[1] => {}
            FlatNode::Typed { ty, .. } if self.uses[number] == 1 && ty == self.lists[2] => {
                pieces.push(Piece::Text(", ..."))
            }
            _ => pieces.extend([Piece::Text(" . "), Piece::Node { number, depth }]),
        }
        pieces.push(Piece::Text(" >"));
        self.schedule(pieces);
    }
}
