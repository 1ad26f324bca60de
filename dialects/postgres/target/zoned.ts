import { bucketOrigin } from '#common/time';
import { TIMESTAMPTZ } from '#common/zoned';
import { duration } from '#ir/build';
import { INSTANT } from '#ir/types';
import { fn, typed, type ZonedType } from '#target';
import { TIME } from './time.js';

export const zoned: ZonedType = {
  ...TIMESTAMPTZ,
  functions: {
    ...TIMESTAMPTZ.functions,
    toEpoch: TIME.toEpoch,
    timeBetween: TIME.timeBetween,
    unitsBetween: TIME.unitsBetween,
  },
  // To date_bin, a day is always 24 hours.
  bucket: (time, size, offset) =>
    fn('date_bin', duration(size), time, typed(INSTANT, bucketOrigin(size, offset))),
};
