//! Takes the table of irregular forms that a config names; gives its rows for the known rules.

use rustc_hash::{FxHashMap, FxHashSet};

use super::config::Config;
use crate::diagnostic::{Lint, Problem};
use crate::limits;
use crate::model::{Irregular, RuleDef, Symbol};
use crate::read::decode::Content;
use crate::read::files::{File, beside};
use crate::read::reader::{Reader, word};
use crate::source::Span;

pub fn load(reader: &mut Reader<'_>, config: &Config, root: &File) -> Option<File> {
    if let Some(named) = config.value(reader, "irregular-forms") {
        let path = reader.path_at(named.span, &named.text);
        return reader.load(&path, named.span, Content::Grammar);
    }
    let path = beside(&root.path, "../irregs.tab");
    if !path.exists() {
        reader.sources.absent.push(path);
        return None;
    }
    reader.load(&path, Span::NOWHERE, Content::Grammar)
}

/// A row is a form, a rule less its `suffix`, and a stem. ACE ignores whatever follows them.
pub fn read(
    reader: &mut Reader<'_>,
    file: &File,
    suffix: &str,
    rules: &[RuleDef],
) -> Vec<Irregular> {
    let indexes: FxHashMap<Symbol, usize> = (rules.iter().zip(0..))
        .map(|(rule, index)| (rule.name.symbol, index))
        .collect();
    let mut reported = reader.broken.clone();
    let mut warnings = 0;
    let mut seen = FxHashSet::default();
    let mut irregulars = Vec::new();
    for line in file.text.lines().map(str::trim) {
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
        if let Some(&rule) = indexes.get(&name.symbol) {
            if seen.insert((rule, stem, form))
                && let Some(stem) = reader.accept(word(stem, span))
                && let Some(form) = reader.accept(word(form, span))
            {
                irregulars.push(Irregular { rule, stem, form });
            }
        } else if warnings < limits::ERRORS && reported.insert(name.symbol) {
            warnings += 1;
            let text = reader.text(name);
            let message =
                format!("the irregular forms for `{text}` are ignored: no such lexical rule");
            let known = rules.iter().map(|rule| reader.text(rule.name));
            let warning = Problem::warning(Lint::IgnoredIrregular, message)
                .at(name.span, "the first of them")
                .suggest(text, known, "define the rule, or remove its rows");
            reader.report(warning);
        }
    }
    irregulars
}
