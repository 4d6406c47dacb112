//! What a figure can be of.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    Plant,
    /// The lookahead tree, as each attitude judges it.
    Tree,
    /// The five stages of Algorithm 1.
    Stages,
    /// The picture of a supervisor that is not plain lookahead.
    Reasoning,
}
