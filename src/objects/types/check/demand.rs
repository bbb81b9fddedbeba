//! Why a rule demands that two types be related. This decides how the error is worded if they are not.

use crate::objects::syntax::{Binder, Spelling, Term};
use crate::objects::types::elaborate::Side;
use crate::source::Symbol;

#[derive(Clone, Copy)]
pub(super) enum Demand<'a> {
    /// An argument has to fit the parameter of this function.
    Argument(&'a Term),
    /// The test of an `if` or a loop, or an operand of `&&` or `||`, has to be a Boolean.
    Condition(Spelling),
    /// The branch of an `if` without `else` has to have the type `unit`.
    OnlyBranch,
    Coercion,
    /// A term has to fit the type of the name that it is bound to.
    Declared(&'a Binder),
    /// The body of a method has to fit the type that an earlier definition gave to that method.
    Override(&'a Binder),
    /// An annotation or a base class must not give a second type to this member of the row.
    Redefinition(Symbol),
    /// The new value of this attribute has to fit its type.
    Update(Symbol),
    /// The self type of an object has to have exactly the methods of its row.
    ObjectSelf,
    /// The self type of a class has to have the methods of its body.
    ClassSelf,
    /// The self of an heir has to fit the self type of its base.
    Inheritance,
    /// The class of a `new` has to define all the methods of its self type.
    Instantiation,
    /// A use of a polymorphic name has to keep to this bound of a variable.
    Instance(Side),
    /// A guess has to keep to this bound, which an annotation has written.
    WrittenBound(Side),
}
