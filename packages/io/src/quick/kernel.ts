import { endianness } from "node:os"
import { BINARY } from "./binary.ts"
import { CELLS, SLOTS } from "./protocol.ts"

/** What ../../kernel/main.ts exports. */
interface Exports extends Record<"millis" | "hasOffset" | "offset" | "shape", { readonly value: number }> {
  readonly memory: { readonly buffer: ArrayBuffer }
  scan(length: number): number
  scanClock(at: number): number
}

/** The types of Node lack it. */
declare const WebAssembly: {
  readonly Module: new (binary: Uint8Array) => object
  readonly Instance: new (module: object, imports: object) => { readonly exports: Exports }
}

export interface Clock {
  readonly millis: number
  readonly offset: number | undefined
  readonly shape: number
}

/**
 * The WebAssembly that scans text. Each instance reserves gigabytes of addresses, so all readers share one. A reader
 * copies in what it needs and copies out what it gets in one go, and counts on nothing there afterwards.
 */
export class Kernel {
  private static shared: Kernel | null | undefined
  readonly module: object = new WebAssembly.Module(Buffer.from(BINARY, "base64"))
  private readonly exports: Exports
  private readonly memory: Buffer

  /** `undefined` where there is no WebAssembly with vector instructions, or it may not be used. */
  static get(): Kernel | undefined {
    if (Kernel.shared === undefined) {
      try {
        // Its memory is little-endian, and typed arrays follow the machine.
        Kernel.shared = endianness() === "LE" ? new Kernel() : null
      } catch {
        Kernel.shared = null
      }
    }
    return Kernel.shared ?? undefined
  }

  private constructor() {
    const parseNumber = (start: number, end: number): number => Number(this.memory.toString("latin1", start, end))
    this.exports = new WebAssembly.Instance(this.module, { host: { parseNumber } }).exports
    this.memory = Buffer.from(this.exports.memory.buffer)
  }

  /** The slots of the rows at the start of a piece of text. They hold until the next call. */
  scan(text: Uint8Array, cells: Uint8Array): Uint8Array {
    this.memory.set(text)
    this.memory.set(cells, CELLS)
    return this.memory.subarray(SLOTS, this.exports.scan(text.length))
  }

  /** The time of day that is the whole of this ASCII text, if there is one. */
  clockIn(text: string): Clock | undefined {
    const { scanClock, millis, hasOffset, offset, shape } = this.exports
    this.memory.write(`${text}\0`, "latin1")
    if (scanClock(0) !== text.length) return undefined
    return { millis: millis.value, offset: hasOffset.value ? offset.value : undefined, shape: shape.value }
  }
}
