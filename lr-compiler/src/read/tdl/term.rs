//! Takes the tokens of a TDL definition's body; gives its terms.

use super::lexer::{joined_name_end, unescape};
use super::spelling::{self, Affix};
use crate::model::{ListEnd, Name, Symbol, TagScope, Term};
use crate::read::cursor::{Cursor, Kind, Token};
use crate::read::reader::{Parsed, Reader, check_length, check_nesting};
use crate::source::{Lint, Problem, Span};

/// The names that the notation stands for.
#[derive(Clone, Copy)]
pub struct Notation {
    pub difference_list: Symbol,
    pub list: Symbol,
    pub last: Symbol,
}

pub struct TermParser<'p, 'r, 't> {
    pub reader: &'p mut Reader<'r>,
    pub cursor: &'p mut Cursor<'t>,
    pub notation: Notation,
    /// The scope of the written tags. Difference lists take those after it.
    pub own_scope: TagScope,
    pub last_scope: TagScope,
    pub is_type: bool,
    /// Elsewhere than in a mapping rule, a regular expression is a plain string, as in ACE.
    pub keeps_regexes: bool,
    /// The affixes that have been passed.
    pub affixes: Vec<Affix>,
    /// The strings that stood outside all brackets, and have been left out.
    pub loose_strings: Vec<Span>,
}

pub fn conjoin(mut parts: Vec<Term>) -> Term {
    match parts.len() {
        1 => parts.remove(0),
        _ => Term::And(parts),
    }
}

impl TermParser<'_, '_, '_> {
    /// The parts of the outermost conjunction.
    pub fn body(&mut self) -> Parsed<Vec<Term>> {
        let mut parts = Vec::new();
        loop {
            self.take_affixes()?;
            // The old form of a docstring is a plain string before the features.
            if self.cursor.at(Kind::Text) && self.cursor.peek().kind == Kind::OpenFeatures {
                self.cursor.advance();
            }
            if self.cursor.at(Kind::Name) {
                self.cursor.token.end = joined_name_end(self.cursor.text, self.cursor.token.end);
            }
            // ACE takes a string for a supertype only after another.
            let is_supertype = self.is_type && matches!(parts.last(), Some(Term::Type(_)));
            match self.term(0)? {
                Term::Text(_, span) if !is_supertype => self.loose_strings.push(span),
                part => parts.push(part),
            }
            self.take_affixes()?;
            if !self.cursor.eat(Kind::And) {
                return Ok(parts);
            }
        }
    }

    fn take_affixes(&mut self) -> Parsed<()> {
        while let Some(affix) = spelling::affix(self.cursor)? {
            self.affixes.push(affix);
        }
        Ok(())
    }

    fn conjunction(&mut self, depth: usize) -> Parsed<Term> {
        let first = self.term(depth)?;
        if !self.cursor.eat(Kind::And) {
            return Ok(first);
        }
        let mut parts = vec![first, self.term(depth)?];
        while self.cursor.eat(Kind::And) {
            parts.push(self.term(depth)?);
        }
        Ok(Term::And(parts))
    }

    fn term(&mut self, depth: usize) -> Parsed<Term> {
        let token = self.cursor.token;
        let span = self.cursor.span(token);
        check_nesting(depth, span)?;
        self.reader.count_terms(1, span)?;
        let term = match token.kind {
            Kind::OpenFeatures => return self.features(depth + 1),
            Kind::OpenList => return self.list(depth + 1),
            Kind::OpenDifference => return self.difference_list(depth + 1),
            Kind::Tag => {
                let name = self.cursor.marked_name(self.reader);
                let scope = self.own_scope;
                return Ok(Term::Tag { name, scope });
            }
            Kind::Name => Term::Type(self.reader.name(self.cursor.slice(token), span)),
            Kind::Text => Term::Text(unescape(self.cursor.inside(token)), span),
            Kind::Quoted => Term::Text(self.cursor.slice(token)[1..].into(), span),
            Kind::Regex if self.keeps_regexes => Term::Regex(self.cursor.slice(token).into(), span),
            Kind::Regex => {
                let message =
                    "a regular expression outside a mapping rule matches nothing but itself";
                let problem =
                    Problem::warning(Lint::StrayRegex, message).at(span, "taken as a string");
                self.reader
                    .report(problem.help("write a string in quotes, or the type `string` for any"));
                Term::Text(self.cursor.slice(token).into(), span)
            }
            _ => {
                let help =
                    "write a type, \"text\", #tag, [ FEATURE value ], < list > or <! list !>";
                return Err(self.cursor.expected("a description", help).into());
            }
        };
        self.cursor.advance();
        Ok(term)
    }

    /// Takes the commas after an item. ACE lets spare ones pass.
    fn commas(&mut self) -> bool {
        let found = self.cursor.eat(Kind::Comma);
        while self.cursor.eat(Kind::Comma) {}
        found
    }

    fn features(&mut self, depth: usize) -> Parsed<Term> {
        let open = self.cursor.advance();
        let mut values = Vec::new();
        while !self.cursor.at(Kind::CloseFeatures) {
            values.push((self.path()?, self.conjunction(depth)?));
            if !self.commas() {
                break;
            }
        }
        self.cursor.close(Kind::CloseFeatures, "]", open)?;
        Ok(Term::Features(values))
    }

    fn path(&mut self) -> Parsed<Vec<Name>> {
        let help = "write a feature, then its value: `[ A b, C.D e ]`";
        let mut path = vec![self.cursor.name(self.reader, "a feature", help)?];
        while self.cursor.eat(Kind::Dot) {
            let feature = self.cursor.name(self.reader, "a feature", help)?;
            path.push(feature);
            check_length(path.len(), feature.span)?;
            self.reader.count_terms(1, feature.span)?;
        }
        Ok(path)
    }

    fn items(&mut self, open: Token, close: Kind, depth: usize) -> Parsed<Vec<Term>> {
        let mut items = Vec::new();
        while !self.cursor.at(close) && !self.cursor.at(Kind::Ellipsis) {
            items.push(self.conjunction(depth)?);
            check_length(items.len(), self.cursor.span(open))?;
            if !self.commas() {
                break;
            }
        }
        Ok(items)
    }

    fn list(&mut self, depth: usize) -> Parsed<Term> {
        let open = self.cursor.advance();
        if self.cursor.at_word("!") {
            let help = "write `<!` and `!>`, with no space inside";
            return Err(self.cursor.refuse(
                self.cursor.token,
                "a space splits the `<!` of a difference list",
                help,
            ));
        }
        let items = self.items(open, Kind::CloseList, depth)?;
        let end = if self.cursor.eat(Kind::Ellipsis) {
            ListEnd::Open
        } else if self.cursor.eat(Kind::Dot) {
            ListEnd::Rest(Box::new(self.conjunction(depth)?))
        } else {
            ListEnd::Closed
        };
        let span = self.cursor.close(Kind::CloseList, ">", open)?;
        Ok(Term::List { items, end, span })
    }

    fn difference_list(&mut self, depth: usize) -> Parsed<Term> {
        let open = self.cursor.advance();
        let items = self.items(open, Kind::CloseDifference, depth)?;
        let span = self.cursor.close(Kind::CloseDifference, "!>", open)?;
        let name = |symbol| Name { symbol, span };
        self.last_scope = self.last_scope.next();
        let last = Term::Tag {
            name: name(self.notation.last),
            scope: self.last_scope,
        };
        let list = if items.is_empty() {
            last.clone()
        } else {
            let end = ListEnd::Rest(Box::new(last.clone()));
            Term::List { items, end, span }
        };
        Ok(Term::And(vec![
            Term::Type(name(self.notation.difference_list)),
            Term::Features(vec![
                (vec![name(self.notation.list)], list),
                (vec![name(self.notation.last)], last),
            ]),
        ]))
    }
}
