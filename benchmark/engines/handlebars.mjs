import Handlebars from 'handlebars'
import * as helpers from '../helpers.mjs'

const sources = {
  select: `<select name="{{name}}">{{#each options}}
<option value="{{value}}"{{#if selected}} selected{{/if}}>{{label}}</option>{{/each}}
</select>`,
  widget: `<select name="{{name}}">{{#each options}}
{{> (lookup . 'template')}}{{/each}}
</select>`,
  option: `<option value="{{value}}"{{> attrs}}>{{label}}</option>`,
  attrs: `{{#each attrs}}{{#if (isNot this false)}} {{@key}}{{#if (isNot this true)}}="{{this}}"{{/if}}{{/if}}{{/each}}`,
  table: `<table>{{#each rows}}
<tr>{{#each this}}<td>{{this}}</td>{{/each}}</tr>{{/each}}
</table>`,
  articles: `{{#each articles}}<article><h2>{{title}}</h2><p>{{body}}</p></article>
{{/each}}`,
  prices: `<ul>{{#each rows}}
<li>{{name}}: {{money cents}}</li>{{/each}}
</ul>`,
  line: `<p>Hello {{name}}, you have {{count}} new messages.</p>`,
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
}

function open(edit) {
  const engine = Handlebars.create()
  const all = { ...helpers, isNot: (a, b) => a !== b, above: (a, b) => a > b }
  const knownHelpers = Object.fromEntries(Object.keys(all).map((name) => [name, true]))
  engine.registerHelper(all)
  for (const [name, source] of Object.entries(edit(sources))) {
    engine.registerPartial(name, engine.compile(source, { knownHelpers, knownHelpersOnly: true, assumeObjects: true }))
  }
  return (page) => engine.partials[page]
}

export const handlebars = { name: 'Handlebars', open }
