//! Takes the outline of a text and a changed text; gives the new outline. It scans only the
//! statements around the change, since a whole lexicon takes too long for each key.

use super::scanner::Scanner;
use crate::explain::editor::outline::{Content, Extent, Link, Mark, Outline, Statement};
use crate::source::limits;

/// The scanner looks three tokens ahead, and a statement may be a single token.
const STATEMENTS_LOOKED_AHEAD: usize = 4;

pub fn outline_again(old: &Outline, old_text: &str, text: &str, content: Content) -> Outline {
    let (same_start, same_end) = shared_ends(old_text.as_bytes(), text.as_bytes());
    let kept = unaffected(&old.statements, &text.as_bytes()[..same_start]);
    let start = old.statements[..kept]
        .last()
        .map_or(0, |it| it.extent.end());
    let mut outline = Outline::default();
    let mut scanner = Scanner::new(text, start, content);
    if kept > 0 {
        append(&mut outline, old, Extent::new(0, start), 0);
        scanner.environments = environments(&old.statements[..=kept]);
    }

    let growth = text.len() as isize - old_text.len() as isize;
    let mut may_rejoin = true;
    while !scanner.is_at_end() {
        let is_setting = scanner.content() == Content::Settings;
        scanner.statement();
        let end = scanner.previous.end;
        if !may_rejoin || is_setting || end < text.len() - same_end {
            continue;
        }
        let old_end = end.wrapping_add_signed(-growth);
        let Some(next) = statement_after(&old.statements, old_end) else {
            continue;
        };
        if scanner.environments == environments(&old.statements[..=next]) {
            append(&mut outline, &scanner.outline, Extent::new(start, end), 0);
            append(
                &mut outline,
                old,
                Extent::new(old_end, old_text.len()),
                growth,
            );
            return outline;
        }
        // A `:begin` or an `:end` has changed, and with it all that follows.
        may_rejoin = false;
    }
    append(
        &mut outline,
        &scanner.outline,
        Extent::new(start, text.len()),
        0,
    );
    outline
}

/// How many bytes are the same at the start, and how many of the others at the end.
fn shared_ends(old: &[u8], new: &[u8]) -> (usize, usize) {
    // Whole blocks are compared many times as fast as bytes. It does no harm to count too few.
    const BLOCK: usize = 64;
    let is_same = |(old, new): &(&[u8], &[u8])| old == new;
    let blocks = old.chunks_exact(BLOCK).zip(new.chunks_exact(BLOCK));
    let start = blocks.take_while(is_same).count() * BLOCK;
    let blocks = (old[start..].rchunks_exact(BLOCK)).zip(new[start..].rchunks_exact(BLOCK));
    (start, blocks.take_while(is_same).count() * BLOCK)
}

/// The number of first statements whose scan has seen nothing beyond `same`.
fn unaffected(statements: &[Statement], same: &[u8]) -> usize {
    // The lexer looks through several lines for a closing sign, and a letter set has two.
    let mut line_ends = (0..same.len()).rev().filter(|&at| same[at] == b'\n');
    let safe = line_ends.nth(2 * limits::TDL_STRING_LINES).unwrap_or(0);
    let before = statements.partition_point(|it| it.extent.end() < safe);
    let before = &statements[..before.saturating_sub(STATEMENTS_LOOKED_AHEAD)];
    before
        .iter()
        .rposition(ends_cleanly)
        .map_or(0, |last| last + 1)
}

/// The lexer for a setting's values may have read the next token too.
fn ends_cleanly(statement: &Statement) -> bool {
    statement.content != Content::Settings
}

/// The statement that follows the one with this end.
fn statement_after(statements: &[Statement], end: usize) -> Option<usize> {
    let found = statements
        .binary_search_by_key(&end, |it| it.extent.end())
        .ok()?;
    (ends_cleanly(&statements[found]) && found + 1 < statements.len()).then_some(found + 1)
}

/// Those that are open where the last statement starts.
fn environments(statements: &[Statement]) -> Vec<Content> {
    let mut open = Vec::new();
    for statement in statements {
        open.truncate(statement.depth);
        open.push(statement.content);
    }
    open
}

/// Adds what starts in `part` of `from`, moved by `shift`.
fn append(outline: &mut Outline, from: &Outline, part: Extent, shift: isize) {
    let moved = |extent: Extent| {
        let [start, end] = [extent.start(), extent.end()].map(|at| at.wrapping_add_signed(shift));
        Extent::new(start, end)
    };
    let mark = |mark: &Mark| Mark {
        extent: moved(mark.extent),
        ..*mark
    };
    let statement = |statement: &Statement| Statement {
        extent: moved(statement.extent),
        subject: statement.subject.as_ref().map(mark),
        ..*statement
    };
    let link = |link: &Link| Link {
        extent: moved(link.extent),
        ..link.clone()
    };
    let marks = starting_in(part, &from.marks, |it| it.extent);
    outline.marks.extend(marks.iter().map(mark));
    let statements = starting_in(part, &from.statements, |it| it.extent);
    outline.statements.extend(statements.iter().map(statement));
    let links = starting_in(part, &from.links, |it| it.extent);
    outline.links.extend(links.iter().map(link));
}

fn starting_in<T>(part: Extent, items: &[T], extent: fn(&T) -> Extent) -> &[T] {
    let before = |offset| items.partition_point(|item| extent(item).start() < offset);
    &items[before(part.start())..before(part.end())]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::explain::editor::outline::NameKind;
    use crate::explain::editor::scan::outline;

    const LR: &str = r#"type t [ F t ] > ü, v. ; a comment
include "more.lr". template p(#a) := [ F.F #a / ~v ].
entry e "e f" head 1 := @p(< t, ... > ++ #b) | t.
rule r := t => new t suffix "{C}" -> "{m(C)}". irregular r e -> "x". set index := F.F.
"#;
    const TDL: &str = r#":begin :type. t := u & """ doc """ [ F.G < #a, 'b . #c >, H ^x$ ]. :end :type.
#| a comment |# :begin :instance :status lex-rule. ; another
%(letter-set (!v aé)) r := %suffix (* s) t & [ F "two
lines" ]. :include "more".
:begin :config. orth-path := F.G roots := a b. :end :config. e.g. := t. :end :instance. t :+ u.
"#;

    /// Each text is the last one with a random part replaced by a part of the sample.
    fn assert_same_as_whole_scans(sample: &str, content: Content) {
        let mut seed = 1_u64;
        let mut below = |end: usize| {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (seed >> 33) as usize % end
        };
        let mut part = |text: &str| {
            let start = text.floor_char_boundary(below(text.len()));
            let longest = [2, 5, 40][below(3)];
            start..text.floor_char_boundary(start + below(longest))
        };
        for _ in 0..40 {
            let mut text = sample.repeat(limits::TDL_STRING_LINES);
            let mut last = outline(&text, content);
            for _ in 0..30 {
                let old = text.clone();
                text.replace_range(part(&old), &sample[part(sample)]);
                last = outline_again(&last, &old, &text, content);
                assert!(last == outline(&text, content), "from\n{old}\nto\n{text}");
            }
        }
    }

    #[test]
    fn scanning_around_a_change_gives_what_a_whole_scan_does() {
        assert_same_as_whole_scans(LR, Content::Lr);
        assert_same_as_whole_scans(TDL, Content::Tdl(NameKind::Entry));
        assert_same_as_whole_scans(TDL, Content::Settings);
    }
}
