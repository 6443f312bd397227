//! Takes the statements about rules and their spelling; gives the rules, letter sets and
//! irregular forms of the grammar.

use lr_runtime::internal::ids::RuleId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::expand::Expander;
use super::spelling::LetterSets;
use super::statement::Statement;
use super::table::read_rows;
use super::templates::Templates;
use crate::model::{Grammar, Irregular, Name, RuleBody, RuleDef, Symbol};
use crate::read::decode::Content;
use crate::read::reader::Reader;

pub fn gather(
    reader: &mut Reader<'_>,
    statements: &[Statement],
    templates: &Templates<'_>,
    unread: &FxHashSet<Symbol>,
    grammar: &mut Grammar,
) {
    let mut letter_sets = LetterSets::default();
    for statement in statements {
        if let Statement::Letters(name, letters) = statement {
            letter_sets.define(reader, *name, letters);
        }
    }
    let mut names = FxHashMap::default();
    let mut unknown_sets = unread.clone();
    let mut irregulars = Irregulars {
        reported: unread.clone(),
        ..Irregulars::default()
    };
    for statement in statements {
        let Statement::Rule(rule) = statement else {
            continue;
        };
        let name = rule.name;
        if !reader.define("rule", name, &mut names) {
            continue;
        }
        let mut expander = Expander::new(reader, templates, name.span);
        let sides = (expander.expand(&rule.input), expander.expand(&rule.output));
        let prefixes = letter_sets.resolve(reader, &rule.prefixes, &mut unknown_sets);
        let suffixes = letter_sets.resolve(reader, &rule.suffixes, &mut unknown_sets);
        let (Some(input), Some(output)) = sides else {
            irregulars.reported.insert(name.symbol);
            continue;
        };
        let id = grammar.rules.add(RuleDef {
            name,
            body: RuleBody::Transfer { input, output },
            prefixes,
            suffixes,
        });
        irregulars.rules.insert(name.symbol, id);
    }
    grammar.letter_sets = letter_sets.sets;
    for statement in statements {
        irregulars.add_statement(reader, statement);
    }
    grammar.irregulars = irregulars.forms;
}

#[derive(Default)]
struct Irregulars {
    rules: FxHashMap<Symbol, RuleId>,
    /// The rules that are missing for a reason that has been reported.
    reported: FxHashSet<Symbol>,
    forms: Vec<Irregular>,
    seen: FxHashSet<(RuleId, Box<str>, Box<str>)>,
}

impl Irregulars {
    fn add_statement(&mut self, reader: &mut Reader<'_>, statement: &Statement) {
        match statement {
            _ if reader.stopped() => {}
            Statement::Irregular(rule, forms) => {
                for (stem, form) in forms {
                    self.add(reader, *rule, stem.clone(), form.clone());
                }
            }
            Statement::Irregulars(path, span) => {
                let path = reader.path_at(*span, path);
                let Some(file) = reader.load(&path, *span, Content::Table) else {
                    return;
                };
                let columns = ["rule", "stem", "form"];
                read_rows(reader, &file, &columns, &[], |reader, cells| {
                    let rule = reader.name(cells[0].plain(), cells[0].span);
                    self.add(reader, rule, cells[1].word()?, cells[2].word()?);
                    Ok(())
                });
            }
            _ => {}
        }
    }

    fn add(&mut self, reader: &mut Reader<'_>, name: Name, stem: Box<str>, form: Box<str>) {
        if let Some(&rule) = self.rules.get(&name.symbol) {
            if self.seen.insert((rule, stem.clone(), form.clone())) {
                self.forms.push(Irregular { rule, stem, form });
            }
        } else if self.reported.insert(name.symbol) {
            let known = self.rules.keys().copied();
            let help = "name the rule that this form is the result of";
            reader.report(reader.unknown("rule", name, known, help));
        }
    }
}
