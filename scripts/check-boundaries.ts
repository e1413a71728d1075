import { violationsIn } from "./boundaries.ts"

const violations = violationsIn(process.argv[2] ?? ".")
for (const violation of violations) console.error(violation)
process.exitCode = violations.length === 0 ? 0 : 1
