//! One 16-bit number for each lane, in portable code and in vector registers.
//!
//! All forms give the same results, so a search does not depend on the processor. The compiler does
//! not vectorise the portable one reliably, hence the others.

use std::ops::{Add, BitAnd, BitOr, Not, Sub};

/// Nodes priced at once: sixteen 16-bit numbers fill an AVX2 register.
pub(crate) const LANES: usize = 16;

/// Sums and differences saturate. A mask is all ones or all zeros in each lane.
pub(super) trait Vector:
    Copy
    + Send
    + 'static
    + Add<Output = Self>
    + Sub<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + Not<Output = Self>
{
    /// Runs `job` with the processor features that this type needs.
    #[inline(always)]
    fn with_features<R>(job: impl FnOnce() -> R) -> R {
        job()
    }

    fn new(values: [i16; LANES]) -> Self;
    fn values(&self) -> &[i16; LANES];
    fn values_mut(&mut self) -> &mut [i16; LANES];
    fn max(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    fn above(self, other: Self) -> Self;
    fn equals(self, other: Self) -> Self;
    /// The product, which wraps: for directions only, never for a bound.
    fn times(self, other: Self) -> Self;
    /// The product over 2^15, rounded.
    fn scaled(self, factor: Self) -> Self;
    /// Bit `2 * lane` is set where this mask is.
    fn bits(self) -> u32;
    /// Adds each lane to a 32-bit total.
    fn add_to(self, totals: &mut [i32; LANES]);

    #[inline(always)]
    fn splat(value: i16) -> Self {
        Self::new([value; LANES])
    }
}

/// Implements the lane-by-lane operations from one expression each.
macro_rules! operations {
    ($row:ident, $apply:ident, [$($op:ident $method:ident $how:expr),*]) => {
        $(impl $op for $row {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                $apply!(self, other, $how)
            }
        })*

        impl Not for $row {
            type Output = Self;

            #[inline(always)]
            fn not(self) -> Self {
                Self::splat(-1) - self
            }
        }
    };
    ($apply:ident, [$($method:ident $how:expr),*]) => {
        $(#[inline(always)]
        fn $method(self, other: Self) -> Self {
            $apply!(self, other, $how)
        })*
    };
}

#[derive(Clone, Copy)]
#[repr(align(16))]
#[cfg_attr(target_feature = "simd128", expect(dead_code))]
pub(super) struct Portable([i16; LANES]);

macro_rules! each_lane {
    ($a:expr, $b:expr, $how:expr) => {{
        let (how, mut result): (fn(i16, i16) -> i16, _) = ($how, $a);
        for lane in 0..LANES {
            result.0[lane] = how(result.0[lane], $b.0[lane]);
        }
        result
    }};
}

operations!(Portable, each_lane, [
    Add add i16::saturating_add,
    Sub sub i16::saturating_sub,
    BitAnd bitand |a, b| a & b,
    BitOr bitor |a, b| a | b
]);

impl Vector for Portable {
    operations!(each_lane, [
        max Ord::max,
        min Ord::min,
        above |a, b| -i16::from(a > b),
        equals |a, b| -i16::from(a == b),
        times i16::wrapping_mul,
        scaled |a, b| ((i32::from(a) * i32::from(b) + (1 << 14)) >> 15) as i16
    ]);

    #[inline(always)]
    fn new(values: [i16; LANES]) -> Self {
        Self(values)
    }

    #[inline(always)]
    fn values(&self) -> &[i16; LANES] {
        &self.0
    }

    #[inline(always)]
    fn values_mut(&mut self) -> &mut [i16; LANES] {
        &mut self.0
    }

    #[inline(always)]
    fn bits(self) -> u32 {
        (0..LANES).fold(0, |bits, lane| bits | (self.0[lane] as u32 & 1 << (2 * lane)))
    }

    #[inline(always)]
    fn add_to(self, totals: &mut [i32; LANES]) {
        totals.iter_mut().zip(self.0).for_each(|(total, value)| *total += i32::from(value));
    }
}

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
pub(super) use avx2::Avx2;

#[cfg(target_feature = "simd128")]
mod simd128;
#[cfg(target_feature = "simd128")]
pub(super) use simd128::Simd128 as Baseline;

/// What needs no detection at run time.
#[cfg(not(target_feature = "simd128"))]
pub(super) type Baseline = Portable;
