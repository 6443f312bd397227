//! Takes `.lr` tokens; gives a description as it is written, its templates not filled in.

use crate::model::Name;
use crate::read::cursor::{Cursor, Kind, Token};
use crate::read::reader::{Parsed, Reader, check_length, check_nesting};
use crate::source::{Lint, Problem, Span};

pub enum Description {
    Type(Name),
    Text(Box<str>, Span),
    Tag(Name),
    Features(Vec<(Vec<Name>, Description)>),
    Joined(Operator, Vec<Description>, Span),
    List {
        items: Vec<Description>,
        is_open: bool,
        rest: Option<Box<Description>>,
        span: Span,
    },
    New(Box<Description>, Span),
    Default(Box<Description>, Span),
    Call(Name, Vec<Description>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    Append,
}

/// From the loosest to the tightest.
const OPERATORS: [(Kind, Operator); 3] = [
    (Kind::Or, Operator::Or),
    (Kind::And, Operator::And),
    (Kind::Append, Operator::Append),
];

impl Description {
    /// Visits all that is inside, with whether it is sure to hold: an alternative need not, and
    /// neither need an argument of a template.
    pub fn walk<'d>(&'d self, holds: bool, visit: &mut impl FnMut(&'d Description, bool)) {
        visit(self, holds);
        let mut walk = |part: &'d Description, holds| part.walk(holds, visit);
        match self {
            Description::Type(_) | Description::Text(..) | Description::Tag(_) => {}
            Description::Features(values) => values.iter().for_each(|(_, part)| walk(part, holds)),
            Description::Joined(Operator::Or, parts, _) | Description::Call(_, parts) => {
                parts.iter().for_each(|part| walk(part, false));
            }
            Description::Joined(_, parts, _) => parts.iter().for_each(|part| walk(part, holds)),
            Description::List { items, rest, .. } => {
                let parts = items.iter().chain(rest.as_deref());
                parts.for_each(|part| walk(part, holds));
            }
            Description::New(inner, _) => walk(inner, holds),
            Description::Default(inner, _) => walk(inner, false),
        }
    }
}

pub struct Parser<'p, 'r, 't> {
    pub reader: &'p mut Reader<'r>,
    pub cursor: Cursor<'t>,
}

impl Parser<'_, '_, '_> {
    pub fn description(&mut self) -> Parsed<Description> {
        self.joined(0, 0)
    }

    /// A description that is all of the text.
    pub fn whole_description(&mut self) -> Parsed<Description> {
        let description = self.description()?;
        let help = "join descriptions with `&`";
        (self.cursor).expect(Kind::End, "the end of the description", help)?;
        Ok(description)
    }

    pub fn becomes(&mut self) -> Parsed<Token> {
        let help = r#"write `"from" -> "to"`, with a space on both sides of the arrow"#;
        self.cursor.expect(Kind::Becomes, "`->`", help)
    }

    pub fn name(&mut self, wanted: &str, help: &str) -> Parsed<Name> {
        self.cursor.name(self.reader, wanted, help)
    }

    /// Takes a string and undoes its escapes.
    pub fn string(&mut self, wanted: &str, help: &str) -> Parsed<(String, Span)> {
        let token = self.cursor.expect(Kind::Text, wanted, help)?;
        let mut text = String::new();
        let mut letters = self.cursor.inside(token).chars();
        while let Some(letter) = letters.next() {
            text.push(match letter {
                '\\' => self.escaped(letters.next(), "\"\\", token)?,
                _ => letter,
            });
        }
        Ok((text, self.cursor.span(token)))
    }

    /// The letter after a backslash in the string `token`, if it is one of `allowed`.
    pub fn escaped(&self, letter: Option<char>, allowed: &str, token: Token) -> Parsed<char> {
        letter.filter(|&c| allowed.contains(c)).ok_or_else(|| {
            let message = format!("unknown escape `\\{}`", letter.unwrap_or(' '));
            let help = r#"write `\\` for a backslash and `\"` for a quote"#;
            self.cursor.refuse(token, &message, help)
        })
    }

    /// One or more items with commas between them.
    pub fn several<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.cursor.eat(Kind::Comma) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn joined(&mut self, tightness: usize, depth: usize) -> Parsed<Description> {
        let Some(&(kind, operator)) = OPERATORS.get(tightness) else {
            return self.simple(depth);
        };
        let start = self.cursor.token;
        let first = self.joined(tightness + 1, depth)?;
        // `bool / +` is `bool & / +`.
        let goes_on =
            |cursor: &mut Cursor| cursor.eat(kind) || kind == Kind::And && cursor.at(Kind::Default);
        if !goes_on(&mut self.cursor) {
            return Ok(first);
        }
        let mut parts = vec![first, self.joined(tightness + 1, depth)?];
        while goes_on(&mut self.cursor) {
            parts.push(self.joined(tightness + 1, depth)?);
        }
        let span = self.cursor.span_from(start);
        Ok(Description::Joined(operator, parts, span))
    }

    fn simple(&mut self, depth: usize) -> Parsed<Description> {
        const WANTED: &str = "a description";
        const HELP: &str = "write a type, \"text\", #tag, @template, [ FEATURE value ] or < list >";
        let token = self.cursor.token;
        let span = self.cursor.span(token);
        check_nesting(depth, span)?;
        self.reader.count_terms(1, span)?;
        match token.kind {
            Kind::Text => Ok(Description::Text(self.string(WANTED, HELP)?.0.into(), span)),
            Kind::Tag if self.is_glued_append() => {
                let help = "write white space on both sides of `++`";
                Err(self
                    .cursor
                    .refuse(token, "`++` is read as part of this tag", help))
            }
            Kind::Tag => Ok(Description::Tag(self.cursor.marked_name(self.reader))),
            Kind::Call => self.call(depth + 1),
            Kind::OpenFeatures => self.features(depth + 1),
            Kind::OpenList => self.list(depth + 1),
            Kind::OpenGroup => {
                self.cursor.advance();
                let inner = self.joined(0, depth + 1)?;
                self.cursor.close(Kind::CloseGroup, ")", token)?;
                Ok(inner)
            }
            Kind::Becomes => {
                let help = "to end a list with the type `-`, write `- >`";
                Err(self.cursor.expected(WANTED, help).into())
            }
            Kind::Default => {
                self.cursor.advance();
                Ok(Description::Default(
                    Box::new(self.simple(depth + 1)?),
                    span,
                ))
            }
            Kind::Not => {
                self.cursor.advance();
                let negated = self.name("a type", "only a type can be negated, as in `~nom`")?;
                Ok(Description::Type(
                    self.reader.negation(negated, self.cursor.span_from(token)),
                ))
            }
            _ if self.is_worded_negation() => {
                let help = format!("write `~{}`", self.cursor.slice(self.cursor.peek()));
                Err(self
                    .cursor
                    .refuse(token, "negation is not written `not`", &help))
            }
            _ if self.cursor.eat_word("new") => {
                Ok(Description::New(Box::new(self.simple(depth + 1)?), span))
            }
            _ => Ok(Description::Type(self.name(WANTED, HELP)?)),
        }
    }

    /// As in `not nom`. A rule's output may be a type called `not`, with its patterns after it.
    fn is_worded_negation(&self) -> bool {
        let next = self.cursor.peek();
        self.cursor.at_word("not")
            && next.kind == Kind::Name
            && !["prefix", "suffix"].contains(&&*self.cursor.slice(next).to_lowercase())
    }

    /// As in `#a++#b`.
    fn is_glued_append(&self) -> bool {
        let cursor = &self.cursor;
        cursor.slice(cursor.token).ends_with("++")
            && matches!(cursor.peek().kind, Kind::Tag | Kind::OpenList | Kind::Call)
    }

    fn call(&mut self, depth: usize) -> Parsed<Description> {
        let name = self.cursor.marked_name(self.reader);
        let open = self.cursor.token;
        let mut arguments = Vec::new();
        if self.cursor.eat(Kind::OpenGroup) {
            if !self.cursor.at(Kind::CloseGroup) {
                arguments = self.several(|parser| parser.joined(0, depth))?;
            }
            self.cursor.close(Kind::CloseGroup, ")", open)?;
        }
        Ok(Description::Call(name, arguments))
    }

    pub fn features(&mut self, depth: usize) -> Parsed<Description> {
        let open = self.cursor.advance();
        let mut values = Vec::new();
        if !self.cursor.at(Kind::CloseFeatures) {
            values = self.several(|parser| Ok((parser.path(false)?, parser.joined(0, depth)?)))?;
        }
        self.cursor.close(Kind::CloseFeatures, "]", open)?;
        Ok(Description::Features(values))
    }

    /// `ends_statement` says that a period may come after it.
    pub fn path(&mut self, ends_statement: bool) -> Parsed<Vec<Name>> {
        const HELP: &str = "write features and their values, as in `[ A b, C.D e ]`";
        let mut path = vec![self.name("a feature", HELP)?];
        while self.cursor.at(Kind::Dot) {
            let dot = self.cursor.token;
            if dot.start != self.cursor.previous.end
                || dot.end != self.cursor.peek().start
                || self.cursor.peek().kind == Kind::End
            {
                if ends_statement {
                    break;
                }
                let help = "a feature needs a value; the dot of a path has no space around it";
                return Err(self.cursor.expected("a value", help).into());
            }
            self.cursor.advance();
            path.push(self.name("a feature", HELP)?);
            check_length(path.len(), self.cursor.span(dot))?;
            self.reader.count_terms(1, self.cursor.span(dot))?;
        }
        if self.cursor.at(Kind::Or) {
            let help = "write a path with dots, as in `HEAD.FORM`; `|` means *or*";
            return Err(self
                .cursor
                .refuse(self.cursor.token, "`|` stands in a path", help));
        }
        Ok(path)
    }

    fn list(&mut self, depth: usize) -> Parsed<Description> {
        let open = self.cursor.advance();
        let mut items = Vec::new();
        let mut is_open = self.cursor.eat(Kind::Ellipsis);
        let mut rest = None;
        let mut goes_on = !is_open && !self.cursor.at(Kind::CloseList);
        while goes_on {
            items.push(self.joined(0, depth)?);
            check_length(items.len(), self.cursor.span(open))?;
            goes_on = self.cursor.eat(Kind::Comma);
            if goes_on && self.cursor.eat(Kind::Ellipsis) {
                (is_open, goes_on) = (true, false);
            } else if !goes_on && self.cursor.eat(Kind::Dot) {
                rest = Some(Box::new(self.joined(0, depth)?));
            }
        }
        let span = self.cursor.close(Kind::CloseList, ">", open)?;
        if let Some(Description::Joined(Operator::Or, parts, span)) = items.last()
            && let [_, Description::Tag(_)] = parts[..]
            && !is_open
            && rest.is_none()
        {
            let message = "`|` gives this element two alternatives, not the list a rest";
            let problem = Problem::warning(Lint::BarInList, message).at(*span, "a disjunction");
            self.reader
                .report(problem.help("write `< #first . #rest >`"));
        }
        Ok(Description::List {
            items,
            is_open,
            rest,
            span,
        })
    }
}
