//! What an editor needs of the readers: their lexers, their way from a written path to a file, and
//! the text of a file as an editor shows it.

use std::fs;
use std::path::Path;

use encoding_rs::Encoding;

pub use super::cursor::{Kind, Lexer, Token, is_space};
use super::decode::{self, Content};
pub use super::files::{beside, has_extension, identity};
pub use super::lr::lexer::next_token as next_lr_token;
use super::root::language;
pub use super::tdl::lexer::{
    defined_name_end, next_setting_token, next_token as next_tdl_token, unescape,
};
use crate::source::limits;

/// The text of a saved file without its byte-order mark. Unlike the compiler's text, it has the
/// file's own accents, so columns count as in an editor.
pub fn saved_text(path: &Path) -> Option<String> {
    let found = fs::metadata(path).ok()?;
    if !found.is_file() || found.len() > limits::FILE_BYTES {
        return None;
    }
    let bytes = fs::read(path).ok()?;
    if let Some((encoding, _)) = Encoding::for_bom(&bytes) {
        return Some(encoding.decode_with_bom_removal(&bytes).0.into_owned());
    }
    Some(match std::str::from_utf8(&bytes) {
        Ok(text) if !text.contains('\0') => text.to_owned(),
        _ => decode::decode(&bytes, Content::Grammar, language(path)).text,
    })
}
