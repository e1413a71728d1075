import { FoldQueue } from "../fold-queue.ts"
import type { Interval } from "../instant.ts"
import { NO_SPAN, restoreSpan, type Result, saveSpan } from "./lane.ts"
import type { LaneSnapshot } from "./snapshot.ts"
import type { Span } from "./spans.ts"
import { TumblingLane } from "./tumbling.ts"

/** Windows that overlap. An event is stepped once, into its pane, and each window is the merge of its panes. */
export class SlidingLane extends TumblingLane {
  /** The panes of a closed window that later windows still need. They take no more events. */
  private sealed: FoldQueue<Span> | undefined = undefined;

  override *changes(): Generator<Result> {
    const { layout } = this.rules
    const panes = [...(this.sealed?.parts() ?? []), ...this.spans.toArray()]
    const inWindow = new FoldQueue<Span>(this.fold)
    let entered = 0
    let window = this.upcoming!
    this.recent = NO_SPAN
    for (const pane of panes.filter(({ changed }) => changed)) {
      pane.changed = false
      if (window.end <= pane.start) window = layout.paneAt(pane.start).first!
      for (; window.start <= pane.start; window = layout.windowAfter(window)) {
        while (entered < panes.length && panes[entered]!.start < window.end) inWindow.push(panes[entered++]!)
        dropBefore(inWindow, window)
        yield this.interim(window, inWindow.total())
      }
    }
  }

  override save(): LaneSnapshot {
    const open = super.save()
    if (this.sealed === undefined) return open
    const { split } = this.sealed
    return { ...open, spans: [...this.sealed.parts().map(saveSpan), ...open.spans], ...(split > 0 && { split }) }
  }

  override restore(saved: LaneSnapshot): void {
    const sealedUntil = saved.closed === undefined ? -Infinity : this.rules.layout.windowFrom(saved.closed).end
    const sealed = saved.spans.filter(([start]) => start < sealedUntil).map(restoreSpan)
    if (sealed.length > 0) this.sealed = FoldQueue.restore(this.fold, sealed, saved.split ?? 0)
    super.restore({ ...saved, spans: saved.spans.slice(sealed.length) })
  }

  protected override get carriesOver(): boolean {
    return this.sealed !== undefined
  }

  protected override gather(window: Interval): Result | undefined {
    for (let pane = this.takePaneOf(window); pane !== undefined; pane = this.takePaneOf(window)) {
      this.sealed ??= new FoldQueue(this.fold)
      this.sealed.push(pane)
    }
    if (this.sealed === undefined) return undefined
    const result = this.result(window, this.sealed.total())
    dropBefore(this.sealed, this.rules.layout.windowAfter(window))
    if (this.sealed.oldest === undefined) this.sealed = undefined
    return result
  }
}

function dropBefore(panes: FoldQueue<Span>, window: Interval): void {
  while (panes.oldest !== undefined && panes.oldest.start < window.start) panes.shift()
}
