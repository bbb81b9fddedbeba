//! The inner loop. It handles small integers, cached methods and allocations that fit, and calls nothing.
//! For anything else it stops in front of the instruction, and `slow_path` takes over.
//!
//! The loop is one function, so that its state stays in the processor's registers. Its helpers are macros, because
//! they have to `continue` the loop or `break` out of it. To find your way, start at the `match` on the instruction.

use super::State;
use super::code::{self, Address, Instruction};
use super::program::cache_slot;
use super::registers::{PendingCall, Registers};
use super::unchecked::{Cursor, Unchecked};
use super::word::{Block, Header, Word};

/// Why the loop has stopped.
pub(super) enum Stop {
    /// A function has been entered, and the fuel or the stack has run out.
    Entered,
    /// The instruction needs this many words of heap.
    HeapFull(usize),
    /// The instruction has operands that the loop does not handle.
    Unusual,
}

impl State {
    #[inline(never)]
    pub(super) fn interpret(&mut self) -> Stop {
        let entries = Unchecked(&self.program.entries[..]);
        let methods = Unchecked(&self.program.method_cache[..]);
        let roots = Unchecked(&self.heap.roots[..]);
        let mut heap = Unchecked(&mut self.heap.words[..]);
        let writes = &mut self.heap.writes;
        let stack_limit = self.stack.limit;
        let heap_limit = self.heap.limit;
        let mut top = self.heap.top;
        let Registers { counter, frame, mut fuel, ref mut pending } = self.registers;
        let mut counter = Cursor::new(&mut self.program.code, counter);
        let mut frame = Cursor::new(&mut self.stack.words, frame);
        let stack_limit = frame.mark(stack_limit);

        let stop = 'run: loop {
            macro_rules! register {
                ($register:expr) => {
                    frame[$register as usize]
                };
            }
            // Leaves the instruction to the slow path unless the condition holds.
            macro_rules! require {
                ($condition:expr) => {
                    let holds: bool = $condition;
                    if !holds {
                        std::hint::cold_path();
                        break 'run Stop::Unusual;
                    }
                };
            }
            // The content of an option. Without one, the instruction is left to the slow path.
            macro_rules! or_stop {
                ($option:expr) => {
                    match $option {
                        Some(value) => value,
                        None => {
                            std::hint::cold_path();
                            break 'run Stop::Unusual;
                        }
                    }
                };
            }
            // The operands as doubled integers, which is how words hold them.
            macro_rules! integers {
                ($left:expr, immediate $right:expr) => {{
                    let left = register!($left).0 as i64;
                    require!(left & 1 == 0);
                    (left, i64::from($right))
                }};
                ($left:expr, $right:expr) => {{
                    let left = register!($left).0 as i64;
                    let right = register!($right).0 as i64;
                    require!((left | right) & 1 == 0);
                    (left, right)
                }};
            }
            // The header of the block that a value points to.
            macro_rules! header {
                ($value:expr) => {{
                    require!($value.is_pointer());
                    Header(heap[$value.address()].0)
                }};
            }
            // Makes a block whose fields are `$source[$start..]`.
            macro_rules! allocate {
                ($header:expr, $source:ident, $start:expr) => {{
                    let header: Header = $header;
                    let start: usize = $start;
                    if top + header.fields() >= heap_limit {
                        std::hint::cold_path();
                        break Stop::HeapFull(header.fields() + 1);
                    }
                    let address = top;
                    heap[address] = Word(header.0);
                    few_times(header.fields(), |index| heap[address + 1 + index] = $source[start + index]);
                    top += 1 + header.fields();
                    Word::pointer(address)
                }};
            }
            // Writes to a cell that needs no entry in a log; see `cells`.
            macro_rules! store {
                ($cell:expr, $from:expr) => {{
                    let cell: Word = $cell;
                    require!(header!(cell) == Header::cell(writes.epoch));
                    heap[cell.address() + 1] = register!($from)
                }};
            }
            // The method that answers a message, if the cache has it.
            macro_rules! method {
                ($receiver:expr, $message:expr) => {{
                    let header = header!($receiver);
                    let cached = &methods[cache_slot(header, $message.index())];
                    require!(cached.header == header && cached.message == $message);
                    cached
                }};
            }
            // Opens a frame above `$at`, where the arguments already are.
            macro_rules! push_frame {
                ($at:expr, $closure:expr, $return_to:expr) => {{
                    let at: u32 = $at;
                    let closure: Word = $closure;
                    register!(at) = Word::pair($return_to as u32, at + 1);
                    frame.advance(at as usize + 1);
                    frame[0] = closure;
                }};
            }
            // Reuses the current frame for a tail call.
            macro_rules! replace_frame {
                ($at:expr, $closure:expr, $count:expr) => {{
                    frame[0] = $closure;
                    few_times($count as usize, |index| {
                        register!(1 + index) = register!($at as usize + 2 + index)
                    });
                }};
            }
            // Jumps to the start of a function or loop, which uses fuel.
            macro_rules! enter {
                ($address:expr) => {{
                    counter.go_to($address as usize);
                    fuel -= 1;
                    if fuel == 0 || frame.is_past(stack_limit) {
                        std::hint::cold_path();
                        break Stop::Entered;
                    }
                    continue;
                }};
            }
            // Enters a method, by way of `Enter` unless it takes just so many arguments.
            macro_rules! enter_method {
                ($function:expr, $entry:expr, $count:expr) => {{
                    if $entry.arity == $count {
                        enter!($entry.address)
                    }
                    *pending = PendingCall {
                        count: $count.into(),
                        function: $function,
                        origin: counter.position() as Address,
                    };
                    counter.go_to(code::ENTER as usize);
                    continue;
                }};
            }
            // Enters an unknown function whose frame is ready, by way of `Apply` unless the case is a common one.
            macro_rules! apply {
                ($callee:expr, $count:expr) => {{
                    if $callee.is_pointer() && Header(heap[$callee.address()].0).is_closure_of_arity($count) {
                        enter!(entries[Header(heap[$callee.address()].0).id() as usize].address)
                    }
                    // The commonest partial application: a function of two arguments that has its first.
                    if $count == 1 && $callee.is_pointer() {
                        let held = $callee.address() + 1;
                        let header = Header(heap[$callee.address()].0);
                        if header.form() == Header::partial(0, 1).form()
                            && entries[header.id() as usize].arity == 2
                        {
                            (frame[0], frame[1], frame[2]) = (heap[held], heap[held + 1], frame[1]);
                            enter!(entries[header.id() as usize].address)
                        }
                    }
                    pending.count = $count.into();
                    pending.origin = counter.position() as Address;
                    counter.go_to(code::APPLY as usize);
                    continue;
                }};
            }
            // Returns from the current frame.
            macro_rules! give_back {
                ($result:expr) => {{
                    let result = $result;
                    frame.retreat(1);
                    let (address, distance) = std::mem::replace(&mut frame[0], result).as_pair();
                    counter.go_to(address as usize);
                    frame.retreat(distance as usize - 1);
                    continue;
                }};
            }
            // Calls a function whose code is known at compile time.
            macro_rules! call_known {
                ($at:expr, $closure:expr, $function:expr) => {{
                    push_frame!($at, register!($closure), counter.position() + 1);
                    enter!(entries[$function as usize].address)
                }};
            }
            macro_rules! tail_call_known {
                ($at:expr, $closure:expr, $function:expr, $count:expr) => {{
                    replace_frame!($at, register!($closure), $count);
                    enter!(entries[$function as usize].address)
                }};
            }
            macro_rules! call {
                ($at:expr, $callee:expr, $count:expr) => {{
                    let callee = register!($callee);
                    push_frame!($at, callee, counter.position() + 1);
                    apply!(callee, $count)
                }};
            }
            macro_rules! send {
                ($at:expr, $receiver:expr, $message:expr, $count:expr) => {{
                    let receiver = register!($receiver);
                    let method = method!(receiver, $message);
                    push_frame!($at, receiver, counter.position() + 1);
                    enter_method!(method.function, method.entry, $count)
                }};
            }
            // A test for a likely next instruction is cheaper than the jump through the table.
            macro_rules! expect {
                ($instruction:pat => $execute:expr) => {
                    if let $instruction = counter[1] {
                        counter.advance(1);
                        $execute
                    }
                };
            }
            macro_rules! copy {
                ($to:expr, $from:expr) => {{
                    register!($to) = register!($from);
                    expect!(Instruction::Send { at, receiver, message, count } => send!(at, receiver, message, count));
                    expect!(Instruction::Call { at, callee, count } => call!(at, callee, count));
                }};
            }
            // An arithmetic instruction. `$operation` has no result if that would overflow.
            macro_rules! compute {
                ($to:expr, $operation:expr, $($operands:tt)*) => {{
                    let (left, right) = integers!($($operands)*);
                    register!($to) = Word(or_stop!($operation(left, right)) as u64);
                    expect!(Instruction::Return { result } => give_back!(register!(result)));
                }};
            }
            // Compares two integers, and jumps unless the comparison holds.
            macro_rules! test {
                ($holds:expr, $target:expr, $($operands:tt)*) => {{
                    let (left, right) = integers!($($operands)*);
                    if !$holds(&left, &right) {
                        // Keeps this a branch, which the processor predicts, and not a conditional move.
                        std::hint::cold_path();
                        counter.go_to($target as usize);
                        continue;
                    }
                }};
            }

            match counter[0] {
                Instruction::Move { to, from } => copy!(to, from),
                Instruction::MoveTwo { to, first, second } => {
                    register!(to) = register!(first);
                    register!(to as usize + 1) = register!(second)
                }
                Instruction::Unpack { to, count } => {
                    let captures = register!(0).address() + 1;
                    few_times(count.into(), |index| register!(to as usize + index) = heap[captures + index])
                }
                Instruction::ReadAttribute { to, of, index } => {
                    register!(to) = heap[heap[register!(of).address() + 1 + index as usize].address() + 1]
                }
                Instruction::WriteAttribute { of, index, from } => {
                    store!(heap[register!(of).address() + 1 + index as usize], from)
                }
                Instruction::Load { to, word } => register!(to) = word,
                Instruction::LoadRoot { to, root } => register!(to) = roots[root.0 as usize],
                Instruction::LoadField { to, of, index } => {
                    register!(to) = heap[register!(of).address() + 1 + index as usize];
                    expect!(Instruction::Move { to, from } => copy!(to, from));
                }

                Instruction::Add { to, left, right } => compute!(to, i64::checked_add, left, right),
                Instruction::Subtract { to, left, right } => compute!(to, i64::checked_sub, left, right),
                Instruction::Multiply { to, left, right } => compute!(to, multiply, left, right),
                Instruction::Divide { to, left, right } => compute!(to, divide, left, right),
                Instruction::Modulo { to, left, right } => compute!(to, i64::checked_rem, left, right),
                Instruction::AddImmediate { to, left, right } => {
                    compute!(to, i64::checked_add, left, immediate right);
                    expect!(Instruction::CallKnown { at, closure, function } => call_known!(at, closure, function));
                    expect!(Instruction::TailCallKnown { at, closure, function, count } => tail_call_known!(at, closure, function, count));
                }
                Instruction::MultiplyImmediate { to, left, right } => {
                    compute!(to, multiply, left, immediate right)
                }
                Instruction::DivideImmediate { to, left, right } => {
                    compute!(to, divide, left, immediate right)
                }
                Instruction::ModuloImmediate { to, left, right } => {
                    compute!(to, i64::checked_rem, left, immediate right)
                }
                Instruction::DividePower { to, left, power } => {
                    compute!(to, |left, power| Some(without_remainder(left, power) >> power), left, immediate power)
                }
                Instruction::ModuloPower { to, left, power } => {
                    compute!(to, |left, power| Some(left - without_remainder(left, power)), left, immediate power);
                    expect!(Instruction::IfIs { left, right, target } => test!(i64::eq, target, left, immediate right));
                }

                Instruction::Jump { target } => {
                    counter.go_to(target as usize);
                    continue;
                }
                Instruction::Repeat { target } => enter!(target),
                Instruction::IfEmpty { list, target } => {
                    if register!(list) != Word::NIL {
                        require!(header!(register!(list)) == Header::LIST);
                        counter.go_to(target as usize);
                        continue;
                    }
                }
                Instruction::IfTrue { test, target } => {
                    if register!(test) != Word::TRUE {
                        require!(register!(test) == Word::FALSE);
                        counter.go_to(target as usize);
                        continue;
                    }
                }
                Instruction::IfLess { left, right, target } => test!(i64::lt, target, left, right),
                Instruction::IfLessEqual { left, right, target } => test!(i64::le, target, left, right),
                Instruction::IfEqual { left, right, target } => test!(i64::eq, target, left, right),
                Instruction::IfNotEqual { left, right, target } => test!(i64::ne, target, left, right),
                Instruction::IfBelow { left, right, target } => {
                    test!(i64::lt, target, left, immediate right);
                    expect!(Instruction::Return { result } => give_back!(register!(result)));
                }
                Instruction::IfAbove { left, right, target } => test!(i64::gt, target, left, immediate right),
                Instruction::IfIs { left, right, target } => test!(i64::eq, target, left, immediate right),
                Instruction::IfIsNot { left, right, target } => test!(i64::ne, target, left, immediate right),

                Instruction::Make { at, header } => register!(at) = allocate!(header, frame, at as usize),
                Instruction::Extend { at, body } => {
                    let base = header!(register!(at));
                    let cached = or_stop!(self.program.extension_cache.get(cache_slot(base, body)));
                    require!(cached.base == base && cached.body == body);
                    register!(at) = allocate!(cached.class, frame, at as usize);
                }
                Instruction::Part { to, of, form, index } => {
                    require!(header!(register!(of)).form() == form);
                    register!(to) = heap[register!(of).address() + 1 + index as usize]
                }
                Instruction::Cons { to, first, rest } => {
                    let fields = [register!(first), register!(rest)];
                    require!(fields[1] == Word::NIL || header!(fields[1]) == Header::LIST);
                    register!(to) = allocate!(Header::LIST, fields, 0)
                }
                Instruction::NewCell { to, from } => {
                    // An identity is even, and as a word doubled.
                    let fields = [register!(from), Word(writes.next_cell)];
                    register!(to) = allocate!(Header::cell(writes.epoch), fields, 0);
                    writes.next_cell += 4;
                }
                Instruction::Deref { to, cell } => {
                    require!(header!(register!(cell)).form() == Header::cell(0).form());
                    register!(to) = heap[register!(cell).address() + 1]
                }
                Instruction::Store { cell, from } => store!(register!(cell), from),
                Instruction::Copy { to, of } => {
                    let original = register!(of).address();
                    register!(to) = allocate!(Header(heap[original].0), heap, original + 1);
                }
                Instruction::Set { of, index, from } => {
                    heap[register!(of).address() + 1 + index as usize] = register!(from)
                }

                Instruction::Call { at, callee, count } => call!(at, callee, count),
                Instruction::TailCall { at, callee, count } => {
                    let callee = register!(callee);
                    replace_frame!(at, callee, count);
                    apply!(callee, count)
                }
                Instruction::CallKnown { at, closure, function } => call_known!(at, closure, function),
                Instruction::TailCallKnown { at, closure, function, count } => {
                    tail_call_known!(at, closure, function, count)
                }
                Instruction::Send { at, receiver, message, count } => send!(at, receiver, message, count),
                Instruction::TailSend { at, receiver, message, count } => {
                    let receiver = register!(receiver);
                    let method = method!(receiver, message);
                    replace_frame!(at, receiver, count);
                    enter_method!(method.function, method.entry, count)
                }
                Instruction::Prepare { at, receiver, message } => {
                    let receiver = register!(receiver);
                    let method = method!(receiver, message);
                    if method.entry.arity == 0 {
                        register!(at) = Word::UNIT;
                        push_frame!(at + 1, receiver, counter.position() + 1);
                        enter!(method.entry.address)
                    }
                    (register!(at), register!(at + 1)) = (Word::pair(method.function, 0), receiver);
                }
                Instruction::Invoke { at, count, is_tail } => {
                    let prepared = register!(at);
                    let target = register!(at + 1);
                    if is_tail {
                        replace_frame!(at, target, count);
                    } else {
                        push_frame!(at, target, counter.position() + 1);
                    }
                    if prepared == Word::UNIT {
                        apply!(target, count)
                    }
                    let function = prepared.as_pair().0;
                    enter_method!(function, entries[function as usize], count)
                }
                Instruction::Return { result } => give_back!(register!(result)),
                Instruction::ReturnWord { word } => give_back!(word),

                Instruction::Apply => {
                    let callee = frame[0];
                    let header = header!(callee);
                    if header.block() == Block::Partial {
                        let held = header.fields() - 1;
                        let count = pending.count;
                        few_times(count, |index| register!(count + held - index) = register!(count - index));
                        few_times(held + 1, |index| register!(index) = heap[callee.address() + 1 + index]);
                        pending.count += held;
                    } else {
                        require!(header.block() == Block::Closure);
                    }
                    let entry = entries[header.id() as usize];
                    if usize::from(entry.arity) == pending.count {
                        enter!(entry.address)
                    }
                    pending.function = header.id();
                }
                Instruction::Enter => {
                    let entry = entries[pending.function as usize];
                    let count = pending.count;
                    let arity = usize::from(entry.arity);
                    if count < arity {
                        give_back!(allocate!(Header::partial(pending.function, count), frame, 0))
                    }
                    // The surplus arguments stay in this frame, and the function gets one above them.
                    few_times(arity, |index| register!(count + 3 + index) = register!(1 + index));
                    let closure = std::mem::replace(
                        &mut frame[0],
                        Word::pair(pending.origin, (count << 8 | arity) as u32),
                    );
                    push_frame!(count as u32 + 1, closure, code::APPLY_REST);
                    enter!(entry.address)
                }
                Instruction::ApplyRest => {
                    let (origin, counts) = frame[0].as_pair();
                    let count = counts as usize >> 8;
                    let taken = counts as usize & 0xff;
                    frame[0] = register!(count + 1);
                    few_times(count - taken, |index| register!(1 + index) = register!(1 + taken + index));
                    pending.count = count - taken;
                    pending.origin = origin;
                    counter.go_to(code::APPLY as usize);
                    continue;
                }
                Instruction::ExtendMany { .. }
                | Instruction::CheckBase { .. }
                | Instruction::Compile { .. }
                | Instruction::Rare
                | Instruction::Halt => {
                    break Stop::Unusual;
                }
            }
            counter.advance(1);
        };
        (self.registers.counter, self.registers.frame, self.registers.fuel, self.heap.top) =
            (counter.position(), frame.position(), fuel, top);
        stop
    }
}

/// A loop for counts that are nearly always tiny, where a vectorised one would be slower.
#[inline(always)]
fn few_times(count: usize, mut step: impl FnMut(usize)) {
    for index in 0..4 {
        if index == count {
            return;
        }
        step(index);
    }
    (4..count).for_each(step);
}

#[inline(always)]
fn multiply(left: i64, right: i64) -> Option<i64> {
    (left >> 1).checked_mul(right)
}

#[inline(always)]
fn divide(left: i64, right: i64) -> Option<i64> {
    left.checked_div(right)?.checked_mul(2)
}

/// A doubled integer, rounded toward zero to a multiple of two to this power.
#[inline(always)]
fn without_remainder(doubled: i64, power: i64) -> i64 {
    let low_bits = (2 << power) - 1;
    (doubled + ((doubled >> 63) & low_bits)) & !low_bits
}
