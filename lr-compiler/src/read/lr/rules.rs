//! Takes the `rule` statements; gives the rules of the grammar.

use rustc_hash::{FxHashMap, FxHashSet};

use super::expand::Expander;
use super::pattern::WrittenPattern;
use super::spelling::Alphabet;
use super::statement::Statement;
use super::templates::Templates;
use crate::model::{Grammar, RuleBody, RuleDef, Symbol};
use crate::read::reader::Reader;

/// Gives the names of the rules that are left out for a fault.
pub fn gather(
    reader: &mut Reader<'_>,
    statements: &[Statement],
    templates: &Templates<'_>,
    alphabet: &mut Alphabet,
    grammar: &mut Grammar,
) -> FxHashSet<Symbol> {
    let (mut names, mut faulty) = (FxHashMap::default(), FxHashSet::default());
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
        let mut pattern_places = Vec::new();
        let mut resolve = |written: &WrittenPattern| {
            alphabet
                .resolve(reader, written)
                .inspect(|_| pattern_places.push(written.span))
        };
        let prefixes = rule.prefixes.iter().filter_map(&mut resolve).collect();
        let suffixes = rule.suffixes.iter().filter_map(resolve).collect();
        let (Some(input), Some(output)) = sides else {
            faulty.insert(name.symbol);
            continue;
        };
        grammar.rules.add(RuleDef {
            name,
            body: RuleBody::Transfer { input, output },
            prefixes,
            suffixes,
            pattern_places,
        });
    }
    faulty
}
