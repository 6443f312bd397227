//! Takes a grammar, gives its text in its language.

use std::fmt::{self, Display, Formatter};

use super::grammar::{BUILT_IN, Change, Description, Grammar, Language};
use super::pattern::{CONSONANTS, VOWELS};

fn joined(parts: &[impl ToString], separator: &str) -> String {
    let parts: Vec<String> = parts.iter().map(ToString::to_string).collect();
    parts.join(separator)
}

fn pairs(pairs: &[Change]) -> String {
    let letter = |letter: char| match letter {
        'V' => "{V}".to_owned(),
        'W' => "{V'}".to_owned(),
        'M' => "{other(V)}".to_owned(),
        'R' => "{C...}".to_owned(),
        'X' => "{...}".to_owned(),
        'Y' => "{'...}".to_owned(),
        _ => letter.to_string(),
    };
    let pair = |(from, to): &Change| {
        String::from_iter(format!("\"{from}\" -> \"{to}\"").chars().map(letter))
    };
    joined(&Vec::from_iter(pairs.iter().map(pair)), ", ")
}

/// Nothing if there are no patterns.
fn tdl_affix(keyword: &str, patterns: &[Change]) -> String {
    let side = |side: &str| match side {
        "" => "*".to_owned(),
        _ => side
            .replace('V', "!v")
            .replace('W', "!w")
            .replace('?', "?v")
            .replace(' ', "\\ "),
    };
    let pattern = |(from, to): &Change| format!("({} {}) ", side(from), side(to));
    match patterns {
        [] => String::new(),
        _ => format!(
            "%{keyword} {}",
            String::from_iter(patterns.iter().map(pattern))
        ),
    }
}

impl Display for Description {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        use Description::*;
        match self {
            Type(name) => write!(f, "{name}"),
            Not(name) => write!(f, "~{name}"),
            Text(text) => write!(f, "\"{text}\""),
            Tag(name) => write!(f, "#{name}"),
            Value(feature, value) => write!(f, "[ {feature} {value} ]"),
            And(parts) => write!(f, "{}", joined(parts, " & ")),
            Or(parts) => write!(f, "({})", joined(parts, " | ")),
            List(items, None) => write!(f, "< {} >", joined(items, ", ")),
            List(items, Some(rest)) => write!(f, "< {} . {rest} >", joined(items, ", ")),
            Append(front, back) => write!(f, "({front}) ++ ({back})"),
            New(inner) => write!(f, "new ({inner})"),
        }
    }
}

impl Display for Grammar {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.language {
            Language::Lr => self.write_lr(f),
            Language::Tdl => self.write_tdl(f),
        }
    }
}

impl Grammar {
    /// The names and texts of its files, the one to compile first.
    pub fn files(&self) -> Vec<(&'static str, String)> {
        match self.language {
            Language::Lr => vec![("random.lr", self.to_string())],
            Language::Tdl => vec![
                ("config.tdl", self.tdl_config()),
                ("random.tdl", self.to_string()),
                ("irregs.tab", self.tdl_irregulars()),
            ],
        }
    }

    fn tdl_config(&self) -> String {
        format!(
            "grammar-top := random.tdl. top-type := top. orth-path := STEM.
deleted-daughters := ARGS. irregular-forms := irregs.tab. ortho-max-rules := {}.
",
            self.most_spelling_rules + 1
        )
    }

    fn tdl_irregulars(&self) -> String {
        let mut table = String::from("\"\n");
        for (number, rule) in self.rules.iter().enumerate() {
            for (stem, form) in &rule.spelling.irregulars {
                table += &format!("{form} r{number} {stem}\n");
            }
        }
        table + "\"\n"
    }

    fn write_lr(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "allow unused-rule, idle-rule, single-tag.")?;
        writeln!(f, "allow endless-rules, cut-reentrancy.")?;
        writeln!(f, "allow dead-pattern, unused-irregular, duplicate-entry.")?;
        writeln!(
            f,
            "letters V := \"{VOWELS}\". letters C := \"{CONSONANTS}\"."
        )?;
        writeln!(
            f,
            "map other := \"{VOWELS}\" -> \"{}\".",
            String::from_iter(VOWELS.chars().rev())
        )?;
        if let Some(words) = &self.words {
            writeln!(f, "set words := {words}.")?;
        }
        if self.ignores_case {
            writeln!(f, "set case insensitive.")?;
        }
        for ty in &self.types[BUILT_IN..] {
            for parent in &ty.parents {
                write!(f, "type {parent} > {}. ", ty.name)?;
            }
            if !ty.features.is_empty() {
                let features = ty.features.iter();
                let features = features.map(|(feature, value)| format!("{feature} {value}"));
                let features = joined(&Vec::from_iter(features), ", ");
                write!(f, "type {} [ {features} ]. ", ty.name)?;
            }
            for constraint in &ty.constraints {
                write!(f, "constraint {} := {constraint}. ", ty.name)?;
            }
            writeln!(f)?;
        }
        for (number, entry) in self.entries.iter().enumerate() {
            let head = entry
                .head
                .map_or(String::new(), |head| format!(" head {}", head + 1));
            write!(
                f,
                "entry e{number} \"{}\"{head} := {}",
                entry.stem, entry.body
            )?;
            for (level, default) in entry.defaults.iter().enumerate() {
                write!(
                    f,
                    " & @t{number}-{level}. template t{number}-{level} := / ({default})"
                )?;
            }
            writeln!(f, ".")?;
        }
        for (number, rule) in self.rules.iter().enumerate() {
            let spelling = &rule.spelling;
            write!(f, "rule r{number} := {} => {}", rule.input, rule.output)?;
            if !spelling.prefixes.is_empty() {
                write!(f, " prefix {}", pairs(&spelling.prefixes))?;
            }
            if !spelling.suffixes.is_empty() {
                write!(f, " suffix {}", pairs(&spelling.suffixes))?;
            }
            writeln!(f, ".")?;
            for (entry, form) in &spelling.own {
                writeln!(f, "irregular r{number} e{entry} -> \"{form}\".")?;
            }
            if !spelling.irregulars.is_empty() {
                writeln!(f, "irregular r{number} {}.", pairs(&spelling.irregulars))?;
            }
        }
        for (number, body) in self.instances.iter().enumerate() {
            writeln!(f, "instance i{number} := {body}.")?;
        }
        Ok(())
    }

    fn write_tdl(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "%(letter-set (!v {VOWELS}))\n%(letter-set (!w {VOWELS}))"
        )?;
        writeln!(f, "%(wild-card (?v {VOWELS}))\n:begin :type.")?;
        for ty in &self.types[1..] {
            write!(f, "{} := {}", ty.name, ty.parents.join(" & "))?;
            for (feature, value) in &ty.features {
                write!(f, " & [ {feature} {value} ]")?;
            }
            writeln!(f, ".")?;
            for constraint in &ty.constraints {
                writeln!(f, "{} :+ {constraint}.", ty.name)?;
            }
        }
        writeln!(f, ":end :type.\n:begin :instance :status lex-entry.")?;
        for (number, entry) in self.entries.iter().enumerate() {
            let (body, stem) = (&entry.body, entry.stem.replace(' ', "\", \""));
            writeln!(f, "e{number} := {body} & [ STEM < \"{stem}\" > ].")?;
        }
        writeln!(f, ":end :instance.\n:begin :instance :status lex-rule.")?;
        for (number, rule) in self.rules.iter().enumerate() {
            let (input, output) = (&rule.input, &rule.output);
            let prefix = tdl_affix("prefix", &rule.spelling.prefixes);
            let suffix = tdl_affix("suffix", &rule.spelling.suffixes);
            writeln!(
                f,
                "r{number} := {prefix}{suffix}{output} & [ ARGS < {input} > ]."
            )?;
        }
        writeln!(f, ":end :instance.\n:begin :instance.")?;
        for (number, body) in self.instances.iter().enumerate() {
            writeln!(f, "i{number} := {body}.")?;
        }
        // Only a feature that something tests gives an entry or rule the subtype that has it.
        let features = self.types.iter().flat_map(|ty| &ty.features);
        let tests = Vec::from_iter(features.map(|(feature, _)| format!("[ {feature} top ]")));
        writeln!(f, "tests := < {} >.", joined(&tests, ", "))?;
        writeln!(f, ":end :instance.\n; lr: allow misplaced-feature")
    }
}
