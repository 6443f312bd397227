//! Descriptions, as both languages share them.

use super::symbols::Name;
use crate::source::Span;

lr_runtime::declare_ids! {
    /// Tags of one name are the same tag only within one scope. Each use of a template, and each
    /// difference list, has a scope of its own within its statement.
    TagScope,
}

impl TagScope {
    /// The scope of a statement's own tags.
    pub const STATEMENT: TagScope = TagScope(0);

    pub fn next(self) -> TagScope {
        TagScope(self.0 + 1)
    }
}

/// A description. Its depth is at most `limits::NESTING`, so it can be walked recursively.
#[derive(Clone, Debug)]
pub enum Term {
    Type(Name),
    Text(Box<str>, Span),
    /// As written, from `^` to `$`. Only a mapping rule has one.
    Regex(Box<str>, Span),
    Tag {
        name: Name,
        scope: TagScope,
    },
    /// Values at paths; no path is empty.
    Features(Vec<(Vec<Name>, Term)>),
    /// With no parts it says nothing.
    And(Vec<Term>),
    Or(Vec<Term>, Span),
    List {
        items: Vec<Term>,
        end: ListEnd,
        span: Span,
    },
    /// Two or more lists, one after the other.
    Append(Vec<Term>, Span),
    New(Box<Term>, Span),
    /// It holds unless it clashes. `level` counts the templates around it.
    Default {
        term: Box<Term>,
        level: usize,
        span: Span,
    },
}

#[derive(Clone, Debug)]
pub enum ListEnd {
    Closed,
    Open,
    Rest(Box<Term>),
}

impl Term {
    /// Calls `visit` on this term and on every term inside it, outermost first.
    pub fn walk<'t>(&'t self, visit: &mut impl FnMut(&'t Term)) {
        visit(self);
        match self {
            Term::Type(_) | Term::Text(..) | Term::Regex(..) | Term::Tag { .. } => {}
            Term::Features(values) => {
                for (_, value) in values {
                    value.walk(visit);
                }
            }
            Term::And(parts) | Term::Or(parts, _) | Term::Append(parts, _) => {
                for part in parts {
                    part.walk(visit);
                }
            }
            Term::List { items, end, .. } => {
                for item in items {
                    item.walk(visit);
                }
                if let ListEnd::Rest(rest) = end {
                    rest.walk(visit);
                }
            }
            Term::New(inner, _) | Term::Default { term: inner, .. } => inner.walk(visit),
        }
    }
}
