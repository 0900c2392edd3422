import { copyFileSync } from 'node:fs'
import test from 'ava'
import { project as manifest } from '../../scripts/release/pack.mjs'
import { Project, installedProject, mainTarball, platform, platformPackage } from './_project.mjs'

const { version } = manifest
const binary = `nuages.${platform}.node`
const packagedBinary = `node_modules/${platformPackage}/${binary}`

/** The message with which loading fails. */
const refusal = (project, before = '') =>
  project.run('node', '-e', `${before}; try { require('nuages') } catch (error) { console.log(error.message) }`)

function setVersion(project, to) {
  const path = 'node_modules/nuages/package.json'
  project.write(path, JSON.stringify({ ...JSON.parse(project.read(path)), version: to }))
}

function includes(t, message, ...parts) {
  for (const part of parts) t.true(message.includes(part), `${part} is not in: ${message}`)
}

test('a missing binary names the package to install', (t) => {
  const message = refusal(new Project(t).install(mainTarball))
  includes(t, message, 'Cannot find module', `npm install ${platformPackage}@${version}`)
})

test('a binary of another release is refused', (t) => {
  const project = installedProject(t)
  setVersion(project, '99.0.0')
  const reason = `it is version ${version}, but nuages is version 99.0.0`
  includes(t, refusal(project), reason, `npm install ${platformPackage}@99.0.0`)
})

test('a stale local build is refused', (t) => {
  const project = installedProject(t)
  copyFileSync(project.path(packagedBinary), project.path('node_modules/nuages', binary))
  setVersion(project, '99.0.0')
  includes(t, refusal(project), `nuages/${binary}: it is version ${version}`, 'npm run build')
})

test('a damaged binary names the file and the package to install', (t) => {
  const project = installedProject(t)
  project.write(packagedBinary, 'not a library')
  includes(t, refusal(project), packagedBinary, `npm install ${platformPackage}@${version}`)
})
