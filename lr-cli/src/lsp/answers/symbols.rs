//! Takes a file, gives its outline: its statements, and under a type what it declares.

use lr_compiler::editor::{Class, Extent, Mark, NameKind, Role, Statement};
use lsp_types::{
    DocumentSymbol, DocumentSymbolParams, DocumentSymbolResponse, Location, SymbolInformation,
    SymbolKind, Uri,
};

use super::view::{WholeFile, may_introduce};
use crate::lsp::convert;

pub fn outline(file: &WholeFile, params: DocumentSymbolParams) -> DocumentSymbolResponse {
    let statements = file.document.statements().iter();
    let symbols = statements.filter_map(|statement| of_statement(file, statement));
    if file.abilities.nests_symbols {
        return DocumentSymbolResponse::Nested(symbols.collect());
    }
    let mut flat = Vec::new();
    for symbol in symbols {
        let uri = &params.text_document.uri;
        flat.push(flattened(&symbol, None, uri));
        let children = symbol.children.iter().flatten();
        flat.extend(children.map(|child| flattened(child, Some(&symbol.name), uri)));
    }
    DocumentSymbolResponse::Flat(flat)
}

fn of_statement(file: &WholeFile, statement: &Statement) -> Option<DocumentSymbol> {
    let (document, subject) = (&file.document, statement.subject?);
    let is_declared = |mark: &&Mark| match mark.class {
        Class::Name(NameKind::Feature, Role::Declares) => {
            let names = document.name(subject).zip(document.name(**mark));
            names.is_some_and(|(ty, feature)| {
                may_introduce(file.knowledge.as_deref(), &ty, &feature)
            })
        }
        Class::Name(_, role) => role == Role::Declares,
        _ => false,
    };
    let mut children: Vec<DocumentSymbol> = Vec::new();
    for &mark in document
        .marks_in(statement.extent)
        .iter()
        .filter(is_declared)
    {
        children.extend(symbol(file, mark, mark.extent));
    }
    // Several paths may start with one feature.
    children.dedup_by(|one, other| one.name == other.name && one.kind == other.kind);
    Some(DocumentSymbol {
        children: (!children.is_empty()).then_some(children),
        ..symbol(file, subject, statement.extent)?
    })
}

#[expect(deprecated, reason = "the field has to be given")]
fn symbol(file: &WholeFile, name: Mark, whole: Extent) -> Option<DocumentSymbol> {
    let Class::Name(kind, role) = name.class else {
        return None;
    };
    let text = &file.document.text;
    Some(DocumentSymbol {
        name: file.document.spelling(name).to_owned(),
        detail: (role == Role::Uses).then(|| "added constraint".to_owned()),
        kind: match kind {
            NameKind::Type => SymbolKind::CLASS,
            NameKind::Feature => SymbolKind::FIELD,
            NameKind::Template => SymbolKind::CONSTRUCTOR,
            NameKind::Rule => SymbolKind::FUNCTION,
            NameKind::Entry => SymbolKind::CONSTANT,
            NameKind::Instance => SymbolKind::OBJECT,
            NameKind::Letters | NameKind::Map => SymbolKind::ENUM,
        },
        tags: None,
        deprecated: None,
        range: convert::range_in(text, whole),
        selection_range: convert::range_in(text, name.extent),
        children: None,
    })
}

#[expect(deprecated, reason = "the field has to be given")]
fn flattened(symbol: &DocumentSymbol, container: Option<&str>, uri: &Uri) -> SymbolInformation {
    SymbolInformation {
        name: symbol.name.clone(),
        kind: symbol.kind,
        tags: None,
        deprecated: None,
        location: Location::new(uri.clone(), symbol.range),
        container_name: container.map(str::to_owned),
    }
}
