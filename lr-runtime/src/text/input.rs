//! Tokens as they come in, from a tokenizer or from the caller.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

/// One of the caller's own tokens; see [`Scanner::scan_tokens`](crate::Scanner::scan_tokens).
///
/// ```
/// let dogs = lr_runtime::InputToken::new("dogs").characters(4..8).tag("NNS", 0.9).tag("VBZ", 0.1);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct InputToken {
    pub(super) form: String,
    pub(super) vertices: Option<Range<usize>>,
    pub(super) characters: Option<Range<usize>>,
    pub(super) tags: Vec<(String, f64)>,
    /// What a YY token calls itself. Others are numbered from 0.
    pub(super) id: Option<i64>,
}

impl InputToken {
    /// A token that comes right after the one before it.
    pub fn new(form: impl Into<String>) -> Self {
        InputToken {
            form: form.into(),
            vertices: None,
            characters: None,
            tags: Vec::new(),
            id: None,
        }
    }

    /// Puts it between two vertices, so that tokens can be alternatives to each other.
    #[must_use]
    pub fn vertices(mut self, vertices: Range<usize>) -> Self {
        self.vertices = Some(vertices);
        self
    }

    /// Says where it stands in the text.
    #[must_use]
    pub fn characters(mut self, characters: Range<usize>) -> Self {
        self.characters = Some(characters);
        self
    }

    /// Adds a part of speech. The likeliest should come first.
    #[must_use]
    pub fn tag(mut self, tag: impl Into<String>, probability: f64) -> Self {
        self.tags.push((tag.into(), probability));
        self
    }

    pub(super) fn bytes(&self) -> usize {
        self.form.len() + self.tags.iter().map(|(tag, _)| tag.len()).sum::<usize>()
    }
}

/// Unicode's words and signs (UAX 29).
pub(super) fn words_and_signs(text: &str) -> Vec<InputToken> {
    let (mut tokens, mut end) = (Vec::new(), 0);
    for part in text.split_word_bounds() {
        let start = end;
        end += part.chars().count();
        if !part.trim().is_empty() {
            tokens.push(InputToken::new(part).characters(start..end));
        }
    }
    tokens
}
