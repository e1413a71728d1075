import { expect } from "vitest"

// Runs before each file of the no-webassembly project, which would prove nothing if its flag missed the workers.
expect("WebAssembly" in globalThis).toBe(false)
