import { compilation } from "../../src/engine/compile.ts"

compilation.after = 0
