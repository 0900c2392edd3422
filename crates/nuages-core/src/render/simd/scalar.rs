use super::{Lanes, Narrowing, Unit, is_special};

/// For processors with no vector code here.
pub struct Scalar;

impl Lanes for Scalar {
    const COUNT: usize = 1;
    const STRIDE: usize = 1;

    unsafe fn special<U: Unit>(source: *const U) -> u64 {
        // SAFETY: the caller vouches for one unit.
        u64::from(is_special(unsafe { *source }.into()))
    }
}

impl Narrowing for Scalar {
    unsafe fn narrow(source: *const u16, destination: *mut u8) -> u64 {
        // SAFETY: the caller vouches for one unit and one byte.
        unsafe {
            *destination = *source as u8;
            u64::from(*source > 0x7F)
        }
    }
}
