import * as Effect from "effect/Effect"
import type { NatsError } from "../errors.ts"
import type { Link } from "../link.ts"
import type { Delivery } from "../message.ts"
import { type Outgoing, oversize, publish } from "../publish.ts"

const LONGEST_REASON = 500

/** Stores a copy of a message that a consumer has given up on, with headers that say where it was and why. */
export function sendDeadLetter(
  link: Link,
  subject: string,
  consumer: string,
  delivery: Delivery,
  reason: string,
): Effect.Effect<unknown, NatsError> {
  // The server's own headers were conditions on the first publication, and would be checked again.
  const own = [...(delivery.raw.headers ?? [])].filter(([name]) => !/^(Nats|Millrace)-/.test(name))
  const letter: Outgoing = {
    subject,
    id: `dead.${consumer}.${delivery.subject}.${delivery.sequence}.${delivery.time}`,
    data: delivery.data,
    headers: [
      ...own.flatMap(([name, values]) => values.map((value) => [name, value] as const)),
      ["Millrace-Subject", delivery.subject],
      ["Millrace-Sequence", String(delivery.sequence)],
      ["Millrace-Consumer", consumer],
      ["Millrace-Error", reason.slice(0, LONGEST_REASON).replaceAll(/\s+/g, " ")],
    ],
  }
  // A message close to the size limit leaves no room for the story, or even for the id that says where it was.
  const fitting = [letter, { ...letter, headers: [] }].find((each) => oversize(link, each) === undefined)
  return publish(link, [fitting ?? { subject, id: undefined, data: delivery.data }])
}
