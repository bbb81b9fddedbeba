//! The rules of subtyping for tuples, lists and references.

crate::proof::rules! {
    title "subtyping and equivalence of data", extends super::relation::ALL;

    SM_TUPLE = "Sm-Tuple", for "two tuple types, met for the first time" {
        "τi ≲ τi' for each i"
        _____________________________
        "τ1 * … * τn ≲ τ1' * … * τn'"
    }

    SM_LIST = "Sm-List", for "two list types, met for the first time" {
        "τ ≲ τ'"
        __________________
        "τ list ≲ τ' list"
    }

    SM_REF = "Sm-Ref", for "two reference types, met for the first time" {
        "τ ∼ τ'"
        ________________
        "τ ref ≲ τ' ref"
    }
}
