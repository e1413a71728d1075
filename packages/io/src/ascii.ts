// Hot loops copy these into constants of their own module, which the JavaScript engine folds; an import it must load.
// The kernel imports this file too, so it must be valid AssemblyScript.

export const TAB = 0x09
export const LF = 0x0a
export const CR = 0x0d
export const SPACE = 0x20
export const QUOTE = 0x22
export const PLUS = 0x2b
export const COMMA = 0x2c
export const MINUS = 0x2d
export const POINT = 0x2e
export const ZERO = 0x30
export const COLON = 0x3a
export const UPPER_T = 0x54
export const UPPER_Z = 0x5a
export const OPEN_ARRAY = 0x5b
export const BACKSLASH = 0x5c
export const CLOSE_ARRAY = 0x5d
export const OPEN_OBJECT = 0x7b
export const CLOSE_OBJECT = 0x7d
/** Equal to no byte. */
export const NO_BYTE = -1

export function isDigit(byte: number): boolean {
  return (byte - 0x30) >>> 0 <= 9
}
