//! Takes the tokens that come in, gives those that are looked up.

use std::ops::Range;

use super::chart::{Chart, Span, VertexId};
use super::error::{ScanError, Scanned};
use super::firing::Trace;
use super::input::InputToken;
use super::lattice::Token;
use super::mapping::Mapper;
use super::rewriter::rewrite;
use crate::format::text::TextRules;
use crate::ids::{Id, TypeId};
use crate::{Lexicon, Structure, limits};

/// The vertices of each token, numbered from 0 without gaps, and how many vertices there are.
fn renumbered(mut spans: Vec<Range<usize>>) -> (Vec<Range<usize>>, usize) {
    let mut used = Vec::from_iter(spans.iter().flat_map(|span| [span.start, span.end]));
    used.sort_unstable();
    used.dedup();
    let number = |vertex| used.partition_point(|&other| other < vertex);
    for span in &mut spans {
        *span = number(span.start)..number(span.end);
    }
    (spans, used.len())
}

fn chart_of<T>(
    inputs: &[InputToken],
    mut item: impl FnMut(usize) -> Scanned<T>,
) -> Scanned<Chart<T>> {
    if inputs.len() > limits::LINE_TOKENS {
        return Err(ScanError::too_many("tokens", limits::LINE_TOKENS));
    }
    let (mut spans, mut end) = (Vec::new(), 0_usize);
    for input in inputs {
        if input.tags.len() > limits::TOKEN_TAGS {
            return Err(ScanError::too_many("tags on a token", limits::TOKEN_TAGS));
        }
        let span = input.vertices.clone().unwrap_or(end..end.saturating_add(1));
        end = span.end;
        spans.push(span);
    }
    let (spans, vertices) = renumbered(spans);
    let mut chart = Chart::new(vertices);
    for (number, span) in spans.iter().enumerate() {
        let [start, end] = [span.start, span.end].map(VertexId::from_index);
        chart.add(Span { start, end }, item(number)?);
    }
    // Vertices may have any numbers, so long as the tokens do not lead round in a circle.
    if spans.iter().any(|span| span.is_empty()) {
        if !chart.sort() {
            let message = "a token ends at the vertex where it starts, or at an earlier one";
            return Err(ScanError::Input(message.to_owned()));
        }
        chart.find_ends();
    }
    Ok(chart)
}

fn in_order<'l, T>(chart: &Chart<T>, mut token: impl FnMut(&T) -> Token<'l>) -> Vec<Token<'l>> {
    let edges = chart.live().iter().map(|&id| &chart.edges[id]);
    let ranks = |span: Span| chart.rank(span.start)..chart.rank(span.end);
    let (spans, _) = renumbered(edges.clone().map(|edge| ranks(edge.span)).collect());
    let mut placed = Vec::from_iter(spans.into_iter().zip(edges));
    placed.sort_by_key(|(span, _)| (span.start, span.end));
    let tokens = placed.into_iter().map(|(vertices, edge)| Token {
        vertices,
        ..token(&edge.item)
    });
    tokens.collect()
}

pub(super) fn unmapped<'l>(inputs: &[InputToken]) -> Scanned<Vec<Token<'l>>> {
    let chart = chart_of(inputs, |number| Ok(&inputs[number]))?;
    Ok(in_order(&chart, |input| Token {
        vertices: 0..0,
        characters: input.characters.clone(),
        form: input.form.clone(),
        structure: None,
        skeleton: None,
    }))
}

/// `ty` is the type of tokens.
pub(super) fn mapped<'l>(
    (lexicon, rules, ty): (&'l Lexicon<'l>, &TextRules, TypeId),
    mut mapper: Mapper<'_, 'l>,
    inputs: &[InputToken],
    trace: &mut Trace<'l>,
) -> Scanned<Vec<Token<'l>>> {
    let mut chart = chart_of(inputs, |number| mapper.token(ty, number, &inputs[number]))?;
    rewrite(&mut chart, &rules.token_rules, &mut mapper, trace)?;
    if chart.live().len() > limits::MAPPED_TOKENS {
        let what = "tokens after token mapping";
        return Err(ScanError::too_many(what, limits::MAPPED_TOKENS));
    }
    Ok(in_order(&chart, |token| {
        let graph = mapper.graph(token);
        let (form, characters) = mapper.read(&graph);
        Token {
            vertices: 0..0,
            characters,
            form: form.to_owned(),
            structure: Some(Structure::new(lexicon, graph)),
            skeleton: Some(token.skeleton),
        }
    }))
}
