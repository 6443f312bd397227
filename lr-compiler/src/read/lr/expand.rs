//! Takes a description as it is written; gives the model's term, with its templates filled in.

use super::description::{Description, Operator};
use super::templates::{Template, Templates};
use crate::model::{ListEnd, Name, TagScope, Term};
use crate::read::reader::{Parsed, Reader, check_nesting, mistake};
use crate::source::{Problem, Span, limits};

/// Expands the descriptions of one statement.
pub struct Expander<'e, 'r> {
    reader: &'e mut Reader<'r>,
    templates: &'e Templates<'e>,
    /// The statement's name, where a passed limit is shown.
    place: Span,
    last_scope: TagScope,
    deepest: usize,
    /// The first disjunction that a template has brought in, and the statement's call that led to it.
    called_disjunction: Option<(Span, Name)>,
}

/// One use of a template, or with no template the statement itself.
#[derive(Default)]
struct Frame<'f> {
    template: Option<&'f Template<'f>>,
    arguments: Vec<Argument>,
    scope: TagScope,
    /// How many templates are being filled in, and the statement's call of the outermost.
    level: usize,
    first_call: Option<Name>,
}

struct Argument {
    term: Term,
    size: usize,
    height: usize,
    /// It holds a choice, which must not be made once for each use.
    chooses: bool,
}

impl<'e, 'r> Expander<'e, 'r> {
    pub fn new(reader: &'e mut Reader<'r>, templates: &'e Templates<'e>, place: Span) -> Self {
        reader.start_statement();
        Expander {
            reader,
            templates,
            place,
            last_scope: TagScope::STATEMENT,
            deepest: 0,
            called_disjunction: None,
        }
    }

    /// Gives nothing where there is an error, which has then been reported.
    pub fn expand(&mut self, description: &Description) -> Option<Term> {
        if self.reader.stopped() || !self.templates.check_calls(self.reader, description) {
            return None;
        }
        let term = self.term(description, &Frame::default(), 0);
        self.reader.accept(term)
    }

    /// Like `expand`, for a type or an instance. It explains a disjunction that a template hides.
    pub fn expand_single(
        &mut self,
        kind: &str,
        name: Name,
        description: &Description,
    ) -> Option<Term> {
        let term = self.expand(description)?;
        let Some((span, call)) = self.called_disjunction else {
            return Some(term);
        };
        let (name, template) = (self.reader.text(name), self.reader.text(call));
        let problem = Problem::error(format!("the {kind} `{name}` cannot have a disjunction"))
.at(call.span, format!("`@{template}` brings one in"))
.at(span, "this one")
.help("write a common supertype in its place, or use the template in entries and rules only");
        self.reader.report(problem);
        None
    }

    fn reach(&mut self, depth: usize, terms: usize) -> Parsed<()> {
        self.deepest = self.deepest.max(depth);
        check_nesting(depth, self.place)?;
        self.reader.count_terms(terms, self.place)
    }

    fn terms(&mut self, parts: &[Description], frame: &Frame, depth: usize) -> Parsed<Vec<Term>> {
        let mut terms = Vec::with_capacity(parts.len());
        for part in parts {
            terms.push(self.term(part, frame, depth)?);
        }
        Ok(terms)
    }

    fn term(&mut self, description: &Description, frame: &Frame, depth: usize) -> Parsed<Term> {
        self.reach(depth, 1)?;
        Ok(match description {
            Description::Type(name) => Term::Type(*name),
            Description::Text(text, span) => {
                self.reach(depth, text.len() / limits::BYTES_PER_TERM)?;
                Term::Text(text.clone(), *span)
            }
            Description::Tag(name) => self.tag(*name, frame, depth)?,
            Description::Features(values) => {
                let mut terms = Vec::with_capacity(values.len());
                for (path, value) in values {
                    self.reach(depth, path.len() - 1)?;
                    terms.push((path.clone(), self.term(value, frame, depth + 1)?));
                }
                Term::Features(terms)
            }
            Description::Joined(operator, parts, span) => {
                let mut terms = Vec::with_capacity(parts.len());
                for part in parts {
                    // An operator inside one that is no looser was written in parentheses.
                    let is_grouped = matches!(part,
                        Description::Joined(inner, ..) if *inner as u8 <= *operator as u8);
                    terms.push(self.term(part, frame, depth + usize::from(is_grouped))?);
                }
                match operator {
                    Operator::Or => {
                        let called = frame.first_call.map(|call| (*span, call));
                        self.called_disjunction = self.called_disjunction.or(called);
                        Term::Or(terms, *span)
                    }
                    Operator::And => Term::And(terms),
                    Operator::Append => Term::Append(terms, *span),
                }
            }
            Description::List {
                items,
                is_open,
                rest,
                span,
            } => Term::List {
                items: self.terms(items, frame, depth + 1)?,
                end: match rest {
                    Some(rest) => ListEnd::Rest(Box::new(self.term(rest, frame, depth + 1)?)),
                    None if *is_open => ListEnd::Open,
                    None => ListEnd::Closed,
                },
                span: *span,
            },
            Description::New(inner, span) => {
                Term::New(Box::new(self.term(inner, frame, depth + 1)?), *span)
            }
            Description::Default(inner, span) => self.default(inner, *span, frame, depth + 1)?,
            Description::Call(name, arguments) => self.call(*name, arguments, frame, depth + 1)?,
        })
    }

    fn default(
        &mut self,
        inner: &Description,
        span: Span,
        frame: &Frame,
        depth: usize,
    ) -> Parsed<Term> {
        if frame.template.is_none() {
            let help = "leave out `/`, or move the default to a template";
            return Err(mistake("a default stands only in a template", span, help));
        }
        let (term, mut disjunction) = (Box::new(self.term(inner, frame, depth)?), None);
        term.walk(&mut |part| {
            if let Term::Or(_, span) = part {
                disjunction = Some(*span)
            }
        });
        match disjunction {
            Some(span) => Err(mistake(
                "a default cannot have a disjunction",
                span,
                "write a common supertype in its place",
            )),
            None => Ok(Term::Default {
                term,
                level: frame.level,
                span,
            }),
        }
    }

    fn tag(&mut self, name: Name, frame: &Frame, depth: usize) -> Parsed<Term> {
        let scope = frame.scope;
        let tag = Term::Tag { name, scope };
        let Some(uses) = frame.template.and_then(|t| t.uses.get(&name.symbol)) else {
            return Ok(tag);
        };
        let argument = &frame.arguments[uses.position];
        if argument.chooses && uses.certain.is_some_and(|certain| certain != name.span) {
            return Ok(tag);
        }
        self.reach(depth + argument.height, argument.size)?;
        Ok(match uses.count {
            1 => argument.term.clone(),
            _ => Term::And(vec![tag, argument.term.clone()]),
        })
    }

    fn call(
        &mut self,
        name: Name,
        arguments: &[Description],
        caller: &Frame,
        depth: usize,
    ) -> Parsed<Term> {
        let Some(template) = self.templates.find(self.reader, name) else {
            // Calls are checked beforehand, so the reading has stopped and this is thrown away.
            return Ok(Term::And(Vec::new()));
        };
        self.last_scope = self.last_scope.next();
        let mut frame = Frame {
            template: Some(template),
            arguments: Vec::with_capacity(arguments.len()),
            scope: self.last_scope,
            level: caller.level + 1,
            first_call: caller.first_call.or(Some(name)),
        };
        for argument in arguments {
            let deepest_so_far = std::mem::replace(&mut self.deepest, depth);
            let term = self.term(argument, caller, depth)?;
            let mut chooses = false;
            term.walk(&mut |part| chooses |= matches!(part, Term::Or(..) | Term::Append(..)));
            frame.arguments.push(Argument {
                size: count_terms(&term),
                term,
                height: self.deepest - depth,
                chooses,
            });
            self.deepest = self.deepest.max(deepest_so_far);
        }
        self.term(template.body, &frame, depth)
    }
}

/// What a copy of the term counts as.
fn count_terms(term: &Term) -> usize {
    let mut size = 0;
    term.walk(&mut |part| {
        size += match part {
            Term::Text(text, _) => 1 + text.len() / limits::BYTES_PER_TERM,
            Term::Features(values) => values.iter().fold(1, |sum, (path, _)| sum + path.len() - 1),
            _ => 1,
        }
    });
    size
}
