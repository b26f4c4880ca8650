- id: tcb
  name: tcb check
  description: Type-check an Elm or .tcb project
  entry: tcb check
  language: python
  files: '(\.elm|\.tcb|(^|/)elm\.json|(^|/)tcb\.toml)$'
  # An edit can break a file that was not edited, so the whole project is checked, from the cache.
  pass_filenames: false
  require_serial: true
