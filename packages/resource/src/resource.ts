import {
  checkEffect,
  checkFunction,
  checkLimit,
  checkOptions,
  checkParts,
  releaseThen,
  warnIfAwaited,
  withRelease,
  wrongType,
} from "@millrace/base"
import * as Effect from "effect/Effect"
import * as Effectable from "effect/Effectable"
import * as Exit from "effect/Exit"
import * as Scope from "effect/Scope"
import { runPromise } from "./promise.ts"
import { share } from "./share.ts"

type Scoped = Effect.Effect<unknown, unknown, unknown>
type Parts = ReadonlyArray<Scoped> | Readonly<Record<string, Scoped>>
type PartOf<T> = T extends ReadonlyArray<infer Part> ? Part : T[keyof T]

/** Anything that knows how to release itself. */
export type Closeable = AsyncDisposable | Disposable | { close(): unknown }

/** An acquired resource, for `await using`. */
export interface OpenResource<A> extends AsyncDisposable {
  readonly value: A
}

/**
 * How to acquire a value and release it again. Each use acquires its own. A resource is also a scoped Effect, so
 * `yield*` acquires it. A release that fails is a defect, reported together with any other failure, and the other
 * releases still run.
 */
export class Resource<out A, out E = never, out R = never> extends Effectable.Class<A, E, R | Scope.Scope> {
  private constructor(private readonly acquire: Effect.Effect<A, E, R | Scope.Scope>) {
    super()
  }

  /**
   * Pairs an acquisition with its release, which is told how the use ended. Neither can be interrupted.
   *
   * @example
   * const log: Array<string> = []
   * const door = Resource.make(Effect.succeed("door"), (name) => Effect.sync(() => log.push(`shut ${name}`)))
   * await runPromise(door.use((name) => Effect.succeed(name.length))) // => 4
   * log // => ["shut door"]
   */
  static make<A, E, R, R2 = never>(
    acquire: Effect.Effect<A, E, R>,
    release: (a: A, exit: Exit.Exit<unknown, unknown>) => Effect.Effect<unknown, unknown, R2>,
  ): Resource<A, E, Exclude<R | R2, Scope.Scope>> {
    checkEffect("Resource.make: acquire", acquire)
    checkFunction("Resource.make: release", release)
    const blame = "Resource.make: the result of release (for promises, use fromPromise)"
    return Resource.fromScoped(
      Effect.acquireRelease(acquire, (a, exit) =>
        Effect.orDie(Effect.suspend(() => checkEffect(blame, release(a, exit)))),
      ),
    )
  }

  /** The resource that a scoped Effect acquires. */
  static fromScoped<A, E, R>(effect: Effect.Effect<A, E, R>): Resource<A, E, Exclude<R, Scope.Scope>> {
    checkEffect("Resource.fromScoped: effect", effect)
    // TypeScript cannot see that `Exclude<R, Scope> | Scope` covers `R`.
    return new Resource(effect as Effect.Effect<A, E, Exclude<R, Scope.Scope> | Scope.Scope>)
  }

  /** Acquires and releases with plain or async functions. If `acquire` throws or rejects, that is the failure. */
  static fromPromise<A>(
    acquire: () => A | PromiseLike<A>,
    release: (a: A, exit: Exit.Exit<unknown, unknown>) => unknown,
  ): Resource<A, unknown> {
    checkFunction("Resource.fromPromise: acquire", acquire)
    checkFunction("Resource.fromPromise: release", release)
    return Resource.make(attempt(acquire), (a, exit) => attempt(() => release(a, exit)))
  }

  /**
   * Acquires a value that releases itself, using the first method that it has of `Symbol.asyncDispose`,
   * `Symbol.dispose` and `close()`. `acquire` is an Effect, or a plain or async function.
   */
  static fromDisposable<A extends Closeable, E, R>(
    acquire: Effect.Effect<A, E, R>,
  ): Resource<A, E, Exclude<R, Scope.Scope>>
  static fromDisposable<A extends Closeable>(acquire: () => A | PromiseLike<A>): Resource<A, unknown>
  static fromDisposable(acquire: Scoped | (() => unknown)): Resource<unknown, unknown, unknown> {
    const effect = Effect.isEffect(acquire)
      ? acquire
      : attempt(checkFunction("Resource.fromDisposable: acquire", acquire))
    const withDisposer = Effect.map(effect, (value) => ({ value, dispose: disposerOf(value) }))
    return Resource.make(withDisposer, ({ dispose }) => attempt(dispose)).map(({ value }) => value)
  }

  /**
   * Acquires a tuple or record of resources, one at a time unless `concurrency` allows more, and releases them in
   * reverse order of acquisition.
   */
  static all<const T extends Parts>(
    resources: T,
    options?: { readonly concurrency?: number | "unbounded" | undefined },
  ): Resource<
    { -readonly [K in keyof T]: Effect.Success<T[K]> },
    Effect.Error<PartOf<T>>,
    Exclude<Effect.Services<PartOf<T>>, Scope.Scope>
  >
  static all(
    resources: Parts,
    options: { readonly concurrency?: number | "unbounded" | undefined } = {},
  ): Resource<unknown, unknown, unknown> {
    for (const [key, part] of checkParts("Resource.all: resources", resources)) {
      checkEffect(`Resource.all: resources[${key}]`, part)
    }
    const { concurrency = 1 } = checkOptions("Resource.all: options", options, ["concurrency"])
    const limit = checkLimit("Resource.all: concurrency", concurrency, 1)
    return new Resource(Effect.all(resources, { concurrency: limit === Infinity ? "unbounded" : limit }))
  }

  /** Changes the value that users get. The release still gets the original. */
  map<B>(f: (a: A) => B): Resource<B, E, R> {
    return new Resource<B, E, R>(Effect.map(this.acquire, checkFunction("map: f", f)))
  }

  /** Acquires a second resource that depends on this one, and releases it first. */
  flatMap<B, E2, R2>(f: (a: A) => Effect.Effect<B, E2, R2>): Resource<B, E | E2, Exclude<R | R2, Scope.Scope>> {
    return Resource.fromScoped(Effect.flatMap(this.acquire, checkFunction("flatMap: f", f)))
  }

  /** Acquires the value, runs `f` and releases it, however `f` ends. */
  use<B, E2, R2>(f: (a: A) => Effect.Effect<B, E2, R2>): Effect.Effect<B, E | E2, R | R2> {
    checkFunction("use: f", f)
    const used = Effect.suspend(() => {
      const scope = Scope.makeUnsafe()
      return withRelease(
        Effect.flatMap(Scope.provide(this.acquire, scope), (a) =>
          checkEffect("use: the result of f (for promises, use open)", f(a)),
        ),
        (exit) => Scope.close(scope, exit),
      )
    })
    return warnIfAwaited(used)
  }

  /**
   * Shares one instance among concurrent users. It is acquired for the first user, and released when the last has
   * finished.
   */
  shared(): Resource<A, E, R> {
    return new Resource<A, E, R>(share(this.acquire))
  }

  /**
   * Acquires the value for `await using`. The language does not say how the block ended, so the release is told that
   * it succeeded.
   */
  open(this: Resource<A, E>): Promise<OpenResource<A>> {
    const scope = Scope.makeUnsafe()
    let closed: Promise<void> | undefined
    const dispose = (): Promise<void> => (closed ??= runPromise(Scope.close(scope, Exit.void)))
    return runPromise(
      Effect.flatMap(Effect.exit(Scope.provide(this.acquire, scope)), (exit) =>
        releaseThen(
          Exit.isFailure(exit) ? Scope.close(scope, exit) : undefined,
          Exit.map(exit, (value) => ({ value, [Symbol.asyncDispose]: dispose })),
        ),
      ),
    )
  }

  /** The scoped Effect that acquires this resource. */
  asEffect(): Effect.Effect<A, E, R | Scope.Scope> {
    return this.acquire
  }
}

function attempt<A>(f: () => A | PromiseLike<A>): Effect.Effect<A, unknown> {
  return Effect.tryPromise({ try: async () => f(), catch: (error) => error })
}

function disposerOf(value: unknown): () => unknown {
  for (const key of [Symbol.asyncDispose, Symbol.dispose, "close"]) {
    const method: unknown = Object(value)[key]
    if (typeof method === "function") return () => method.call(value)
  }
  throw wrongType("Resource.fromDisposable: the value", "disposable, or have a close method", value)
}
