export const STYLE = `
:root { color-scheme: light dark; --ink: #1c2430; --faint: #5b6777; --paper: #fff; --panel: #f4f6f9; --rule: #dde2ea;
  --fault: #b3261e; --wash: #fdecea }
@media (prefers-color-scheme: dark) {
  :root { --ink: #e3e8ef; --faint: #9aa6b6; --paper: #14181f; --panel: #1d232c; --rule: #313a47; --fault: #ff8a80;
    --wash: #3a1f1f }
}
body { margin: 0; background: var(--paper); color: var(--ink); font: 15px/1.5 system-ui, sans-serif }
header, section { padding: 0 max(1.5rem, 50% - 30rem); overflow-wrap: anywhere }
header { padding-block: 1.5rem; background: var(--wash); border-bottom: 1px solid var(--rule) }
h1 { margin: 0; color: var(--fault); font-size: 1.5rem }
h2 { margin: 1.75rem 0 .5rem; font-size: 1rem }
h3 { margin: 1rem 0 .25rem; font-size: .9rem }
header p { margin: .4rem 0 0; font-size: 1.1rem; white-space: pre-wrap }
small, .faint { color: var(--faint); font-size: .9rem; font-weight: normal }
code, pre, .source { font: 13px/1.6 ui-monospace, monospace }
pre, table { box-sizing: border-box; width: 100%; margin: 0; background: var(--panel); border: 1px solid var(--rule) }
pre { padding: .75rem; white-space: pre-wrap }
table { border-collapse: collapse }
td, th { padding: .25rem .75rem; text-align: left; vertical-align: baseline }
th { color: var(--faint); font-weight: normal; white-space: nowrap }
.source th { width: 1%; padding-block: 0; text-align: right; user-select: none }
.source td { padding-block: 0; white-space: pre-wrap; tab-size: 4 }
.values th { width: 12rem }
.values tr + tr { border-top: 1px solid var(--rule) }
.failing { background: var(--wash) }
mark { padding: 1px 2px; border-radius: 3px; background: var(--fault); color: var(--paper) }
section:last-child { margin-bottom: 2rem }
`
