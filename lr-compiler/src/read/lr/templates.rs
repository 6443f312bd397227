//! Takes the templates of a grammar; finds those that cannot be used, and says why once.

use rustc_hash::{FxHashMap, FxHashSet};

use super::description::Description;
use super::statement::{Parameter, Statement};
use crate::model::{Name, Symbol};
use crate::read::reader::{Reader, check_nesting};
use crate::source::{Problem, Span};

pub struct Template<'s> {
    pub name: Name,
    pub parameters: &'s [Parameter],
    pub uses: FxHashMap<Symbol, Uses>,
    pub body: &'s Description,
}

/// How a template's body uses one parameter.
#[derive(Default)]
pub struct Uses {
    pub position: usize,
    pub count: usize,
    /// The first use that holds in every alternative.
    pub certain: Option<Span>,
}

#[derive(Default)]
pub struct Templates<'s> {
    by_name: FxHashMap<Symbol, Template<'s>>,
    is_sound: FxHashMap<Symbol, bool>,
}

impl<'s> Templates<'s> {
    pub fn gather(
        reader: &mut Reader<'_>,
        statements: &'s [Statement],
        unread: &FxHashSet<Symbol>,
    ) -> Self {
        let mut templates = Templates::default();
        let mut names = Vec::new();
        for statement in statements {
            if let Statement::Template(name, parameters, body) = statement {
                templates.define(reader, *name, parameters, body);
                names.push(*name);
            }
        }
        for symbol in unread {
            if !templates.by_name.contains_key(symbol) {
                templates.is_sound.insert(*symbol, false);
            }
        }
        for name in names {
            templates.check_template(reader, name, &mut Vec::new());
        }
        templates
    }

    fn define(
        &mut self,
        reader: &mut Reader<'_>,
        name: Name,
        parameters: &'s [Parameter],
        body: &'s Description,
    ) {
        if let Some(first) = self.by_name.get(&name.symbol) {
            return reader.report(reader.defined_twice("template", name, first.name.span));
        }
        let mut known = FxHashMap::default();
        let mut uses: FxHashMap<Symbol, Uses> = FxHashMap::default();
        for (position, parameter) in parameters.iter().enumerate() {
            if reader.define("parameter", parameter.name, &mut known) {
                uses.entry(parameter.name.symbol).or_default().position = position;
            }
        }
        body.walk(true, &mut |part, holds| {
            if let Description::Tag(tag) = part
                && let Some(uses) = uses.get_mut(&tag.symbol)
            {
                uses.count += 1;
                uses.certain = uses.certain.or(holds.then_some(tag.span));
            }
        });
        let template = Template {
            name,
            parameters,
            uses,
            body,
        };
        self.by_name.insert(name.symbol, template);
    }

    /// The template, if it can be used. Its being unknown is reported.
    pub fn find(&self, reader: &mut Reader<'_>, name: Name) -> Option<&Template<'s>> {
        if self.is_sound.get(&name.symbol) == Some(&false) || reader.stopped() {
            return None;
        }
        let found = self.by_name.get(&name.symbol);
        if found.is_none() {
            let known = self.by_name.keys().copied();
            let help = "templates are defined by `template` statements of the grammar";
            reader.report(reader.unknown("template", name, known, help));
        }
        found
    }

    /// Whether every template in a description can be filled in; reports all that cannot.
    pub fn check_calls(&self, reader: &mut Reader<'_>, description: &Description) -> bool {
        let mut is_sound = true;
        description.walk(true, &mut |part, _| {
            if let Description::Call(name, arguments) = part {
                is_sound &= self.check_call(reader, *name, arguments.len());
            }
        });
        is_sound
    }

    fn check_call(&self, reader: &mut Reader<'_>, name: Name, given: usize) -> bool {
        let Some(template) = self.find(reader, name) else {
            return false;
        };
        let wanted = template.parameters.len();
        if given != wanted {
            let text = reader.text(name);
            let plural = if wanted == 1 { "" } else { "s" };
            let message = format!("template `{text}` takes {wanted} argument{plural}, not {given}");
            let problem = Problem::error(message)
                .at(name.span, "")
                .at(template.name.span, "defined here")
                .help("give one argument for each parameter; `[ ]` says nothing");
            reader.report(problem);
        }
        given == wanted
    }

    /// Settles the templates that `name` calls, then `name` itself.
    fn check_template(&mut self, reader: &mut Reader<'_>, name: Name, callers: &mut Vec<Symbol>) {
        let body = match self.by_name.get(&name.symbol) {
            Some(template) if !self.is_sound.contains_key(&name.symbol) => template.body,
            _ => return,
        };
        if let Some(start) = callers.iter().position(|&caller| caller == name.symbol) {
            let cycle = callers[start..].iter().chain([&name.symbol]);
            let cycle: Vec<_> = cycle.map(|&symbol| reader.symbols.text(symbol)).collect();
            let problem = Problem::error(format!("template `{}` uses itself", cycle[0]))
                .at(name.span, "the cycle closes here")
                .note(cycle.join(" uses "))
                .help("a template is filled in where it is used, so it cannot be recursive");
            reader.report(problem);
            self.is_sound.insert(name.symbol, false);
            return;
        }
        reader.accept(check_nesting(callers.len(), name.span));
        if reader.stopped() {
            return;
        }
        // Gathered first, so that the depths of bodies do not add up on the stack.
        let mut calls = Vec::new();
        body.walk(true, &mut |part, _| {
            if let Description::Call(called, _) = part {
                calls.push(*called);
            }
        });
        callers.push(name.symbol);
        for called in calls {
            self.check_template(reader, called, callers);
        }
        callers.pop();
        let is_sound = self.check_calls(reader, body);
        self.is_sound.entry(name.symbol).or_insert(is_sound);
    }
}
