import { availableParallelism } from "node:os"
import type { Release } from "@millrace/stream/internal"
import * as Effect from "effect/Effect"
import { LARGE_INPUT_BYTES } from "../input/blocks.ts"
import { Helper } from "./helper.ts"
import type { Kernel } from "./kernel.ts"

/** A thread pays for its start only on a `large` input, and is started once a run has read `some` of that. Tests lower them. */
export const worthHelp = { some: 1024 * 1024, large: LARGE_INPUT_BYTES }

/** How many helpers the process has. */
let running = 0

/** Starts a helper for one reader when that is worthwhile and a core is spare, and stops it with the reader. */
export class Help {
  private helper: Helper | undefined = undefined
  private hasTried = false
  private bytes = 0

  /** `size` gives that of the file which is being read, or 0. */
  constructor(private readonly size: () => number) {}

  /** The helper, if there is one now that `bytes` more have been read. */
  after(bytes: number, kernel: Kernel): Helper | undefined {
    this.bytes += bytes
    if (this.hasTried || this.bytes < worthHelp.some || Math.max(this.bytes, this.size()) < worthHelp.large) {
      return this.helper
    }
    this.hasTried = true
    this.helper = running < availableParallelism() - 1 ? Helper.start(kernel) : undefined
    if (this.helper !== undefined) running++
    return this.helper
  }

  close(): Release {
    const { helper } = this
    if (helper === undefined) return undefined
    return Effect.promise(async () => {
      if (this.helper !== undefined) running--
      this.helper = undefined
      await helper.stop()
    })
  }
}
