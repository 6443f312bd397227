//! Takes the `type` and `constraint` statements; gives one definition for each type.

use rustc_hash::FxHashMap;

use super::description::Description;
use super::expand::Expander;
use super::statement::Statement;
use super::templates::Templates;
use crate::model::{BuiltIns, Name, Symbol, Term, TypeDef};
use crate::read::reader::{Reader, add_names, built_in, mistake};
use crate::source::Span;

#[derive(Default)]
struct Types {
    definitions: Vec<TypeDef>,
    indexes: FxHashMap<Symbol, usize>,
}

pub fn gather(
    reader: &mut Reader<'_>,
    statements: &[Statement],
    templates: &Templates<'_>,
    built_ins: BuiltIns,
) -> Vec<TypeDef> {
    let mut types = Types::built_in(built_ins);
    let mut with_features = FxHashMap::default();
    for statement in statements {
        let Statement::Type {
            name,
            features,
            subtypes,
        } = statement
        else {
            continue;
        };
        let definition = types.declare(*name);
        if let Some(description @ Description::Features(values)) = features
            && !values.is_empty()
        {
            let own = values.iter().map(|(path, _)| path[0]);
            if reader.define("type", *name, &mut with_features) {
                if definition.name.span != Span::NOWHERE {
                    definition.name = *name;
                }
                add_names(&mut definition.features, own);
                constrain(reader, templates, definition, *name, description);
            } else {
                reader.broken.extend(own.map(|feature| feature.symbol));
            }
        }
        for subtype in subtypes {
            if subtype.symbol == built_ins.top {
                let message = "`top` cannot stand under another type";
                let help = "it is above all types; remove it here";
                reader.report(mistake(message, subtype.span, help));
            } else {
                types.declare(*subtype).parents.push(*name);
            }
        }
    }
    for statement in statements {
        if let Statement::Constraint(name, description) = statement {
            types.add_constraint(reader, templates, *name, description);
        }
    }
    for definition in &mut types.definitions[1..] {
        let default = definition.parents.is_empty().then_some(built_ins.top);
        add_names(&mut definition.parents, default.map(built_in));
    }
    types.definitions
}

fn constrain(
    reader: &mut Reader<'_>,
    templates: &Templates<'_>,
    definition: &mut TypeDef,
    name: Name,
    description: &Description,
) {
    match Expander::new(reader, templates, name.span).expand_single("type", name, description) {
        Some(term) => definition.constraints.push(term),
        None => _ = reader.broken.insert(name.symbol),
    }
}

impl Types {
    fn built_in(names: BuiltIns) -> Self {
        let mut types = Types::default();
        for symbol in [names.top, names.string, names.list] {
            types.declare(built_in(symbol));
        }
        types.declare(built_in(names.null)).parents = vec![built_in(names.list)];
        let values = [(names.first, names.top), (names.rest, names.list)]
            .map(|(feature, value)| (vec![built_in(feature)], Term::Type(built_in(value))));
        let cons = types.declare(built_in(names.cons));
        cons.parents = vec![built_in(names.list)];
        cons.features = vec![built_in(names.first), built_in(names.rest)];
        cons.constraints = vec![Term::Features(values.into())];
        types
    }

    fn declare(&mut self, name: Name) -> &mut TypeDef {
        let index = *self.indexes.entry(name.symbol).or_insert_with(|| {
            self.definitions.push(TypeDef {
                name,
                parents: Vec::new(),
                features: Vec::new(),
                constraints: Vec::new(),
            });
            self.definitions.len() - 1
        });
        &mut self.definitions[index]
    }

    fn add_constraint(
        &mut self,
        reader: &mut Reader<'_>,
        templates: &Templates<'_>,
        name: Name,
        description: &Description,
    ) {
        if let Some(&index) = self.indexes.get(&name.symbol) {
            let definition = &mut self.definitions[index];
            constrain(reader, templates, definition, name, description);
        } else if !reader.stopped() && !reader.broken.contains(&name.symbol) {
            let known = self.indexes.keys().copied();
            let help = format!("declare it: `type {}.`", reader.text(name));
            reader.report(reader.unknown("type", name, known, &help));
        }
    }
}
