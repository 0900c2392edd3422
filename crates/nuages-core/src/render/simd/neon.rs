use std::arch::aarch64::*;

use super::{Lanes, Narrowing, Unit};

pub struct Neon;

/// Sixteen units as bytes. Narrowing saturates, so a wide unit becomes 0xFF.
#[inline(always)]
unsafe fn load<U: Unit>(source: *const U) -> uint8x16_t {
    // SAFETY: the caller vouches for 16 units.
    unsafe {
        if size_of::<U>() == 1 {
            vld1q_u8(source.cast())
        } else {
            vcombine_u8(vqmovn_u16(vld1q_u16(source.cast())), vqmovn_u16(vld1q_u16(source.add(8).cast())))
        }
    }
}

/// NEON has no move-mask; shifting and narrowing leaves four bits for each lane.
#[inline(always)]
fn mask(lanes: uint8x16_t) -> u64 {
    // SAFETY: every arm64 processor has NEON.
    let nibbles = unsafe { vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(vreinterpretq_u16_u8(lanes)))) };
    nibbles & 0x1111_1111_1111_1111
}

impl Lanes for Neon {
    const COUNT: usize = 16;
    const STRIDE: usize = 4;

    #[inline(always)]
    unsafe fn special<U: Unit>(source: *const U) -> u64 {
        // SAFETY: the caller vouches for 16 units.
        unsafe {
            let bytes = load(source);
            let is = |bit, byte| vceqq_u8(vorrq_u8(bytes, vdupq_n_u8(bit)), vdupq_n_u8(byte));
            mask(vorrq_u8(vorrq_u8(is(1, b'\''), is(2, b'>')), is(0, b'"')))
        }
    }
}

impl Narrowing for Neon {
    #[inline(always)]
    unsafe fn narrow(source: *const u16, destination: *mut u8) -> u64 {
        // SAFETY: the caller vouches for 16 units and 16 bytes.
        unsafe {
            let bytes = load(source);
            vst1q_u8(destination, bytes);
            mask(vcgtq_u8(bytes, vdupq_n_u8(0x7F)))
        }
    }
}
