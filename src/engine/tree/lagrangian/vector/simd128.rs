//! The lanes in two of WebAssembly's vectors.
//!
//! SAFETY, for the whole file: the casts are between plain integer types of one size, towards the
//! weaker alignment where by reference.

use std::arch::wasm32::*;
use std::mem::transmute;

use super::*;

#[derive(Clone, Copy)]
pub(in super::super) struct Simd128([v128; 2]);

macro_rules! each_half {
    ($a:expr, $b:expr, $how:expr) => {
        Simd128([$how($a.0[0], $b.0[0]), $how($a.0[1], $b.0[1])])
    };
}

operations!(Simd128, each_half, [
    Add add i16x8_add_sat,
    Sub sub i16x8_sub_sat,
    BitAnd bitand v128_and,
    BitOr bitor v128_or
]);

impl Vector for Simd128 {
    operations!(each_half, [
        max i16x8_max,
        min i16x8_min,
        above i16x8_gt,
        equals i16x8_eq,
        times i16x8_mul,
        scaled i16x8_q15mulr_sat
    ]);

    #[inline(always)]
    fn new(values: [i16; LANES]) -> Self {
        Self(unsafe { transmute::<[i16; LANES], [v128; 2]>(values) })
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
        let [low, high] = self.0;
        (u32::from(u8x16_bitmask(low)) | u32::from(u8x16_bitmask(high)) << 16) & 0x5555_5555
    }

    #[inline(always)]
    fn add_to(self, totals: &mut [i32; LANES]) {
        let [a, b, c, d] = unsafe { transmute::<[i32; LANES], [v128; 4]>(*totals) };
        let [low, high] = self.0;
        let sums = [
            i32x4_add(a, i32x4_extend_low_i16x8(low)),
            i32x4_add(b, i32x4_extend_high_i16x8(low)),
            i32x4_add(c, i32x4_extend_low_i16x8(high)),
            i32x4_add(d, i32x4_extend_high_i16x8(high)),
        ];
        *totals = unsafe { transmute::<[v128; 4], [i32; LANES]>(sums) };
    }
}
