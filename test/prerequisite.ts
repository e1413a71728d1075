import { describe, it } from "vitest"

/**
 * A `describe` for tests that need something that a clone may lack. `absence` is `undefined` if it is there, and else
 * completes a sentence that begins with the suite's name. Then `body` is not run, and the suite is skipped with a
 * notice, or fails if `MILLRACE_NO_SKIPS` is set, as it is in CI.
 */
export function describeUnless(absence: string | undefined, name: string, body: () => void): void {
  if (absence === undefined) return void describe(name, body)
  const notice = `"${name}" ${absence}`
  describe(name, () => {
    it("has what it needs", ({ skip }) => {
      if (process.env.MILLRACE_NO_SKIPS) throw new Error(notice)
      process.stderr.write(`Skipped: ${notice}.\n`)
      skip(notice)
    })
  })
}
