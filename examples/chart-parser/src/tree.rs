//! A parse, and how it is printed.

use std::fmt;

use lr_runtime::Word;

/// `{}` prints it on one line, and `{:#}` with a line for each node.
pub enum Tree<'l> {
    Word(Box<Word<'l>>),
    Phrase(&'l str, Vec<Tree<'l>>),
}

impl Tree<'_> {
    fn write(&self, f: &mut fmt::Formatter<'_>, depth: usize) -> fmt::Result {
        match self {
            Tree::Word(word) => {
                write!(f, "({:?} {}", word.form(), word.entry())?;
                for rule in word.rules() {
                    write!(f, " {rule}")?;
                }
            }
            Tree::Phrase(rule, daughters) => {
                write!(f, "({rule}")?;
                for daughter in daughters {
                    if f.alternate() {
                        write!(f, "\n{}", "  ".repeat(depth + 1))?;
                    } else {
                        f.write_str(" ")?;
                    }
                    daughter.write(f, depth + 1)?;
                }
            }
        }
        f.write_str(")")
    }
}

impl fmt::Display for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, 0)
    }
}
