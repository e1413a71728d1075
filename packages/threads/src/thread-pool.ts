import { availableParallelism } from "node:os"
import { isAbsolute } from "node:path"
import { pathToFileURL } from "node:url"
import {
  checkCount,
  checkLimit,
  checkOneOf,
  checkOptions,
  checkString,
  outOfRange,
  warnIfAwaited,
  wrongType,
} from "@millrace/base"
import { PoolRejectedError } from "@millrace/pool"
import { Resource } from "@millrace/resource"
import type { Pipe } from "@millrace/stream"
import { type Cursor, planOf, streamOf } from "@millrace/stream/internal"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import { Crew } from "./crew.ts"
import type { ThreadError, ThreadModuleError } from "./errors.ts"
import { Mapper } from "./mapper.ts"

/** How large a `ThreadPool` is. */
export interface ThreadPoolOptions {
  /** How many threads, up to 1,024. The default is one for each core. */
  readonly size?: number | undefined
  /** A `call` that finds this many tasks waiting for a thread fails with a `PoolRejectedError`. By default all wait. */
  readonly queueLimit?: number | undefined
}

type Tasks = Readonly<Record<string, (input: unknown) => unknown>>
/** The exports that can be called with one argument. */
type TaskName<M> = { [Name in keyof M]: M[Name] extends (input: never) => unknown ? Name : never }[keyof M] & string
type InputOf<F> = F extends (input: infer Input) => unknown ? Input : never
type ResultOf<F> = F extends (input: never) => infer Result ? Awaited<Result> : never

const MOST_THREADS = 1024

/**
 * Worker threads that run the functions which one module exports, one task to a thread at a time. Inputs and results
 * are copied, as by `structuredClone`. A thread that dies fails its own task, and is replaced.
 *
 * A task that is interrupted before it starts never runs. One that is interrupted while running gets 100 ms to finish;
 * then its thread is terminated, without running `finally` blocks, and replaced. The interruption waits until the task
 * has finished or the thread has ended.
 */
export class ThreadPool<M = Tasks> {
  private constructor(
    private readonly crew: Crew,
    private readonly queueLimit: number,
  ) {}

  /**
   * Starts the threads, and loads a module in each: JavaScript, or TypeScript where tsx is installed. Give the module's
   * type, as in `make<typeof import("./work.ts")>(url)`, and the tasks' names, inputs and results are checked. Leaving
   * the scope with success waits for the calls that were made; any other exit interrupts them.
   *
   * @example
   * const module = new URL("data:text/javascript,export const square = (n) => n * n")
   * await runPromise(ThreadPool.make(module, { size: 1 }).use((pool) => pool.call("square", 7))) // => 49
   */
  static make<M = Tasks>(
    url: URL | string,
    options: ThreadPoolOptions = {},
  ): Resource<ThreadPool<M>, ThreadModuleError> {
    const module = checkModule("ThreadPool.make: url", url)
    const { size = availableParallelism(), queueLimit = Infinity } = checkOptions("ThreadPool.make: options", options, [
      "size",
      "queueLimit",
    ])
    if (checkCount("ThreadPool.make: size", size, 1) > MOST_THREADS) {
      throw outOfRange("ThreadPool.make: size", `at most ${MOST_THREADS}`, size)
    }
    const limit = checkLimit("ThreadPool.make: queueLimit", queueLimit)
    return Resource.make(
      Effect.sync(() => new Crew(module, size)),
      (crew, exit) => Effect.promise(() => crew.close(Exit.isSuccess(exit))),
    ).flatMap((crew) => {
      const loads = Array.from({ length: size }, () => perform(crew, undefined, []))
      // An order without a name can fail in no other way.
      const loaded = Effect.all(loads, { concurrency: size }) as Effect.Effect<unknown, ThreadModuleError>
      return Effect.as(loaded, new ThreadPool<M>(crew, limit))
    })
  }

  /** How many threads there are. */
  get size(): number {
    return this.crew.size
  }

  /** Runs an exported function on a free thread. Calls start in order of arrival, and `input` is copied at that time. */
  call<Name extends TaskName<M>>(
    name: Name,
    ...[input]: undefined extends InputOf<M[Name]> ? [input?: InputOf<M[Name]>] : [input: InputOf<M[Name]>]
  ): Effect.Effect<ResultOf<M[Name]>, ThreadError> {
    checkString("call: name", name)
    const called = Effect.suspend(() =>
      this.crew.isBusy && this.crew.queued >= this.queueLimit
        ? Effect.fail(new PoolRejectedError({ reason: "full" }))
        : (perform(this.crew, name, [input]) as Effect.Effect<ResultOf<M[Name]>, ThreadError>),
    )
    return warnIfAwaited(called)
  }

  /**
   * A pipe that runs an exported function on each element, on all the threads, and keeps the order unless `unordered`
   * is set. Elements travel in batches of about 5 ms of work and at most 1,024, but no element waits for a batch to
   * fill. It reads up to three batches ahead for each thread; batches start at one element, and grow only as results
   * are consumed. In ordered mode, all the results before a failure are emitted first.
   *
   * @example
   * const pool = ThreadPool.make(new URL("data:text/javascript,export const square = (n) => n * n"), { size: 2 })
   * const squares = Stream.fromResource(pool).flatMap((threads) => Stream.range(1, 4).through(threads.map("square")))
   * await squares.toArray() // => [1, 4, 9, 16]
   */
  map<Name extends TaskName<M>>(
    name: Name,
    options: { readonly unordered?: boolean | undefined } = {},
  ): Pipe<InputOf<M[Name]>, ResultOf<M[Name]>, ThreadError> {
    checkString("map: name", name)
    const { unordered = false } = checkOptions("map: options", options, ["unordered"])
    checkOneOf("map: unordered", unordered, [true, false])
    return (stream) => {
      const upstream = planOf("map: the pipe's input", stream)
      return streamOf({ open: (run) => new Mapper(upstream, this.crew, name, unordered, run) as Cursor<never> })
    }
  }
}

function perform(crew: Crew, name: string | undefined, inputs: Array<unknown>): Effect.Effect<unknown, ThreadError> {
  return Effect.callback((resume) => {
    const ticket = crew.submit({ name, inputs, maxMillis: Infinity }, ({ results, error }) =>
      resume(error === undefined ? Effect.succeed(results[0]) : Effect.fail(error)),
    )
    return Effect.promise(() => crew.cancel(ticket))
  })
}

/** A relative path is refused: it would follow the working folder, where its writer means the calling file's. */
function checkModule(name: string, url: URL | string): URL {
  if (typeof url === "string" && isAbsolute(url)) return pathToFileURL(url)
  if (url instanceof URL || (typeof url === "string" && URL.canParse(url))) return new URL(url)
  throw wrongType(name, `a URL, such as new URL("./work.ts", import.meta.url), or an absolute path`, url)
}
