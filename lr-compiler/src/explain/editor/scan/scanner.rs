//! Takes tokens one at a time, and notes what they are.

use lr_runtime::internal::ids::Id;

use crate::explain::editor::outline::{
    Class, Content, Extent, Link, Mark, NameKind, Outline, Role,
};
use crate::explain::editor::sketch::{Step, StepId, Wanted};
use crate::read::editing::{Kind, Lexer, Token, is_space, next_lr_token, next_tdl_token, unescape};

pub struct Scanner<'t> {
    pub text: &'t str,
    lexer: Lexer,
    pub previous: Token,
    pub token: Token,
    pub next: Token,
    /// What the file holds, then what each open `:begin` says.
    pub environments: Vec<Content>,
    pub outline: Outline,
    /// Those of the current statement.
    pub steps: Vec<Step>,
    /// What was first looked for at the end of the text.
    pub wanted: Option<Wanted>,
}

pub fn extent(token: Token) -> Extent {
    Extent::new(token.start, token.end)
}

/// The name after a sign such as `@`.
pub fn after_sign(token: Token) -> Extent {
    Extent::new(token.start + 1, token.end)
}

impl<'t> Scanner<'t> {
    pub fn new(text: &'t str, start: usize, content: Content) -> Self {
        let nothing = Token {
            kind: Kind::End,
            start,
            end: start,
        };
        let mut scanner = Scanner {
            text,
            lexer: match content {
                Content::Lr => next_lr_token,
                _ => next_tdl_token,
            },
            previous: nothing,
            token: nothing,
            next: nothing,
            environments: vec![content],
            outline: Outline::default(),
            steps: Vec::new(),
            wanted: None,
        };
        scanner.go_to(scanner.after(nothing));
        scanner
    }

    pub fn content(&self) -> Content {
        self.environments[self.environments.len() - 1]
    }

    pub fn is_lr(&self) -> bool {
        self.content() == Content::Lr
    }

    pub fn after(&self, token: Token) -> Token {
        (self.lexer)(self.text, token.end, &mut Vec::new())
    }

    /// Leaves the current token for `token`. What the lexer has skipped between them is comment.
    pub fn go_to(&mut self, token: Token) {
        self.move_to(token, self.after(token));
    }

    fn move_to(&mut self, token: Token, next: Token) {
        let gap = self.text[self.token.end..token.start].trim_start_matches(is_space);
        if !gap.is_empty() {
            let start = token.start - gap.len();
            let end = start + gap.trim_end_matches(is_space).len();
            self.mark(Extent::new(start, end), Class::Comment);
        }
        (self.previous, self.token, self.next) = (self.token, token, next);
    }

    /// Moves on, and marks the token that is left behind if its kind alone tells what it is.
    pub fn advance(&mut self) {
        let class = match self.token.kind {
            Kind::Text | Kind::Quoted | Kind::Regex | Kind::Pattern | Kind::LetterSet => {
                Some(Class::Text)
            }
            Kind::Unclosed if self.slice(self.token).starts_with('#') => Some(Class::Comment),
            Kind::Unclosed => Some(Class::Text),
            Kind::Tag => Some(Class::Tag),
            Kind::Keyword | Kind::Affix => Some(Class::Keyword),
            _ => None,
        };
        if let Some(class) = class {
            self.mark(extent(self.token), class);
        }
        self.pass();
    }

    /// Moves on without a mark.
    pub fn pass(&mut self) {
        self.move_to(self.next, self.after(self.next));
    }

    pub fn mark(&mut self, extent: Extent, class: Class) -> Mark {
        let mark = Mark { extent, class };
        self.outline.marks.push(mark);
        mark
    }

    /// Marks a word and moves on.
    pub fn take(&mut self, class: Class) -> Mark {
        let mark = self.mark(extent(self.token), class);
        self.advance();
        mark
    }

    pub fn at(&self, kind: Kind) -> bool {
        self.token.kind == kind
    }

    pub fn is_at_end(&self) -> bool {
        self.at(Kind::End)
    }

    pub fn eat(&mut self, kind: Kind) -> bool {
        let is_there = self.at(kind);
        if is_there {
            self.advance();
        }
        is_there
    }

    pub fn slice(&self, token: Token) -> &'t str {
        &self.text[token.start..token.end]
    }

    pub fn at_word(&self, word: &str) -> bool {
        self.slice(self.token).eq_ignore_ascii_case(word)
    }

    pub fn want(&mut self, wanted: Wanted) {
        if self.is_at_end() {
            self.wanted.get_or_insert(wanted);
        }
    }

    pub fn step(&mut self, step: Step) -> StepId {
        self.steps.push(step);
        StepId::from_index(self.steps.len() - 1)
    }

    /// Notes that a token, with quotes or without, names a file.
    pub fn link(&mut self, token: Token, content: Content, is_top: bool) {
        let written = match (token.kind, self.slice(token)) {
            (Kind::Text, quoted) => unescape(&quoted[1..quoted.len() - 1]).into(),
            (Kind::Name, plain) => plain.to_owned(),
            _ => return,
        };
        self.outline.links.push(Link {
            extent: extent(token),
            written,
            content,
            is_top,
        });
    }

    /// Whether the next statement starts here, though this one lacks a bracket or its period.
    pub fn is_at_statement(&self) -> bool {
        match (self.token.kind, self.next.kind) {
            (Kind::End | Kind::LetterSet, _) => true,
            (Kind::Keyword, _) => {
                self.at_word(":begin") || self.at_word(":end") || self.at_word(":include")
            }
            (Kind::Name, Kind::Define | Kind::Add) => !self.is_lr(),
            (Kind::Name, Kind::Name | Kind::Text) => self.is_lr() && self.is_like_lr_statement(),
            _ => false,
        }
    }

    /// A line that starts like `rule past :=` or `include "a".`, as no description goes on.
    fn is_like_lr_statement(&self) -> bool {
        if !self.text[self.previous.end..self.token.start].contains('\n') {
            return false;
        }
        match self.after(self.next).kind {
            Kind::Define => true,
            Kind::Dot => !self.at_word("new"),
            Kind::Text => {
                self.at_word("entry") || self.at_word("generic") || self.at_word("irregular")
            }
            Kind::OpenFeatures | Kind::CloseList => self.at_word("type"),
            Kind::OpenGroup => self.at_word("template"),
            Kind::Colon => self.at_word("instance"),
            _ => false,
        }
    }

    /// Takes a name, if one stands here.
    pub fn name(&mut self, kind: NameKind, role: Role) -> Option<Mark> {
        self.want(match role {
            Role::Defines => Wanted::Nothing,
            _ => Wanted::Name(kind),
        });
        let is_there = self.at(Kind::Name) && !self.is_at_statement();
        is_there.then(|| self.take(Class::Name(kind, role)))
    }
}
