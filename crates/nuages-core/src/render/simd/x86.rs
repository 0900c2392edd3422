use std::{arch::x86_64::*, sync::LazyLock};

use super::{Job, Kernel, Lanes, Narrowing, Spelling, Unit, check_room, encode_with, escape_short_with, escape_with};

pub struct Sse2;

impl Sse2 {
    // Packing saturates, so no wide unit turns into a special character. `&` and `'` differ in one bit, as do `<` and `>`.
    #[inline(always)]
    unsafe fn special_in_half<U: Unit>(source: *const U) -> u64 {
        // SAFETY: the caller vouches for 16 units.
        unsafe {
            let load = |block| _mm_loadu_si128(source.cast::<__m128i>().add(block));
            let bytes = if size_of::<U>() == 1 { load(0) } else { _mm_packus_epi16(load(0), load(1)) };
            let is = |bit, byte: u8| _mm_cmpeq_epi8(_mm_or_si128(bytes, _mm_set1_epi8(bit)), _mm_set1_epi8(byte as i8));
            _mm_movemask_epi8(_mm_or_si128(_mm_or_si128(is(1, b'\''), is(2, b'>')), is(0, b'"'))) as u64
        }
    }

    #[inline(always)]
    unsafe fn narrow_half(source: *const u16, destination: *mut u8) -> u64 {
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

// Two registers make a block: most values then take one pass, and the loop's branch is predicted.
impl Lanes for Sse2 {
    const COUNT: usize = 32;
    const STRIDE: usize = 1;

    #[inline(always)]
    unsafe fn special<U: Unit>(source: *const U) -> u64 {
        // SAFETY: the caller vouches for 32 units.
        unsafe { Self::special_in_half(source) | Self::special_in_half(source.add(16)) << 16 }
    }
}

impl Narrowing for Sse2 {
    #[inline(always)]
    unsafe fn narrow(source: *const u16, destination: *mut u8) -> u64 {
        // SAFETY: the caller vouches for 32 units and 32 bytes.
        unsafe { Self::narrow_half(source, destination) | Self::narrow_half(source.add(16), destination.add(16)) << 16 }
    }
}

/// One register to a block, for short values.
struct Avx2;

impl Lanes for Avx2 {
    const COUNT: usize = 32;
    const STRIDE: usize = 1;

    #[inline(always)]
    unsafe fn special<U: Unit>(source: *const U) -> u64 {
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

/// Two registers to a block, for long ones.
struct DoubleAvx2;

impl Lanes for DoubleAvx2 {
    const COUNT: usize = 64;
    const STRIDE: usize = 1;

    #[inline(always)]
    unsafe fn special<U: Unit>(source: *const U) -> u64 {
        // SAFETY: the caller vouches for 64 units and for AVX2.
        unsafe { Avx2::special(source) | Avx2::special(source.add(32)) << 32 }
    }
}

#[derive(Clone, Copy)]
pub struct Avx2Kernel(());

impl Avx2Kernel {
    #[inline(always)]
    pub fn detect() -> Option<Self> {
        static KERNEL: LazyLock<Option<Avx2Kernel>> = LazyLock::new(|| {
            let has_bits = is_x86_feature_detected!("bmi1") && is_x86_feature_detected!("bmi2");
            (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt") && has_bits)
                .then_some(Avx2Kernel(()))
        });
        *KERNEL
    }

    #[inline(always)]
    pub fn run<J: Job>(self, job: J) -> J::Result {
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
        fn run<J: Job>(kernel: Avx2Kernel, job: J) -> J::Result {
            job.run(kernel)
        }
        // SAFETY: only `detect` makes this type.
        unsafe { run(self, job) }
    }
}

impl Kernel for Avx2Kernel {
    #[inline(always)]
    fn escape<U: Unit>(self, source: &[U], length: usize, destination: &mut [U], spelling: Spelling) -> usize {
        check_room(source.len(), length, destination.len());
        let (source, destination) = (source.as_ptr(), destination.as_mut_ptr());
        // SAFETY: the room was just checked, and only `detect` makes this type.
        unsafe { escape_with::<DoubleAvx2, U>(source, length, destination, spelling) }
    }

    #[inline(always)]
    fn escape_short<U: Unit>(self, source: &[U], length: usize, destination: &mut [U], spelling: Spelling) -> usize {
        // SAFETY: only `detect` makes this type.
        unsafe { escape_short_with::<Avx2, U>(source, length, destination, spelling) }
    }

    #[inline(always)]
    fn encode_utf8(self, source: &[u16], length: usize, destination: &mut [u8], escaping: Option<Spelling>) -> usize {
        // SAFETY: `encode_with` checks the room, and only `detect` makes this type.
        encode_with(source, length, destination, escaping, |from, rest, to| unsafe {
            encode_avx2(from, rest, to, escaping.is_some())
        })
    }
}

/// For four units, each spread over four bytes: the shuffle that packs their UTF-8 together.
/// The low half of the index marks the units that take two bytes or more, and the high half those that take three.
static PACKINGS: [[u8; 16]; 256] = {
    let mut table = [[0x80; 16]; 256];
    let mut index = 0;
    while index < 256 {
        let (mut lane, mut out) = (0, 0);
        while lane < 4 {
            let mut byte = 2 - (index >> lane & 1) - (index >> (lane + 4) & 1);
            while byte < 3 {
                table[index][out] = (lane * 4 + byte) as u8;
                (byte, out) = (byte + 1, out + 1);
            }
            lane += 1;
        }
        index += 1;
    }
    table
};

/// Encodes units as UTF-8, eight at a time with no branch on their lengths, up to the first surrogate or the first
/// character to escape. Gives the units read and the bytes written.
///
/// # Safety
/// `check_room` must hold, and the processor must have AVX2.
#[inline]
#[target_feature(enable = "avx2,popcnt")]
unsafe fn encode_avx2(source: *const u16, length: usize, destination: *mut u8, escaping: bool) -> (usize, usize) {
    let (mut at, mut out) = (0, 0);
    let wide = _mm256_set1_epi32;
    // SAFETY: `at` is within the text and `out` is at most three times it, so PAD covers a block of each.
    unsafe {
        loop {
            let units = _mm_loadu_si128(source.add(at).cast());
            let is = |bits, value| _mm_cmpeq_epi16(_mm_or_si128(units, _mm_set1_epi16(bits)), _mm_set1_epi16(value));
            let mut stops = is(0x7FF, 0xDFFF_u16 as i16);
            if escaping {
                stops = _mm_or_si128(_mm_or_si128(stops, is(0, 0x22)), _mm_or_si128(is(1, 0x27), is(2, 0x3E)));
            }
            let count = ((_mm_movemask_epi8(stops) | 1 << 16).trailing_zeros() as usize / 2).min(length - at);

            let code = _mm256_cvtepu16_epi32(units);
            let (two, three) = (_mm256_cmpgt_epi32(code, wide(0x7F)), _mm256_cmpgt_epi32(code, wide(0x7FF)));
            let first = _mm256_srli_epi32::<12>(code);
            let middle = _mm256_and_si256(_mm256_slli_epi32::<2>(code), wide(0x3F00));
            let last = _mm256_slli_epi32::<16>(code);
            let marks = _mm256_or_si256(wide(0x80_80E0), _mm256_andnot_si256(three, wide(0x4000)));
            let tail = _mm256_or_si256(middle, _mm256_and_si256(last, wide(0x3F_0000)));
            let bytes = _mm256_blendv_epi8(last, _mm256_or_si256(_mm256_or_si256(first, marks), tail), two);

            let taken = |lanes| _mm256_movemask_ps(_mm256_castsi256_ps(lanes)) as usize & ((1 << count) - 1);
            let (two, three) = (taken(two), taken(three));
            let (low, high) = (two & 15 | (three & 15) << 4, two >> 4 | three & 0xF0);
            let packing = _mm256_loadu2_m128i(PACKINGS[high].as_ptr().cast(), PACKINGS[low].as_ptr().cast());
            let packed = _mm256_shuffle_epi8(bytes, packing);
            let half = destination.add(out + 4 + low.count_ones() as usize);
            _mm_storeu_si128(destination.add(out).cast(), _mm256_castsi256_si128(packed));
            _mm_storeu_si128(half.cast(), _mm256_extracti128_si256::<1>(packed));
            out += count + (two | three << 8).count_ones() as usize;
            // Advancing by a constant keeps the next load from waiting for this block.
            if count < 8 {
                return (at + count, out);
            }
            at += 8;
        }
    }
}
