//! The numbers by which instructions and headers refer to the tables of the `program`.

/// A λ, `rec`, operator, method or constructor, together with where it finds its free names.
pub(super) type FunctionId = u32;
/// An `object … end` or `class … end` in the program's text.
pub(super) type BodyId = u32;
/// A class body, together with the classes that it has been given as bases.
pub(super) type LineageId = u32;
/// The shape of an object on the heap.
pub(super) type LayoutId = u32;
