//! A rule's `+POSITION`: what it asks of the edges that it matches, and where its outputs go.

use smallvec::{SmallVec, smallvec};

use super::chart::{Chart, EdgeId, Span, VertexId};
use crate::format::text::{MappingRule, Operand, Position, Relation};
use crate::ids::Id;

/// `None` for an output, and for a spot that has no edge yet.
#[inline]
fn span_of<T>(chart: &Chart<T>, operand: &Operand, matched: &[EdgeId]) -> Option<Span> {
    let point = |at| Span { start: at, end: at };
    match *operand {
        Operand::Spot { number } => matched.get(number).map(|&id| chart.edges[id].span),
        Operand::Output { .. } => None,
        Operand::Start => Some(point(chart.whole.start)),
        Operand::End => Some(point(chart.whole.end)),
    }
}

/// Whether the last of the matched edges lies as it should to those before it.
#[inline]
pub(super) fn allow<T>(
    chart: &mut Chart<T>,
    rule: &MappingRule,
    matched: &[EdgeId],
    work: &mut usize,
) -> bool {
    let newest = Operand::Spot {
        number: matched.len() - 1,
    };
    rule.positions.iter().all(|position| {
        if position.left != newest && position.right != newest {
            return true;
        }
        let left = span_of(chart, &position.left, matched);
        let Some((left, right)) = left.zip(span_of(chart, &position.right, matched)) else {
            return true;
        };
        match position.relation {
            Relation::Meets => left.end == right.start,
            Relation::Precedes => chart.leads(left.end, right.start, work),
            Relation::Covers => {
                chart.rank(right.end) <= chart.rank(left.end)
                    && chart.leads(left.start, right.start, work)
                    && chart.leads(right.end, left.end, work)
            }
        }
    })
}

/// The edges that the next spot can take, if the matched ones tell where to look.
pub(super) fn nearby<T>(
    chart: &mut Chart<T>,
    rule: &MappingRule,
    matched: &[EdgeId],
    work: &mut usize,
) -> Option<SmallVec<[EdgeId; 16]>> {
    let next = Operand::Spot {
        number: matched.len(),
    };
    rule.positions.iter().find_map(|position| {
        if position.left == next && position.relation == Relation::Meets {
            let right = span_of(chart, &position.right, matched)?;
            return Some(SmallVec::from_slice(chart.arriving(right.start)));
        }
        let left = span_of(chart, &position.left, matched).filter(|_| position.right == next)?;
        match position.relation {
            Relation::Meets => Some(SmallVec::from_slice(chart.leaving(left.end))),
            Relation::Covers => Some(chart.within(left, work)),
            Relation::Precedes => None,
        }
    })
}

#[derive(Clone, Copy, Default)]
struct Ends {
    start: Option<VertexId>,
    end: Option<VertexId>,
}

/// The spans of a rule's outputs. Two outputs that meet get a new vertex between them.
pub(super) fn place<T>(
    chart: &mut Chart<T>,
    rule: &MappingRule,
    matched: &[EdgeId],
) -> SmallVec<[Span; 2]> {
    let mut outputs: SmallVec<[Ends; 2]> = smallvec![Ends::default(); rule.outputs().len()];
    let old_vertices = chart.vertex_count();
    for Position {
        left,
        relation,
        right,
    } in &rule.positions
    {
        let known = span_of(chart, left, matched).or(span_of(chart, right, matched));
        match (left, relation, right, known) {
            (
                &Operand::Output { number },
                Relation::Meets,
                &Operand::Output { number: next },
                _,
            ) => {
                let shared = outputs[number].end.into_iter().chain(outputs[next].start);
                let shared = { shared }.find(|vertex| vertex.index() >= old_vertices);
                let between = shared.unwrap_or_else(|| chart.add_vertex());
                (outputs[number].end, outputs[next].start) = (Some(between), Some(between));
            }
            (&Operand::Output { number }, Relation::Meets, _, Some(span)) => {
                outputs[number].end = Some(span.start);
            }
            (_, Relation::Meets, &Operand::Output { number }, Some(span)) => {
                outputs[number].start = Some(span.end);
            }
            (&Operand::Output { number }, Relation::Covers, _, Some(span)) => {
                let Ends { start, end } = &mut outputs[number];
                let is_before = |one: VertexId, other: VertexId| {
                    one.max(other).index() < old_vertices && chart.rank(one) < chart.rank(other)
                };
                if start.is_none_or(|start| is_before(span.start, start)) {
                    *start = Some(span.start);
                }
                if end.is_none_or(|end| is_before(end, span.end)) {
                    *end = Some(span.end);
                }
            }
            (_, Relation::Covers, &Operand::Output { number }, Some(span)) => {
                outputs[number].start.get_or_insert(span.start);
                outputs[number].end.get_or_insert(span.end);
            }
            _ => {}
        }
    }
    let span = |ends: &Ends| {
        let (start, end) = ends
            .start
            .zip(ends.end)
            .expect("the compiler has checked that each output has both its ends");
        Span { start, end }
    };
    outputs.iter().map(span).collect()
}
