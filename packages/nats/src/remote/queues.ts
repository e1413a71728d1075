// A pool is two JetStream streams: a work queue of tasks, and the answers, on a subject for each caller. These names
// and shapes are stored, and processes of different releases share them.

import { RetentionPolicy } from "@nats-io/jetstream"
import { nanos } from "@nats-io/transport-node"
import type * as Effect from "effect/Effect"
import type { NatsError, RemoteError } from "../errors.ts"
import type { Link } from "../link.ts"
import { ensureStream } from "../streams.ts"
import type { Copy } from "./copy.ts"

/** The message's id is the caller's id, a dot, and a count. It is the id of the answer too. */
export interface Task {
  readonly name: string
  readonly input: unknown
}

export type Answer =
  | { readonly kind: "result"; readonly value: unknown }
  | { readonly kind: "failure"; readonly error: Copy }
  | { readonly kind: "fault"; readonly reason: RemoteError["reason"]; readonly detail: string; readonly thrown?: Copy }

/** Callers remove what they have read. This is for the answers to callers that have died. */
const KEEP_ANSWERS_MS = 3_600_000

export class Queues {
  readonly taskStream: string
  readonly answerStream: string
  readonly tasks: string

  constructor(readonly pool: string) {
    this.taskStream = `millrace-tasks-${pool}`
    this.answerStream = `millrace-answers-${pool}`
    this.tasks = `millrace.tasks.${pool}`
  }

  answersFor(caller: string): string {
    return `millrace.answers.${this.pool}.${caller}`
  }

  ensure(link: Link, replicas: number): Effect.Effect<unknown, NatsError> {
    const tasks = { name: this.taskStream, subjects: [this.tasks], retention: RetentionPolicy.Workqueue }
    const answers = { name: this.answerStream, subjects: [this.answersFor("*")], max_age: nanos(KEEP_ANSWERS_MS) }
    return link.request(`open the pool "${this.pool}"`, () =>
      Promise.all([tasks, answers].map((config) => ensureStream(link, { ...config, num_replicas: replicas }))),
    )
  }
}
