//! Takes a cursor, gives the names that can stand there. The editor picks among them by what has
//! been typed.

use std::collections::HashSet;

use lr_compiler::editor::{Class, Fit, Gap, KEYWORDS, Name, NameKind, Role, Wanted};
use lsp_types::{CompletionItem, CompletionItemKind, CompletionParams, TextEdit};

use super::view::View;
use crate::lsp::convert;

struct Offer<'w> {
    name: &'w str,
    /// `None` where no compilation tells.
    fit: Option<Fit>,
    introducer: Option<&'w str>,
}

pub fn completion(view: View, params: CompletionParams) -> Vec<CompletionItem> {
    let offset = view.offset(params.text_document_position.position);
    let Some(gap) = view.document.gap_at(offset) else {
        return Vec::new();
    };
    // The period that ends a statement asks for no keyword.
    let follows_period = view.document.text.as_str()[..offset].ends_with('.');
    let (kind, offers) = match gap.sketch.wanted {
        Wanted::Keyword if !follows_period => (None, KEYWORDS.map(unjudged).into()),
        Wanted::Keyword | Wanted::Nothing => return Vec::new(),
        Wanted::Name(kind) | Wanted::At(kind, _) => (Some(kind), names(view, &gap, kind)),
    };
    let range = convert::range_in(&view.document.text, gap.word);
    let item = |offer: Offer| {
        let rank = match offer.fit {
            Some(Fit::Direct) => 0,
            Some(Fit::Compatible) => 1,
            None => 2,
        };
        CompletionItem {
            label: offer.name.to_owned(),
            kind: Some(item_kind(kind)),
            detail: offer.introducer.map(|ty| format!("of {ty}")),
            sort_text: Some(format!("{rank}{}", offer.name)),
            text_edit: Some(TextEdit::new(range, offer.name.to_owned()).into()),
            ..CompletionItem::default()
        }
    };
    let mut items = Vec::from_iter(offers.into_iter().map(item));
    items.sort_by(|one, other| one.sort_text.cmp(&other.sort_text));
    items
}

fn unjudged(name: &str) -> Offer<'_> {
    Offer {
        name,
        fit: None,
        introducer: None,
    }
}

/// Those that fit by the last good compilation, and those that were written since.
fn names<'w>(view: View<'w>, gap: &Gap, kind: NameKind) -> Vec<Offer<'w>> {
    let knowledge = view.knowledge;
    let mut offers = Vec::new();
    if let Some(knowledge) = knowledge {
        let template = |name: &Name| {
            let definition = *view.definitions(name).first()?;
            Some(definition.member.document.sketch(definition.statement()?))
        };
        let fitting = knowledge.fitting(&gap.sketch, &template).into_iter();
        offers.extend(fitting.map(|it| Offer {
            name: it.name,
            fit: Some(it.fit),
            introducer: it.introducer,
        }));
    }
    let mut seen = HashSet::new();
    for member in &view.project.members.files {
        let document = &member.document;
        for &mark in document.marks() {
            let is_declared =
                matches!(mark.class, Class::Name(it, role) if it == kind && role != Role::Uses);
            let is_being_typed = std::ptr::eq(member, view.member) && mark.extent == gap.word;
            if is_declared
                && !is_being_typed
                && let Some(name) = document.name(mark)
                && !knowledge.is_some_and(|knowledge| knowledge.knows(&name))
                && seen.insert(name)
            {
                offers.push(unjudged(document.spelling(mark)));
            }
        }
    }
    offers
}

fn item_kind(kind: Option<NameKind>) -> CompletionItemKind {
    match kind {
        None => CompletionItemKind::KEYWORD,
        Some(NameKind::Type) => CompletionItemKind::CLASS,
        Some(NameKind::Feature) => CompletionItemKind::FIELD,
        Some(NameKind::Template) => CompletionItemKind::CONSTRUCTOR,
        Some(NameKind::Rule) => CompletionItemKind::FUNCTION,
        Some(_) => CompletionItemKind::CONSTANT,
    }
}
