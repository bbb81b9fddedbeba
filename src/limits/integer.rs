//! Unbounded integers, kept within the size limit and within the reach of Ctrl-C.
//!
//! An operation on large numbers counts as more work than one step. One that could take seconds runs on another
//! thread, since the crate that does the arithmetic never polls.

use super::watch::detached;
use crate::limits;
use crate::source::{Diagnostic, Result};
pub(crate) use dashu_int::IBig as Integer;

/// A number of up to this many machine words is as quick to work with as any other value.
const SMALL_WORDS: usize = 2;
const WORD_BITS: usize = dashu_int::Word::BITS as usize;
/// From this many machine words on, one operation can outlast a keypress.
const SLOW_WORDS: usize = 20_000;

/// The size of `number` in machine words.
#[inline]
pub(crate) fn words(number: &Integer) -> usize {
    number.as_sign_words().1.len()
}

pub(crate) fn too_large() -> Diagnostic {
    Diagnostic::limit("an integer has grown beyond 2^24 bits, the limit on integers")
}

#[inline]
fn within_limit(number: Integer) -> Result<Integer> {
    let size = words(&number);
    if size > SMALL_WORDS {
        limits::charge(size / 8);
        if size > limits::INTEGER_BITS / WORD_BITS {
            return Err(too_large());
        }
    }
    Ok(number)
}

/// Applies an operation whose time grows with the product of the sizes of its operands.
#[inline]
fn superlinear(left: &Integer, right: &Integer, operation: fn(&Integer, &Integer) -> Integer) -> Integer {
    let left_words = words(left);
    let right_words = words(right);
    if left_words.min(right_words) > SMALL_WORDS {
        limits::charge(left_words + right_words);
        if left_words.saturating_mul(right_words) > SLOW_WORDS * SLOW_WORDS / 4 {
            let left = left.clone();
            let right = right.clone();
            return detached(move || operation(&left, &right));
        }
    }
    operation(left, right)
}

#[inline]
pub(crate) fn add(left: &Integer, right: &Integer) -> Result<Integer> {
    within_limit(left + right)
}

#[inline]
pub(crate) fn subtract(left: &Integer, right: &Integer) -> Result<Integer> {
    within_limit(left - right)
}

#[inline]
pub(crate) fn multiply(left: &Integer, right: &Integer) -> Result<Integer> {
    // The highest word of each factor may be nearly empty, but all others count in full.
    let least_bits = (words(left) + words(right)).saturating_sub(2) * WORD_BITS;
    if least_bits >= limits::INTEGER_BITS {
        return Err(too_large());
    }
    within_limit(superlinear(left, right, |left, right| left * right))
}

/// Truncates toward zero. `None` for a zero divisor.
pub(crate) fn divide(left: &Integer, right: &Integer) -> Option<Integer> {
    limits::charge(words(left));
    if right.is_zero() {
        return None;
    }
    Some(superlinear(left, right, |left, right| left / right))
}

/// Has the sign of `left`. `None` for a zero divisor.
pub(crate) fn remainder(left: &Integer, right: &Integer) -> Option<Integer> {
    limits::charge(words(left));
    if right.is_zero() {
        return None;
    }
    Some(superlinear(left, right, |left, right| left % right))
}

/// By repeated squaring. The result is 1 for an exponent below 1.
pub(crate) fn power(base: &Integer, exponent: &Integer) -> Result<Integer> {
    if *exponent < Integer::ONE {
        return Ok(Integer::ONE);
    }
    let is_odd = exponent % 2 == 1;
    // The powers of -1, 0 and 1 stay small, however large the exponent is.
    if (Integer::NEG_ONE..=Integer::ONE).contains(base) {
        return Ok(if is_odd { base.clone() } else { base * base });
    }
    if *exponent > limits::INTEGER_BITS.into() {
        return Err(too_large());
    }
    let root = power(base, &(exponent / 2))?;
    let square = multiply(&root, &root)?;
    if is_odd { multiply(&square, base) } else { Ok(square) }
}

/// The greatest common divisor, which is never negative.
pub(crate) fn gcd(one: &Integer, other: &Integer) -> Integer {
    use dashu_int::ops::Gcd;
    if one.is_zero() && other.is_zero() {
        return Integer::ZERO;
    }
    superlinear(one, other, |one, other| one.gcd(other).into())
}

pub(crate) fn parse(digits: &str) -> Result<Integer> {
    let digits = digits.trim_start_matches('0');
    // Every decimal digit is worth more than three bits.
    if digits.len() > limits::INTEGER_BITS / 3 {
        return Err(too_large());
    }
    // No digit is left of a zero.
    let read = |digits: &str| digits.parse().unwrap_or(Integer::ZERO);
    if digits.len() < SLOW_WORDS * 10 {
        return Ok(read(digits));
    }
    let digits = digits.to_owned();
    within_limit(detached(move || read(&digits)))
}

pub(crate) fn to_decimal(number: &Integer) -> String {
    limits::charge(words(number) * 8);
    if words(number) < SLOW_WORDS / 2 {
        return number.to_string();
    }
    let number = number.clone();
    detached(move || number.to_string())
}
