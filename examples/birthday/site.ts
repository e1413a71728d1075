import { readFileSync } from "node:fs"
import type { ServerResponse } from "node:http"
import { Collector, runPromise } from "millrace"
import { InputError } from "../command-line.ts"
import type { Handler } from "../loopback.ts"
import type { Html } from "./html.ts"
import { upcoming } from "./milestones.ts"
import { errorPage, homePage, searchPage } from "./pages.ts"
import { byName, matching, type Person } from "./people.ts"
import { parseSelection, type Selection } from "./selection.ts"

export const MAX_ROWS = 100

const style = readFileSync(new URL("style.css", import.meta.url))

export function site(people: ReadonlyArray<Person>): Handler {
  async function home(selection: Selection): Promise<Html> {
    // The collector stops the merge once it has a page, however many days were asked for.
    return homePage(await runPromise(upcoming(people, selection).run(Collector.page(0, MAX_ROWS))), selection)
  }
  const search = ({ query, from }: Selection): Html => searchPage(matching(people, query).sort(byName), query, from)

  return async (url, response) => {
    try {
      switch (url.pathname) {
        case "/":
          return response.writeHead(302, { location: `/home${url.search}` }).end()
        case "/home":
          return send(response, 200, await home(selectionOf(url)))
        case "/search":
          return send(response, 200, search(selectionOf(url)))
        case "/style.css":
          return response.writeHead(200, { "content-type": "text/css" }).end(style)
        default:
          return send(response, 404, errorPage("There is no such page."))
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      return send(response, 400, errorPage(error.message))
    }
  }
}

function selectionOf({ searchParams: form }: URL): Selection {
  const periods = form.getAll("p").join("")
  return parseSelection({ date: form.get("date"), days: form.get("days"), periods, query: form.get("q") })
}

function send(response: ServerResponse, status: number, page: Html): void {
  response.writeHead(status, { "content-type": "text/html; charset=utf-8" }).end(page.source)
}
