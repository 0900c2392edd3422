import { existsSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import test from 'ava'
import { outputOf, root } from '../../scripts/run.mjs'
import { Project, RENDER, RENDERED, platform } from './_project.mjs'

test('installing the last commit from a git URL builds it from source', (t) => {
  const project = new Project(t)
  // Optimising would take minutes, and shows nothing about installing.
  const unoptimised = { CARGO_PROFILE_RELEASE_OPT_LEVEL: '0', CARGO_PROFILE_RELEASE_LTO: 'off' }
  Object.assign(project.env, unoptimised, { PATH: process.env.PATH, CARGO_TARGET_DIR: project.path('..', 'target') })
  project.run('npm', 'install', '--allow-git=root', `git+${pathToFileURL(root)}#${outputOf('git', ['rev-parse', 'HEAD'])}`)

  t.true(existsSync(project.path(`node_modules/nuages/nuages.${platform}.node`)))
  t.is(project.run('node', '-e', `const { Engine } = require('nuages'); ${RENDER}`), RENDERED)
})
