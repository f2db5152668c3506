//! The native half of the Python package: the facade's public API, one call for one call.
//!
//! Defaults, operators and docstrings are in `python/kleene`, and `_native.pyi` has the types.
#![cfg(feature = "python")]

mod failure;
mod language;
mod names;
mod node;
mod pictures;
mod solving;
mod tree;
mod worker;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::language::Language;
    #[pymodule_export]
    use crate::solving::Resolution;
    #[pymodule_export]
    use crate::tree::{Tree, Trees};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
