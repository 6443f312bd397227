//! Takes a cursor, gives what is known of the name there, in Markdown.

use std::collections::HashSet;

use lr_compiler::editor::{Knowledge, Name, NameKind};
use lr_compiler::inspect::{Alternative, Inspector, Nodes};
use lsp_types::{Hover, HoverContents, HoverParams, MarkupContent, MarkupKind};

use super::view::View;
use crate::listing::shown_path;
use crate::lsp::{convert, limits};
use crate::matrix::{Matrices, text};
use crate::terminal::{self, padding};

pub fn hover(view: View, params: HoverParams) -> Option<Hover> {
    let offset = view.offset(params.text_document_position_params.position);
    let (mark, name) = view.document.name_at(offset)?;
    let known = view.knowledge.and_then(|it| compiled(it, &name));
    let written = written(view, &name);
    if known.is_none() && written.is_none() {
        return None;
    }
    let mut paragraphs = vec![title(&name)];
    paragraphs.extend(known.into_iter().flatten().chain(written));
    Some(Hover {
        contents: HoverContents::Markup(MarkupContent {
            kind: MarkupKind::Markdown,
            value: paragraphs.join("\n\n"),
        }),
        range: Some(convert::range_in(&view.document.text, mark.extent)),
    })
}

fn title(name: &Name) -> String {
    let kind = match name.kind {
        NameKind::Feature => return format!("feature `{}`", name.text.to_uppercase()),
        NameKind::Type => "type",
        NameKind::Template => "template",
        NameKind::Rule => "rule",
        NameKind::Entry => "entry",
        NameKind::Instance => "instance",
        NameKind::Letters => "letters",
        NameKind::Map => "map",
    };
    format!("{kind} `{}`", name.text)
}

fn written(view: View, name: &Name) -> Option<String> {
    let definition = *view.definitions(name).last()?;
    let statement = definition.statement()?;
    let text = definition.member.document.slice(statement.extent);
    Some(block("As written:", text.lines()))
}

fn compiled(knowledge: &Knowledge, name: &Name) -> Option<Vec<String>> {
    let lexicon = knowledge.lexicon();
    let (inspector, name, kind) = (knowledge.inspector(&lexicon), &name.text, name.kind);
    match kind {
        NameKind::Type => of_type(knowledge, inspector, name),
        NameKind::Feature => of_feature(knowledge, inspector, name),
        NameKind::Rule => of_rule(inspector, name),
        NameKind::Entry => of_entry(inspector, name),
        _ => None,
    }
}

fn of_type(knowledge: &Knowledge, inspector: Inspector, name: &str) -> Option<Vec<String>> {
    let mut paragraphs = vec![format!("Supertypes: {}", list(knowledge.supertypes(name)?))];
    let constraint = inspector.constraint(name)?;
    if constraint.features(constraint.roots[0]).next().is_some() {
        paragraphs.push(block(
            "Constraint:",
            matrix(inspector, &constraint)?.lines(),
        ));
    }
    Some(paragraphs)
}

fn of_feature(knowledge: &Knowledge, inspector: Inspector, name: &str) -> Option<Vec<String>> {
    let introducer = knowledge.introducer(name)?;
    let constraint = inspector.constraint(introducer)?;
    let value = constraint.get(constraint.roots[0], inspector.lexicon.feature(name)?.name());
    let value = value.map(|value| format!("Value: `{}`", constraint.title(value)));
    let introduced = format!("Introduced by `{introducer}`");
    Some([introduced].into_iter().chain(value).collect())
}

fn of_rule(inspector: Inspector, name: &str) -> Option<Vec<String>> {
    let rule = inspector.lexicon.rule(name)?;
    let followers = inspector.followers(rule).into_iter().map(|it| it.name());
    let mut transfers =
        Vec::from_iter(inspector.rule_facts(rule).alternatives.iter().map(transfer));
    transfers.dedup();
    let lines = transfers.join(&"or".to_owned());
    Some(vec![
        block("Handed on:", lines.iter().map(String::as_str)),
        format!("Can be followed by: {}", list(followers)),
    ])
}

/// What the rule shares as it is written, then what the compiler adds.
fn transfer(alternative: &Alternative) -> Vec<String> {
    let mut lines = Vec::new();
    for [from, to] in &alternative.shared {
        lines.push(match from == to {
            true => shown_path(from).to_owned(),
            false => format!("{} → {}", shown_path(from), shown_path(to)),
        });
    }
    for each in &alternative.transfers {
        let ty = each.keeps_type.then_some("the type");
        let parts = Vec::from_iter(ty.into_iter().chain(each.features.iter().copied()));
        let (path, species) = (shown_path(&each.path), each.species.join(" | "));
        lines.push(format!("at {path}, of {species}: {}", parts.join(", ")));
    }
    if lines.is_empty() {
        lines.push("nothing".to_owned());
    }
    lines
}

/// Each form once, with the first rules that give it.
fn of_entry(inspector: Inspector, name: &str) -> Option<Vec<String>> {
    let mut words = inspector.lexicon.entry(name)?.words();
    let (mut seen, mut forms) = (HashSet::new(), Vec::new());
    for word in words.by_ref().take(limits::HOVER_SEARCHED_WORDS) {
        if seen.insert(word.form().to_owned()) {
            let rules = Vec::from_iter(word.rules().iter().map(|rule| rule.name()));
            forms.push((word.form().to_owned(), rules.join(" ")));
        }
        if forms.len() == limits::HOVER_FORMS {
            break;
        }
    }
    if forms.is_empty() {
        return Some(vec!["No form was found.".to_owned()]);
    }
    let widest = forms.iter().map(|(form, _)| terminal::width(form)).max()?;
    let line =
        |(form, rules): &(String, String)| format!("{form}{}{rules}", padding(form, widest + 2));
    let mut lines = Vec::from_iter(forms.iter().map(line));
    if words.next().is_some() || words.truncated() {
        lines.push("…".to_owned());
    }
    Some(vec![block("Forms:", lines.iter().map(|it| it.trim_end()))])
}

fn matrix(inspector: Inspector, nodes: &Nodes) -> Option<String> {
    let mut bytes = Vec::new();
    text::write(&mut bytes, &Matrices::new(nodes, inspector.list_types())).ok()?;
    String::from_utf8(bytes).ok()
}

fn list<'n>(names: impl IntoIterator<Item = &'n str>) -> String {
    let names = Vec::from_iter(names.into_iter().map(|name| format!("`{name}`")));
    match names.is_empty() {
        true => "none".to_owned(),
        false => names.join(", "),
    }
}

fn block<'t>(heading: &str, mut lines: impl Iterator<Item = &'t str>) -> String {
    let mut shown = Vec::from_iter(lines.by_ref().take(limits::HOVER_LINES));
    if lines.next().is_some() {
        shown.push("…");
    }
    format!("{heading}\n```\n{}\n```", shown.join("\n"))
}
