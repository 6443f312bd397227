//! Reads a string that a mapping rule builds from what it has matched, such as
//! `"${lc(I1:+FORM:1)}s"`.

use lr_runtime::internal::format::text::{Case, Operand, Part, Template};

use super::positions::Counts;

/// Takes a spot and a path as it is written; gives the number of the pattern there, and how many
/// groups that has.
pub trait Patterns: FnMut(usize, &str) -> Option<(usize, usize)> {}
impl<F: FnMut(usize, &str) -> Option<(usize, usize)>> Patterns for F {}

/// The error says what is wrong.
pub fn read(
    written: &str,
    counts: Counts,
    mut patterns: impl Patterns,
) -> Result<Template, String> {
    let (mut parts, mut rest) = (Vec::new(), written);
    let text = |text: &str| Part::Text {
        text: text.to_owned(),
    };
    while let Some((before, after)) = rest.split_once("${") {
        let reference;
        (reference, rest) = after.split_once('}').ok_or("a `${` is never closed")?;
        parts.extend([text(before), group(reference, counts, &mut patterns)?]);
    }
    parts.push(text(rest));
    Ok(Template {
        written: written.to_owned(),
        parts,
    })
}

fn group(reference: &str, counts: Counts, patterns: &mut impl Patterns) -> Result<Part, String> {
    let within = |function| reference.strip_prefix(function)?.strip_suffix(')');
    let (case, mut rest) = match (within("lc("), within("uc(")) {
        (Some(inner), _) => (Case::Lower, inner),
        (_, Some(inner)) => (Case::Upper, inner),
        _ => (Case::Kept, reference),
    };
    let malformed = || format!("`{reference}` is not written like `I1:+FORM:1`");
    let Operand::Spot { number: spot } = counts.operand(&mut rest)? else {
        return Err(malformed());
    };
    let fields = rest.strip_prefix(':').and_then(|rest| rest.split_once(':'));
    let (path, number) = fields.ok_or_else(malformed)?;
    let number = number.parse().map_err(|_| malformed())?;
    match patterns(spot, path) {
        None => Err(format!("`{reference}` names no regular expression")),
        Some((_, groups)) if number > groups => Err(format!(
            "the regular expression of `{reference}` has no group {number}"
        )),
        Some((pattern, _)) => Ok(Part::Group {
            spot,
            pattern,
            number,
            case,
        }),
    }
}
