// The pages. README.md describes a page's fields.
import { articles } from './pages/articles.mjs'
import { catalog } from './pages/catalog.mjs'
import { calledTags, dashboard } from './pages/dashboard.mjs'
import { form } from './pages/form.mjs'
import { line } from './pages/line.mjs'
import { list } from './pages/list.mjs'
import { prices } from './pages/prices.mjs'
import { select, unicode } from './pages/select.mjs'
import { shop } from './pages/shop.mjs'
import { table } from './pages/table.mjs'
import { widget } from './pages/widget.mjs'

export { dataSets } from './data.mjs'

/** Pages that each show one kind of work. */
export const workloads = [select, widget, table, articles, unicode, shop, prices, line]

/** Pages as applications have them, with routes, translations, custom tags and optional fields. */
export const applicationPages = [list, dashboard, calledTags, form, catalog]
