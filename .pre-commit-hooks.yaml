- id: tcb
  name: tcb check
  description: Type-check an Elm or .tcb project
  entry: tcb check
  language: python
  # An edit can break a file that was not edited, so the whole project is checked, from the cache.
  pass_filenames: false
  # No filter on file names sees a deleted file, and deleting a module breaks its importers.
  always_run: true
  require_serial: true
