import { inspect } from "node:util"
import type { Path } from "./data.ts"

/** A value as it should read inside a message: on one line, and short. */
export function show(value: unknown): string {
  return inspect(value, { breakLength: Infinity, compact: true, depth: 4, maxArrayLength: 20, maxStringLength: 80 })
}

const MOST_STEPS = 12

/** A path as it would be written in code, such as `.seen[3]`. */
export function showPath(path: Path): string {
  const steps = path.slice(0, MOST_STEPS).map((step) => {
    if (typeof step === "object") return "key" in step ? `.get(${show(step.key)})` : `.keys()[${step.member}]`
    return typeof step === "string" && /^[a-z_$][\w$]*$/i.test(step) ? `.${step}` : `[${show(step)}]`
  })
  return steps.join("") + (path.length > MOST_STEPS ? "…" : "")
}
