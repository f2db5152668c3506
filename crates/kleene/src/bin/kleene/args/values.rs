//! The values that options take.

use clap::ValueEnum;
use kleene::{Construction, Effort, Form, Format, Method};

/// Defines an option's values, each standing for the library's variant of the same name.
macro_rules! mirror {
    ($name:ident for $target:ident { $($variant:ident),+ }) => {
        #[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
        pub(crate) enum $name { $($variant),+ }

        impl From<$name> for $target {
            fn from(value: $name) -> Self {
                match value { $($name::$variant => Self::$variant),+ }
            }
        }
    };
}

mirror!(InputFormat for Format { Timbuk, Vtf, Rtg, Rte, Json });
mirror!(MethodArg for Method { Compact, Paper });
mirror!(FormArg for Form { Auto, Flat, Shared });
mirror!(EffortArg for Effort { Fast, Default, Max });
mirror!(ConstructionArg for Construction { Direct, Equation, Position });

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum ExprFormat {
    Text,
    Latex,
    Json,
    Dot,
}

impl ExprFormat {
    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Text => "rte",
            Self::Latex => "tex",
            Self::Json => "json",
            Self::Dot => "dot",
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum AutomatonFormat {
    Timbuk,
    Vtf,
    Rtg,
    Json,
    Dot,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum TreeFormat {
    Text,
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum DrawFormat {
    Dot,
    Tikz,
    Svg,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Subject {
    Automaton,
    Graph,
    Expression,
    Tree,
}
