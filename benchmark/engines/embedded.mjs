// Eta, EJS and art-template embed JavaScript, and share these templates. Their own includes copy the data or resolve a
// path on each call, so the templates call one another's compiled functions, which is faster.
import art from 'art-template'
import ejs from 'ejs'
import { Eta } from 'eta'
import * as helpers from '../helpers.mjs'

const sources = {
  select: `<select name="<%= it.name %>"><% for (var i = 0, options = it.options; i < options.length; i++) { var option = options[i] %>
<option value="<%= option.value %>"<% if (option.selected) { %> selected<% } %>><%= option.label %></option><% } %>
</select>`,
  widget: `<select name="<%= it.name %>"><% for (var i = 0, options = it.options; i < options.length; i++) { var option = options[i] %>
<%- h.parts[option.template](option) %><% } %>
</select>`,
  option: `<option value="<%= it.value %>"<%- h.parts.attrs(it) %>><%= it.label %></option>`,
  attrs: `<% var attrs = it.attrs; for (var key in attrs) { var value = attrs[key]; if (value !== false) { %> <%= key %><% if (value !== true) { %>="<%= value %>"<% } } } %>`,
  table: `<table><% for (var i = 0, rows = it.rows; i < rows.length; i++) { var row = rows[i] %>
<tr><% for (var j = 0; j < row.length; j++) { %><td><%= row[j] %></td><% } %></tr><% } %>
</table>`,
  articles: `<% for (var i = 0, articles = it.articles; i < articles.length; i++) { %><article><h2><%= articles[i].title %></h2><p><%= articles[i].body %></p></article>
<% } %>`,
  prices: `<ul><% for (var i = 0, rows = it.rows; i < rows.length; i++) { %>
<li><%= rows[i].name %>: <%= h.money(rows[i].cents) %></li><% } %>
</ul>`,
  line: `<p>Hello <%= it.name %>, you have <%= it.count %> new messages.</p>`,
  base: `<!DOCTYPE html>
<html lang="en"><head><title><%= it.title %> - <%= it.page.site %></title></head>
<body><%- h.parts.nav(it.page) %>
<main><%- it.main %></main>
<footer><%= it.page.site %></footer></body></html>`,
  nav: `<nav><% for (var i = 0, links = it.links; i < links.length; i++) { var link = links[i] %><a<% if (link.active) { %> class="active"<% } %> href="<%= link.url %>"><%= link.label %></a><% } %>
<b><%= it.user.name %><% if (it.user.admin) { %> (admin)<% } %></b></nav>`,
  section: `<h1><%= it.page.title %></h1>
<section><%- it.content %></section>`,
  products: `<% for (var i = 0, products = it.products; i < products.length; i++) { %><%- h.parts.card(products[i]) %>
<% } %>`,
  shop: `<%- h.parts.base({ page: it, title: it.title, main: h.parts.section({ page: it, content: h.parts.products(it) }) }) %>`,
  card: `<div class="card<% if (it.sale) { %> sale<% } %>"><h3><a href="/products/<%= it.id %>/"><%= it.name %></a></h3>
<p><%= h.clip(it.summary, 80) %></p>
<span class="price">$<%= h.fixed(it.price) %></span>
<% if (it.stock > 5) { %><i>In stock</i><% } else if (it.stock) { %><i>Only <%= it.stock %> left</i><% } else { %><i>Sold out</i><% } %>
<time><%= h.day(it.added) %></time>
<ul><% for (var i = 0, tags = it.tags; i < tags.length; i++) { %><li><%= tags[i] %></li><% } %></ul></div>`,
}

function engineFor(name, compilerWith) {
  const open = (edit) => {
    const h = { ...helpers, parts: undefined }
    const compile = compilerWith(h)
    h.parts = Object.fromEntries(Object.entries(edit(sources)).map(([page, source]) => [page, compile(source)]))
    return (page) => h.parts[page]
  }
  return { name, open }
}

export const eta = engineFor('Eta', (h) => {
  const engine = Object.assign(new Eta({ autoTrim: false, cache: true, debug: false }), { h })
  return (source) => engine.compile(source.replaceAll('<%-', '<%~').replace(/\bh\./g, 'this.h.')).bind(engine)
})

export const embeddedJs = engineFor('EJS', (h) => (source) => {
  return ejs.compile(source.replace(/\bh\./g, 'this.'), { strict: true, localsName: 'it', context: h, compileDebug: false, unsafePrototypeLocals: true })
})

export const artTemplate = engineFor('art-template', (h) => (source) => {
  const imports = Object.assign(Object.create(art.defaults.imports), { h })
  return art.compile(source.replace(/\bit\b/g, '$$data'), { imports, debug: false, compileDebug: false, minimize: false, bail: true })
})
