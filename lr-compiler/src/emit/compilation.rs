//! All that is known of a compiled grammar.

use lr_runtime::internal::format::image::Image;
use lr_runtime::internal::graph::Graph;
use lr_runtime::internal::ids::{EntryId, IdVec, InstanceId, PatchId, RuleId};

use super::patch_order::RulePatch;
use crate::method::expansion::{Effort, Expander};
use crate::method::follow::Follow;
use crate::method::natural_classes::Classes;
use crate::method::shapes::Shapes;
use crate::model::Grammar;
use crate::rules::{Interpreter, Rules};
use crate::typing::{Scope, Types};

/// The results of the method's steps.
#[derive(Debug)]
pub struct Findings {
    pub grammar: Grammar,
    pub types: Types,
    pub rules: Rules,
    pub shapes: Shapes,
    pub instances: IdVec<InstanceId, Graph>,
    pub follow: Follow,
    pub classes: Classes,
    pub effort: Effort,
}

#[derive(Debug)]
pub struct Compilation {
    pub findings: Findings,
    pub tables: Vec<u8>,
    /// The first patches, which get functions.
    pub generated_patches: IdVec<PatchId, RulePatch>,
}

impl Findings {
    pub fn scope(&self) -> Scope<'_> {
        Scope {
            grammar: &self.grammar,
            types: &self.types,
        }
    }

    pub fn interpreter(&self) -> Interpreter<'_> {
        Interpreter::new(self.types.signature(), &self.rules)
    }

    pub fn expander<'a>(
        &'a self,
        interpreter: &'a Interpreter<'a>,
        effort: Effort,
    ) -> Expander<'a> {
        Expander::new(interpreter, &self.shapes.stand_ins, &self.follow, effort)
    }

    pub fn rule_name(&self, rule: RuleId) -> &str {
        self.grammar.text(self.grammar.rules[rule].name)
    }

    pub fn entry_name(&self, entry: EntryId) -> &str {
        self.grammar.text(self.grammar.entries[entry].name)
    }
}

impl Compilation {
    pub fn image(&self) -> Image<'_> {
        Image::open(&self.tables).expect("the compiler has written the header")
    }
}

impl std::ops::Deref for Compilation {
    type Target = Findings;

    fn deref(&self) -> &Findings {
        &self.findings
    }
}
