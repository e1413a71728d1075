import { Deque } from "@millrace/pool/internal"
import { checkCount, checkDuration, releaseAll, withRelease } from "@millrace/resource/internal"
import type * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Latch from "effect/Latch"
import { closeAll, closeLater, type Cursor, type Outcome, type Release } from "../engine/cursor.ts"
import { Failure } from "../engine/failure.ts"
import type { Plan } from "../engine/plan.ts"
import { type AnyEffect, Run } from "../engine/run.ts"
import { Tasks } from "../engine/tasks.ts"
import { Timer } from "../engine/timer.ts"
import { Distributor } from "./distributor.ts"
import { type BufferOptions, type Room, roomOf } from "./mailbox.ts"

export interface BroadcastOptions extends BufferOptions {
  /** How many of the latest elements a new subscriber gets first. The default is none. */
  readonly replay?: number | undefined
}

export interface ShareOptions extends BroadcastOptions {
  /** How long the source is kept running after its last subscriber has left. The default is not at all. */
  readonly idleTimeToLive?: Duration.Input | undefined
}

/** One run of a source, for whoever subscribes while it lasts. */
class Hub<A> implements Plan<A> {
  private readonly source: Distributor<A>
  private readonly recent = new Deque<A>()
  private readonly starter: Tasks

  constructor(
    plan: Plan<A>,
    private readonly room: Room,
    replay: number,
    run: Run,
  ) {
    const route = (a: A): void => {
      this.recent.push(a)
      if (this.recent.size > replay) this.recent.shift()
      this.source.deliverToAll(a)
    }
    this.source = new Distributor(plan, run, { route, hot: true })
    this.starter = new Tasks(run)
  }

  get isDeserted(): boolean {
    return this.source.mailboxes.size === 0
  }

  get hasFailed(): boolean {
    return this.source.ending instanceof Failure
  }

  /** Starts a turn of the scheduler after `ready`, so that subscribers who come together all see the first element. */
  start(ready: Effect.Effect<void> = Effect.void): this {
    this.starter.fork(Effect.andThen(ready, Effect.yieldNow), () => this.source.start())
    return this
  }

  /** Subscribes now rather than at the first poll: `zip` opens both its sides, but polls them in turn. */
  open(run: Run): Cursor<A> {
    const mailbox = this.source.addMailbox<A>(this.room)
    for (const a of this.recent.toArray()) this.source.deliver(mailbox, a)
    if (this.source.ending !== undefined) mailbox.end(this.source.ending)
    return this.source.reader(mailbox, run)
  }

  close(outcome: Outcome): Release {
    return closeAll([this.source, this.starter], outcome)
  }
}

function hubMaker<A>(name: string, plan: Plan<A>, options: BroadcastOptions): (run: Run) => Hub<A> {
  const room = roomOf(name, options)
  const replay = checkCount(`${name}: replay`, options.replay ?? 0)
  return (run) => new Hub(plan, room, replay, run)
}

function scoped<A>(make: (run: Run) => Plan<A> & Pick<Cursor<A>, "close">): AnyEffect<Plan<A>> {
  return Effect.acquireRelease(
    Effect.withFiber((fiber) => Effect.succeed(make(Run.root(fiber)))),
    (made, outcome) => made.close(outcome) ?? Effect.void,
  )
}

export function broadcast<A>(plan: Plan<A>, options: BroadcastOptions): AnyEffect<Plan<A>> {
  const makeHub = hubMaker("broadcast", plan, options)
  return scoped((run) => makeHub(run).start())
}

export function share<A>(plan: Plan<A>, options: ShareOptions): AnyEffect<Plan<A>> {
  const makeHub = hubMaker("share", plan, options)
  const linger = checkDuration("share: idleTimeToLive", options.idleTimeToLive ?? 0)
  return scoped((run) => new Shared(() => makeHub(run), linger, run))
}

/** A hub that is there only while it has subscribers. */
class Shared<A> implements Plan<A> {
  private hub: Hub<A> | undefined = undefined
  private readonly idle: Timer
  private readonly releases: Tasks
  /** The first release to fail with no subscriber there to be told. */
  private unreported: Release = undefined
  /** Open while no earlier run is being released, which may hold a port or a lock that the next one needs. */
  private readonly vacant = Latch.makeUnsafe(true)
  private retiring = 0
  private closed = false

  constructor(
    private readonly makeHub: () => Hub<A>,
    private readonly linger: number,
    run: Run,
  ) {
    this.releases = new Tasks(run)
    this.idle = new Timer(run, () => this.retireUnattended())
  }

  open(run: Run): Cursor<A> {
    if (this.closed) throw new Error("A shared stream was run after its scope had closed.")
    this.idle.clear()
    if (this.hub?.hasFailed) this.retireUnattended()
    const hub = (this.hub ??= this.makeHub().start(this.vacant.await))
    const subscription = hub.open(run)
    return {
      poll: subscription.poll,
      close: (outcome) => {
        const leave = subscription.close(outcome)
        return leave && releaseAll([leave, closeLater(() => this.afterLeaving(hub))])
      },
    }
  }

  close(outcome: Outcome): Release {
    this.closed = true
    return releaseAll([this.idle.close(), this.retire(outcome), this.releases.close(), this.unreported])
  }

  private afterLeaving(hub: Hub<A>): Release {
    if (hub !== this.hub || !hub.isDeserted) return undefined
    return this.linger === 0 ? this.retire(Exit.void) : void this.idle.set(this.linger)
  }

  private retireUnattended(): void {
    this.releases.forkRelease(this.retire(Exit.void) ?? Effect.void, (exit) => {
      if (Exit.isFailure(exit)) this.unreported ??= Effect.orDie(exit)
    })
  }

  private retire(outcome: Outcome): Release {
    const { hub } = this
    this.hub = undefined
    const release = hub?.close(outcome)
    if (release === undefined) return undefined
    this.retiring++
    this.vacant.closeUnsafe()
    return withRelease(release, () => Effect.sync(() => void (--this.retiring === 0 && this.vacant.openUnsafe())))
  }
}
