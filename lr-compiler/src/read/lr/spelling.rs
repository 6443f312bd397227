//! Takes the letter sets, maps and affix patterns of an `.lr` grammar; gives the model's patterns.

use lr_runtime::internal::ids::{IdVec, LetterMapId, LetterSetId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::letters::letters_of;
use super::pattern::{Brace, Written, WrittenPattern};
use super::statement::Statement;
use crate::model::{Name, Pattern, Piece, Symbol};
use crate::read::reader::{Reader, variable};
use crate::source::{Problem, Span};

#[derive(Default)]
pub struct Alphabet {
    set_ids: FxHashMap<Symbol, LetterSetId>,
    map_ids: FxHashMap<Symbol, (LetterMapId, Span)>,
    pub sets: IdVec<LetterSetId, Vec<String>>,
    pub maps: IdVec<LetterMapId, Vec<(String, String)>>,
    /// The names that are missing for a reason that has been reported.
    reported: FxHashSet<Symbol>,
}

impl Alphabet {
    pub fn gather(
        reader: &mut Reader<'_>,
        statements: &[Statement],
        unread: &FxHashSet<Symbol>,
    ) -> Self {
        let mut all = Alphabet {
            reported: unread.clone(),
            ..Alphabet::default()
        };
        let (mut sets, mut maps) = (FxHashMap::default(), FxHashMap::default());
        for statement in statements {
            match statement {
                Statement::Letters(name, text) if reader.define("letter set", *name, &mut sets) => {
                    let (mut letters, mut seen) = (letters_of(text), FxHashSet::default());
                    letters.retain(|letter| seen.insert(letter.clone()));
                    all.set_ids.insert(name.symbol, all.sets.add(letters));
                }
                Statement::Map(name, pairs) if reader.define("map", *name, &mut maps) => {
                    all.map_ids
                        .insert(name.symbol, (all.maps.add(pairs.clone()), name.span));
                }
                _ => {}
            }
        }
        all
    }

    /// `None` if it has a fault, which has then been reported.
    pub fn resolve(
        &mut self,
        reader: &mut Reader<'_>,
        pattern: &WrittenPattern,
    ) -> Option<Pattern> {
        let mut variables = Vec::new();
        let mut side = |side: &[Written]| -> Option<Vec<Piece>> {
            let piece = |written: &Written| match written {
                Written::Letter(letter) => Some(Piece::Exactly(*letter)),
                Written::Brace(brace) => self.piece(reader, brace, &mut variables),
            };
            side.iter().map(piece).collect()
        };
        Some(Pattern {
            from: side(&pattern.from)?,
            to: side(&pattern.to)?,
        })
    }

    fn piece(
        &mut self,
        reader: &mut Reader<'_>,
        brace: &Brace,
        variables: &mut Vec<(Option<Symbol>, usize, bool)>,
    ) -> Option<Piece> {
        let id = reader.accept(variable(variables, brace.key(), brace.span))?;
        let Some(set_name) = brace.set else {
            return Some(Piece::Run(id, None));
        };
        let Some(&set) = self.set_ids.get(&set_name.symbol) else {
            let help = format!(
                r#"define it: `letters {} := "...".`"#,
                reader.text(set_name)
            );
            let problem =
                reader.unknown("letter set", set_name, self.set_ids.keys().copied(), &help);
            return self.refuse(reader, set_name, problem);
        };
        let Some(map_name) = brace.map else {
            return Some(if brace.is_run {
                Piece::Run(id, Some(set))
            } else {
                Piece::Variable(id, set)
            });
        };
        let Some(&(map, place)) = self.map_ids.get(&map_name.symbol) else {
            let help = format!(
                r#"define it: `map {} := "ab" -> "cd".`"#,
                reader.text(map_name)
            );
            let problem = reader.unknown("map", map_name, self.map_ids.keys().copied(), &help);
            return self.refuse(reader, map_name, problem);
        };
        let is_lacking = |letter: &&String| !self.maps[map].iter().any(|pair| pair.0 == **letter);
        if let Some(letter) = self.sets[set].iter().find(is_lacking) {
            let (map, set) = (reader.text(map_name), reader.text(set_name));
            let problem = Problem::error(format!(
                "the map `{map}` lacks the letter {letter:?} of the set `{set}`"
            ))
            .at(brace.span, "")
            .at(place, "defined here")
            .help("add the letter to both sides of the map, or use a smaller set");
            reader.report(problem);
            return None;
        }
        Some(Piece::Image(id, map))
    }

    fn refuse(&mut self, reader: &mut Reader<'_>, name: Name, problem: Problem) -> Option<Piece> {
        if self.reported.insert(name.symbol) {
            reader.report(problem);
        }
        None
    }
}
