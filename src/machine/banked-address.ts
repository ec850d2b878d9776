// An address of code together with its bank, as one number, for debuggers and profiles. The bank lies above the 64 bits
// that an address can have, so an address in no bank is just itself.
import { hexBits } from "../support/bytes.ts";

const ADDRESS_BITS = 64;
const SHIFT = BigInt(ADDRESS_BITS);

export const inBank = (address: bigint, bank: number | undefined): bigint =>
  bank === undefined ? address : (BigInt(bank + 1) << SHIFT) | address;

export const bankOf = (banked: bigint): number | undefined =>
  banked >> SHIFT > 0n ? Number(banked >> SHIFT) - 1 : undefined;

export const withoutBank = (banked: bigint): bigint => (banked < 0n ? banked : BigInt.asUintN(ADDRESS_BITS, banked));

/** Such as `2:0x8000`, or `0xc000` in no bank. */
export function showBanked(banked: bigint, show: (address: bigint) => string = hexBits): string {
  const bank = bankOf(banked);
  return (bank === undefined ? "" : `${bank}:`) + show(withoutBank(banked));
}
