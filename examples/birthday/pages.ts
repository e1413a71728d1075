import type { Page } from "millrace"
import { type Day, iso, spansBetween, weekday } from "./calendar.ts"
import { html, type Html } from "./html.ts"
import type { Milestone } from "./milestones.ts"
import type { Person } from "./people.ts"
import { PERIODS } from "./periods.ts"
import { MAX_DAYS, type Selection } from "./selection.ts"

const UNITS = Object.entries({
  Years: { months: 12, days: 0 },
  Months: { months: 1, days: 0 },
  Weeks: { months: 0, days: 7 },
  Days: { months: 0, days: 1 },
})

const layout = (title: string, content: Html): Html =>
  html`<!doctype html>
    <html lang="en">
      <meta charset="utf-8" />
      <meta name="viewport" content="width=device-width, initial-scale=1" />
      <title>${title}</title>
      <link rel="icon" href="data:," />
      <link rel="stylesheet" href="/style.css" />
      <header>
        <h1>${title}</h1>
        <nav><a href="/home">Special days</a> <a href="/search">People</a></nav>
      </header>
      <main>${content}</main>
    </html>`

const table = (headings: Array<Html>, rows: Array<Html>, whenEmpty: string): Html =>
  rows.length === 0
    ? html`<p>${whenEmpty}</p>`
    : html`<table>
        <thead>
          <tr>
            ${headings}
          </tr>
        </thead>
        <tbody>
          ${rows}
        </tbody>
      </table>`

export function homePage({ items, hasMore }: Page<Milestone>, { from, days, periods, query }: Selection): Html {
  const boxes = Object.entries(PERIODS).map(([letter, period]) => {
    const box = html`<input type="checkbox" name="p" value="${letter}" ${periods.includes(period) && "checked"} />`
    return html`<label>${box} ${period.title}</label>`
  })
  const headings = ["Date", "Name", "Occasion"].map((heading) => html`<th>${heading}</th>`)
  const rows = items.map(
    ({ day, name, occasion }) =>
      html`<tr class="${day === from && "today"}">
        <td class="date">${iso(day)} <small>${weekday(day)}</small></td>
        <td>${name}</td>
        <td>${occasion}</td>
      </tr>`,
  )
  return layout(
    "Special days",
    html`<form>
        <label>From <input type="date" name="date" value="${iso(from)}" /></label>
        <label>Days <input type="number" name="days" min="0" max="${MAX_DAYS}" value="${days}" /></label>
        <label>Name <input type="search" name="q" value="${query}" /></label>
        <button>Show</button>
        <fieldset aria-label="Periods">${boxes}</fieldset>
      </form>
      ${table(headings, rows, "Nothing falls in these days.")}
      ${hasMore && html`<p>Only the first ${items.length} are shown.</p>`}`,
  )
}

export function searchPage(people: ReadonlyArray<Person>, query: string, on: Day): Html {
  const headings = [
    html`<th>Name</th>`,
    html`<th>Born</th>`,
    ...UNITS.map(([unit]) => html`<th class="age">${unit}</th>`),
  ]
  const rows = people.map(({ name, born: { day, hasYear } }) => {
    const ages = UNITS.map(([, span]) => (hasYear && day <= on ? spansBetween(day, on, span) : "–"))
    return html`<tr>
      <td>${name}</td>
      <td class="date">${hasYear ? iso(day) : iso(day).replace("0000", "????")}</td>
      ${ages.map((age) => html`<td class="age">${age}</td>`)}
    </tr>`
  })
  return layout(
    "People",
    html`<form>
        <label>Name <input type="search" name="q" value="${query}" /></label>
        <label>Age on <input type="date" name="date" value="${iso(on)}" /></label>
        <button>Search</button>
      </form>
      ${table(headings, rows, "Nobody has such a name.")}`,
  )
}

export const errorPage = (message: string): Html => layout("Can't show that", html`<p role="alert">${message}</p>`)
