//! Where the inner loop stands, while it has stopped for the slow path.

use super::code::Address;
use super::ids::FunctionId;

#[derive(Default)]
pub(super) struct Registers {
    /// The address of the next instruction.
    pub counter: usize,
    /// The place of register 0 on the stack.
    pub frame: usize,
    /// Calls until the next look at the limits and Ctrl-C.
    pub fuel: u64,
    pub pending: PendingCall,
}

/// The call that `Apply` and `Enter` are working on.
#[derive(Default)]
pub(super) struct PendingCall {
    /// The number of its arguments.
    pub count: usize,
    pub function: FunctionId,
    /// The instruction that made it, for errors.
    pub origin: Address,
}
