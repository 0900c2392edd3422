use std::arch::x86_64::*;

use super::{Lanes, Narrowing, Unit, escape_with};

pub struct Sse2;

// Packing saturates, so no wide unit turns into a special character. `&` and `'` differ in one bit, as do `<` and `>`.
impl Lanes for Sse2 {
    const COUNT: usize = 16;
    const STRIDE: usize = 1;

    #[inline(always)]
    unsafe fn special<U: Unit>(source: *const U) -> u64 {
        // SAFETY: the caller vouches for 16 units.
        unsafe {
            let load = |block| _mm_loadu_si128(source.cast::<__m128i>().add(block));
            let bytes = if size_of::<U>() == 1 { load(0) } else { _mm_packus_epi16(load(0), load(1)) };
            let is = |bit, byte: u8| _mm_cmpeq_epi8(_mm_or_si128(bytes, _mm_set1_epi8(bit)), _mm_set1_epi8(byte as i8));
            _mm_movemask_epi8(_mm_or_si128(_mm_or_si128(is(1, b'\''), is(2, b'>')), is(0, b'"'))) as u64
        }
    }
}

impl Narrowing for Sse2 {
    #[inline(always)]
    unsafe fn narrow(source: *const u16, destination: *mut u8) -> u64 {
        // SAFETY: the caller vouches for 16 units and 16 bytes.
        unsafe {
            let (low, high) = (_mm_loadu_si128(source.cast()), _mm_loadu_si128(source.add(8).cast()));
            let bytes = _mm_packus_epi16(low, high);
            _mm_storeu_si128(destination.cast(), bytes);
            // Units from 0x8000 count as negative and pack to zero; signed packing keeps their top bit.
            _mm_movemask_epi8(_mm_or_si128(bytes, _mm_packs_epi16(low, high))) as u64
        }
    }
}

struct Avx2;

impl Avx2 {
    #[inline(always)]
    unsafe fn special_in_half<U: Unit>(source: *const U) -> u64 {
        // SAFETY: the caller vouches for 32 units and for AVX2.
        unsafe {
            let mut bytes = _mm256_loadu_si256(source.cast());
            if size_of::<U>() == 2 {
                let packed = _mm256_packus_epi16(bytes, _mm256_loadu_si256(source.add(16).cast()));
                bytes = _mm256_permute4x64_epi64::<0b11_01_10_00>(packed);
            }
            let apostrophe = _mm256_cmpeq_epi8(_mm256_or_si256(bytes, _mm256_set1_epi8(1)), _mm256_set1_epi8(0x27));
            let angle = _mm256_cmpeq_epi8(_mm256_or_si256(bytes, _mm256_set1_epi8(2)), _mm256_set1_epi8(0x3E));
            let quote = _mm256_cmpeq_epi8(bytes, _mm256_set1_epi8(0x22));
            u64::from(_mm256_movemask_epi8(_mm256_or_si256(_mm256_or_si256(apostrophe, angle), quote)) as u32)
        }
    }
}

impl Lanes for Avx2 {
    const COUNT: usize = 64;
    const STRIDE: usize = 1;

    #[inline(always)]
    unsafe fn special<U: Unit>(source: *const U) -> u64 {
        // SAFETY: the caller vouches for 64 units and for AVX2.
        unsafe { Self::special_in_half(source) | Self::special_in_half(source.add(32)) << 32 }
    }
}

/// # Safety
/// As for `escape_with`.
#[target_feature(enable = "avx2")]
pub unsafe fn escape_avx2<U: Unit>(source: *const U, length: usize, destination: *mut U) -> usize {
    // SAFETY: passed on to the caller.
    unsafe { escape_with::<Avx2, U>(source, length, destination) }
}
