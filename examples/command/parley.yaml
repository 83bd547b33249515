# parley up --config examples/command/parley.yaml
# parley send --config examples/command/parley.yaml /translate French good morning
agentic_dispatch:
  commands: [./translate.mjs]
