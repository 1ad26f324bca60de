import type { VerifyStatus } from '../library/types/verify.js';

export function isPass(status: VerifyStatus): boolean {
  return status === 'agrees' || status === 'unspecified' || status === 'check-written';
}
