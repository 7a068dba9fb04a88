//! The lanes in one AVX2 register.
//!
//! SAFETY, for the whole file: `lagrangian::new` alone names `Avx2`, after `cpu::has_avx2`. The casts
//! are between plain integer types of one size, towards the weaker alignment where by reference.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::*;

#[derive(Clone, Copy)]
pub(in super::super) struct Avx2(__m256i);

macro_rules! intrinsic {
    ($a:expr, $b:expr, $how:expr) => {
        Avx2(unsafe { $how($a.0, $b.0) })
    };
}

operations!(Avx2, intrinsic, [
    Add add _mm256_adds_epi16,
    Sub sub _mm256_subs_epi16,
    BitAnd bitand _mm256_and_si256,
    BitOr bitor _mm256_or_si256
]);

impl Vector for Avx2 {
    operations!(intrinsic, [
        max _mm256_max_epi16,
        min _mm256_min_epi16,
        above _mm256_cmpgt_epi16,
        equals _mm256_cmpeq_epi16,
        times _mm256_mullo_epi16,
        scaled _mm256_mulhrs_epi16
    ]);

    #[inline(always)]
    fn with_features<R>(job: impl FnOnce() -> R) -> R {
        unsafe { crate::run::cpu::with_avx2(job) }
    }

    #[inline(always)]
    fn new(values: [i16; LANES]) -> Self {
        Self(unsafe { transmute::<[i16; LANES], __m256i>(values) })
    }

    #[inline(always)]
    fn splat(value: i16) -> Self {
        Self(unsafe { _mm256_set1_epi16(value) })
    }

    #[inline(always)]
    fn values(&self) -> &[i16; LANES] {
        unsafe { &*(&raw const self.0).cast() }
    }

    #[inline(always)]
    fn values_mut(&mut self) -> &mut [i16; LANES] {
        unsafe { &mut *(&raw mut self.0).cast() }
    }

    #[inline(always)]
    fn bits(self) -> u32 {
        unsafe { _mm256_movemask_epi8(self.0) as u32 & 0x5555_5555 }
    }

    #[inline(always)]
    fn add_to(self, totals: &mut [i32; LANES]) {
        unsafe {
            let [low, high] = transmute::<[i32; LANES], [__m256i; 2]>(*totals);
            let low = _mm256_add_epi32(low, _mm256_cvtepi16_epi32(_mm256_castsi256_si128(self.0)));
            let high = _mm256_add_epi32(
                high,
                _mm256_cvtepi16_epi32(_mm256_extracti128_si256::<1>(self.0)),
            );
            *totals = transmute::<[__m256i; 2], [i32; LANES]>([low, high]);
        }
    }
}
