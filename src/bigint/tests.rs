//! Every operation, compared with `num_bigint` on seeded numbers whose limbs favour the carries' edge cases.

use fastrand::Rng;
use num_traits::Zero;

use super::*;
use crate::text::Chars;

struct Sample {
    is_negative: bool,
    limbs: Vec<u64>,
}

impl Sample {
    fn new(rng: &mut Rng, longest: usize) -> Sample {
        let limb = |rng: &mut Rng| match rng.u8(0..8) {
            0 => 0,
            1 => u64::MAX,
            2 => 1 << 63,
            3 => u64::MAX - 1,
            4 => rng.u64(..) >> rng.u32(0..64),
            _ => rng.u64(..),
        };
        Sample { is_negative: rng.bool(), limbs: (0..rng.usize(0..=longest)).map(|_| limb(rng)).collect() }
    }

    fn integer(&self) -> Integer<'_> {
        Integer::new(self.is_negative, &self.limbs)
    }
}

fn written(room: usize, write: impl FnOnce(&mut [u64]) -> bool) -> BigInt {
    let mut out = vec![0; room];
    let is_negative = write(&mut out);
    Integer::new(is_negative, &out).to_big()
}

fn result<O: Operator>(a: Integer, b: Integer) -> BigInt {
    written(O::room(a, b), |out| O::apply(a, b, out))
}

#[test]
fn operators_agree_with_num_bigint() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..20_000 {
        let samples = [Sample::new(&mut rng, 6), Sample::new(&mut rng, 4)];
        let [a, b] = samples.each_ref().map(Sample::integer);
        let [x, y] = [a, b].map(Integer::to_big);
        assert_eq!(a.cmp(&b), x.cmp(&y));
        assert_eq!(result::<Sum>(a, b), &x + &y);
        assert_eq!(result::<Product>(a, b), &x * &y);
        assert_eq!(result::<And>(a, b), &x & &y);
        assert_eq!(result::<Or>(a, b), &x | &y);
        assert_eq!(result::<Xor>(a, b), &x ^ &y);
        if !b.is_zero() {
            assert_eq!(result::<Quotient>(a, b), &x / &y);
            assert_eq!(result::<Remainder>(a, b), &x % &y);
        }
    }
}

#[test]
fn shifts_and_wrapping_agree_with_num_bigint() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..20_000 {
        let sample = Sample::new(&mut rng, 4);
        let a = sample.integer();
        let x = a.to_big();
        let bits = rng.u64(0..6) * 64 + if rng.bool() { 0 } else { rng.u64(0..64) };
        assert_eq!(written(a.limbs.len() + bits as usize / 64 + 1, |out| a.shift_left(bits, out)), &x << bits);
        assert_eq!(written(a.room_to_shift_right(bits), |out| a.shift_right(bits, out)), &x >> bits);
        let modulus = BigInt::from(1) << bits;
        let unsigned: BigInt = &x & (&modulus - 1);
        let signed = if bits > 0 && unsigned.bits() == bits { &unsigned - modulus } else { unsigned.clone() };
        assert_eq!(written(bits.div_ceil(64) as usize, |out| a.wrap(bits, Sign::Plus, out)), unsigned);
        assert_eq!(written(bits.div_ceil(64) as usize, |out| a.wrap(bits, Sign::Minus, out)), signed);
    }
}

#[test]
fn long_operations_agree_with_num_bigint() {
    let mut rng = Rng::with_seed(3);
    let never = &|_| false;
    for _ in 0..500 {
        let [a, b] = [120, 70].map(|longest| Sample::new(&mut rng, longest).integer().magnitude());
        assert_eq!(long::multiply(&a, &b, never), Ok(&a * &b));
        assert_eq!(long::power(&b, 3, never), Ok(b.pow(3)));
        if !b.is_zero() {
            assert_eq!(long::divide(&a, &b, never), Ok((&a / &b, &a % &b)));
        }
    }
}

#[test]
fn digits_agree_with_num_bigint_both_ways() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..2000 {
        let longest = if rng.bool() { 4 } else { 80 };
        let sample = Sample::new(&mut rng, longest);
        let number = sample.integer();
        let radix = if rng.bool() { 10 } else { rng.u32(2..=36) };
        let text = radix::format(number, radix, &|_| false).unwrap();
        assert_eq!(text, number.to_big().to_str_radix(radix).as_bytes());
        let digits = Chars::Latin1(&text[usize::from(number.is_negative)..]);
        assert_eq!(radix::parse_long(digits, radix, &|_| false), Ok(number.magnitude()));
    }
}

#[test]
fn long_operations_can_be_stopped() {
    let number = (BigUint::from(1u8) << 5000) - 1u8;
    assert_eq!(long::multiply(&number, &number, &|_| true), Err(long::Stopped));
    assert_eq!(long::divide(&number, &BigUint::from(7u8), &|_| true), Err(long::Stopped));
    assert_eq!(radix::format(Integer::new(false, &[7; 100]), 10, &|_| true), Err(long::Stopped));
}
