version: 1
tools:
  deploy: {required: [service]}
  page_on_call: {required: [reason]}
deprecated:
  ship: deploy
