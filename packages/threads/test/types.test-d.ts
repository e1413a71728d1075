import type * as Effect from "effect/Effect"
import { Stream } from "millrace"
import type { ThreadError, ThreadPool } from "millrace/threads"
import { expectTypeOf } from "vitest"

declare const pool: ThreadPool<typeof import("./modules/work.ts")>

expectTypeOf(pool.call("double", 1)).toEqualTypeOf<Effect.Effect<number, ThreadError>>()
expectTypeOf(pool.call("later", "text")).toEqualTypeOf<Effect.Effect<number, ThreadError>>()
expectTypeOf(pool.call("whoAmI")).toEqualTypeOf<Effect.Effect<number, ThreadError>>()
expectTypeOf(Stream.make("a").through(pool.map("later"))).toEqualTypeOf<Stream<number, ThreadError>>()

// @ts-expect-error the input is a number
pool.call("double", "1")
// @ts-expect-error the input is missing
pool.call("double")
// @ts-expect-error not a function
pool.call("limit", 1)
// @ts-expect-error a task gets one argument
pool.call("add", 1)
// @ts-expect-error the elements are not numbers
Stream.make("a").through(pool.map("double"))
