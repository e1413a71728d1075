import { expect } from "vitest"

// Runs before each file of the no-codegen project, which would prove nothing if its flag missed the workers.
expect(() => new Function("return 1")).toThrow(EvalError)
