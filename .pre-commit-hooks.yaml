- id: b3dump
  name: b3dump audit
  description: Finds broken, missing or unsafe 3D assets. Needs `b3dump` on the PATH.
  entry: b3dump audit
  language: system
  # A changed or deleted texture breaks files that didn't change, so the whole tree is audited.
  args: ["."]
  pass_filenames: false
  always_run: true
