//! The wire format of a tree.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::internal::wire::{Kind, Version, WireSymbol};
use crate::{Symbol, Term};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct WireTerm<'a> {
    kind: Kind,
    version: Version,
    preorder: Vec<WireSymbol<'a>>,
}

impl Serialize for Term {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let preorder = self.preorder().iter().map(WireSymbol::from).collect();
        WireTerm { kind: Kind::Term, version: Version, preorder }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Term {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let wire = WireTerm::deserialize(deserializer)?;
        wire.kind.expect(Kind::Term)?;
        Term::from_preorder(wire.preorder.iter().map(Symbol::from).collect())
            .ok_or_else(|| D::Error::custom("the ranks in `preorder` do not make exactly one tree"))
    }
}
