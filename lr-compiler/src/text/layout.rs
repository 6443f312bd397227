//! Takes a config, gives the paths at which tokens, entries and mapping rules have their parts.

use lr_runtime::internal::format::text::{Path, TokenLayout};
use lr_runtime::internal::graph::{Graph, Unifier};
use lr_runtime::internal::ids::FeatureId;

use crate::model::ConfigValue;
use crate::source::{Problem, Span};
use crate::typing::Scope;

/// The parts of a mapping rule. A path is empty where the grammar lacks it.
pub struct RuleLayout {
    pub inputs: Path,
    pub context: Path,
    pub outputs: Path,
    pub position: Path,
    pub jump: Path,
}

fn values<'g>(scope: Scope<'g>, key: &str) -> &'g [ConfigValue] {
    scope.grammar.config.get(key).map_or(&[], Vec::as_slice)
}

pub fn feature(scope: Scope, name: &str) -> Option<FeatureId> {
    let symbol = scope.grammar.symbols.find(&name.to_lowercase())?;
    scope.types.feature(symbol)
}

/// Empty if the config lacks the key.
fn path(scope: Scope, key: &str) -> Result<Path, Problem> {
    let mut path = Path::new();
    for value in values(scope, key) {
        let names = value.text.split(['.', ',', ' ']);
        for name in names.filter(|name| !name.is_empty()) {
            path.push(feature(scope, name).ok_or_else(|| {
                let known = scope.types.feature_names.iter().map(String::as_str);
                Problem::error(format!("unknown feature `{name}` in `{key}`"))
                    .at(value.span, "no type introduces it")
                    .suggest(name, known, "name a feature of the grammar")
            })?);
        }
    }
    Ok(path)
}

pub fn of_rules(scope: Scope) -> Result<RuleLayout, Problem> {
    let usual = |name| Path::from_iter(feature(scope, name));
    let part = |part: &str, name| {
        let path = path(scope, &format!("lattice-mapping-{part}-path"))?;
        Ok(if path.is_empty() { usual(name) } else { path })
    };
    Ok(RuleLayout {
        inputs: part("input", "+input")?,
        context: part("context", "+context")?,
        outputs: part("output", "+output")?,
        position: part("position", "+position")?,
        jump: usual("+jump"),
    })
}

/// The place at which the config turns something on.
pub fn switch(scope: Scope, key: &str) -> Option<Span> {
    let value = values(scope, key).first()?;
    let mut words = ["enabled", "yes", "true", "on", "1"].iter();
    let is_on = words.any(|word| value.text.eq_ignore_ascii_case(word));
    is_on.then_some(value.span)
}

pub fn of_tokens(scope: Scope) -> Result<TokenLayout, Problem> {
    let Some(switch) = switch(scope, "token-mapping") else {
        return Ok(TokenLayout::default());
    };
    let missing = |key: &str, example: &str| {
        Problem::error(format!("token mapping needs `{key}`"))
            .at(switch, "it is turned on here")
            .help(format!("add a line such as `{key} := {example}.`"))
    };
    let required = |key, example| {
        let path = Some(path(scope, key)?).filter(|path| !path.is_empty());
        path.ok_or_else(|| missing(key, example))
    };
    let name = values(scope, "token-type").first();
    let name = name.ok_or_else(|| missing("token-type", "token"))?;
    let symbol = scope.grammar.symbols.find(&name.text.to_lowercase());
    let ty = symbol.and_then(|symbol| scope.types.ty(symbol));
    let ty = ty.ok_or_else(|| {
        Problem::error(format!("unknown type `{}`", name.text))
            .at(name.span, "not defined")
            .help("name the type that all tokens have")
    })?;
    let ids = path(scope, "token-id-path")?;
    let end_of_ids = |name| match feature(scope, name) {
        Some(end) if !ids.is_empty() => [&ids[..], &[end]].concat(),
        _ => Path::new(),
    };
    let layout = TokenLayout {
        ty: Some(ty),
        form: required("token-form-path", "+FORM")?,
        from: path(scope, "token-from-path")?,
        to: path(scope, "token-to-path")?,
        ids: end_of_ids("list"),
        ids_end: end_of_ids("last"),
        tags: path(scope, "token-postags-path")?,
        probabilities: path(scope, "token-posprobs-path")?,
        of_entry: required("lexicon-tokens-path", "TOKENS +LIST")?,
        last_of_entry: path(scope, "lexicon-last-token-path")?,
    };
    let signature = scope.types.signature();
    let mut token = Unifier::new(&signature, Graph::of_type(&signature, ty, 0));
    let strings = [&layout.form, &layout.from, &layout.to];
    for path in (strings.into_iter()).chain([&layout.ids, &layout.tags, &layout.probabilities]) {
        if token.descend_path(token.graph.root, path.clone()).is_err() {
            let path = scope.types.path_text(path);
            return Err(Problem::error(format!("a token cannot have `{path}`"))
                .at(name.span, "this is the type of tokens")
                .help("make the config's token paths fit this type"));
        }
    }
    Ok(layout)
}
