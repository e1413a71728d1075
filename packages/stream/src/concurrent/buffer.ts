import { closeLater } from "../engine/cursor.ts"
import type { Plan } from "../engine/plan.ts"
import { Distributor } from "./distributor.ts"
import { type BufferOptions, type Mailbox, roomOf } from "./mailbox.ts"

export function buffer<A>(plan: Plan<A>, options: BufferOptions): Plan<A> {
  const room = roomOf("buffer", options)
  return {
    open(run) {
      const source: Distributor<A> = new Distributor(plan, run, { route: (a) => source.deliver(mailbox, a) })
      const mailbox: Mailbox<A> = source.addMailbox(room)
      return {
        poll: () => (source.start(), mailbox.take(run)),
        close: (outcome) =>
          closeLater(() => {
            source.leave(mailbox)
            return source.close(outcome)
          }),
      }
    },
  }
}
