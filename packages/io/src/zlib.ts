import type * as Zlib from "node:zlib"

/** Loaded on first use. With the streams that it brings along, it would slow the start of every script. */
export const zlib = (): typeof Zlib => process.getBuiltinModule("node:zlib")
