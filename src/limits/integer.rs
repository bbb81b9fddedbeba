//! Unbounded integers, kept within the size limit and within the reach of Ctrl-C.

use super::watch::detached;
use crate::limits;
use crate::source::{Diagnostic, Result};
pub(crate) use dashu_int::IBig as Integer;

/// From this many machine words on, one operation can outlast a keypress.
const SLOW_WORDS: usize = 20_000;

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
    if size > 2 {
        limits::charge(size / 8);
        if size > limits::INTEGER_BITS / dashu_int::Word::BITS as usize {
            return Err(too_large());
        }
    }
    Ok(number)
}

#[inline]
fn superlinear(left: &Integer, right: &Integer, operation: fn(&Integer, &Integer) -> Integer) -> Integer {
    let (left_words, right_words) = (words(left), words(right));
    if left_words.min(right_words) > 2 {
        limits::charge(left_words + right_words);
        if left_words.saturating_mul(right_words) > SLOW_WORDS * SLOW_WORDS / 4 {
            let (left, right) = (left.clone(), right.clone());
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
    if (words(left) + words(right)).saturating_sub(2) * dashu_int::Word::BITS as usize >= limits::INTEGER_BITS
    {
        return Err(too_large());
    }
    within_limit(superlinear(left, right, |left, right| left * right))
}

/// Truncates toward zero. `None` for a zero divisor.
pub(crate) fn divide(left: &Integer, right: &Integer) -> Option<Integer> {
    limits::charge(words(left));
    (!right.is_zero()).then(|| superlinear(left, right, |left, right| left / right))
}

/// Has the sign of `left`. `None` for a zero divisor.
pub(crate) fn remainder(left: &Integer, right: &Integer) -> Option<Integer> {
    limits::charge(words(left));
    (!right.is_zero()).then(|| superlinear(left, right, |left, right| left % right))
}

/// 1 for an exponent below 1.
pub(crate) fn power(base: &Integer, exponent: &Integer) -> Result<Integer> {
    if *exponent < Integer::ONE {
        return Ok(Integer::ONE);
    }
    let is_odd = exponent % 2 == 1;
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

/// Never negative.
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
