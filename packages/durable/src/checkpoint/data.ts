// How format 1 spells data in JSON. Checkpoints must open for good, so a tag may be added but never changed.
//
// What JSON has is written as it is. Anything else is `{ "$": tag, "v": content }`. Objects are numbered in the order in
// which they are first met, and one that is met again is a `ref`, so that what was shared is shared after a restart.

/** The way from a value to a part of it: fields, indices, the value for a `Map`'s key, and the nth key or member. */
export type Path = ReadonlyArray<string | number | { readonly key: unknown } | { readonly member: number }>

export interface Tagged {
  readonly $: string
  readonly v?: unknown
}

/** Their elements are written as numbers, which have no byte order. */
export const NUMBER_ARRAYS = {
  Int8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
  BigUint64Array,
} as const
