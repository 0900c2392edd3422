// A log of cloud sightings. `npm start` serves it; PORT chooses the port.
import { randomUUID } from 'node:crypto'
import { fileURLToPath } from 'node:url'
import cookieParser from 'cookie-parser'
import { doubleCsrf } from 'csrf-csrf'
import express from 'express'
import { Engine } from 'nuages'
import { i18n, request } from 'nuages/context-processors'
import { install } from 'nuages/express'
import { widgets, widgetTemplates } from 'nuages/widgets'
import { addSighting, CLOUDS, findSightings, problemsOf, SQUARES, stationReports } from './data.mjs'

const here = (name) => fileURLToPath(new URL(name, import.meta.url))
const LANGUAGES = ['en', 'fr']

const engine = new Engine({
  dirs: [here('templates'), widgetTemplates],
  localeDirs: [here('locale')],
  libraries: { widgets },
  contextProcessors: [request, i18n],
  urls: { log: '/', report: '/report', live: '/live' },
  debug: process.env.NODE_ENV !== 'production',
})

const secret = randomUUID()
const { doubleCsrfProtection } = doubleCsrf({
  getSecret: () => secret,
  // This site has no accounts. Yours would give the session's id.
  getSessionIdentifier: () => 'visitor',
  getCsrfTokenFromRequest: (req) => req.body?.csrfmiddlewaretoken,
  cookieName: 'csrf',
  cookieOptions: { secure: false },
})

function chooseLanguage(req, res, next) {
  if (LANGUAGES.includes(req.query.language)) res.cookie('language', req.query.language)
  const chosen = [req.query.language, req.cookies.language].find((code) => LANGUAGES.includes(code))
  req.language = chosen ?? req.acceptsLanguages(LANGUAGES)
  next()
}

const app = express()
install(app, engine, { language: (req) => req.language })
app.locals.languages = LANGUAGES
app.use('/static', express.static(here('static')))
app.use(cookieParser(), express.urlencoded(), doubleCsrfProtection, chooseLanguage)

app.get('/', (req, res) => {
  const name = req.get('HX-Request') ? 'log.html#sightings' : 'log.html'
  res.vary('HX-Request').render(name, { sightings: findSightings(String(req.query.q ?? '')) })
})

app.get('/report', (req, res) => res.render('report.html', { clouds: CLOUDS, squares: SQUARES }))

app.post('/report', (req, res) => {
  const problems = problemsOf(req.body)
  if (problems.length > 0) return res.status(422).render('report.html', { clouds: CLOUDS, squares: SQUARES, problems })
  addSighting(req.body)
  res.redirect(303, '/')
})

app.get('/live', (req, res) => res.render('live.html', { reports: stationReports() }, { stream: true }))

const server = app.listen(process.env.PORT ?? 8000, '127.0.0.1', (error) => {
  if (error) throw error
  console.log(`Serving on http://127.0.0.1:${server.address().port}`)
})
