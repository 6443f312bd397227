//! The TDL reader: takes an ACE config; gives the model of the DELPH-IN grammar that it names.

mod config;
mod definitions;
mod directive;
mod irregulars;
pub mod lexer;
mod recovery;
mod spelling;
mod statement;
mod term;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use lr_runtime::internal::format::spelling::Normal;

use super::files::File;
use super::reader::{Reader, mistake};
use super::root::config_help;
use crate::model::{Grammar, Settings};
use crate::source::{Lint, Span};
use config::Config;
use statement::{Need, Statements};
use term::Notation;

const DEFAULT_ORTHO_MAX_RULES: u32 = 7;

pub fn read(mut reader: Reader<'_>, root: File) -> Option<Grammar> {
    let root = Rc::new(root);
    let start = root.span(0, 0);
    let mut config = Config::default();
    config.read(&mut reader, &root);
    let Some(top) = config.value(&mut reader, "grammar-top") else {
        if !reader.incomplete {
            reader.withdraw_warnings();
            let message = "this file is no ACE config: it has no `grammar-top`";
            reader.report(mistake(message, start, config_help(&root.path)));
        }
        return None;
    };
    if config.is_on("transfer") {
        reader.withdraw_warnings();
        let message = "this is the config of a transfer grammar, which has no lexicon";
        let help = "give the config of a grammar that parses";
        reader.report(mistake(message, config.values("transfer")[0].span, help));
        return None;
    }
    let mut type_name = |key, default| config.value(&mut reader, key).map_or(default, |v| &*v.text);
    let names = [
        type_name("top-type", "*top*"),
        type_name("list-type", "list"),
        type_name("cons-type", "cons"),
        type_name("null-type", "null"),
    ];
    let difference_list = type_name("diff-list-type", "diff-list");
    let mut grammar = reader.empty_grammar(names);
    grammar.settings = settings(&mut reader, &config, start);
    let notation = Notation {
        difference_list: reader.symbols.intern(difference_list),
        list: reader.symbols.intern("list"),
        last: reader.symbols.intern("last"),
    };

    let top_path = directive::tdl_path(&mut reader, &top.text, top.span);
    let mut statements = Statements::new(&mut reader, notation);
    statements.include(&top_path, top.span, Need::Required);
    for (file, begin) in &config.environments {
        statements.environment(file, *begin);
    }
    statements.report_loose_strings();
    grammar.mapping_gaps = statements.mapping_gaps;
    let (definitions, mut letter_sets) = (statements.definitions, statements.letter_sets);
    if reader.incomplete || reader.stopped() {
        return None;
    }
    definitions.lower(&mut reader, &mut letter_sets, &mut grammar);
    grammar.letter_sets = letter_sets.sets;

    let tables = irregulars::load(&mut reader, &config, &root);
    let suffix = config.value(&mut reader, "irregular-form-rule-suffix");
    let suffix = suffix.map_or("", |value| &value.text);
    grammar.irregulars = irregulars::read(&mut reader, &tables, suffix, &grammar);
    grammar.config = config.settings;
    reader.finish(grammar)
}

fn settings(reader: &mut Reader<'_>, config: &Config, start: Span) -> Settings {
    let orth_path = config.names(reader, "orth-path");
    if orth_path.is_empty() {
        let help = "say where an entry holds its spelling, as in `orth-path := STEM.`";
        reader.report(mistake("the config has no `orth-path`", start, help));
        reader.incomplete = true;
    }
    let ortho_max_rules =
        config.value(reader, "ortho-max-rules").and_then(|value| {
            let help = "write a whole number, as in `ortho-max-rules := 7.`";
            let number = value.text.parse::<u32>();
            reader.accept(number.map_err(|_| {
                mistake("expected a number", value.span, help).named(Lint::SkippedText)
            }))
        });
    let ortho_max_rules = ortho_max_rules.unwrap_or(DEFAULT_ORTHO_MAX_RULES);
    Settings {
        closed_world: false,
        is_lenient: true,
        merge_duplicates: false,
        normal: Normal::WrittenLower,
        every_pattern_counts: true,
        max_spelling_rules: Some(ortho_max_rules.saturating_sub(1) as usize),
        orth_path,
        deleted_daughters: config.names(reader, "deleted-daughters"),
        packing_restrictor: config.names(reader, "parsing-packing-restrictor"),
        roots: config.names(reader, "parsing-roots"),
        words: None,
        index: Some(config.names(reader, "lex-pred-path")).filter(|path| !path.is_empty()),
    }
}
