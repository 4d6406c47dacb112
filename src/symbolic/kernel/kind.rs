//! The kinds of operation, as the lowest bits of a key in the cache.

pub const AND: u32 = 1;
pub const OR: u32 = 2;
pub const MINUS: u32 = 3;
pub const XOR: u32 = 4;
pub const EXISTS: u32 = 5;
pub const IMAGE: u32 = 6;
pub const STEP: u32 = 8;
pub const SATURATE: u32 = 10;
/// The last three have a number for each direction, and leave room above these bits for one more operand.
pub const BITS: u32 = 4;

/// The node that the first part of a key names beside its kind, if it names one.
pub fn operand_in(first: u32) -> Option<u32> {
    matches!((first % (1 << BITS)).checked_sub(IMAGE), Some(0 | 1)).then_some(first >> BITS)
}
