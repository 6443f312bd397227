//! Takes the tables of irregular forms that a config names; gives their rows for the known rules.

use lr_runtime::internal::ids::RuleId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::config::Config;
use crate::model::{Grammar, Irregular, Name, Symbol};
use crate::read::files::{File, beside};
use crate::read::reader::{Reader, word};
use crate::source::{Lint, Problem, Span, limits};

pub fn load(reader: &mut Reader<'_>, config: &Config, root: &File) -> Vec<File> {
    let mut paths: Vec<_> = (config.values("irregular-forms").iter())
        .map(|named| (reader.path_at(named.span, &named.text), named.span))
        .collect();
    if paths.is_empty() {
        match beside(&root.path, "../irregs.tab") {
            path if path.exists() => paths.push((path, Span::NOWHERE)),
            path => reader.sources.absent.push(path),
        }
    }
    paths
        .iter()
        .filter_map(|(path, span)| reader.load_if_present(path, *span, Lint::IgnoredIrregular))
        .collect()
}

/// A row is a form, a rule less its `suffix`, and a stem. ACE ignores whatever follows them.
pub fn read(
    reader: &mut Reader<'_>,
    files: &[File],
    suffix: &str,
    grammar: &Grammar,
) -> Vec<Irregular> {
    let ids: FxHashMap<Symbol, RuleId> = grammar
        .rules
        .with_ids()
        .map(|(id, rule)| (rule.name.symbol, id))
        .collect();
    let mut reported = reader.faulty_entries.clone();
    let mut warnings = 0;
    let mut seen = FxHashSet::default();
    let mut irregulars = Vec::new();
    let lines = files
        .iter()
        .flat_map(|file| file.text.lines().map(move |line| (file, line.trim())));
    for (file, line) in lines {
        if line.is_empty() || line == "\"" || line.starts_with(';') {
            continue;
        }
        let span = file.span_of(line);
        let mut fields = line.split_whitespace().take_while(|f| !f.starts_with(';'));
        let (Some(form), Some(rule), Some(stem)) = (fields.next(), fields.next(), fields.next())
        else {
            warnings += 1;
            if warnings <= limits::ERRORS {
                let message = "this irregular form is ignored: its row is incomplete";
                let warning = Problem::warning(Lint::IgnoredIrregular, message).at(span, "");
                reader.report(warning.help("write the form, the rule and the stem"));
            }
            continue;
        };
        let name = reader.name(&format!("{rule}{suffix}"), file.span_of(rule));
        if let Some(&rule) = ids.get(&name.symbol) {
            if seen.insert((rule, stem, form))
                && let Some(stem) = reader.accept(word(stem, span))
                && let Some(form) = reader.accept(word(form, span))
            {
                irregulars.push(Irregular {
                    rule,
                    stem,
                    form,
                    owner: None,
                    span,
                });
            }
        } else if warnings < limits::ERRORS && reported.insert(name.symbol) {
            warnings += 1;
            reader.report(unknown_rule(reader, grammar, name, rule));
        }
    }
    irregulars
}

/// `name` is the `written` one with the config's suffix.
fn unknown_rule(reader: &Reader<'_>, grammar: &Grammar, name: Name, written: &str) -> Problem {
    let text = reader.text(name);
    let message = format!("the irregular forms for `{text}` are ignored: no such lexical rule");
    let warning =
        Problem::warning(Lint::IgnoredIrregular, message).at(name.span, "the first of them");
    let rules = grammar.rules.iter().map(|rule| reader.text(rule.name));
    let written = written.to_lowercase();
    let mut types = grammar.types.iter().map(|ty| reader.text(ty.name));
    if rules.clone().any(|rule| rule == written) {
        warning
            .note(format!(
                "the config's `irregular-form-rule-suffix` makes `{text}` of `{written}`"
            ))
            .help("take that setting out, or leave the suffix off in the table")
    } else if let Some(ty) = types.find(|&ty| ty == text || ty == written) {
        warning
            .note(format!("`{ty}` is a type"))
            .help("name a rule: an instance of the status `lex-rule`")
    } else {
        warning.suggest(text, rules, "define the rule, or remove its rows")
    }
}
