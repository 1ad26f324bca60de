// A decimal is its digits as one integer, beside a scale: 12.50 is 1250 with scale 2.

const powers: bigint[] = [];
/** Enough for the product of two decimals. */
const KEPT_POWERS = 80;

export function powerOfTen(exponent: number): bigint {
  if (exponent > KEPT_POWERS) return 10n ** BigInt(exponent);
  return (powers[exponent] ??= 10n ** BigInt(exponent));
}

/** Divides, and rounds halves away from zero. */
export function roundedQuotient(dividend: bigint, divisor: bigint): bigint {
  const twice = (2n * dividend) / divisor;
  return (twice + (twice < 0n ? -1n : 1n)) / 2n;
}

export function rescale(digits: bigint, from: number, to: number): bigint {
  if (to >= from) return digits * powerOfTen(to - from);
  return roundedQuotient(digits, powerOfTen(from - to));
}

export function decimalText(digits: bigint, scale: number): string {
  if (scale === 0) return String(digits);
  const magnitude = String(digits < 0n ? -digits : digits).padStart(scale + 1, '0');
  return `${digits < 0n ? '-' : ''}${magnitude.slice(0, -scale)}.${magnitude.slice(-scale)}`;
}

const DECIMAL_PATTERN = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d{1,3}))?$/;

/** Reads a number such as `-1.50` or `2e3` with all of its digits. */
export function parseDecimal(text: string): { digits: bigint; scale: number } | undefined {
  const match = DECIMAL_PATTERN.exec(text.trim());
  if (match === null) return undefined;
  const [, sign, whole = '', fraction = '', exponent = '0'] = match;
  const digits = BigInt(whole + fraction) * (sign === '-' ? -1n : 1n);
  const scale = fraction.length - Number(exponent);
  return scale >= 0 ? { digits, scale } : { digits: rescale(digits, scale, 0), scale: 0 };
}
