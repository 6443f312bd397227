//! Takes a compiled grammar, gives its tables for running text.

use std::cmp::Reverse;

use lr_runtime::internal::format::text::{Letters, Text, TextRules};

use super::expression::Expressions;
use super::mapping_rule::RuleCompiler;
use super::{layout, lexical, tokenizer};
use crate::emit::Compilation;
use crate::model::{MappingStage, Term};
use crate::read::repp::read_tokenizer;
use crate::source::{self, Lint, Problem, Sources, Span};

/// An `.lr` grammar needs none. Faults are kept in the tables for whoever scans, and are added to
/// `warnings`. Missing files are not: grammars are often passed on without their tokenizer.
pub fn add_tables(
    compilation: &mut Compilation,
    sources: &mut Sources,
    warnings: &mut Vec<Problem>,
) {
    if !compilation.grammar.config.is_empty() {
        let text = tables(compilation, sources, warnings);
        compilation.tables.extend(text.to_bytes());
    }
}

fn tables(compilation: &Compilation, sources: &mut Sources, warnings: &mut Vec<Problem>) -> Text {
    let (mut faults, absent) = (Vec::new(), sources.absent.len());
    let rules = rules(compilation, sources, &mut faults, warnings);
    warnings.extend(faults.extract_if(.., |problem| problem.lint.is_some()));
    let Some(rules) = rules.filter(|_| faults.is_empty()) else {
        let shown = source::diagnostics(faults.clone(), sources, &[]);
        let shown = Vec::from_iter(shown.iter().map(|fault| fault.body()));
        if sources.absent.len() == absent && compilation.grammar.mapping_gaps.is_empty() {
            warnings.extend(faults.into_iter().map(|fault| Problem {
                lint: Some(Lint::FaultyTokenizer),
                ..fault.note("this grammar cannot read running text")
            }));
        }
        let message = without_folder(shown.join("\n\n"), sources);
        return Text::Fault { message };
    };
    Text::Rules { rules }
}

/// The tables must be the same wherever the grammar lies, so paths count from its own folder.
fn without_folder(mut message: String, sources: &Sources) -> String {
    let read = sources.files.iter().map(|file| &file.path);
    let mut paths = Vec::from_iter(read.chain(&sources.absent));
    let Some(folder) = paths.first().and_then(|first| first.parent()) else {
        return message;
    };
    // One path may be the start of another.
    paths.sort_by_key(|path| Reverse(path.as_os_str().len()));
    for path in paths {
        let mut above = folder.ancestors().enumerate();
        let relative = above.find_map(|(steps, above)| {
            let rest = path.strip_prefix(above).ok()?;
            Some(format!("{}{}", "../".repeat(steps), rest.display()))
        });
        if let Some(relative) = relative {
            message = message.replace(&path.display().to_string(), &relative);
        }
    }
    message
}

fn rules(
    compilation: &Compilation,
    sources: &mut Sources,
    faults: &mut Vec<Problem>,
    warnings: &mut Vec<Problem>,
) -> Option<TextRules> {
    let (scope, grammar) = (compilation.scope(), &compilation.grammar);
    let written = read_tokenizer(grammar, sources, faults);
    faults.extend(grammar.mapping_gaps.iter().map(|&span| {
        Problem::error("some mapping rules are missing or cannot be read")
            .at(span, "")
            .help("running text needs all of them")
    }));
    let (mut rules, mut expressions) = (TextRules::default(), Expressions::default());
    tokenizer::add(&written, &mut rules, &mut expressions, faults);

    let layouts = layout::of_tokens(scope).and_then(|token| Ok((token, layout::of_rules(scope)?)));
    let (token, layout) = layouts.map_err(|fault| faults.push(fault)).ok()?;
    let packed = compilation.image().signature;
    let mut compiler = RuleCompiler {
        scope,
        sources,
        packed: &packed,
        layout,
        expressions: &mut expressions,
        used: Vec::new(),
    };
    let mut of_stage = |stage| {
        let peers = Vec::from_iter(grammar.mapping_rules.iter().filter(|it| it.stage == stage));
        let compiled = peers.iter().map(|it| compiler.compile(it, &peers, faults));
        Vec::from_iter(compiled).into_iter().collect::<Option<_>>()
    };
    let token_rules = match token.ty {
        Some(_) => of_stage(MappingStage::Tokens),
        None => Some(Default::default()),
    };
    rules.filter_rules = of_stage(MappingStage::Words)?;
    // An expression in a type is not astray if a rule inherits it.
    warnings.retain(|warning| {
        let is_used = |label: &(Span, String)| compiler.used.contains(&label.0);
        warning.lint != Some(Lint::StrayRegex) || !warning.labels.iter().any(is_used)
    });
    (rules.token, rules.token_rules) = (token, token_rules?);
    rules.expressions = expressions.all;
    rules.respells_generics = layout::switch(scope, "generics-overwrite-orth").is_some();
    for constraint in grammar.types.iter().flat_map(|ty| &ty.constraints) {
        constraint.walk(&mut |term| {
            if let Term::Text(text, _) = term {
                rules.constant_letters = rules.constant_letters.with(Letters::of(text));
            }
        });
    }
    lexical::add(compilation, &packed, &mut rules);
    Some(rules)
}
