//! Takes a cursor, gives where the name or the file there is defined, or where the name is used.

use lr_compiler::editor::{self, Member};
use lsp_types::{GotoDefinitionParams, Location, Range, ReferenceParams};

use super::view::{Mention, View};
use crate::lsp::convert;

pub fn definition(view: View, params: GotoDefinitionParams) -> Option<Vec<Location>> {
    let offset = view.offset(params.text_document_position_params.position);
    let mut links = view.document.links().iter();
    if let Some(link) = links.find(|link| link.extent.touches(offset)) {
        let path = editor::identity(&editor::linked_path(&view.member.reached_as, link));
        let uri = view.files.uri(&view.project.members.get(&path)?.path)?;
        return Some(vec![Location::new(uri, Range::default())]);
    }
    let (_, name) = view.document.name_at(offset)?;
    Some(locations(view, &view.definitions(&name)))
}

pub fn references(view: View, params: ReferenceParams) -> Option<Vec<Location>> {
    let offset = view.offset(params.text_document_position.position);
    let (_, name) = view.document.name_at(offset)?;
    let mut mentions = view.mentions(&name);
    if !params.context.include_declaration {
        for definition in view.definitions(&name) {
            mentions.retain(|it| it.mark != definition.mark || !is_in(it, definition.member));
        }
    }
    Some(locations(view, &mentions))
}

fn is_in(mention: &Mention, member: &Member) -> bool {
    std::ptr::eq(mention.member, member)
}

fn locations(view: View, mentions: &[Mention]) -> Vec<Location> {
    let mut locations = Vec::with_capacity(mentions.len());
    for of_file in mentions.chunk_by(|one, other| is_in(one, other.member)) {
        let member = of_file[0].member;
        if let Some(uri) = view.files.uri(&member.path) {
            let range = |it: &Mention| convert::range_in(&member.document.text, it.mark.extent);
            locations.extend(
                of_file
                    .iter()
                    .map(|it| Location::new(uri.clone(), range(it))),
            );
        }
    }
    locations
}
