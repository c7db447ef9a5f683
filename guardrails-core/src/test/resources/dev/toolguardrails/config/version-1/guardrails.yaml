# A sample of version 1 that uses every key. It must load in every later release: add to it when
# the format gains a key, and change nothing.
version: 1

options:
  repair: true
  plainJsonSchema: false
  rejectNulls: true
  assertFormats: true
  allowUndeclaredFields: false
  denyUnknownTools: false
  rejectBrokenSchemas: true
  failOpen: false
  blankMarker: true
  replacementFields: [new_text]
  stopAfterFailedRounds: 4
  schemaCacheSize: 500

limits:
  argumentsLength: 100000
  values: 5000
  nesting: 16
  numberLength: 50
  nameLength: 100
  patternSteps: 1000000
  callDepth: 2
  innerCalls: 100

packs:
  - native
  - {name: team, file: team-pack.yaml, without: [page_on_call]}

toolFiles: [tools.json]
catalogFiles: [tools.json]

tools:
  write:
    extends: native
    level: warning

  order:
    required: [sku]
    optional: [note]
    requiredAny: [email, phone]
    exactlyOne: [[card, invoice]]
    closed: true
    fields:
      sku: {type: string, minLength: 3, maxLength: 12, pattern: "^[A-Z]+$", hint: Use capitals.}
      note: {type: [string, "null"], allowEmpty: true, minWords: 2, minSentences: 1, noFiller: true}
      email: {aliases: [mail], containsAny: ["@"]}
      card: {sensitive: true, hexDigest: 16}
      count: {minimum: 1, maximum: 9.5}
      tags: {minItems: 1, maxItems: 3}
      size: {allowedValues: [S, M, 10]}
      address: {closed: false}
      folder: {absolutePath: true}
      label: {relativePath: true}
      template: {allowMarkup: true}
    example: {sku: ABC, email: a@example.com, invoice: "<FILL IN: invoice>"}
    documentation: https://example.com/order
    contract:
      version: 1.4.0
      risk: write
      scopes: [sales]
      idempotency: keyed
      idempotencyKeyField: invoice
      sensitive: [receipt]
      timeout: 30s
      outputSchema: {type: object, required: [id]}
    override:
      inputSchema: {type: object}
      outputSchema: {type: object}
      description: Places an order.
      server: shop
      riskHint: write
      idempotentHint: false
      deprecated: false

  batch:
    carriesCalls: &carrier {calls: "calls[]", nameField: name, argumentsField: input}
    actionField: mode
    actions:
      fast:
        level: soft
        <<: &rules
          required: [calls]
          optional: [note]
          requiredAny: [a, b]
          exactlyOne: [c, d]
          closed: false
          fields: {a: {type: integer}}
          carriesCalls: *carrier
          example: {mode: fast, calls: [], a: 1, c: true}
          documentation: https://example.com/batch
    conditional:
      - when: {agents: [intern-*], scopes: [sales], attributes: {tenant: [acme]}}
        unless: {scopes: [admin]}
        then:
          <<: *rules
          actionField: mode
          actions: {fast: *rules}

deprecated:
  place_order: order
  buy: {replacement: order, renamedFields: {item: sku}}

enforcement:
  level: strict
  agents: {"007": soft}
  rollout: {percent: 100, others: warning}
  killSwitch: false
  progression: {keepAbove: 0.95, raiseAbove: 0.6, minCalls: 5, window: 20, warnAfter: 2, strictAfter: 4}

policy:
  <<: &policy
    allow: ["*"]
    allowFrom: {files: [read_*]}
    deny: [drop_*]
    trustHintsFrom: [files]
    budgets:
      - {tools: order, calls: 10, time: 5m}
    requireApproval: {risk: admin, tools: [refund]}
    approvalTimeout: 2m
    approvalExpiry: 8h
    rules:
      - tools: [share]
        when: {agents: [intern-*], attributes: {tenant: [acme]}}
        unless:
          - {scopes: [admin]}
          - required: [path]
            optional: [note, link, mail]
            requiredAny: [link, mail]
            exactlyOne: [link, mail]
            closed: true
            fields:
              path: {pathUnder: [public/]}
              link: {urlIn: [example.com]}
              mail: {emailIn: [example.com]}
        deny: Share only public files, and only within the company.
      - {tools: shell, unless: {fields: {command: {commandIn: [ls]}}}, ask: It is not on the list.}
      - {tools: search, rate: {calls: 10, window: 1m, per: {attribute: user}}}
      - {tools: refund, after: {tool: look_up, field: order, earlierField: id}}
  readOnly: false
  environment: test
  environments:
    test: {}
    production: {<<: *policy, readOnly: true}

audit:
  file: audit.jsonl
  includeValues: true
  durable: true
  failOpen: false
  queueSize: 100
  timeout: 5s

stateStore: redis://localhost:6379
