//! What a statement has said so far, as much as tells what can be written next.

use super::outline::{Content, Extent, NameKind};

lr_runtime::declare_ids! {
    /// A step of a sketch, and the node that it leads to.
    StepId,
}

/// A step refers only to earlier ones. Its name is given by its place in the text.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    Root,
    /// The statement defines this type.
    Defines(Extent),
    /// The root has what the supertypes of this type have.
    Inherits(StepId, Extent),
    Feature(StepId, Extent),
    /// The list of a difference list.
    Items(StepId),
    First(StepId),
    Rest(StepId),
    Type(StepId, Extent),
    Tag(StepId, Extent),
    /// The next parameter of the template that the statement defines.
    Parameter(Extent),
    Call(StepId, Extent),
    /// The node of a call's argument with this number.
    Argument(StepId, usize),
}

/// What can be written at a cursor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    Nothing,
    Keyword,
    Name(NameKind),
    /// A type or a feature at a node of the sketch.
    At(NameKind, StepId),
}

/// A statement up to a cursor, or a whole one.
#[derive(Debug)]
pub struct Sketch<'t> {
    pub(super) text: &'t str,
    pub(super) content: Content,
    pub(super) steps: Vec<Step>,
    pub wanted: Wanted,
}
