//! What is known of one command.

use crate::dialect::Dialect;

/// What a command does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Section,
    Vertex,
    Face {
        is_two_sided: bool,
    },
    Cube,
    Cylinder,
    /// `[Texture]` and `GenerateNormals`, which openBVE accepts and ignores.
    Nothing,
    Translate(Scope),
    Scale(Scope),
    Rotate(Scope),
    Shear(Scope),
    Mirror(Scope),
    Color(Scope),
    EmissiveColor(Scope),
    Transparent,
    BlendMode,
    WrapMode,
    Load,
    LightMap,
    Coordinates,
    Crossfading,
    Text,
    Font,
    TextColor,
    BackgroundColor,
    TextPadding,
    DisableShadowCasting,
}

/// How far back a transform or a colour reaches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    /// To the start of the current section.
    Section,
    /// To the start of the object.
    All,
}

/// How an argument is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Number,
    Integer,
    Word,
    Path,
}

/// What a command takes at one place in its list of arguments.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Parameter {
    pub(crate) name: &'static str,
    pub(crate) kind: Type,
}

/// One row of the table of commands.
#[derive(Debug)]
pub(crate) struct Definition {
    pub(crate) action: Action,
    /// The B3D name, without brackets.
    pub(crate) b3d: &'static str,
    pub(crate) csv: &'static str,
    /// A face takes any number of indices, and lists none here.
    pub(crate) parameters: &'static [Parameter],
}

impl Definition {
    /// The name without brackets.
    #[inline]
    pub(super) fn bare_name(&self, dialect: Dialect) -> &'static str {
        match dialect {
            Dialect::B3d => self.b3d,
            Dialect::Csv => self.csv,
        }
    }

    /// The name as an author writes it.
    pub(crate) fn name(&self, dialect: Dialect) -> &'static str {
        match (self.action, dialect) {
            (Action::Section, Dialect::B3d) => "[MeshBuilder]",
            (Action::Nothing, Dialect::B3d) => "[Texture]",
            _ => self.bare_name(dialect),
        }
    }

    /// Whether openBVE takes the other dialect's name in a file of `dialect` without a warning.
    pub(crate) fn allows_foreign_name(&self, dialect: Dialect) -> bool {
        matches!(self.action, Action::Crossfading | Action::LightMap)
            || (dialect == Dialect::Csv && self.b3d == "BlendingMode")
    }

    pub(crate) fn is_face(&self) -> bool {
        matches!(self.action, Action::Face { .. })
    }

    /// The type of the first argument, if the command takes any.
    #[inline]
    pub(crate) fn first_type(&self) -> Option<Type> {
        match self.parameters.first() {
            Some(first) => Some(first.kind),
            None if self.is_face() => Some(Type::Integer),
            None => None,
        }
    }

    pub(crate) fn takes_nothing(&self) -> bool {
        self.first_type().is_none()
    }

    /// Whether the first argument is a number.
    pub(crate) fn takes_numbers(&self) -> bool {
        matches!(self.first_type(), Some(Type::Number | Type::Integer))
    }

    /// Whether the first argument is a word or a path.
    #[inline]
    pub(crate) fn takes_text(&self) -> bool {
        matches!(self.first_type(), Some(Type::Word | Type::Path))
    }
}
