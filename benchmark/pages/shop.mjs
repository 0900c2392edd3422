import { clip, day, escape, fixed } from '../helpers.mjs'

function card(product) {
  const stock = product.stock > 5 ? 'In stock' : product.stock ? `Only ${product.stock} left` : 'Sold out'
  let tags = ''
  for (const tag of product.tags) tags += `<li>${escape(tag)}</li>`
  return `<div class="card${product.sale ? ' sale' : ''}"><h3><a href="/products/${product.id}/">${escape(product.name)}</a></h3>
<p>${escape(clip(product.summary, 80))}</p>
<span class="price">$${fixed(product.price)}</span>
<i>${stock}</i>
<time>${day(product.added)}</time>
<ul>${tags}</ul></div>\n`
}

export const shop = {
  id: 'shop',
  title: 'shop page',
  page: 'shop',
  make: ({ below, words, times }) => ({
    site: 'Harbor & Grove',
    title: words(2, 30),
    user: { name: words(2, 30), admin: below(2) === 0 },
    links: times(8, (at) => ({ url: `/section/${at}/`, label: words(1, 30), active: at === 2 })),
    products: times(50, (at) => ({
      id: 1000 + at,
      name: words(3, 30),
      summary: words(8 + below(20), 30),
      price: (199 + below(20000)) / 100,
      sale: below(4) === 0,
      stock: below(12),
      added: new Date(1.7e12 + below(9e6) * 1e4),
      tags: times(below(4), () => words(1, 30)),
    })),
  }),
  revive: (key, value) => (key === 'added' ? new Date(value) : value),
  helpers: { clip, day, fixed },
  django: {
    base: `<!DOCTYPE html>
<html lang="en"><head><title>{% block title %}{% endblock %} - {{ site }}</title></head>
<body>{% include "nav" %}
<main>{% block main %}{% endblock %}</main>
<footer>{{ site }}</footer></body></html>`,
    nav: `<nav>{% for link in links %}<a{% if link.active %} class="active"{% endif %} href="{{ link.url }}">{{ link.label }}</a>{% endfor %}
<b>{{ user.name }}{% if user.admin %} (admin){% endif %}</b></nav>`,
    section: `{% extends "base" %}{% block main %}<h1>{{ title }}</h1>
<section>{% block content %}{% endblock %}</section>{% endblock %}`,
    shop: `{% extends "section" %}{% block title %}{{ title }}{% endblock %}
{% block content %}{% for product in products %}{% include "card" %}
{% endfor %}{% endblock %}`,
    card: `<div class="card{% if product.sale %} sale{% endif %}"><h3><a href="/products/{{ product.id }}/">{{ product.name }}</a></h3>
<p>{{ product.summary|truncatechars:80 }}</p>
<span class="price">\${{ product.price|floatformat:2 }}</span>
{% if product.stock > 5 %}<i>In stock</i>{% elif product.stock %}<i>Only {{ product.stock }} left</i>{% else %}<i>Sold out</i>{% endif %}
<time>{{ product.added|date:"M j, Y" }}</time>
<ul>{% for tag in product.tags %}<li>{{ tag }}</li>{% endfor %}</ul></div>`,
  },
  embedded: {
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
  },
  pug: {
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
  p= h.clip(product.summary, 80)
  span.price $#{h.fixed(product.price)}
  if product.stock > 5
    i In stock
  else if product.stock
    i Only #{product.stock} left
  else
    i Sold out
  time= h.day(product.added)
  ul
    each tag in product.tags
      li= tag`,
  },
  handlebars: {
    base: `<!DOCTYPE html>
<html lang="en"><head><title>{{title}} - {{site}}</title></head>
<body>{{> nav}}
<main>{{> @partial-block}}</main>
<footer>{{site}}</footer></body></html>`,
    nav: `<nav>{{#each links}}<a{{#if active}} class="active"{{/if}} href="{{url}}">{{label}}</a>{{/each}}
<b>{{user.name}}{{#if user.admin}} (admin){{/if}}</b></nav>`,
    section: `{{#> base}}<h1>{{title}}</h1>
<section>{{> @partial-block}}</section>{{/base}}`,
    shop: `{{#> section}}{{#each products}}{{> card}}
{{/each}}{{/section}}`,
    card: `<div class="card{{#if sale}} sale{{/if}}"><h3><a href="/products/{{id}}/">{{name}}</a></h3>
<p>{{clip summary 80}}</p>
<span class="price">\${{fixed price}}</span>
{{#if (above stock 5)}}<i>In stock</i>{{else if stock}}<i>Only {{stock}} left</i>{{else}}<i>Sold out</i>{{/if}}
<time>{{day added}}</time>
<ul>{{#each tags}}<li>{{this}}</li>{{/each}}</ul></div>`,
  },
  byHand({ site, title, user, links, products }) {
    let out = `<!DOCTYPE html>\n<html lang="en"><head><title>${escape(title)} - ${escape(site)}</title></head>\n<body><nav>`
    for (const link of links) out += `<a${link.active ? ' class="active"' : ''} href="${escape(link.url)}">${escape(link.label)}</a>`
    out += `\n<b>${escape(user.name)}${user.admin ? ' (admin)' : ''}</b></nav>\n<main><h1>${escape(title)}</h1>\n<section>`
    for (const product of products) out += card(product)
    return `${out}</section></main>\n<footer>${escape(site)}</footer></body></html>`
  },
}
