import engine from 'pug'
import * as helpers from '../helpers.mjs'

// Pug includes at compile time, so a part that is chosen by a variable is a mixin.
const sources = {
  select: `select(name=self.name)
  each option in self.options
    option(value=option.value selected=option.selected)= option.label`,
  widget: `mixin attrs(widget)
  - var attrs = widget.attrs
  - for (var key in attrs)
    - var value = attrs[key]
    if value !== false
      |  #{key}
      if value !== true
        | ="#{value}"
mixin option(widget)
  | <option value="#{widget.value}"
  +attrs(widget)
  | >#{widget.label}</option>
select(name=self.name)
  each option in self.options
    +#{option.template}(option)`,
  table: `table
  each row in self.rows
    tr
      each cell in row
        td= cell`,
  articles: `each article in self.articles
  article
    h2= article.title
    p= article.body`,
  prices: `ul
  each row in self.rows
    li #{row.name}: #{this.money(row.cents)}`,
  line: `p Hello #{self.name}, you have #{self.count} new messages.`,
  base: `doctype html
html(lang="en")
  head
    title
      block title
      |  - #{self.site}
  body
    include nav
    main
      block main
    footer= self.site`,
  nav: `nav
  each link in self.links
    a(href=link.url class=link.active && 'active')= link.label
  b= self.user.name
    if self.user.admin
      |  (admin)`,
  section: `extends base
block main
  h1= self.title
  section
    block content`,
  shop: `extends section
block title
  = self.title
block content
  each product in self.products
    include card`,
  card: `div(class=product.sale ? 'card sale' : 'card')
  h3: a(href='/products/' + product.id + '/')= product.name
  p= this.clip(product.summary, 80)
  span.price $#{this.fixed(product.price)}
  if product.stock > 5
    i In stock
  else if product.stock
    i Only #{product.stock} left
  else
    i Sold out
  time= this.day(product.added)
  ul
    each tag in product.tags
      li= tag`,
}

globalThis.pugHelpers = { ...helpers }

function open(edit) {
  const edited = edit(sources)
  const read = (name) => edited[name.replace('.pug', '')].replaceAll('this.', 'pugHelpers.')
  const options = { self: true, compileDebug: false, doctype: 'html', plugins: [{ resolve: (name) => name, read }] }
  return (page) => engine.compile(read(page), { ...options, filename: page })
}

export const pug = { name: 'Pug', open }
